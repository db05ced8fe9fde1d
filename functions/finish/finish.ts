import { mjdOfUnixMs, signOfMove, sum, type Model, type Run } from '../../layers/index.js';
import type { Table } from '../shared/aws/table.js';
import { causeOf, pullStep, REFERENCE_STEP, type CaughtError } from '../shared/messages.js';
import type { ModelStore } from '../shared/model-store.js';
import { closeRun, getRun, stepsOf, total, type StepOutcome } from '../shared/store/runs.js';
import { getState, swapState } from '../shared/store/state.js';
import { logger, measure } from '../shared/telemetry.js';
import { tellSubscribers, type Subscribers } from './tell-subscribers.js';

export interface FinishEvent {
  readonly runId: string;
  /** Whatever the run had gathered when it came here. */
  readonly state: {
    readonly run?: { readonly time: string };
    readonly downloads?: readonly string[];
    readonly error?: CaughtError;
  };
}

/** Tells the subscribers, totals the run's steps and closes its record. Every path through the workflow ends here. */
export async function finish(
  { runId, state }: FinishEvent,
  table: Table,
  models: ModelStore,
  subscribers: Subscribers,
): Promise<{ failed: boolean }> {
  const untold = await tellSubscribers(table, subscribers).then(
    () => null,
    (error: Error) => error,
  );
  const [run, steps] = await Promise.all([getRun(table, runId), stepsOf(table, runId)]);
  const moved = signOfMovedSource(run, steps);
  const progress = total([
    state.error ? { failures: [{ step: 'run', cause: causeOf(state.error) }] } : {},
    untold ? { failures: [{ step: 'messages', cause: `${untold.message}; the next run sends them` }] } : {},
    moved ? { failures: [{ step: 'pull', cause: moved }] } : {},
    state.error ? {} : unrecorded(run, state.downloads ?? [], steps),
    ...steps.values(),
  ]);

  if (run?.kind === 'nightly' && state.run) {
    const { time } = state.run;
    const isWhole = progress.filesFailed === 0 && !moved && !state.error;
    const before = await getState(table, 'pulledUntil');
    // A first pull that fails sets the mark too, or the months that it missed would slip out of reach.
    if (before === null || (isWhole && before < time)) await swapState(table, 'pulledUntil', before, time);
    measure(isWhole ? 'PullSucceeded' : 'PullFailed', 1);
  } else if (moved || (run?.kind === 'tables' && progress.filesFailed > 0)) measure('PullFailed', 1);
  if ((run?.kind === 'nightly' || run?.kind === 'tables') && state.run && !state.error)
    measureEopAge(await models.current(), state.run.time);
  await closeRun(table, runId, progress);
  // Only now, so that a topic that stays out of reach cannot keep the run open. The step is then tried again.
  if (untold) throw untold;
  logger.info('Finished', { ...progress });
  return { failed: progress.failures.length > 0 };
}

/** To EDC, a wrong address is just a missing file, so only the whole of a pull can show one. */
function signOfMovedSource(run: Run | null, steps: ReadonlyMap<string, StepOutcome>): string | null {
  const months = [...steps].flatMap(([step, outcome]) => (step === pullStep(REFERENCE_STEP) ? [] : outcome));
  const count = (name: keyof StepOutcome & `files${string}`): number => sum(months, (month) => month[name] ?? 0);
  const foundNothing = count('filesMissing') > 0 && count('filesWritten') + count('filesUnchanged') === 0;
  return (
    signOfMove(count('filesGone'), count('filesHeld')) ??
    (run?.kind === 'nightly' && foundNothing
      ? 'the source has no file of normal points at all; it may have moved'
      : null)
  );
}

/** A step that failed, and whose failure could not be recorded either, has left no outcome. */
function unrecorded(
  run: Run | null,
  downloads: readonly string[],
  steps: ReadonlyMap<string, StepOutcome>,
): StepOutcome {
  const pulls = downloads.map(pullStep).filter((step) => !steps.has(step));
  const { periodsDone, periodsFailed } = total([...steps.values()]);
  const periods = Math.max((run?.periods ?? 0) - periodsDone - periodsFailed, 0);
  const cause = 'failed, and the cause could not be recorded; see the execution history in Step Functions';
  return {
    filesFailed: pulls.length,
    periodsFailed: periods,
    failures: [
      ...pulls.map((step) => ({ step, cause: `the download ${cause}` })),
      ...(periods > 0 ? [{ step: 'run', cause: `${periods} of the months ${cause}` }] : []),
    ],
  };
}

function measureEopAge({ eop }: Model, time: string): void {
  const todayMjd = mjdOfUnixMs(Date.parse(time));
  const lastFinal = eop.rows().findLast(({ series }) => series.endsWith('C04'));
  measure('RapidEopAgeDays', todayMjd - eop.lastObservedMjd);
  measure('FinalEopAgeDays', todayMjd - (lastFinal?.mjd ?? eop.firstMjd));
}
