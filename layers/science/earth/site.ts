import { norm, type Mat3, type Vec3 } from '../core/vector.js';

/** A place on the Earth, in the forms that the tide and atmosphere models take. */
export interface Site {
  readonly longitudeRad: number;
  readonly geodeticLatitudeRad: number;
  readonly heightM: number;
  /** Rows: up, north and east on the ellipsoid. */
  readonly horizon: Mat3;
  /** Rows: radial, north and east on the sphere, where the Conventions' tide formulas hold. */
  readonly sphere: Mat3;
  /** Of the geocentric latitude. */
  readonly sinLatitude: number;
  readonly cosLatitude: number;
}

/** GRS80. */
const EQUATORIAL_RADIUS_M = 6_378_137;
const FLATTENING = 1 / 298.257222101;
const ECCENTRICITY_SQUARED = FLATTENING * (2 - FLATTENING);

export function siteAt(positionM: Vec3): Site {
  const [x, y, z] = positionM;
  const axialM = Math.hypot(x, y);
  const longitudeRad = Math.atan2(y, x);
  const geocentricRad = Math.atan2(z, axialM);
  let latitudeRad = geocentricRad;
  let normalM = EQUATORIAL_RADIUS_M;
  for (let iteration = 0; iteration < 6; iteration++) {
    const sin = Math.sin(latitudeRad);
    normalM = EQUATORIAL_RADIUS_M / Math.sqrt(1 - ECCENTRICITY_SQUARED * sin * sin);
    latitudeRad = Math.atan2(z + ECCENTRICITY_SQUARED * normalM * sin, axialM);
  }
  return {
    longitudeRad,
    geodeticLatitudeRad: latitudeRad,
    heightM: axialM * Math.cos(latitudeRad) + z * Math.sin(latitudeRad) - EQUATORIAL_RADIUS_M ** 2 / normalM,
    horizon: upNorthEast(latitudeRad, longitudeRad),
    sphere: upNorthEast(geocentricRad, longitudeRad),
    sinLatitude: z / norm(positionM),
    cosLatitude: axialM / norm(positionM),
  };
}

function upNorthEast(latitudeRad: number, longitudeRad: number): Mat3 {
  const sinLat = Math.sin(latitudeRad);
  const cosLat = Math.cos(latitudeRad);
  const sinLon = Math.sin(longitudeRad);
  const cosLon = Math.cos(longitudeRad);
  return [
    [cosLat * cosLon, cosLat * sinLon, sinLat],
    [-sinLat * cosLon, -sinLat * sinLon, cosLat],
    [-sinLon, cosLon, 0],
  ];
}
