/** A source that hangs costs minutes for each month, so a pull gives up on one that seems to be down. */
import type { Outcome } from './pull.js';

const MONTHS_BEFORE_GIVING_UP = 3;

/** The months in a row of which every file has failed, now that `month` has been tried. Trying it twice adds it once. */
export function failedInARow(before: readonly string[], month: string, outcomes: readonly Outcome[]): string[] {
  return outcomes.every(({ result }) => result === 'failed') ? [...new Set([...before, month])] : [];
}

/** Null while the source is still worth asking. */
export function signOfOutage(failedMonths: readonly string[]): string | null {
  if (failedMonths.length < MONTHS_BEFORE_GIVING_UP) return null;
  return `EDC seems to be down, since every file of ${failedMonths.join(', ')} has failed`;
}
