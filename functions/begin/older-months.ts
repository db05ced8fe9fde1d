/** Months before the nightly span still change at EDC, rarely. Each night takes a share of them, in rotation. */
import { compareText, distinctSorted, edcMonthOf, monthsOf, MS_PER_DAY, spanNamed } from '../../layers/index.js';
import type { Table } from '../shared/aws/table.js';
import { allFiles } from '../shared/store/files.js';
import { allPeriods } from '../shared/store/periods.js';
import { monthlyPulls } from '../shared/store/pulls.js';

/** Within the shortest month. */
const NIGHTS_PER_ROUND = 28;
/** Leap seconds, and so the model, start here. */
export const EARLIEST_MS = Date.UTC(1972, 0, 1);

/**
 * The rotation covers every month from the earliest that was ever pulled or has data, up to `firstRecent`. Those that
 * have waited longest are due, and so are all whose last pull failed.
 */
export async function olderMonthsDue(table: Table, firstRecent: string, time: string): Promise<string[]> {
  const [periods, files, pulls] = await Promise.all([allPeriods(table), allFiles(table), monthlyPulls(table)]);
  const [earliest = firstRecent] = distinctSorted([
    ...pulls.keys(),
    ...periods.filter(({ published }) => published?.points !== 0).map(({ sk }) => sk),
    ...files.flatMap(({ status }) => (status.status === 'deleted' ? [] : (edcMonthOf(status.key) ?? []))),
  ]);
  const older = monthsOf({
    fromMs: Math.max(spanNamed(earliest)!.fromMs, EARLIEST_MS),
    toMs: spanNamed(firstRecent)!.fromMs,
  });

  // A weekly schedule, or the night after an outage, takes the shares of all the nights since the last pull.
  const nights = Math.round((Date.parse(time) - Date.parse(pulls.get(firstRecent)?.triedAt ?? time)) / MS_PER_DAY);
  const share = Math.ceil((older.length * Math.max(nights, 1)) / NIGHTS_PER_ROUND);
  const triedAt = (month: string): string => pulls.get(month)?.triedAt ?? '';
  return older
    .toSorted((a, b) => compareText(triedAt(a), triedAt(b)))
    .filter((month, place) => place < share || pulls.get(month)?.isWhole === false);
}
