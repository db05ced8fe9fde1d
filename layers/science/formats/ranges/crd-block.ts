/** Turns the records of one CRD block, from H4 to H8, into normal points. */
import { sum } from '../../core/collections.js';
import { oneWayM, SECONDS_PER_DAY } from '../../core/constants.js';
import { InputError, quote, type Diagnostics, type Source } from '../../core/diagnostics.js';
import { MAX_BLOCK_S, STALE_WEATHER_S, type NormalPoint } from '../../range/normal-point.js';
import { fractionalMjd } from '../../time/epoch.js';
import { dayOffset, type RangeRecord, type BlockHeader, type Target, type WeatherRecord } from './crd-records.js';
import { sigmaMOf } from './crd-sigma.js';
import { WeatherSeries } from './crd-weather.js';
import type { Faults } from './faults.js';
import { requireLunarFlight } from './fields.js';

export interface Block {
  readonly source: Source;
  readonly pad: number;
  readonly target: Target;
  readonly header: BlockHeader;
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
  const { header, target } = block;
  const weather = new WeatherSeries(block.weather, header);
  const extent = declaredExtent(header);
  const origin = { pad: block.pad, producedMjd: block.producedMjd, simulated };
  const points: NormalPoint[] = [];
  for (const { record, line, appliedDelayPs } of block.ranges) {
    const source = { file: block.source.file, line };
    try {
      const recordedS = requireLunarFlight(record.timeOfFlightS);
      const timeOfFlightS = header.stationDelayApplied ? recordedS : recordedS - systemDelayS(block, record);
      const day = dayOffset(record.secondsOfDay, header, 3600);
      // No station sees the bounce: it dates one at half the time of flight.
      const seconds = record.secondsOfDay - (timeOfFlightS * (2 - record.epochEvent)) / 2;
      const timeS = day * SECONDS_PER_DAY + seconds;
      const { rmsPs, returns } = record;
      const point: NormalPoint = {
        transmit: { mjd: header.start.mjd + day, seconds },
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
        refractionApplied: header.refractionApplied,
        appliedDelayM: appliedDelayPs ? oneWayM(appliedDelayPs * 1e-12) : undefined,
        suspect: header.qualityAlert !== 0,
        simulated,
        release: header.release,
        session: extent,
        producedMjd: block.producedMjd,
        format: 'CRD',
        source,
      };
      warnOfFlagsAndWeather(point, header, faults.diagnostics);
      extend(extent, point);
      points.push(point);
    } catch (error) {
      faults.skip(error, source);
    }
  }
  return points;
}

export function withdrawalOf(
  { source, pad, target, header, producedMjd, wavelengthsNm }: Block,
  simulated: boolean,
): NormalPoint {
  return {
    withdrawal: true,
    transmit: header.start,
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
    release: header.release,
    session: { ...declaredExtent(header), wavelengthsNm: [...new Set(wavelengthsNm.values())] },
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

function declaredExtent({ start, endS, hasEnd }: BlockHeader): Extent {
  const fromMjd = fractionalMjd(start);
  return { fromMjd, toMjd: hasEnd ? start.mjd + endS / SECONDS_PER_DAY : fromMjd, wavelengthsNm: [] };
}

/** Grasse's older H4 records span only the first of their points. */
function extend(extent: Extent, { transmit, wavelengthNm }: NormalPoint): void {
  const fromMjd = Math.min(extent.fromMjd, fractionalMjd(transmit));
  const toMjd = Math.max(extent.toMjd, fractionalMjd(transmit));
  if (toMjd - fromMjd <= MAX_BLOCK_S / SECONDS_PER_DAY) {
    extent.fromMjd = fromMjd;
    extent.toMjd = toMjd;
  }
  if (!extent.wavelengthsNm.includes(wavelengthNm)) extent.wavelengthsNm.push(wavelengthNm);
}

function warnOfFlagsAndWeather(point: NormalPoint, header: BlockHeader, diagnostics: Diagnostics): void {
  const warn = (code: string, message: string): void => diagnostics.add('warning', code, point.source, message);
  if (header.qualityAlert === null) warn('quality-alert', 'the quality alert is unknown; the sigma is widened');
  else if (point.suspect)
    warn('quality-alert', `the station set quality alert ${header.qualityAlert}; the sigma is widened`);
  if (!header.stationDelayApplied)
    warn('station-delay', 'H4 says the station delay is not applied, so the delay in record 40 is subtracted');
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
    warn(
      'doubtful-weather',
      "some of the block's weather values are unknown, or the pressure jumps; the sigma is widened",
    );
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
