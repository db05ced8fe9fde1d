/** When a station has the Moon high enough, and how it then sees it. Needs no EOP, so it serves any future date. */
import type { Station } from '../catalog/stations.js';
import { RAD_PER_DEG, SECONDS_PER_CENTURY, SECONDS_PER_DAY, TWO_PI } from '../core/constants.js';
import { dot, rotateBack, subtract, unit, type Vec3 } from '../core/vector.js';
import { celestialPoleAt } from '../earth/earth-state.js';
import { earthRotation, earthRotationAngleRad } from '../earth/rotation.js';
import { siteAt, type Site } from '../earth/site.js';
import { solarSystemAt } from '../ephemeris/ephemeris.js';
import type { Model } from '../model/model.js';
import { tdbOf, ttOf } from '../time/scales.js';
import { transitMjd } from './lunar-day.js';

/** No station ranges to a Moon this close to the Sun. */
export const MIN_ELONGATION_DEG = 35;

export type Interval = readonly [fromMjd: number, toMjd: number];

/** A station's place, to the few metres that pointing needs. */
export interface Lookout extends Site {
  readonly name: string;
  readonly positionM: Vec3;
}

export function lookoutOf({ name, solutions }: Station): Lookout {
  const { positionM } = solutions[0]!;
  return { name, positionM, ...siteAt(positionM) };
}

/** Geocentric. */
export interface Sky {
  readonly moonM: Vec3;
  readonly sunM: Vec3;
}

/** On terrestrial axes. Taking UT1 as UTC, and the pole at its origin, costs at most 0.004°. */
export function skyAt(mjd: number, { leapSeconds, ephemeris, cip }: Model): Sky {
  const epoch = { mjd: Math.floor(mjd), seconds: (mjd % 1) * SECONDS_PER_DAY };
  const tt = ttOf(epoch, leapSeconds);
  const { moon, sunM } = solarSystemAt(ephemeris, tdbOf(tt));
  const { toCelestial } = earthRotation({
    cipRad: celestialPoleAt(epoch, tt, cip),
    eraRad: earthRotationAngleRad(epoch.mjd, epoch.seconds),
    xpRad: 0,
    ypRad: 0,
    centuries: tt / SECONDS_PER_CENTURY,
  });
  return { moonM: rotateBack(toCelestial, moon.position), sunM: rotateBack(toCelestial, sunM) };
}

/** Geometric: without refraction. */
export function elevationDeg({ positionM, horizon }: Lookout, bodyM: Vec3): number {
  return Math.asin(Math.min(dot(unit(subtract(bodyM, positionM)), horizon[0]), 1)) / RAD_PER_DEG;
}

export function elongationDeg({ moonM, sunM }: Sky): number {
  return Math.acos(dot(unit(moonM), unit(sunM))) / RAD_PER_DEG;
}

/**
 * When a Moon that stands still at `celestialMoonM` is above an elevation: right to a degree or two, and centred on its
 * transit. Of no length if it never is.
 */
export function roughlyUp(lookout: Lookout, nearMjd: number, celestialMoonM: Vec3, minElevationDeg: number): Interval {
  const { geodeticLatitudeRad: latitudeRad, longitudeRad, positionM } = lookout;
  const [x, y, sinDeclination] = unit(subtract(celestialMoonM, [0, 0, positionM[2]]));
  const day = Math.floor(nearMjd);
  const turns =
    (earthRotationAngleRad(day, (nearMjd - day) * SECONDS_PER_DAY) + longitudeRad - Math.atan2(y, x)) / TWO_PI;
  const cosLimit =
    (Math.sin(minElevationDeg * RAD_PER_DEG) - Math.sin(latitudeRad) * sinDeclination) /
    (Math.cos(latitudeRad) * Math.hypot(x, y));
  const halfDays = Math.acos(Math.max(Math.min(cosLimit, 1), -1)) / TWO_PI;
  const highestMjd = nearMjd - (turns - Math.round(turns));
  return [highestMjd - halfDays, highestMjd + halfDays];
}

const HALF_PASS_DAYS = (transitMjd(1, 0) - transitMjd(0, 0)) / 2;
const TOLERANCE_DAYS = 1 / SECONDS_PER_DAY;

/** When the Moon is above an elevation during one pass, to a second. Null if it never is. */
export function moonUp(lookout: Lookout, lunarDay: number, minElevationDeg: number, model: Model): Interval | null {
  const meanMjd = transitMjd(lunarDay, lookout.longitudeRad);
  const { moon } = solarSystemAt(
    model.ephemeris,
    tdbOf(ttOf({ mjd: Math.floor(meanMjd), seconds: (meanMjd % 1) * SECONDS_PER_DAY }, model.leapSeconds)),
  );
  const [fromMjd, toMjd] = roughlyUp(lookout, meanMjd, moon.position, minElevationDeg);
  const highestMjd = (fromMjd + toMjd) / 2;
  const isUp = (mjd: number): boolean => elevationDeg(lookout, skyAt(mjd, model).moonM) >= minElevationDeg;
  if (!isUp(highestMjd)) return null;
  const edge = (downMjd: number): number => {
    let upMjd = highestMjd;
    while (Math.abs(downMjd - upMjd) > TOLERANCE_DAYS) {
      const middleMjd = (upMjd + downMjd) / 2;
      if (isUp(middleMjd)) upMjd = middleMjd;
      else downMjd = middleMjd;
    }
    return upMjd;
  };
  return [edge(meanMjd - HALF_PASS_DAYS), edge(meanMjd + HALF_PASS_DAYS)];
}
