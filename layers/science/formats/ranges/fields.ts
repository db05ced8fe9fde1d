/** The checks on fields that CRD and MINI share. */
import { InputError } from '../../core/diagnostics.js';
import { mjdOfDate, type UtcEpoch } from '../../time/epoch.js';
import { integerIn } from '../bytes/text.js';

/** Plausible bounds for the weather at a telescope, and for a laser's wavelength. */
export const PRESSURE_HPA = [400, 1100] as const;
export const TEMPERATURE_K = [200, 340] as const;
export const HUMIDITY_PERCENT = [0, 110] as const;
export const WAVELENGTH_NM = [300, 2200] as const;

/** Nothing but nines, as programs write for a value that they do not have. */
export function isFiller(field: string | undefined): boolean {
  return field !== undefined && field.includes('99') && /^[+-]?9{3,}(\.9*)?$/.test(field);
}

export function isLunarFlight(timeOfFlightS: number): boolean {
  return timeOfFlightS >= 2.3 && timeOfFlightS <= 2.8;
}

export function requireLunarFlight(timeOfFlightS: number): number {
  if (isLunarFlight(timeOfFlightS)) return timeOfFlightS;
  const hint = isLunarFlight(timeOfFlightS * 1e-9) ? '; it seems to be in nanoseconds' : '';
  throw new InputError('not-lunar', `a time of flight of ${timeOfFlightS} s is not lunar (2.3 to 2.8 s)${hint}`);
}

/** A year, month, day, hour and minute, as a day and the seconds into it. */
export function minuteOf(fields: readonly (string | undefined)[]): UtcEpoch {
  const year = integerIn(fields[0], 'year', 1960, 2199);
  const month = integerIn(fields[1], 'month', 1, 12);
  const day = integerIn(fields[2], 'day', 1, 31);
  const mjd = mjdOfDate(year, month, day);
  if (mjd === null) throw new InputError('malformed-record', `month ${month} of ${year} has no day ${day}`);
  return { mjd, seconds: 3600 * integerIn(fields[3], 'hour', 0, 24) + 60 * integerIn(fields[4], 'minute', 0, 59) };
}
