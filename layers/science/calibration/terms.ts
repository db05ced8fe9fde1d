/**
 * What a calibration estimates. Each term gives the partial derivatives of the range by its components, all in metres.
 * Calibration files refer to terms and components by name, so a released name never changes its meaning.
 */
import { TWO_PI } from '../core/constants.js';
import { cross, dot, rotate, scale, unit, type Vec3 } from '../core/vector.js';
import type { DelaunayArguments } from '../earth/fundamental-arguments.js';
import { MOON_RADIUS_M } from '../moon/tide.js';
import type { Observation } from '../range/observations.js';
import { julianYear } from '../time/epoch.js';

/** What the terms depend on. */
export interface Circumstances {
  readonly station: string;
  readonly reflector: string;
  readonly wavelengthNm: number;
  readonly year: number;
  readonly angles: DelaunayArguments;
  /** The line of sight, on terrestrial axes and on the Moon's. */
  readonly terrestrialSight: Vec3;
  readonly lunarSight: Vec3;
  /** The range per metre that a turn about each of the Moon's axes moves its surface. */
  readonly libration: Vec3;
  /** Three ways for the range to feel an error of the orbit, each scaled to about one. */
  readonly rangeRate: number;
  readonly hourAngle: number;
  readonly crossTrack: number;
}

export function circumstancesOf({ identified, range }: Observation): Circumstances {
  const { mjd, earth, sky, lunar, sight, terrestrialSight } = range.geometry;
  const { position, velocity } = sky.moon;
  const lunarSight = rotate(lunar.toPrincipalAxes, sight);
  return {
    station: identified.station.name,
    reflector: identified.reflector.name,
    wavelengthNm: identified.wavelengthNm,
    year: julianYear(mjd),
    angles: earth.delaunay,
    terrestrialSight,
    lunarSight,
    libration: scale(cross(identified.reflector.positionM, lunarSight), 1 / MOON_RADIUS_M),
    rangeRate: dot(unit(position), velocity) / 60,
    hourAngle: range.dEraMPerMas / 0.025,
    crossTrack: 60 * dot(sight, unit(cross(position, velocity))),
  };
}

export interface Term {
  readonly name: string;
  readonly components: readonly string[];
  /** Whose set of components a range draws on; null if the term does not concern it. Without it, all share one. */
  readonly owner?: (at: Circumstances) => string | null;
  /** The standard deviation of the zero-mean prior. */
  readonly priorM: (owner: string) => number;
  /** If set, the components vary linearly between knots this many years apart, and fade to zero away from data. */
  readonly knotYears?: number;
  /** No longer fitted, because it did not improve unseen nights. Calibration files that have it still apply it. */
  readonly isRetired?: true;
  /** The components that are scaled by the time from 2020. */
  readonly trends?: readonly string[];
  /** `t` is in decades from 2020. */
  readonly partials: (at: Circumstances, t: number) => readonly number[];
}

/** For each named argument, a cosine and a sine, both scaled by `factor`. */
function waves(
  name: string,
  priorM: number,
  factor: (at: Circumstances, t: number) => number,
  phases: Record<string, (angles: DelaunayArguments, year: number) => number>,
): Term {
  const phaseList = Object.values(phases);
  return {
    name,
    components: Object.keys(phases).flatMap((label) => [`cos(${label})`, `sin(${label})`]),
    priorM: () => priorM,
    partials: (at, t) => {
      const amplitude = factor(at, t);
      const partials: number[] = [];
      for (const phase of phaseList) {
        const rad = phase(at.angles, at.year);
        partials.push(amplitude * Math.cos(rad), amplitude * Math.sin(rad));
      }
      return partials;
    },
  };
}

/** The years in which APOLLO changed its detector, timing or calibration. */
const APOLLO_ERAS = [2010.9, 2012.26, 2013.7, 2016.6, 2021.0];
const XYZ = ['x', 'y', 'z'];
const ONE = [1];

export const STATION_POSITION = 'station.position';
export const STATION_VELOCITY = 'station.velocityPerDecade';
export const REFLECTOR_POSITION = 'reflector.position';

/** The stations that have ITRF coordinates from satellite ranging, which are good to a few millimetres. */
const ITRF_STATIONS = ['GRSM', 'MATM', 'MDOL', 'WETL'];

export const TERMS: readonly Term[] = [
  { name: 'station.bias', components: ['range'], owner: (at) => at.station, priorM: () => 0.1, partials: () => ONE },
  {
    name: 'station.wander',
    components: ['range'],
    owner: (at) => at.station,
    // Wettzell's bias varies twice as much as the others', from night to night too.
    priorM: (station) => (station === 'WETL' ? 0.02 : 0.01),
    knotYears: 0.5,
    partials: () => ONE,
  },
  {
    name: 'station.greenBias',
    components: ['range'],
    owner: (at) => (at.station === 'GRSM' && at.wavelengthNm < 600 ? at.station : null),
    priorM: () => 0.03,
    partials: () => ONE,
  },
  {
    name: 'station.eraBias',
    components: [...APOLLO_ERAS.map((end) => `until ${end}`), 'since'],
    owner: (at) => (at.station === 'APOL' ? at.station : null),
    priorM: () => 0.05,
    partials: ({ year }) =>
      [...APOLLO_ERAS, Infinity].map((end, i) => +(year < end && year >= (APOLLO_ERAS[i - 1] ?? 0))),
  },
  {
    name: STATION_POSITION,
    components: XYZ,
    owner: (at) => at.station,
    priorM: (station) => (ITRF_STATIONS.includes(station) ? 0.005 : 0.05),
    partials: (at) => scale(at.terrestrialSight, -1),
  },
  {
    name: STATION_VELOCITY,
    components: XYZ,
    trends: XYZ,
    owner: (at) => (at.station === 'APOL' ? at.station : null),
    priorM: () => 0.03,
    partials: (at, t) => scale(at.terrestrialSight, -t),
  },
  {
    name: REFLECTOR_POSITION,
    components: XYZ,
    owner: (at) => at.reflector,
    priorM: () => 0.1,
    partials: (at) => at.lunarSight,
  },
  {
    name: 'orbit.drift',
    components: ['rate', 'rate T', 'rate T2', 'cos(l)', 'cos(l) T', 'T', 'hour angle', 'hour angle T'],
    trends: ['rate T', 'rate T2', 'cos(l) T', 'T', 'hour angle T'],
    priorM: () => 0.1,
    partials: ({ rangeRate, hourAngle, angles }, t) => {
      const cos = Math.cos(angles.l);
      return [rangeRate, rangeRate * t, rangeRate * t * t, cos, cos * t, t, hourAngle, hourAngle * t];
    },
  },
  {
    name: 'orbit.wander',
    components: ['rate', 'cos(l)', 'hour angle'],
    priorM: () => 0.004,
    isRetired: true,
    knotYears: 1,
    partials: ({ rangeRate, hourAngle, angles }) => [rangeRate, Math.cos(angles.l), hourAngle],
  },
  waves('orbit.range', 0.01, () => 1, {
    D: (a) => a.d,
    '2D': (a) => 2 * a.d,
    '2D-l': (a) => 2 * a.d - a.l,
    F: (a) => a.f,
    'F+Om': (a) => a.f + a.node,
    '2l': (a) => 2 * a.l,
    "l'": (a) => a.lSun,
  }),
  waves('orbit.plane', 0.02, (at) => at.crossTrack, { 'F+Om': (a) => a.f + a.node }),
  waves('libration.z', 0.05, (at) => at.libration[2], {
    "l'": (a) => a.lSun,
    '2F-2l': (a) => 2 * (a.f - a.l),
    '2l-2D': (a) => 2 * (a.l - a.d),
    'F-l': (a) => a.f - a.l,
    '2.89 yr': (_, year) => (TWO_PI * (year - 2000)) / 2.89,
    l: (a) => a.l,
    Om: (a) => a.node,
  }),
  waves('libration.y', 0.05, (at) => at.libration[1], {
    F: (a) => a.f,
    'F-l': (a) => a.f - a.l,
    l: (a) => a.l,
    'F+Om': (a) => a.f + a.node,
  }),
  {
    ...waves('libration.yPerDecade', 0.03, (at, t) => at.libration[1] * t, { 'F+Om': (a) => a.f + a.node }),
    trends: ['cos(F+Om)', 'sin(F+Om)'],
  },
  {
    name: 'libration.drift',
    components: ['y T', 'z T'],
    trends: ['y T', 'z T'],
    priorM: () => 0.05,
    partials: ({ libration }, t) => [libration[1] * t, libration[2] * t],
  },
  {
    name: 'libration.zWander',
    components: ['z'],
    priorM: () => 0.03,
    knotYears: 0.5,
    partials: (at) => [at.libration[2]],
  },
  {
    name: 'libration.yWander',
    components: ['y'],
    priorM: () => 0.01,
    knotYears: 1,
    partials: (at) => [at.libration[1]],
  },
];

/** A station's bias from one break to the next, with the lunar day of the break as its knot. No calibration file holds it. */
export const SEGMENT_BIAS: Term = { ...TERMS[0]!, name: 'station.segmentBias' };

export const FITTED_TERMS = TERMS.filter(({ isRetired }) => !isRetired);

export function decadesFrom2020(year: number): number {
  return (year - 2020) / 10;
}

/** The knots, counted from year zero, that a term draws on at an instant, and the weight of the second. */
export function knotsAt(term: Term, year: number): { first: number; weight: number } {
  const place = term.knotYears ? year / term.knotYears : 0;
  return { first: Math.floor(place), weight: place - Math.floor(place) };
}
