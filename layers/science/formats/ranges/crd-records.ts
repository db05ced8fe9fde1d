/** The fields of single CRD records, versions 1 and 2. Each reader takes a record split at its blanks. */
import { SECONDS_PER_DAY } from '../../core/constants.js';
import { InputError, quote } from '../../core/diagnostics.js';
import type { Weather } from '../../earth/troposphere.js';
import { MAX_BLOCK_S } from '../../range/normal-point.js';
import { fractionalMjd, type UtcEpoch } from '../../time/epoch.js';
import { faultOf, integerIn, numberIn, numberOrNull } from '../bytes/text.js';
import { HUMIDITY_PERCENT, isFiller, minuteOf, PRESSURE_HPA, TEMPERATURE_K, WAVELENGTH_NM } from './fields.js';

type Fields = readonly string[];

/** Is told why a field is left unknown. */
export type BadFieldReporter = (cause: string) => void;

/** CRD writes an unknown value as na or -1. */
function isUnknown(field: string | undefined): boolean {
  return field === undefined || /^(-?na|-1(\.0*)?)$/i.test(field);
}

/** For a whole number that a range can do without. */
function optionalInteger(
  field: string | undefined,
  name: string,
  max: number,
  reportBadField: BadFieldReporter,
): number | null {
  const value = numberOrNull(field, 0, max);
  if (value !== null && Number.isInteger(value)) return value;
  if (!isUnknown(field)) reportBadField(faultOf(field, name, 0, max));
  return null;
}

/** For a field that no range depends on. */
function orNull<T>(read: () => T): T | null {
  try {
    return read();
  } catch (error) {
    if (error instanceof InputError) return null;
    throw error;
  }
}

export interface Format {
  readonly version: 1 | 2;
  readonly producedMjd: number;
}

export const UNKNOWN_FORMAT: Format = { version: 2, producedMjd: 0 };

/** H1: the format and the time of production. */
export function readFormatHeader(fields: Fields): Format {
  if (fields[1]?.toUpperCase() !== 'CRD')
    throw new InputError('malformed-record', `the format is ${quote(fields[1])}, not CRD`);
  return {
    version: numberIn(fields[2], 'CRD version', 0, 2.99) < 2 ? 1 : 2,
    producedMjd: orNull(() => fractionalMjd(minuteOf([fields[3], fields[4], fields[5], fields[6], '0']))) ?? 0,
  };
}

const UTC_SCALES = [3, 4, 7];

/** H2: the pad number. */
export function readStationHeader(fields: Fields): number {
  // The name may be blank or hold a blank. The pad has four digits, and the time scale follows three fields on.
  const found = fields.findLastIndex(
    (field, i) => i <= 3 && /^\d{4}$/.test(field) && /^\+?\d/.test(fields[i + 3] ?? ''),
  );
  const at = found < 0 ? 2 : found;
  const pad = integerIn(fields[at], 'pad number', 0, 99_999);
  const timeScale = integerIn(fields[at + 3], 'time scale', 0, 99);
  if (!UTC_SCALES.includes(timeScale))
    throw new InputError('unsupported', `time scale ${timeScale} is not UTC (3, 4 or 7)`);
  return pad;
}

export interface Target {
  readonly name: string;
  readonly id: number | null;
}

/** H3: the target. */
export function readTargetHeader(fields: Fields, reportBadField: BadFieldReporter): Target {
  if (fields.length < 3) throw new InputError('malformed-record', 'the target has no id');
  return { name: fields[1]!.toLowerCase(), id: optionalInteger(fields[2], 'target id', 1e9, reportBadField) };
}

/** The H4 record, which opens a block. */
export interface BlockHeader {
  readonly dataType: number;
  readonly start: UtcEpoch;
  /** Seconds since 0h of the start's day. */
  readonly endS: number;
  /** False where the end is unreadable or impossible. Then `endS` is a guess. */
  readonly hasEnd: boolean;
  readonly release: number;
  readonly refractionApplied: boolean;
  readonly stationDelayApplied: boolean;
  readonly rangeType: number;
  /** Null if it is unreadable. */
  readonly qualityAlert: number | null;
}

/** H4. The flags for the centre of mass, the amplitude and a spacecraft's delay do not concern the lunar model. */
export function readBlockHeader(fields: Fields, reportBadField: BadFieldReporter): BlockHeader {
  if (fields.length < 21) throw new InputError('malformed-record', `H4 has ${fields.length} fields, and needs 22`);
  const minute = minuteOf(fields.slice(2, 7));
  const start = { mjd: minute.mjd, seconds: minute.seconds + (numberOrNull(fields[7], 0, 61) ?? 0) };
  const end = orNull(() => minuteOf(fields.slice(8, 13)));
  const endS = end
    ? (end.mjd - start.mjd) * SECONDS_PER_DAY + end.seconds + (numberOrNull(fields[13], 0, 61) ?? 60)
    : -1;
  const rangeType = integerIn(fields[20], 'range type', 0, 4);
  // A blank field moves the rest to the left, and the quality alert into the range type's place.
  if (fields.length === 21 && rangeType !== 2)
    throw new InputError('malformed-record', 'H4 has 21 fields, and needs 22');
  const isEndPossible = endS >= start.seconds;
  return {
    dataType: optionalInteger(fields[1], 'data type', 2, reportBadField) ?? 1,
    start,
    endS: isEndPossible ? Math.min(endS, start.seconds + SECONDS_PER_DAY - 1) : start.seconds + SECONDS_PER_DAY / 2,
    hasEnd: isEndPossible && endS - start.seconds <= MAX_BLOCK_S,
    release: optionalInteger(fields[14], 'release', 99, reportBadField) ?? 0,
    refractionApplied: integerIn(fields[15], 'refraction flag', 0, 1) === 1,
    stationDelayApplied: integerIn(fields[18], 'station delay flag', 0, 1) === 1,
    rangeType,
    qualityAlert: optionalInteger(fields[21], 'quality alert', 2, reportBadField) ?? (isUnknown(fields[21]) ? 0 : null),
  };
}

/** C0: a configuration and its wavelength. */
export function readConfiguration(fields: Fields): { id: string; wavelengthNm: number } {
  if (isFiller(fields[2])) throw new InputError('malformed-record', fillerFault('wavelength (nm)', fields[2]));
  const wavelengthNm = numberIn(fields[2], 'wavelength (nm)', ...WAVELENGTH_NM);
  return { id: (fields[3] ?? '').toLowerCase(), wavelengthNm };
}

function fillerFault(name: string, field: string | undefined): string {
  return `the ${name} is ${quote(field)}, which stands for no value`;
}

/** Some stations count on past midnight instead of wrapping. Only a block that lasts so long can. */
function lastSecondOf({ endS }: BlockHeader): number {
  return Math.max(SECONDS_PER_DAY + 1, endS + 3600);
}

export interface RangeRecord {
  readonly secondsOfDay: number;
  readonly timeOfFlightS: number;
  readonly configuration: string;
  /** 0 receive, 1 bounce, 2 transmit. */
  readonly epochEvent: number;
  readonly returns: number | null;
  readonly rmsPs: number | null;
}

/** Beyond these, a value is a fault or a filler, and would give the point nearly all the weight or none. */
const MAX_RETURNS = 90_000;
const RMS_PS = [1, 90_000] as const;
/** Where a field is blank, the skew may stand in the place of the RMS. No skew is this large. */
const SHORT_RECORD_RMS_PS = [5, RMS_PS[1]] as const;

/** A range needs only the first fields of its record. */
export const RANGE_FIELDS = 8;

/** Record 11: a normal point. */
export function readRange(
  fields: Fields,
  header: BlockHeader,
  { version }: Format,
  reportBadField: BadFieldReporter,
): RangeRecord {
  if (fields.length < RANGE_FIELDS)
    throw new InputError('malformed-record', `the normal point has ${fields.length} fields, and needs ${RANGE_FIELDS}`);
  const secondsOfDay = numberIn(fields[1], 'second of the day', 0, lastSecondOf(header));
  const timeOfFlightS = numberIn(fields[2], 'time of flight', -1e15, 1e15);
  const epochEvent = integerIn(fields[4], 'epoch event', 0, 2);

  const isShort = fields.length < 12 + version;
  const [min, max] = isShort ? SHORT_RECORD_RMS_PS : RMS_PS;
  const rmsPs = numberOrNull(fields[7], min, max);
  if (rmsPs === null && isShort)
    reportBadField(`the record lacks a field, and the bin RMS (ps) reads ${quote(fields[7])}`);
  else if (rmsPs === null && !isUnknown(fields[7]) && Number(fields[7]) !== 0)
    reportBadField(faultOf(fields[7], 'bin RMS (ps)', min, max));
  const returns = optionalInteger(fields[6], 'number of returns', MAX_RETURNS, reportBadField);
  return { secondsOfDay, timeOfFlightS, configuration: fields[3]!.toLowerCase(), epochEvent, returns, rmsPs };
}

/** What is unreadable is null. */
export type WeatherRecord = Readonly<Record<keyof Weather | 'secondsOfDay', number | null>>;

/** Record 20: the weather. */
export function readWeather(fields: Fields, header: BlockHeader, reportBadField: BadFieldReporter): WeatherRecord {
  const [, time, pressure, temperature, humidity] = fields.length < 6 ? withBlanksRestored(fields) : fields;
  const value = (field: string | undefined, name: string, min: number, max: number): number | null => {
    const number = numberOrNull(field, min, max);
    if (number === null) reportBadField(faultOf(field, name, min, max));
    return number;
  };
  if (isFiller(pressure)) reportBadField(fillerFault('pressure (hPa)', pressure));
  return {
    secondsOfDay: value(time, 'second of the day', 0, lastSecondOf(header)),
    pressureHpa: isFiller(pressure) ? null : value(pressure, 'pressure (hPa)', PRESSURE_HPA[0], PRESSURE_HPA[1]),
    temperatureK: value(temperature, 'temperature (K)', TEMPERATURE_K[0], TEMPERATURE_K[1]),
    humidityPercent: value(humidity, 'humidity (%)', HUMIDITY_PERCENT[0], HUMIDITY_PERCENT[1]),
  };
}

/**
 * A blank moves the later fields to the left, and the flag of origin, 0 or 1, into the humidity's place. No two of the
 * three quantities share a value, so each is found by its size.
 */
function withBlanksRestored(fields: Fields): (string | undefined)[] {
  const values = fields.slice(1, /^[01]$/.test(fields.at(-1)!) ? -1 : undefined);
  if (values.length === 4) return [...fields];
  const fieldWithin = ([min, max]: readonly [number, number]): string | undefined =>
    values.slice(1).find((field) => numberOrNull(field, min, max) !== null);
  const pressure = fieldWithin(PRESSURE_HPA);
  // In the minutes after midnight a time could be a pressure, and then neither is believed.
  const mayBePressure = pressure === undefined && numberOrNull(values[0], ...PRESSURE_HPA) !== null;
  return [
    fields[0],
    mayBePressure ? undefined : values[0],
    pressure,
    fieldWithin(TEMPERATURE_K),
    fieldWithin(HUMIDITY_PERCENT),
  ];
}

/** Record 40: the station's two-way delay. */
export function readSystemDelay(
  fields: Fields,
  { version }: Format,
  reportBadField: BadFieldReporter,
): { configuration: string; delayPs: number | null } {
  const configuration = (fields[3] ?? '').toLowerCase();
  const field = fields[7];
  const delayPs = numberOrNull(field, -1e9, 1e9);
  // Version 1 had 15 fields before it had 16, so there a blank cannot be seen.
  if (version === 2 && fields.length === 17)
    reportBadField('the record lacks a field, so the system delay cannot be found');
  else if (isFiller(field)) reportBadField(fillerFault('system delay', field));
  else if (isUnknown(field)) return { configuration, delayPs: null };
  else if (delayPs === null) reportBadField(faultOf(field, 'system delay', -1e9, 1e9));
  else return { configuration, delayPs };
  return { configuration, delayPs: null };
}

/** Seconds of day wrap at midnight. Takes the day that puts a record nearest the block, at most `maxLeadS` before it. */
export function dayOffset(seconds: number, { start, endS }: BlockHeader, maxLeadS: number): number {
  if (seconds < start.seconds) return seconds + SECONDS_PER_DAY - endS < start.seconds - seconds ? 1 : 0;
  const leadS = start.seconds + SECONDS_PER_DAY - seconds;
  return leadS <= maxLeadS && leadS < seconds - endS ? -1 : 0;
}
