import pMap from 'p-map';
import {
  Analysis,
  chunks,
  CONFLICTING_COPIES,
  COVERAGE_CODE,
  Diagnostics,
  MANY_OUTLIERS,
  OLD_EOP_CODE,
  placed,
  spanNamed,
} from '../../layers/index.js';
import type { Bucket } from '../shared/aws/bucket.js';
import type { Table } from '../shared/aws/table.js';
import { batchKey, type MatchedPeriod, type PeriodTask } from '../shared/messages.js';
import { modelDigest, type ModelStore } from '../shared/model-store.js';
import { SERIES } from '../shared/store/contents.js';
import { attemptName } from '../shared/store/layout.js';
import { writeLists } from '../shared/store/log-state.js';
import { packed } from '../shared/store/packing.js';
import { getPeriod } from '../shared/store/periods.js';
import { writeFits, writePasses, writeResiduals } from '../shared/store/results.js';
import { logger } from '../shared/telemetry.js';
import { periodConflicts, periodFiles } from './period-files.js';
import type { PeriodInputs } from './period-input.js';

export interface MatchServices {
  readonly table: Table;
  readonly work: Bucket;
  readonly models: ModelStore;
  readonly inputs: PeriodInputs;
}

const PROBLEMS_PER_BATCH = 250;
/** With their retries, this many fit the 25,000 events of an execution's history. Beyond it, batches grow. */
const MAX_BATCHES = 800;
const MAX_WARNINGS = 10;

export function batchSize(problems: number): number {
  return Math.max(PROBLEMS_PER_BATCH, Math.ceil(problems / MAX_BATCHES));
}

/** Models a period's points, stores their residuals and passes in a new generation, and leaves its events and nights in batches. */
export async function match(
  { runId, period }: PeriodTask,
  { table, work, models, inputs }: MatchServices,
): Promise<MatchedPeriod> {
  // The revision comes first: whatever is read after it is at least as new.
  const { revision } = (await getPeriod(table, period))!;
  const model = await models.current();
  const input = await inputs.read(period, model);
  const { points, teachersDigest, fitMemory } = input;
  const analysis = new Analysis(points, model, { span: spanNamed(period)!, fitMemory });
  const fits = analysis.fits();
  const residuals = analysis.residuals();
  // Faults in single points are in their files' statuses. These are the faults of the period as a whole.
  const diagnostics = new Diagnostics();
  diagnostics.include(model.messages ?? []);
  diagnostics.include(
    analysis.diagnostics
      .list()
      .filter(({ code }) => [MANY_OUTLIERS, CONFLICTING_COPIES, COVERAGE_CODE, OLD_EOP_CODE].includes(code)),
  );
  // Every estimate meets the same faults, so those of the pole are enough.
  const problems = SERIES.flatMap(({ method, estimate }) =>
    analysis.problems(method, estimate === 'pole' ? diagnostics : new Diagnostics(), estimate),
  );

  const task = { runId, period, generation: attemptName(revision) };
  const batches = chunks(problems, batchSize(problems.length));
  await Promise.all([
    writeResiduals(table, task, residuals),
    writePasses(table, task, analysis.passes().passes),
    writeFits(table, task, fits),
    writeLists(table, task, {
      files: periodFiles(input, models.filesOf(model), fits),
      conflicts: periodConflicts(period, input, model),
    }),
    pMap(batches, (content, batch) => work.put(batchKey({ ...task, batch }), packed(content)), { concurrency: 4 }),
  ]);
  logger.info('Matched', { points: residuals.length, problems: problems.length });
  return {
    ...task,
    revision,
    software: model.software,
    modelDigest: modelDigest(model, [period]),
    teachersDigest,
    fits: fits.map(({ name, year }) => ({ name, year })),
    points: residuals.length,
    batches: [...batches.keys()],
    warnings: [...new Set(diagnostics.list().map(({ file, line, message }) => placed(file, line, message)))].slice(
      0,
      MAX_WARNINGS,
    ),
  };
}
