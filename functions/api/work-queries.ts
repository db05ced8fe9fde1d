/** Reads what the stack has done and is doing. */
import { sum, VERSION, type FileStatus, type Run, type StackStatus } from '../../layers/index.js';
import type { Bucket } from '../shared/aws/bucket.js';
import type { Queue } from '../shared/aws/queue.js';
import type { StateMachine } from '../shared/aws/state-machine.js';
import type { Table } from '../shared/aws/table.js';
import { isUnread, knownFiles } from '../shared/backlog.js';
import { getFile, recentFiles } from '../shared/store/files.js';
import { allPeriods, isOutdated } from '../shared/store/periods.js';
import { unfetchedMonths } from '../shared/store/pulls.js';
import { currentRun, openRuns, recentRuns } from '../shared/store/runs.js';
import { Page } from './paging.js';

export interface WorkServices {
  readonly table: Table;
  readonly bucket: Bucket;
  readonly deadLetters: Queue;
  /** For starting a run only. Anyone may read, and must not be able to use up the quota of Step Functions. */
  readonly machine: StateMachine;
}

export async function listFiles(
  table: Table,
  after: string | null,
  limit: number,
  status?: FileStatus['status'],
): Promise<Page<FileStatus>> {
  const page = new Page<FileStatus>(limit);
  for await (const file of recentFiles(table, after, status ? 1000 : limit + 1)) {
    if (!page.offer(file.order, file.status, file.status.status === (status ?? file.status.status))) break;
  }
  return page;
}

/** The page is empty until the file has been read. */
export async function findFile(table: Table, key: string, status?: FileStatus['status']): Promise<Page<FileStatus>> {
  const page = new Page<FileStatus>(1);
  const file = (await getFile(table, key))?.status;
  if (file) page.offer(key, file, file.status === (status ?? file.status));
  return page;
}

export async function listRuns(services: WorkServices, after: string | null, limit: number): Promise<Page<Run>> {
  const page = new Page<Run>(limit);
  for await (const { order, run } of recentRuns(services.table, after, limit + 1)) {
    if (!page.offer(order, run.status === 'running' ? (await findRun(services, run.id))! : run)) break;
  }
  return page;
}

export function findRun({ table }: WorkServices, id: string): Promise<Run | null> {
  return currentRun(table, id);
}

export async function statusOf({ table, bucket, deadLetters }: WorkServices): Promise<StackStatus> {
  // Work passes from files to runs to periods, each taking it on before the last lets go. Read in that order, none is missed.
  const queuedFiles = (await knownFiles(table, bucket)).filter(isUnread).length;
  const activeRuns = (await openRuns(table)).length;
  const [dead, periods, unfetched] = await Promise.all([
    deadLetters.length(),
    allPeriods(table),
    unfetchedMonths(table),
  ]);
  return {
    software: `llrcv ${VERSION}`,
    idle: queuedFiles + activeRuns === 0,
    queuedFiles,
    deadLetters: dead,
    activeRuns,
    periods: periods.length,
    outdatedPeriods: periods.filter(isOutdated).length,
    points: sum(periods, (period) => period.published?.points ?? 0),
    solutions: sum(periods, (period) => sum(Object.values(period.published?.solutions ?? {}), (count) => count)),
    unfetchedMonths: unfetched,
  };
}
