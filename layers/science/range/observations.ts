/** Joins normal points to the catalogue, keeps the current version of each, and computes its residual. */
import { reflectorCalled } from '../catalog/catalog.js';
import { handlingBy } from '../catalog/data-handling.js';
import { groupBy } from '../core/collections.js';
import { oneWayM } from '../core/constants.js';
import { InputError, type Diagnostics } from '../core/diagnostics.js';
import { counted } from '../core/phrases.js';
import type { Model } from '../model/model.js';
import { ttOf } from '../time/scales.js';
import { contains, type Span } from '../time/span.js';
import type { IdentifiedPoint } from './identified-point.js';
import { STALE_WEATHER_S, type NormalPoint } from './normal-point.js';
import { modelRange, type ModelledRange } from './range.js';
import { stationOf } from './sender.js';
import { reportAssumedMotion } from './station-motion.js';
import { currentVersions, type Identified } from './versions.js';

export type { IdentifiedPoint };

export interface Observation {
  readonly identified: IdentifiedPoint;
  readonly range: ModelledRange;
  /** Observed minus computed, less any declared bias, and before any calibration. */
  readonly rawResidualM: number;
  readonly sigmaM: number;
}

/** Keeps the points within `kept`. Faults, repeats and exclusions are reported only for those within `reported`. */
export function identify(
  points: readonly NormalPoint[],
  model: Model,
  kept: Span,
  reported: Span,
  diagnostics: Diagnostics,
): Identified & { readonly excluded: number } {
  const { catalog, leapSeconds } = model;
  const handlingOf = handlingBy(catalog.dataHandling);
  const all: IdentifiedPoint[] = [];
  const excluded: NormalPoint[] = [];
  for (const point of points) {
    let { transmit } = point;
    try {
      transmit = leapSeconds.normalize(transmit);
      if (!contains(kept, transmit)) continue;
      const station = stationOf(point, catalog);
      const handling = handlingOf(station, transmit);
      if (handling?.exclude) {
        if (!point.withdrawal && contains(reported, transmit)) excluded.push(point);
        continue;
      }
      const declared = handling && { rangeBiasM: handling.rangeBiasM ?? 0, timeBiasS: handling.timeBiasS ?? 0 };
      if (declared) transmit = leapSeconds.normalize({ ...transmit, seconds: transmit.seconds - declared.timeBiasS });
      all.push({
        point,
        transmit,
        tt: ttOf(transmit, leapSeconds),
        station,
        declared,
        reflector: reflectorCalled(catalog, point.targetName, point.targetId),
        wavelengthNm: point.wavelengthNm,
        weather: point.weather,
        refractionApplied: point.refractionApplied,
      });
    } catch (error) {
      if (!(error instanceof InputError) || contains(reported, transmit))
        diagnostics.addCaught('error', error, point.source);
    }
  }
  for (const own of groupBy(excluded, ({ source }) => source.file).values()) {
    const message = `the catalogue's dataHandling excludes ${counted(own.length, 'point')}, the first on this line`;
    diagnostics.add('notice', 'excluded', own[0]!.source, message);
  }
  const current = currentVersions(all, reported, diagnostics);
  reportAssumedMotion(current.identifiedPoints, reported, diagnostics);
  return { ...current, excluded: excluded.length };
}

/** A generator, so that each caller keeps only what it needs of a range's bulky geometry. */
export function* observe(
  identifiedPoints: readonly IdentifiedPoint[],
  model: Model,
  reported: Span,
  diagnostics: Diagnostics,
): Generator<Observation> {
  for (const identified of identifiedPoints) {
    let range: ModelledRange;
    try {
      range = modelRange(identified, model);
      if (!Number.isFinite(range.computedM))
        throw new InputError('bad-ephemeris', 'the ephemeris gives no range at this epoch');
    } catch (error) {
      if (!(error instanceof InputError) || contains(reported, identified.transmit))
        diagnostics.addCaught('error', error, identified.point.source);
      continue;
    }
    yield {
      identified,
      range,
      rawResidualM: oneWayM(identified.point.timeOfFlightS) - range.computedM - (identified.declared?.rangeBiasM ?? 0),
      sigmaM: sigmaM(identified.point, range),
    };
  }
}

/** For a point that states no precision: that of the poorer modern points. */
export const UNKNOWN_SIGMA_M = 0.03;
const SUSPECT_SIGMA_M = 0.05;
/** At the zenith: 20 hPa for an unknown pressure, and 1 hPa for each hour that a reading is old. */
const NO_PRESSURE_SIGMA_M = 0.048;
const STALE_SIGMA_M_PER_S = 0.0024 / 3600;
const PARTIAL_WEATHER_SIGMA_M = 0.002;

function sigmaM(point: NormalPoint, range: ModelledRange): number {
  const ownM = point.sigmaM ?? UNKNOWN_SIGMA_M;
  const weatherM = point.refractionApplied ? 0 : range.mappingFactor * zenithSigmaM(point);
  return weatherM === 0 && !point.suspect ? ownM : Math.hypot(ownM, weatherM, point.suspect ? SUSPECT_SIGMA_M : 0);
}

function zenithSigmaM({ weather, weatherAgeS, weatherInDoubt }: NormalPoint): number {
  if (weather?.pressureHpa === undefined) return NO_PRESSURE_SIGMA_M;
  const isPartial = weatherInDoubt || weather.temperatureK === undefined || weather.humidityPercent === undefined;
  if (!weatherInDoubt && weatherAgeS <= STALE_WEATHER_S) return isPartial ? PARTIAL_WEATHER_SIGMA_M : 0;
  const staleM = Math.min(weatherAgeS * STALE_SIGMA_M_PER_S, NO_PRESSURE_SIGMA_M);
  return Math.hypot(staleM, isPartial ? PARTIAL_WEATHER_SIGMA_M : 0);
}
