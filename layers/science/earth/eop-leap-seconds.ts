/** UT1 − UTC steps at each leap second, so all tables and the list of leap seconds must agree on them. */
import { InputError } from '../core/diagnostics.js';
import { formatDate } from '../time/epoch.js';
import { LeapSeconds } from '../time/leap-seconds.js';
import { EopTable } from './eop.js';

/** Twice the error of a prediction of UT1 for a year ahead. */
const WHOLE_SECOND_WITHIN_S = 0.2;

/** Zero for a difference that no leap second explains. */
function wholeSeconds(differenceS: number): number {
  return Math.abs(differenceS - Math.round(differenceS)) < WHOLE_SECOND_WITHIN_S ? Math.round(differenceS) : 0;
}

/** The list, with any later leap seconds that the tables show. UTC has them only between two months. */
export function leapSecondsShownBy(tables: readonly EopTable[], listed: LeapSeconds): LeapSeconds {
  const shown = new Map<number, number>();
  for (const table of tables) {
    table.rows(listed.steps.at(-1)!.mjd).forEach(({ mjd, ut1MinusUtcS }, i, rows) => {
      const before = rows[i - 1];
      const leapS = before?.mjd === mjd - 1 ? wholeSeconds(ut1MinusUtcS - before.ut1MinusUtcS) : 0;
      if (Math.abs(leapS) === 1 && formatDate(mjd).endsWith('-01')) shown.set(mjd, leapS);
    });
  }
  const steps = [...listed.steps];
  for (const [mjd, leapS] of [...shown].sort(([a], [b]) => a - b))
    steps.push({ mjd, taiMinusUtcS: steps.at(-1)!.taiMinusUtcS + leapS });
  return shown.size > 0 ? new LeapSeconds(steps) : listed;
}

/** A table that was made with the list `own`, with the same UT1 − TAI under the list `wanted`. */
export function underLeapSeconds(table: EopTable, own: LeapSeconds, wanted: LeapSeconds): EopTable {
  if (JSON.stringify(own.steps) === JSON.stringify(wanted.steps)) return table;
  return EopTable.of(
    table.rows().map((row) => ({
      ...row,
      ut1MinusUtcS: row.ut1MinusUtcS + wanted.taiMinusUtcS(row.mjd) - own.taiMinusUtcS(row.mjd),
    })),
  );
}

/**
 * Adds a leap second to predictions that were issued before it was announced. Any other whole second in UT1 − TAI, from
 * one day to the next or against `known`, is an error.
 */
export function withLeapSeconds(table: EopTable, leapSeconds: LeapSeconds, known: EopTable): EopTable {
  const rows = table.rows();
  let isChanged = false;
  rows.forEach((row, i) => {
    const { mjd, ut1MinusUtcS } = row;
    if (!leapSeconds.covers(mjd - 1)) return;
    const taiMinusUtcS = leapSeconds.taiMinusUtcS(mjd);
    const before = rows[i - 1]?.mjd === mjd - 1 ? rows[i - 1] : undefined;
    const against = before ?? known.rows(mjd, mjd)[0];
    if (!against) return;
    const expectedS = against.ut1MinusUtcS + taiMinusUtcS - leapSeconds.taiMinusUtcS(against.mjd);
    const lackingS = wholeSeconds(expectedS - ut1MinusUtcS);
    if (lackingS === 0) return;
    if (lackingS !== taiMinusUtcS - leapSeconds.taiMinusUtcS(Math.min(table.lastObservedMjd, mjd))) {
      const where = before ? 'at the start of' : 'before';
      const cause = `the EOP and the leap seconds disagree about a leap second ${where} ${formatDate(mjd)}`;
      const sign = `UT1−UTC is ${ut1MinusUtcS.toFixed(3)} s, where ${expectedS.toFixed(3)} s is expected`;
      throw new InputError('leap-second-mismatch', `${cause}: ${sign}; give the current Leap_Second.dat and table`);
    }
    rows[i] = { ...row, ut1MinusUtcS: ut1MinusUtcS + lackingS };
    isChanged = true;
  });
  return isChanged ? EopTable.of(rows) : table;
}
