import {
  ageDaysOf,
  DAILY_FINALS_KEY,
  edcDownloads,
  failedInARow,
  isGone,
  pull,
  referenceDownloads,
  signOfOutage,
  warningOf,
  type Outcome,
  type StepNote,
} from '../../layers/index.js';
import type { Bucket } from '../shared/aws/bucket.js';
import type { Table } from '../shared/aws/table.js';
import { pullStep, REFERENCE_STEP, type PullSettings } from '../shared/messages.js';
import { getFailedMonths, getPull, recordFailedMonths, recordPull, wasEverWhole } from '../shared/store/pulls.js';
import { recordStep } from '../shared/store/runs.js';
import { logger, measure } from '../shared/telemetry.js';

export interface FetchEvent {
  readonly runId: string;
  /** A month, or the IERS files. */
  readonly download: string;
  /** The time of the run. */
  readonly time?: string;
}

/** What it writes reaches the parser as any other upload does. */
export async function fetchFiles(
  { runId, download, time = new Date().toISOString() }: FetchEvent,
  table: Table,
  bucket: Bucket,
  { urls, patience }: PullSettings,
): Promise<null> {
  const before = await getPull(table, download);
  const receipts = { ...before?.receipts };
  const record = (isWhole: boolean): Promise<void> =>
    recordPull(table, {
      sk: download,
      triedAt: time,
      isWhole,
      wasWhole: before !== null && wasEverWhole(before),
      receipts,
    });
  const isMonth = download !== REFERENCE_STEP;
  const downloads = isMonth ? edcDownloads(download, urls) : referenceDownloads(urls);

  const failedBefore = isMonth ? await getFailedMonths(table, runId) : [];
  const outage = signOfOutage(failedBefore);
  if (outage) {
    const step = pullStep(download);
    await record(false);
    await recordStep(table, runId, step, {
      filesFailed: downloads.length,
      failures: [{ step, cause: `this month was not asked for: ${outage}` }],
    });
    return null;
  }

  const outcomes = await pull(
    downloads,
    {
      receipts,
      read: async (key) => (await bucket.get(key))?.bytes ?? null,
      write: (key, bytes) => bucket.put(key, bytes),
    },
    patience,
    (outcome) => logger.info('Pulled a file', { ...outcome }),
    Date.parse(time),
  );
  // The weekly file hides a frozen daily one from the age of the merged table.
  const daily = outcomes.find(({ key }) => key === DAILY_FINALS_KEY)?.reach;
  if (daily) measure('DailyEopAgeDays', ageDaysOf(daily, Date.parse(time)));
  const count = (result: Outcome['result']): number => outcomes.filter((outcome) => outcome.result === result).length;
  const notes = (causeOf: (outcome: Outcome) => string | null): StepNote[] =>
    outcomes.flatMap((outcome) => {
      const cause = causeOf(outcome);
      return cause ? [{ step: outcome.key, cause }] : [];
    });
  await record(count('failed') === 0);
  await recordStep(table, runId, pullStep(download), {
    filesWritten: count('written'),
    filesUnchanged: count('unchanged'),
    filesMissing: count('missing'),
    filesFailed: count('failed'),
    filesHeld: outcomes.filter(({ wasStored }) => wasStored).length,
    filesGone: outcomes.filter(isGone).length,
    warnings: notes(warningOf),
    failures: notes(({ result, cause }) => (result === 'failed' ? cause : null)),
  });
  const failedNow = isMonth ? failedInARow(failedBefore, download, outcomes) : [];
  if (failedNow.length !== failedBefore.length) await recordFailedMonths(table, runId, failedNow);
  return null;
}
