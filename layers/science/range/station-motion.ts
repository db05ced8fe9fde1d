/** Tells the user where a station's position rests on an assumption, because its catalogue left something out. */
import { solutionAt } from '../catalog/stations.js';
import { DAYS_PER_YEAR } from '../core/constants.js';
import type { Diagnostics } from '../core/diagnostics.js';
import { formatDate } from '../time/epoch.js';
import { contains, type Span } from '../time/span.js';
import type { IdentifiedPoint } from './identified-point.js';

/** The Pacific plate moves Haleakala this fast. Stations on other plates move 15 to 60 mm a year. */
const FAST_PLATE_M_PER_YR = 0.07;
const HARMLESS_SHIFT_M = 0.005;

/** Gives one message for each such station, at its first point within `reported` that is affected. */
export function reportAssumedMotion(
  points: readonly IdentifiedPoint[],
  reported: Span,
  diagnostics: Diagnostics,
): void {
  const done = new Set<string>();
  for (const each of points) {
    const { point, station, transmit } = each;
    if (!solutionAt(station, transmit.mjd).lacks || point.simulated || done.has(station.name)) continue;
    if (contains(reported, transmit) && reportAt(each, diagnostics)) done.add(station.name);
  }
}

/** Returns whether there was anything to say. */
function reportAt(
  { station, transmit: { mjd }, point: { source } }: IdentifiedPoint,
  diagnostics: Diagnostics,
): boolean {
  const { lacks, epochMjd } = solutionAt(station, mjd);
  if (lacks === 'epoch') {
    const message = `the catalogue gives no epoch for ${station.name}; its position is taken to be that of ${formatDate(epochMjd)}, which fits its known motion best; give epochMjd to avoid this guess`;
    diagnostics.add('notice', 'no-epoch', source, message);
    return true;
  }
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
