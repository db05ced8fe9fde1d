import { InputError, spanBetween } from '../../layers/index.js';
import type { Bucket } from '../shared/aws/bucket.js';
import type { Queue } from '../shared/aws/queue.js';
import type { StateMachine } from '../shared/aws/state-machine.js';
import type { Table } from '../shared/aws/table.js';
import type { PeriodTask, RunState } from '../shared/messages.js';
import { modelDigest, type ModelStore } from '../shared/model-store.js';
import { takeLock } from '../shared/run-lock.js';
import { allPeriods, isOutdated, markOutdated, overlaps, type Period } from '../shared/store/periods.js';
import { updateRun } from '../shared/store/runs.js';
import { inputMonthsDigest, inputMonthsOf } from '../shared/calibration-input.js';
import { logger } from '../shared/telemetry.js';
import { awaitFiles, NO_WAITS, type Waits } from './awaited-files.js';

export interface PlanServices {
  readonly table: Table;
  readonly bucket: Bucket;
  readonly work: Bucket;
  readonly models: ModelStore;
  readonly queue: Queue;
  readonly machine: StateMachine;
  /** How long to pause before looking again at the files. */
  readonly settleSeconds: number;
}

export interface PlanEvent {
  readonly runId: string;
  readonly run: RunState;
  /** Zero at first. */
  readonly waits: Waits | number;
}

export interface Plan {
  /** Above zero, the run is to wait this long and plan again. */
  readonly waitSeconds: number;
  readonly waits: Waits;
  readonly periods: number;
  readonly periodsKey: string;
}

/** Pauses grow to MAX_WAIT_FACTOR times the first, which keeps a long wait within an execution's history. */
const WAITS_PER_FACTOR = 30;
const MAX_WAIT_FACTOR = 10;

/** Waits for the files to be read and for the lock, then lists the periods to solve. */
export async function plan({ run, waits: before }: PlanEvent, services: PlanServices): Promise<Plan> {
  const { table, work, models, machine, settleSeconds } = services;
  const periodsKey = `${run.runId}/periods.json`;
  const readWith = await models.current().catch((error: unknown) => {
    if (error instanceof InputError) return null;
    throw error;
  });
  const { isReady, waits } = await awaitFiles(run, typeof before === 'number' ? NO_WAITS : before, readWith, services);
  // Once it holds the lock, new files ask for another run. One that changed the model just before is still this run's.
  const model = isReady && (await takeLock(table, machine, run.runId)) ? await models.current() : null;
  if (!model || model !== readWith) {
    const waitSeconds = settleSeconds * Math.min(1 + Math.floor(waits.count / WAITS_PER_FACTOR), MAX_WAIT_FACTOR);
    const next = { ...waits, count: waits.count + 1, seconds: waits.seconds + waitSeconds };
    return { waitSeconds, waits: next, periods: 0, periodsKey };
  }

  const span = spanBetween(run.from, run.to);
  const isAskedFor = (period: Period): boolean => run.kind === 'reprocess' && overlaps(period, span);
  const hasOldModel = ({ sk, published }: Period): boolean =>
    published !== undefined && published.modelDigest !== modelDigest(model, [sk]);
  const all = await allPeriods(table);
  const hasOldCalibration = ({ sk, published }: Period): boolean =>
    published?.teachersDigest !== undefined &&
    published.teachersDigest !== inputMonthsDigest(inputMonthsOf(sk, all), model);
  const periods = all
    .filter((period) => isOutdated(period) || hasOldModel(period) || hasOldCalibration(period) || isAskedFor(period))
    .map(({ sk }) => sk);

  // A fresh revision, so that this run's results supersede those of any slower run that read an older model.
  await markOutdated(table, periods);
  if (periods.length > 0)
    await work.put(periodsKey, JSON.stringify(periods.map((period): PeriodTask => ({ runId: run.runId, period }))));
  await updateRun(table, run.runId, { periods: periods.length });
  logger.info('Planned', { periods: periods.length });
  return { waitSeconds: 0, waits, periods: periods.length, periodsKey };
}
