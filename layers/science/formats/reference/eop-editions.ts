/** The IERS gives each series in several editions with one layout. Only those with dX and dY, of IAU 2000, are read. */
import { InputError } from '../../core/diagnostics.js';
import type { EopRow, EopSeries, EopTable } from '../../earth/eop.js';
import { formatDate } from '../../time/epoch.js';

export const WRONG_EDITION = 'wrong-edition';

/** The largest dX in any IERS series is 8.7 mas, in 1982. The dPsi of IAU 1980 passed −12 mas in about 1990. */
const MAX_OFFSET_MAS = 12;
/** Before this day of 1995, the offsets of IAU 1980 may be small enough to pass for dX and dY. */
const LARGE_SINCE_MJD = 49_718;
const SIN_OBLIQUITY = 0.39778;

export function wrongEdition(what: string, place = {}): InputError {
  const remedy = 'give the IAU 2000 edition with dX and dY, such as eopc04.1962-now or finals2000A.all';
  return new InputError(WRONG_EDITION, `${what}; ${remedy}`, place);
}

/** The series that the lines above a C04 table name, if they do. */
export function seriesInHeader(header: string, firstOffsetMas: number): EopSeries | null {
  const number = /\b(\d\d)[ _-]?C04\b/i.exec(header)?.[1];
  if (/\bdPsi\b/i.test(header) && !/\bdX\b/i.test(header)) {
    const is2000 = /IAU[ _-]?2000/i.test(header) && Math.abs(firstOffsetMas) <= MAX_OFFSET_MAS;
    const edition = `${is2000 ? '' : 'IAU 1980 '}edition of ${number ? `${number} ` : ''}C04`;
    throw wrongEdition(`this is the ${edition} with dPsi and dEps`);
  }
  if (number === undefined) return null;
  if (number === '20' || number === '14' || number === '08' || number === '05') return `${number} C04`;
  throw new InputError('unsupported', `this is ${number} C04, and only 05, 08, 14 and 20 C04 are known`);
}

/** For tables that have no header to say so, as finals has none. */
export function requireSmallOffsets({ mjd, dXMas, dYMas }: EopRow): void {
  if (Math.max(Math.abs(dXMas), Math.abs(dYMas)) <= MAX_OFFSET_MAS) return;
  const offsets = `${dXMas.toFixed(1)} and ${dYMas.toFixed(1)} mas on ${formatDate(mjd)}`;
  throw wrongEdition(
    `offsets of ${offsets} are too large for dX and dY: this seems the IAU 1980 edition, with dPsi and dEps`,
  );
}

/** Two editions have offsets of a plausible size. They show against `known`, on days that have its pole. */
export function requireLikelyOffsets(rows: readonly EopRow[], known: EopTable, file: string): void {
  let early = 0;
  let earlyAndFar = 0;
  let asDx = 0;
  let asDPsi = 0;
  for (const row of rows) {
    const [day] = known.rows(row.mjd, row.mjd);
    if (!day || Math.hypot(row.xpMas - day.xpMas, row.ypMas - day.ypMas) > 30) continue;
    if (row.mjd < LARGE_SINCE_MJD) {
      early++;
      if (Math.hypot(row.dXMas - day.dXMas, row.dYMas - day.dYMas) > 3) earlyAndFar++;
    }
    asDx += (row.dXMas - day.dXMas) ** 2;
    // The two editions of one series have the same second offset, which different series do not.
    asDPsi += (row.dXMas - day.dXMas / SIN_OBLIQUITY) ** 2 + 100 * (row.dYMas - day.dYMas) ** 2;
  }
  if (earlyAndFar > 0.75 * early)
    throw wrongEdition(
      'the offsets are far from those of 20 C04: this seems the IAU 1980 edition, with dPsi and dEps',
      { file },
    );
  if (asDPsi < asDx / 10)
    throw wrongEdition('dX is 2.5 times that of 20 C04: this seems its edition with dPsi and dEps', { file });
}
