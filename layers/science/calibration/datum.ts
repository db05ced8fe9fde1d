/**
 * Station offsets can mimic an offset of the pole, so a calibration inherits the errors of the orientation and the
 * coordinates that it is fitted with. It is therefore fitted in a datum that the user's files cannot change.
 */
import { STATIONS, telescopeAtM, type Station } from '../catalog/stations.js';
import { distance, subtract, ZERO, type Vec3 } from '../core/vector.js';
import { ERA_MAS_PER_UT1_S } from '../earth/rotation.js';
import type { Model } from '../model/model.js';
import type { Observation } from '../range/observations.js';

/** What a residual gains when it is formed with the embedded C04's pole and UT1, where that series reaches. */
export function toDatumEopM({ identified, range }: Observation, { eop, datumEop, leapSeconds }: Model): number {
  if (eop === datumEop || !datumEop.isFinalAround(identified.transmit.mjd)) return 0;
  const datum = datumEop.at(identified.transmit, leapSeconds);
  return (
    range.dXpMPerMas * (range.eop.xpMas - datum.xpMas) +
    range.dYpMPerMas * (range.eop.ypMas - datum.ypMas) +
    range.dEraMPerMas * ERA_MAS_PER_UT1_S * (range.eop.ut1MinusUtcS - datum.ut1MinusUtcS)
  );
}

/** The IERS revises its rapid values for about five weeks, until C04 replaces them. */
const REVISED_DAYS = 40;
/** A day's value is interpolated from rows up to this many days later. */
const INTERPOLATION_DAYS = 2;

/** Whether the orientation of a day is settled enough for the adaptive calibration to be fitted with it. */
export function isEopSettled(mjd: number, { eop, datumEop }: Model): boolean {
  return (
    datumEop.isFinalAround(mjd) ||
    eop.isFinalAround(mjd) ||
    // Old predictions may fill the days between two tables.
    (mjd + INTERPOLATION_DAYS + REVISED_DAYS <= eop.lastObservedMjd &&
      eop.rows(mjd - 1, mjd + INTERPOLATION_DAYS).every(({ series }) => series !== 'finals2000A predicted'))
  );
}

/** Published solutions for one telescope differ by less than this. Beyond it, the telescope is taken to have moved. */
const SAME_TELESCOPE_M = 0.3;
/** 2026.0. The built-in coordinates are known to have no break before this day. */
const BUILT_IN_UNTIL_MJD = 61_041;

/** From the catalogue's position of a known station to the built-in one. A later break in the catalogue is kept. */
export function toBuiltInPositionM(station: Station, mjd: number): Vec3 {
  const builtIn = STATIONS.find(({ pad }) => pad === station.pad);
  if (!builtIn || (builtIn.solutions === station.solutions && builtIn.eccentricityM === station.eccentricityM))
    return ZERO;
  const solutions = station.solutions.filter(({ fromMjd }, i) => i === 0 || fromMjd <= BUILT_IN_UNTIL_MJD);
  const catalogueM = telescopeAtM({ ...station, solutions }, mjd);
  const builtInM = telescopeAtM(builtIn, mjd);
  return distance(builtInM, catalogueM) < SAME_TELESCOPE_M ? subtract(builtInM, catalogueM) : ZERO;
}
