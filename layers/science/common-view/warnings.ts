/** The words of a solution's warnings about its stations, and how readers of a stored solution tell them apart. */
import { signedLength, signedMs } from '../core/phrases.js';
import type { StationFault } from './station-tests.js';

const PATTERNS = {
  'many outliers': / outliers?: /,
  'station fault': / against the other stations?; |^the stations .* disagree, /,
  'unconfirmed departure': /^the departure from the IERS table is unconfirmed: /,
  'suspect pass': /^the pass of .* is suspect: /,
};

export type WarningKind = keyof typeof PATTERNS | 'outside calibration';

export function kindOfWarning(warning: string): WarningKind {
  const kinds = Object.keys(PATTERNS) as (keyof typeof PATTERNS)[];
  return kinds.find((kind) => PATTERNS[kind].test(warning)) ?? 'outside calibration';
}

export function faultInWords({ rangeBiasM, timeBiasMs }: StationFault): string {
  return [
    ...(rangeBiasM === null ? [] : [`a range bias of ${signedLength(rangeBiasM)}`]),
    ...(timeBiasMs === null ? [] : [`a time bias (clock error) of ${signedMs(timeBiasMs)}`]),
  ].join(' and ');
}

export function identifiedFaultWarning(fault: StationFault, stations: readonly string[]): string {
  const others = stations.length > 2 ? 'stations' : 'station';
  return `${fault.station} has ${faultInWords(fault)} against the other ${others}; its biases are estimated with the solution`;
}

export function disagreementWarning(likeliest: StationFault, stations: readonly string[]): string {
  const guess = `${faultInWords(likeliest)} at ${likeliest.station} would agree best with the IERS table`;
  return `the stations ${stations.join(' and ')} disagree, and their ranges cannot show which is at fault; ${guess}`;
}

export function unconfirmedWarning(couldExplain: readonly string[]): string {
  const where = couldExplain.join(' or at ');
  return `the departure from the IERS table is unconfirmed: a fault at ${where} could explain it`;
}

export function suspectPassWarning(station: string, night: string, faults: readonly string[]): string {
  return `the pass of ${station} on the night of ${night} is suspect: ${faults.join('; ')}`;
}
