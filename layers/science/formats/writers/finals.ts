/** The combined table in the fixed columns of finals2000A.all, for other programs to load. */
import { combine, type CombineOptions } from '../../combination/combine.js';
import type { CombinedDay } from '../../combination/combined-table.js';
import type { Solution } from '../../common-view/solution.js';
import { eopErrorsAt } from '../../earth/eop-errors.js';
import type { EopRow } from '../../earth/eop.js';
import type { Model } from '../../model/model.js';
import { spanBetween } from '../../time/span.js';

/** Skyfield counts the leap seconds from the steps in UT1−UTC, and assumes that the file begins on this day. */
const FINALS_SPAN = spanBetween('1973-01-02', null);
const WIDTH = 187;

/** It takes what `combine` takes, but no span. */
export function combinedFinals(
  model: Model,
  solutions: readonly Solution[],
  options: Omit<CombineOptions, 'span'> = {},
): string {
  const { days } = combine(model, solutions, { ...options, span: FINALS_SPAN });
  const rows = model.eop.rows(days[0]!.mjd, days.at(-1)!.mjd);
  return days.map((day, i) => `${lineOf(day, rows[i]!).padEnd(WIDTH)}\n`).join('');
}

function field(value: number, width: number, decimals = 0): string {
  return value.toFixed(decimals).padStart(width);
}

function arcseconds(mas: number, width: number): string {
  return field(mas / 1000, width, 6);
}

/** The length of day is left blank. Final days fill Bulletin B's columns too, and only they: astropy prefers those. */
function lineOf(day: CombinedDay, row: EopRow): string {
  const isFinal = !row.series.startsWith('finals2000A');
  const flag = row.series === 'finals2000A predicted' ? 'P' : 'I';
  const { sigmaXpMas, sigmaYpMas, sigmaUt1S } = day.corrected
    ? day
    : { sigmaXpMas: row.sigmaPoleMas, sigmaYpMas: row.sigmaPoleMas, sigmaUt1S: row.sigmaUt1S };
  const date = day.date.split('-').map((part) => field(Number(part) % 100, 2));
  const sigmaOffset = field(isFinal ? 0 : eopErrorsAt(0).celestialPoleMas, 9, 3);
  const [dX, dY] = [field(row.dXMas, 10, 3), field(row.dYMas, 10, 3)];
  const [xp, yp] = [arcseconds(day.xpMas, 10), arcseconds(day.ypMas, 10)];
  const hasOffsets = flag === 'I' || row.dXMas !== 0 || row.dYMas !== 0;
  return [
    `${date.join('')}${field(day.mjd, 9, 2)}`,
    ` ${flag}${xp}${arcseconds(sigmaXpMas, 9)}${yp}${arcseconds(sigmaYpMas, 9)}`,
    `  ${flag}${field(day.ut1MinusUtcS, 10, 7)}${field(sigmaUt1S, 10, 7)}`,
    ' '.repeat(15),
    hasOffsets ? `  ${isFinal ? 'I' : 'P'}${dX}${sigmaOffset}${dY}${sigmaOffset}` : '',
    isFinal ? `${xp}${yp}${field(day.ut1MinusUtcS, 11, 7)}${dX}${dY}` : '',
  ].join('');
}
