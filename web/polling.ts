/** Follows the stack while the page is visible. Every change of a file or a result makes a run, so only runs are polled. */
import { shortEpoch, type Run } from '../layers/browser.js';
import { get, takeRequestCount } from './api.js';
import { Pace, type Poll } from './pace.js';

const RUNS_SHOWN = 8;

export async function recentRuns(): Promise<Run[]> {
  return (await get<{ runs: Run[] }>('runs', { limit: String(RUNS_SHOWN) })).runs;
}

/** Changes whenever a run publishes a month. */
function resultsVersion(runs: readonly Run[]): string {
  return runs
    .flatMap(({ id, status, periods, periodsDone }) => (periods ? `${id} ${status} ${periodsDone}` : []))
    .join();
}

export interface Listeners {
  /** Throws if it could not load the results. It is then called again after the next poll. */
  readonly resultsChanged: () => Promise<void>;
  readonly runsChanged: (runs: readonly Run[]) => Promise<void>;
  /** The results on the page are missing or incomplete, whatever the runs say. */
  readonly needsResults: () => boolean;
}

/** `first` are the runs as they were before the results were loaded, or null if that is not known. */
export async function poll(first: readonly Run[] | null, listeners: Listeners, notice: HTMLElement): Promise<never> {
  let shownResults = first && resultsVersion(first);
  let shownRuns = '';
  let changedMs = Date.now();
  let answeredAt = new Date();
  const pace = new Pace();
  const tell = (text: string): void => {
    // A screen reader would repeat a notice that is set again.
    if (notice.textContent !== text) notice.textContent = text;
  };

  for (let known = first; ; known = null) {
    let outcome: Poll = 'failed';
    try {
      const runs = known ?? (await recentRuns());
      if (resultsVersion(runs) !== shownResults || (!known && listeners.needsResults())) {
        await listeners.resultsChanged();
        shownResults = resultsVersion(runs);
      }
      if (JSON.stringify(runs) !== shownRuns) {
        await listeners.runsChanged(runs);
        shownRuns = JSON.stringify(runs);
        changedMs = Date.now();
      }
      answeredAt = new Date();
      const isRunning = runs.some(({ status }) => status === 'running');
      tell(isRunning ? 'A run is in progress. New results will appear here without a reload.' : '');
      outcome = isRunning ? 'running' : 'idle';
    } catch {
      const time = shortEpoch(answeredAt.toISOString());
      tell(`The page could not be updated after ${time} UTC, so newer results may be missing. It will try again.`);
    }
    await pause(pace.pauseAfter(outcome, (Date.now() - changedMs) / 1000, takeRequestCount(), Date.now() / 1000));
    await untilVisible();
  }
}

export function sleep(seconds: number): Promise<null> {
  return new Promise((resolve) => setTimeout(() => resolve(null), 1000 * seconds));
}

/** A reader who comes back to the tab need not wait for the end of a long pause. */
async function pause(seconds: number): Promise<void> {
  const over = new AbortController();
  const returned = new Promise((resolve) => addEventListener('focus', resolve, { signal: over.signal }));
  await Promise.race([sleep(seconds), returned]);
  over.abort();
}

async function untilVisible(): Promise<void> {
  while (document.hidden)
    await new Promise((resolve) => document.addEventListener('visibilitychange', resolve, { once: true }));
}
