/**
 * Runs, and the outcomes of their steps. A step that is retried overwrites its own outcome, so none counts twice.
 *
 * Step Functions lists its executions late and under a small quota, so the table keeps its own list of open runs. A run
 * joins that list before its record is written, and leaves it after its record is closed.
 */
import { sum, type Run, type RunProgress, type RunRequest, type StepNote } from '../../../layers/index.js';
import { withStackAdvice } from '../advice.js';
import type { Expression, Key, Table } from '../aws/table.js';
import { RUN_TIMEOUT_S } from '../messages.js';

export interface StepOutcome extends Partial<RunProgress> {
  /** Of a download's files, how many were stored before, and how many of those the source no longer has. */
  readonly filesHeld?: number;
  readonly filesGone?: number;
}

interface OpenItem {
  readonly sk: string;
  readonly expiresAtS: number;
}

/** Keep a run's item, and a page of runs, far below their limits. The logs have the rest. */
const MAX_NOTES = 50;
const MAX_CAUSE_LENGTH = 600;
const STEP_RETENTION_S = 30 * 86_400;
/** No execution outlives this, even one that was started at a second try. */
const OPEN_FOR_S = RUN_TIMEOUT_S + 3600;

const STOPPED = {
  step: 'run',
  cause: 'the execution was stopped or timed out; the next run solves the months that are left',
};

const nowS = (): number => Math.floor(Date.now() / 1000);
const openKey = (id: string): Key => ({ pk: 'OPEN', sk: id });
const isLive = (item: OpenItem | null): boolean => item !== null && item.expiresAtS > nowS();

export async function createRun(
  table: Table,
  id: string,
  { kind, from, to, pull }: RunRequest,
  startedAt: string,
): Promise<void> {
  const run: Run = {
    id,
    kind,
    from,
    to,
    pull,
    status: 'running',
    startedAt,
    finishedAt: null,
    periods: null,
    ...total([]),
  };
  await table.put({ ...openKey(id), expiresAtS: nowS() + OPEN_FOR_S });
  await table.put({ pk: 'RUN', sk: id, order: `${startedAt} ${id}`, run }, { condition: 'attribute_not_exists(#pk)' });
}

export async function getRun(table: Table, id: string): Promise<Run | null> {
  return (await table.get<{ run: Run }>({ pk: 'RUN', sk: id }))?.run ?? null;
}

export function recentRuns(
  table: Table,
  before: string | null,
  pageSize: number,
): AsyncGenerator<{ run: Run; order: string }> {
  return table.recent('RUN', before, pageSize);
}

/** A run as it stands, with the progress so far of one that is under way. */
export async function currentRun(table: Table, id: string): Promise<Run | null> {
  const first = await getRun(table, id);
  if (first?.status !== 'running') return first;
  if (isLive(await table.get<OpenItem>(openKey(id)))) return { ...first, ...(await progressOf(table, id)) };
  const run = (await getRun(table, id))!;
  if (run.status !== 'running') return run;
  return { ...run, ...(await progressOf(table, id, { failures: [STOPPED] })), status: 'failed' };
}

/** The runs that are under way, or about to be. */
export async function openRuns(table: Table): Promise<Run[]> {
  const listed = (await table.queryAll<OpenItem>('OPEN')).filter(isLive);
  const runs = await Promise.all(listed.map(({ sk }) => getRun(table, sk)));
  return runs.filter((run): run is Run => run?.status === 'running');
}

export async function updateRun(
  table: Table,
  id: string,
  changes: Partial<Run>,
  { condition = 'attribute_exists(#pk)', values }: Expression = {},
): Promise<void> {
  const assignments = Object.keys(changes).map((name) => `#run.#${name} = :${name}`);
  await table.update({ pk: 'RUN', sk: id }, assignments.join(', '), { condition, values: { ...changes, ...values } });
}

export async function closeRun(table: Table, id: string, progress: RunProgress, only?: Expression): Promise<void> {
  const status = progress.failures.length > 0 ? 'failed' : 'succeeded';
  await updateRun(table, id, { ...progress, status, finishedAt: new Date().toISOString() }, only);
  await table.deleteAll([openKey(id)]);
}

/** For an execution that has ended. If it closed its own record, that stands. */
export async function closeStoppedRun(table: Table, id: string): Promise<void> {
  await closeRun(table, id, await progressOf(table, id, { failures: [STOPPED] }), {
    condition: '#run.#status = :running',
    values: { running: 'running' },
  });
}

export async function recordStep(table: Table, runId: string, step: string, outcome: StepOutcome): Promise<void> {
  const expiresAtS = nowS() + STEP_RETENTION_S;
  await table.put({ pk: `RUN#${runId}`, sk: step, outcome: { ...outcome, ...total([outcome]) }, expiresAtS });
}

export async function stepsOf(table: Table, runId: string): Promise<Map<string, StepOutcome>> {
  const steps = await table.queryAll<{ sk: string; outcome: StepOutcome }>(`RUN#${runId}`);
  return new Map(steps.map(({ sk, outcome }) => [sk, outcome]));
}

async function progressOf(table: Table, runId: string, ...more: StepOutcome[]): Promise<RunProgress> {
  return total([...more, ...(await stepsOf(table, runId)).values()]);
}

export function total(outcomes: readonly StepOutcome[]): RunProgress {
  const count = (name: Exclude<keyof RunProgress, 'failures' | 'warnings'>): number =>
    sum(outcomes, (outcome) => outcome[name] ?? 0);
  const notes = (name: 'failures' | 'warnings'): StepNote[] =>
    outcomes
      .flatMap((outcome) => outcome[name] ?? [])
      .slice(0, MAX_NOTES)
      .map(({ step, cause }) => ({ step, cause: withStackAdvice(cause).slice(0, MAX_CAUSE_LENGTH) }));
  return {
    periodsDone: count('periodsDone'),
    periodsFailed: count('periodsFailed'),
    solutions: count('solutions'),
    filesWritten: count('filesWritten'),
    filesUnchanged: count('filesUnchanged'),
    filesMissing: count('filesMissing'),
    filesFailed: count('filesFailed'),
    failures: notes('failures'),
    warnings: notes('warnings'),
  };
}
