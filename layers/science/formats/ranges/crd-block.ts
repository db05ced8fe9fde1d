/** Turns the records of one CRD block, from H4 to H8, into normal points. */
import { sum } from '../../core/collections.js';
import { oneWayM, SECONDS_PER_DAY } from '../../core/constants.js';
import { InputError, quote, type Diagnostics, type Source } from '../../core/diagnostics.js';
import { MAX_SESSION_S, STALE_WEATHER_S, type NormalPoint } from '../../range/normal-point.js';
import { fractionalMjd } from '../../time/epoch.js';
import { dayOffset, type RangeRecord, type Session, type Target, type WeatherRecord } from './crd-records.js';
import { sigmaMOf } from './crd-sigma.js';
import { WeatherSeries } from './crd-weather.js';
import type { Faults } from './faults.js';
import { requireLunarFlight } from './fields.js';

export interface Block {
  readonly source: Source;
  readonly pad: number;
  readonly target: Target;
  readonly session: Session;
  readonly producedMjd: number;
  readonly ranges: { readonly record: RangeRecord; readonly line: number; readonly appliedDelayPs?: number }[];
  readonly weather: WeatherRecord[];
  /** By configuration id. Delays are kept only where the station has not applied them. */
  readonly wavelengthsNm: ReadonlyMap<string, number>;
  readonly delaysPs: Map<string, number[]>;
  /** Of the latest record 40, where the station has applied it. */
  appliedDelayPs?: number;
  /** It has a range, or a line that may have been one. */
  hasData?: true;
}

export function pointsOf(block: Block, simulated: boolean, faults: Faults): NormalPoint[] {
  const { session, target } = block;
  const weather = new WeatherSeries(block.weather, session);
  const extent = declaredExtent(session);
  const origin = { pad: block.pad, producedMjd: block.producedMjd, simulated };
  const points: NormalPoint[] = [];
  for (const { record, line, appliedDelayPs } of block.ranges) {
    const source = { file: block.source.file, line };
    try {
      const recordedS = requireLunarFlight(record.timeOfFlightS);
      const timeOfFlightS = session.stationDelayApplied ? recordedS : recordedS - systemDelayS(block, record);
      const day = dayOffset(record.secondsOfDay, session, 3600);
      // No station sees the bounce: it dates one at half the time of flight.
      const seconds = record.secondsOfDay - (timeOfFlightS * (2 - record.epochEvent)) / 2;
      const timeS = day * SECONDS_PER_DAY + seconds;
      const { rmsPs, returns } = record;
      const point: NormalPoint = {
        transmit: { mjd: session.start.mjd + day, seconds },
        pad: block.pad,
        targetName: target.name,
        targetId: target.id,
        timeOfFlightS,
        wavelengthNm: wavelengthNm(block, record),
        rmsM: rmsPs ? oneWayM(rmsPs * 1e-12) : null,
        sigmaM: rmsPs ? sigmaMOf(rmsPs, returns, origin) : null,
        weather: weather.at(timeS),
        weatherAgeS: weather.ageS(timeS),
        weatherInDoubt: weather.isInDoubt,
        refractionApplied: session.refractionApplied,
        appliedDelayM: appliedDelayPs ? oneWayM(appliedDelayPs * 1e-12) : undefined,
        suspect: session.qualityAlert !== 0,
        simulated,
        release: session.release,
        session: extent,
        producedMjd: block.producedMjd,
        format: 'CRD',
        source,
      };
      warnOfDoubts(point, session, faults.diagnostics);
      extend(extent, point);
      points.push(point);
    } catch (error) {
      faults.skip(error, source);
    }
  }
  return points;
}

export function withdrawalOf(
  { source, pad, target, session, producedMjd, wavelengthsNm }: Block,
  simulated: boolean,
): NormalPoint {
  return {
    withdrawal: true,
    transmit: session.start,
    pad,
    targetName: target.name,
    targetId: target.id,
    timeOfFlightS: 0,
    wavelengthNm: 0,
    rmsM: null,
    sigmaM: null,
    weather: null,
    weatherAgeS: 0,
    refractionApplied: false,
    suspect: false,
    simulated,
    release: session.release,
    session: { ...declaredExtent(session), wavelengthsNm: [...new Set(wavelengthsNm.values())] },
    producedMjd,
    format: 'CRD',
    source,
  };
}

interface Extent {
  fromMjd: number;
  toMjd: number;
  readonly wavelengthsNm: number[];
}

function declaredExtent({ start, endS, hasEnd }: Session): Extent {
  const fromMjd = fractionalMjd(start);
  return { fromMjd, toMjd: hasEnd ? start.mjd + endS / SECONDS_PER_DAY : fromMjd, wavelengthsNm: [] };
}

/** Grasse's older H4 records span only the first of their points. */
function extend(extent: Extent, { transmit, wavelengthNm }: NormalPoint): void {
  const fromMjd = Math.min(extent.fromMjd, fractionalMjd(transmit));
  const toMjd = Math.max(extent.toMjd, fractionalMjd(transmit));
  if (toMjd - fromMjd <= MAX_SESSION_S / SECONDS_PER_DAY) {
    extent.fromMjd = fromMjd;
    extent.toMjd = toMjd;
  }
  if (!extent.wavelengthsNm.includes(wavelengthNm)) extent.wavelengthsNm.push(wavelengthNm);
}

function warnOfDoubts(point: NormalPoint, session: Session, diagnostics: Diagnostics): void {
  const warn = (code: string, message: string): void => diagnostics.add('warning', code, point.source, message);
  if (session.qualityAlert === null) warn('quality-alert', 'the quality alert is unknown; the sigma is widened');
  else if (point.suspect)
    warn('quality-alert', `the station set quality alert ${session.qualityAlert}; the sigma is widened`);
  if (!session.stationDelayApplied)
    warn('station-delay', 'H4 says the station delay is not applied; that of record 40 is subtracted');
  if (point.refractionApplied) return;
  if (point.weather?.pressureHpa === undefined) {
    const lacking = Object.keys(point.weather ?? {}).length > 0 ? 'pressure' : 'weather';
    warn('missing-weather', `the block has no ${lacking}; a standard atmosphere is used and the sigma is widened`);
  } else if (point.weather.temperatureK === undefined || point.weather.humidityPercent === undefined) {
    warn(
      'missing-weather',
      'the weather lacks temperature or humidity; a standard value is used and the sigma is widened',
    );
  } else if (point.weatherAgeS > STALE_WEATHER_S) {
    warn(
      'stale-weather',
      `the nearest weather is ${(point.weatherAgeS / 3600).toFixed(1)} h away; the sigma is widened`,
    );
  } else if (point.weatherInDoubt) {
    warn('doubtful-weather', "some of the block's weather is unknown or jumps; the sigma is widened");
  }
}

function wavelengthNm({ wavelengthsNm }: Block, { configuration }: RangeRecord): number {
  const found = wavelengthsNm.get(configuration);
  if (found !== undefined) return found;
  throw new InputError('no-wavelength', `no C0 record gives the wavelength of configuration ${quote(configuration)}`);
}

function systemDelayS({ delaysPs }: Block, { configuration }: RangeRecord): number {
  const delays = delaysPs.get(configuration);
  if (delays) return (1e-12 * sum(delays, (delayPs) => delayPs)) / delays.length;
  throw new InputError('station-delay', 'H4 says the station delay is not applied, and no record 40 gives it');
}
