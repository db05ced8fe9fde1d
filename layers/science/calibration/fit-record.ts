/** A fit as users get it: the content of a calibration file, and the coordinates that it implies. */
import { telescopeAtM } from '../catalog/stations.js';
import { groupBy, round, sum } from '../core/collections.js';
import { cell } from '../core/symmetric.js';
import { add, type Vec3 } from '../core/vector.js';
import { CALIBRATION_EPOCH_MJD, type Calibration, type DaySpan, type FittedSite } from '../model/calibration.js';
import type { Model } from '../model/model.js';
import { formatDate } from '../time/epoch.js';
import { nightOf } from '../visibility/lunar-day.js';
import { toBuiltInPositionM } from './datum.js';
import type { CalibrationFit, FoldFit } from './fit.js';
import { WHOLE_FIT } from './folds.js';
import type { Session } from './session.js';
import { REFLECTOR_POSITION, STATION_POSITION } from './terms.js';

export interface FitName {
  /** As in the provenance of the solutions that it corrected. */
  readonly name: string;
  /** Whose nights it corrects. Null for a calibration that is the same in all years. */
  readonly year: number | null;
}

export interface FitRecord extends FitName {
  readonly ephemeris: string;
  readonly span: Calibration['span'];
  readonly points: number;
  readonly stations: readonly AdjustedSite[];
  readonly reflectors: readonly AdjustedSite[];
  /** The content of a calibration file. It leaves out the biases between breaks. */
  readonly calibration: Calibration;
  /** In order of time. Fits that were stored before release 0.4.0 lack them. */
  readonly breaks?: readonly BiasBreak[];
}

/** A change of a station's range bias, between two of its nights. */
export interface BiasBreak {
  readonly station: string;
  /** Null if the station already has the bias on its first night in the fit. */
  readonly previousNight: string | null;
  readonly night: string;
  /** From that night to the next break. Zero where a bias has ended, with a sigma while that end is in doubt. */
  readonly biasM: number;
  readonly sigmaBiasM: number;
}

export interface AdjustedSite {
  readonly name: string;
  readonly points: number;
  /** A station's is in the ITRF at 2020.0; a reflector's is on the ephemeris's principal axes. */
  readonly positionM: Vec3;
  readonly offsetM: Vec3;
  readonly sigmaM: Vec3;
}

export function fitRecordOf(
  name: string,
  year: number | null,
  calibration: Calibration,
  breaks: readonly BiasBreak[] = [],
): FitRecord {
  const { ephemeris, span, points } = calibration;
  return { name, year, ephemeris, span, points, ...adjustedSites(calibration), calibration, breaks };
}

export function breaksOf(fit: CalibrationFit): BiasBreak[] {
  const whole = fit.without(WHOLE_FIT);
  const latest = new Map<string, Session>();
  return fit.sessions.flatMap((session) => {
    const { station, lunarDay, placement } = session;
    const previous = latest.get(station);
    latest.set(station, session);
    if (placement.segment === (previous?.placement.segment ?? null)) return [];
    const sigmaM = placement.segment ? session.biasM({ ...whole, values: sigmasOf(whole) }) : placement.doubtM;
    const previousNight = previous ? nightOf(previous.lunarDay) : null;
    return {
      station,
      previousNight,
      night: nightOf(lunarDay),
      biasM: round(session.biasM(whole), 5),
      sigmaBiasM: round(sigmaM, 5),
    };
  });
}

function sigmasOf({ values, factor }: FoldFit): Float64Array {
  const covariance = factor.inverse();
  return values.map((_, i) => Math.sqrt(covariance[cell(i, i)]!));
}

/** The paper's Tables 1 and 2. */
export function adjustedSites(calibration: Calibration): { stations: AdjustedSite[]; reflectors: AdjustedSite[] } {
  const adjust = (term: string, { name, points, aPrioriM }: FittedSite): AdjustedSite => {
    const estimate = calibration.estimates.find((entry) => entry.term === term && entry.owner === name);
    const xyz = ({ x = 0, y = 0, z = 0 }: Readonly<Record<string, number>> = {}): Vec3 => [x, y, z];
    const [x, y, z] = add(aPrioriM, xyz(estimate?.valuesM));
    const positionM: Vec3 = [round(x, 4), round(y, 4), round(z, 4)];
    return { name, points, positionM, offsetM: xyz(estimate?.valuesM), sigmaM: xyz(estimate?.sigmasM) };
  };
  return {
    stations: calibration.stations.map((site) => adjust(STATION_POSITION, site)),
    reflectors: calibration.reflectors.map((site) => adjust(REFLECTOR_POSITION, site)),
  };
}

/** Null if there was nothing to fit. The offsets of known stations count from the catalogue, as in any other file. */
export function annualCalibrationOf(fit: CalibrationFit, model: Model): Calibration | null {
  const whole = fit.without(WHOLE_FIT);
  if (whole.sessions.length === 0 && !whole.usesAPriori) return null;
  const calibration = calibrationOf(whole, model, false);
  const estimates = calibration.estimates.map((estimate) => {
    const station = model.catalog.stations.find(({ name }) => name === estimate.owner);
    if (!station || estimate.term !== STATION_POSITION) return estimate;
    const { x, y, z } = estimate.valuesM;
    const [xM, yM, zM] = add([x!, y!, z!], toBuiltInPositionM(station, CALIBRATION_EPOCH_MJD));
    return { ...estimate, valuesM: { x: round(xM, 6), y: round(yM, 6), z: round(zM, 6) } };
  });
  return { ...calibration, estimates };
}

export function calibrationOf(fit: FoldFit, model: Model, simulated: boolean): Calibration {
  const embedded = fit.usesAPriori ? model.knowledge().calibration : { stations: [], reflectors: [] };
  const rows = fit.sessions.flatMap((session) => session.rows.filter(({ isValid }) => isValid));
  const byStation = groupBy(rows, ({ at }) => at.station);
  const byReflector = groupBy(rows, ({ reflector }) => reflector);

  const stations = model.catalog.stations.flatMap((station) => {
    const own = byStation.get(station.name) ?? [];
    const before = embedded.stations.find(({ name }) => name === station.name);
    const points = own.length + (before?.points ?? 0);
    const spansMjd = joined([...own.map(({ mjd }): DaySpan => [mjd, mjd]), ...(before?.spansMjd ?? [])]);
    return points > 0
      ? { name: station.name, points, aPrioriM: telescopeAtM(station, CALIBRATION_EPOCH_MJD), spansMjd }
      : [];
  });
  const reflectors = model.catalog.reflectors.flatMap(({ name, positionM }) => {
    const before = embedded.reflectors.find((each) => each.name === name);
    const points = (byReflector.get(name)?.length ?? 0) + (before?.points ?? 0);
    return points > 0 ? { name, points, aPrioriM: positionM } : [];
  });

  const owners = new Set([null, ...[...stations, ...reflectors].map(({ name }) => name)]);
  const days = stations.flatMap(({ spansMjd }) => spansMjd.flat());
  return {
    format: 'llrcv-calibration',
    formatVersion: 1,
    ephemeris: model.ephemeris.name,
    span: { from: formatDate(Math.min(...days)), to: formatDate(Math.max(...days)) },
    simulated,
    points: sum(stations, (station) => station.points),
    stations,
    reflectors,
    estimates: fit.parameters.estimates(fit.values, sigmasOf(fit)).filter(({ owner }) => owners.has(owner)),
  };
}

/** A station's knots are half a year apart, so a longer pause than this leaves one of them without ranges. */
const MAX_PAUSE_DAYS = 365;

function joined(parts: readonly DaySpan[]): DaySpan[] {
  const spans: [number, number][] = [];
  for (const [from, to] of parts.toSorted((a, b) => a[0] - b[0])) {
    const last = spans.at(-1);
    if (last && from - last[1] <= MAX_PAUSE_DAYS) last[1] = Math.max(last[1], to);
    else spans.push([from, to]);
  }
  return spans;
}
