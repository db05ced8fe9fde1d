/** Applies a calibration file to ranges, and says how far it can be trusted for each. */
import type { Catalog } from '../catalog/catalog.js';
import { telescopeAtM } from '../catalog/stations.js';
import { DAYS_PER_YEAR } from '../core/constants.js';
import { digest } from '../core/digest.js';
import { distance, type Vec3 } from '../core/vector.js';
import { CALIBRATION_EPOCH_MJD, type Calibration, type DaySpan, type FittedSite } from '../model/calibration.js';
import type { Observation } from '../range/observations.js';
import { formatDate, julianYear } from '../time/epoch.js';
import { aPrioriVariances, rangeErrorsOf, sensitivitiesOf, type Corrector, type RangeErrors } from './range-errors.js';
import {
  circumstancesOf,
  decadesFrom2020,
  knotsAt,
  REFLECTOR_POSITION,
  STATION_POSITION,
  STATION_VELOCITY,
  TERMS,
  type Term,
} from './terms.js';

/** How much of the uncalibrated error remains in each part of the model: 0 where it is calibrated, up to 1. */
interface Extrapolation {
  readonly orbit: number;
  readonly station: number;
  readonly reflector: number;
}

const CALIBRATED: Extrapolation = { orbit: 0, station: 0, reflector: 0 };
const UNCALIBRATED: Extrapolation = { orbit: 1, station: 1, reflector: 1 };
const NO_FIT_ERRORS: readonly number[] = [];

/** A file has no covariances. These sigmas are the scatter of real residuals with a calibration, and without one. */
function errorsOf(observation: Observation, extrapolation: Extrapolation): RangeErrors {
  const between = (calibrated: number, raw: number, factor: number): number => calibrated + factor * (raw - calibrated);
  return rangeErrorsOf(sensitivitiesOf(observation), aPrioriVariances(observation.identified.station.name), {
    pointM: 0.004,
    stationM: between(0.005, 0.05, extrapolation.station),
    reflectorM: between(0.005, 0.03, extrapolation.reflector),
    commonM: between(0.015, 0.08, extrapolation.orbit),
    rotationAngleMas: between(0.3, 1.5, extrapolation.orbit),
    fitM: NO_FIT_ERRORS,
    learnt: false,
  });
}

/** Simulated ranges come from the model itself, and lack the errors that a calibration of real ones removes. */
export const uncalibrated: Corrector = (observation) => ({
  calibrationM: 0,
  errors: errorsOf(observation, observation.identified.point.simulated ? CALIBRATED : UNCALIBRATED),
  name: 'none',
  caveat: null,
});

/** Trends are held before the first point, where the ephemeris had data of its own, and from this long after the last. */
const MAX_EXTRAPOLATION_YEARS = 2;
const SAME_POSITION_M = 0.001;

/** By owner, then by knot. */
type TermValues = Map<string, Map<number, number[]>>;

export function nameOf(calibration: Calibration, label: string): string {
  return `${label} ${digest(JSON.stringify(calibration))}`;
}

export function correctorFor(calibration: Calibration, label: string, catalog: Catalog): Corrector {
  const name = nameOf(calibration, label);
  const moved = movedSites(calibration, catalog);
  const fitted = TERMS.map((term) => ({ term, values: valuesOf(term, calibration, moved) }));
  const spans = new Map(calibration.stations.map((station) => [station.name, station.spansMjd]));
  const allSpans = [...spans.values()].flat();
  const reflectors = new Set(calibration.reflectors.map((reflector) => reflector.name));
  const days = allSpans.flat();
  const firstYear = julianYear(Math.min(...days));
  const lastYear = julianYear(Math.max(...days) + 1) + MAX_EXTRAPOLATION_YEARS;

  const caveatFor = (station: string, reflector: string): string => {
    const site = [station, reflector].find((candidate) => moved.has(candidate));
    if (site) return `the catalogue has moved ${site} since the calibration was fitted`;
    if (!spans.has(station)) return `the calibration was fitted without station ${station}`;
    if (!reflectors.has(reflector)) return `the calibration was fitted without reflector ${reflector}`;
    const covered = spans.get(station)!.map(([from, to]) => `${formatDate(from)} to ${formatDate(to)}`);
    return `this epoch is outside the calibration's span for ${station} (${covered.join(', ')})`;
  };

  return (observation) => {
    if (observation.identified.point.simulated !== calibration.simulated) return uncalibrated(observation);
    const at = circumstancesOf(observation);
    const t = decadesFrom2020(Math.min(Math.max(at.year, firstYear), lastYear));
    let calibrationM = 0;
    for (const { term, values } of fitted) {
      const owner = term.owner ? term.owner(at) : '';
      const byKnot = owner === null ? undefined : values.get(owner);
      if (!byKnot) continue;
      const partials = term.partials(at, t);
      const { first, weight } = knotsAt(term, at.year);
      calibrationM += (1 - weight) * product(partials, byKnot.get(first));
      if (weight > 0) calibrationM += weight * product(partials, byKnot.get(first + 1));
    }

    const { mjd } = observation.identified.transmit;
    const orbit = extrapolationAt(mjd, allSpans);
    const station = moved.has(at.station) ? 1 : extrapolationAt(mjd, spans.get(at.station) ?? []);
    const reflector = moved.has(at.reflector) || !reflectors.has(at.reflector) ? 1 : orbit;
    return {
      calibrationM,
      errors: errorsOf(observation, { orbit, station, reflector }),
      name,
      caveat: station + reflector === 0 ? null : caveatFor(at.station, at.reflector),
    };
  };
}

/** A quarter on the first day outside the spans, and all of it from two years away. */
function extrapolationAt(mjd: number, spans: readonly DaySpan[]): number {
  let awayDays = Infinity;
  for (const span of spans) awayDays = Math.min(awayDays, Math.max(span[0] - mjd, mjd - span[1]));
  return awayDays <= 0 ? 0 : Math.min(0.25 + (0.75 * awayDays) / (MAX_EXTRAPOLATION_YEARS * DAYS_PER_YEAR), 1);
}

/** Offsets fitted to other coordinates would correct the same error twice. */
function movedSites(calibration: Calibration, catalog: Catalog): Set<string> {
  const positionsM = new Map<string, Vec3>([
    ...catalog.stations.map((station) => [station.name, telescopeAtM(station, CALIBRATION_EPOCH_MJD)] as const),
    ...catalog.reflectors.map((reflector) => [reflector.name, reflector.positionM] as const),
  ]);
  const hasMoved = ({ name, aPrioriM }: FittedSite): boolean =>
    distance(positionsM.get(name) ?? aPrioriM, aPrioriM) > SAME_POSITION_M;
  return new Set([...calibration.stations, ...calibration.reflectors].filter(hasMoved).map((site) => site.name));
}

function valuesOf(term: Term, calibration: Calibration, moved: ReadonlySet<string>): TermValues {
  const isPosition = [STATION_POSITION, STATION_VELOCITY, REFLECTOR_POSITION].includes(term.name);
  const values: TermValues = new Map();
  for (const estimate of calibration.estimates) {
    const owner = estimate.owner ?? '';
    if (estimate.term !== term.name || (isPosition && moved.has(owner))) continue;
    if (!values.has(owner)) values.set(owner, new Map());
    const components = term.components.map((component) => estimate.valuesM[component] ?? 0);
    values.get(owner)!.set(knotsAt(term, estimate.year ?? 0).first, components);
  }
  return values;
}

function product(partials: readonly number[], values: readonly number[] | undefined): number {
  let total = 0;
  if (values) for (let i = 0; i < partials.length; i++) total += partials[i]! * values[i]!;
  return total;
}
