/**
 * The solid Earth tide, permanent part included, as radial, north and east displacement in metres.
 * IERS Conventions 2010, section 7.1.1, steps 1 and 2.
 */
import { GM_EARTH, GM_MOON, GM_SUN } from '../core/constants.js';
import { add, norm, rotate, scale, type Vec3 } from '../core/vector.js';
import { HarmonicSeries, type Phasors, type Wave } from './harmonic-series.js';
import type { Site } from './site.js';
import { DIURNAL_ROWS, LONG_PERIOD_ROWS } from './solid-tide-tables.js';

const EARTH_RADIUS_M = 6_378_136.6;
const H3 = 0.292;
const L3 = 0.015;
const H_IMAGINARY_DIURNAL = -0.0025;
const H_IMAGINARY_SEMIDIURNAL = -0.0022;
const L_IMAGINARY = -0.0007;
const L1_DIURNAL = 0.0012;
const L1_SEMIDIURNAL = 0.0024;

export class SolidTide {
  private readonly frequencyCorrection: HarmonicSeries;

  constructor(private readonly site: Site) {
    this.frequencyCorrection = new HarmonicSeries([...diurnalWaves(site), ...longPeriodWaves(site)]);
  }

  /** The Moon and Sun are geocentric and Earth-fixed. */
  displacementM(moonM: Vec3, sunM: Vec3, phasors: Phasors): Vec3 {
    const nominal = add(this.raisedBy(moonM, GM_MOON), this.raisedBy(sunM, GM_SUN));
    return add(nominal, this.frequencyCorrection.at(phasors));
  }

  private raisedBy(bodyM: Vec3, gm: number): Vec3 {
    const { sinLatitude: sin, cosLatitude: cos, sphere } = this.site;
    const distanceM = norm(bodyM);
    const parallax = EARTH_RADIUS_M / distanceM;
    const local = rotate(sphere, bodyM);
    const up = local[0] / distanceM;
    const north = local[1] / distanceM;
    const east = local[2] / distanceM;

    // Degrees 2 and 3 in phase: equations 7.2, 7.5 and 7.6.
    const p2 = 1.5 * sin * sin - 0.5;
    let radial = (0.6078 - 0.0006 * p2) * (1.5 * up * up - 0.5) + parallax * H3 * up * (2.5 * up * up - 1.5);
    const transverse = 3 * (0.0847 + 0.0002 * p2) * up + parallax * L3 * (7.5 * up * up - 1.5);
    let northward = transverse * north;
    let eastward = transverse * east;

    // With the body's latitude Φ and hour angle H: sin 2Φ (sin H, cos H) and cos²Φ (sin 2H, cos 2H).
    const polar = up * sin + north * cos;
    const meridional = up * cos - north * sin;
    const diurnalSin = -2 * polar * east;
    const diurnalCos = 2 * polar * meridional;
    const semidiurnalSin = -2 * meridional * east;
    const semidiurnalCos = meridional * meridional - east * east;
    const sin2 = 2 * sin * cos;
    const cos2 = cos * cos - sin * sin;

    // Out of phase: equations 7.10 and 7.11.
    radial -= 0.75 * (H_IMAGINARY_DIURNAL * sin2 * diurnalSin + H_IMAGINARY_SEMIDIURNAL * cos * cos * semidiurnalSin);
    northward += L_IMAGINARY * (0.75 * sin2 * semidiurnalSin - 1.5 * cos2 * diurnalSin);
    eastward -= 1.5 * L_IMAGINARY * (sin * diurnalCos + cos * semidiurnalCos);

    // The Shida number's dependence on latitude: equations 7.8 and 7.9.
    northward -= 1.5 * sin * (L1_DIURNAL * sin * diurnalCos + L1_SEMIDIURNAL * cos * semidiurnalCos);
    eastward += 1.5 * sin * (L1_DIURNAL * cos2 * diurnalSin - L1_SEMIDIURNAL * sin * cos * semidiurnalSin);

    const amplitudeM = (gm / GM_EARTH) * EARTH_RADIUS_M * parallax * parallax * parallax;
    return [amplitudeM * radial, amplitudeM * northward, amplitudeM * eastward];
  }
}

/** Equation 7.12, with the site's longitude folded into the amplitudes. */
function diurnalWaves({ sinLatitude: sin, cosLatitude: cos, longitudeRad }: Site): Wave[] {
  const sinLon = Math.sin(longitudeRad);
  const cosLon = Math.cos(longitudeRad);
  const sin2 = 2 * sin * cos;
  const cos2 = cos * cos - sin * sin;
  return DIURNAL_ROWS.map(([multipliers, radialIn, radialOut, transverseIn, transverseOut]) => {
    const ofSin: Vec3 = [radialIn * sin2, transverseIn * cos2, -transverseOut * sin];
    const ofCos: Vec3 = [radialOut * sin2, transverseOut * cos2, transverseIn * sin];
    return {
      multipliers,
      sin: add(scale(ofSin, 1e-3 * cosLon), scale(ofCos, -1e-3 * sinLon)),
      cos: add(scale(ofSin, 1e-3 * sinLon), scale(ofCos, 1e-3 * cosLon)),
    };
  });
}

/** Equation 7.13. */
function longPeriodWaves({ sinLatitude: sin, cosLatitude: cos }: Site): Wave[] {
  const radial = 1e-3 * (1.5 * sin * sin - 0.5);
  const north = 1e-3 * 2 * sin * cos;
  return LONG_PERIOD_ROWS.map(([multipliers, radialIn, radialOut, transverseIn, transverseOut]) => ({
    multipliers,
    sin: [radial * radialOut, north * transverseOut, 0],
    cos: [radial * radialIn, north * transverseIn, 0],
  }));
}
