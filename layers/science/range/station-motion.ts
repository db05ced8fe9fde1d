/** Tells the user where a station's position rests on an assumption, because its catalogue left something out. */
import { solutionAt, type Station } from '../catalog/stations.js';
import { DAYS_PER_YEAR } from '../core/constants.js';
import type { Diagnostics, Source } from '../core/diagnostics.js';
import { formatDate } from '../time/epoch.js';

/** The Pacific plate moves Haleakala this fast. Stations on other plates move 15 to 60 mm a year. */
const FAST_PLATE_M_PER_YR = 0.07;
const HARMLESS_SHIFT_M = 0.005;

/** Returns whether there was anything to say. */
export function reportAssumedMotion(station: Station, mjd: number, source: Source, diagnostics: Diagnostics): boolean {
  const { lacks, epochMjd } = solutionAt(station, mjd);
  if (lacks === 'epoch') {
    const message = `the catalogue gives no epoch for ${station.name}; its position is taken to be that of ${formatDate(epochMjd)}, which fits its known motion best; give epochMjd to avoid this guess`;
    diagnostics.add('notice', 'no-epoch', source, message);
    return true;
  }
  if (lacks !== 'velocity') return false;
  const shiftM = (FAST_PLATE_M_PER_YR * Math.abs(mjd - epochMjd)) / DAYS_PER_YEAR;
  if (shiftM <= HARMLESS_SHIFT_M) return false;
  const motion =
    epochMjd === 0
      ? `plate motion can move it by ${Math.round(1000 * FAST_PLATE_M_PER_YR)} mm a year`
      : `plate motion can have moved it by ${(1000 * shiftM).toFixed(0)} mm between ${formatDate(epochMjd)} and this point`;
  const message = `the catalogue gives no velocity for the station ${station.name}, so it is held fixed; ${motion}, which would shift the pole; add its velocity and epoch to the catalogue`;
  diagnostics.add('warning', 'no-velocity', source, message);
  return true;
}
