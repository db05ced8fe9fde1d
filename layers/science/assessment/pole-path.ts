import { round } from '../core/collections.js';
import type { EopTable } from '../earth/eop.js';
import { meanPole } from '../earth/mean-pole.js';
import { formatDate, mjdOfUnixMs } from '../time/epoch.js';
import type { Span } from '../time/span.js';

/** The reference pole and the IERS mean pole at 0h UTC of a day. */
export interface PoleDay {
  readonly date: string;
  readonly xpMas: number;
  readonly ypMas: number;
  readonly predictedXpMas: number;
  readonly predictedYpMas: number;
  readonly provisional: boolean;
}

/** The reference pole and the IERS mean pole on each day of a span. Predicted rows of the EOP are left out. */
export function polePath(eop: EopTable, span: Span): PoleDay[] {
  return eop
    .rows(Math.floor(mjdOfUnixMs(span.fromMs)), Math.ceil(mjdOfUnixMs(span.toMs)) - 1)
    .filter(({ series }) => series !== 'finals2000A predicted')
    .map(({ mjd, xpMas, ypMas, series }) => ({
      date: formatDate(mjd),
      xpMas,
      ypMas,
      predictedXpMas: round(meanPole(mjd).xpMas, 3),
      predictedYpMas: round(meanPole(mjd).ypMas, 3),
      provisional: series === 'finals2000A rapid',
    }));
}
