import { DEFAULT_SETTINGS, solveProblem, tallyByGroup, type Problem } from '../../layers/index.js';
import type { Bucket } from '../shared/aws/bucket.js';
import type { Table } from '../shared/aws/table.js';
import { batchKey, type BatchTask } from '../shared/messages.js';
import { bySeries } from '../shared/store/contents.js';
import { unpacked } from '../shared/store/packing.js';
import { writeBatch } from '../shared/store/results.js';

/** Solves one batch into its generation, where no reader sees it yet. */
export async function solve(task: BatchTask, table: Table, work: Bucket): Promise<null> {
  const object = await work.get(batchKey(task));
  if (!object) throw new Error(`The batch ${batchKey(task)} is missing from the work bucket.`);
  // A batch that release 0.1.0 left behind does not say what it estimates.
  const solutions = unpacked<Problem[]>(object.bytes).map((problem) =>
    solveProblem(problem, { ...DEFAULT_SETTINGS, estimate: problem.estimate ?? 'pole' }),
  );
  const tallies = bySeries(({ method, estimate }) =>
    tallyByGroup(solutions.filter((each) => each.method === method && each.estimate === estimate)),
  );
  await writeBatch(table, task, task.batch, solutions, tallies);
  return null;
}
