/** The words of a solution's warnings about its stations, and how readers of a stored solution tell them apart. */
import { probabilityInWords, signedLength, signedMs } from '../core/phrases.js';
import { CERTAIN } from './hypotheses.js';
import type { HypothesisRecord } from './solution.js';

const PATTERNS = {
  'many outliers': / outliers?: /,
  // The last two forms are in solutions that release 0.3.0 stored.
  'station fault':
    /; the solution and its sigmas allow for that$| against the other stations?; |^the stations .* disagree, /,
  'unconfirmed departure': /^the departure from the IERS table is unconfirmed: /,
  'suspect pass': /^the pass of .* is suspect: /,
};

export type WarningKind = keyof typeof PATTERNS | 'outside calibration';

export function kindOfWarning(warning: string): WarningKind {
  const kinds = Object.keys(PATTERNS) as (keyof typeof PATTERNS)[];
  return kinds.find((kind) => PATTERNS[kind].test(warning)) ?? 'outside calibration';
}

function faultInWords({ rangeBiasM, timeBiasS }: HypothesisRecord): string {
  return [
    ...(rangeBiasM === null ? [] : [`a range bias of ${signedLength(rangeBiasM)}`]),
    ...(timeBiasS === null ? [] : [`a time bias (clock error) of ${signedMs(1000 * timeBiasS)}`]),
  ].join(' and ');
}

/** A station's most probable fault, and the probability that it has any. */
export interface Suspect {
  readonly fault: HypothesisRecord;
  readonly probability: number;
}

export function faultWarning(suspects: readonly Suspect[]): string {
  const alternatives = suspects.map(
    ({ fault, probability }) =>
      `${fault.station} ${probability > CERTAIN ? 'has' : 'may have'} ${faultInWords(fault)} (probability ${probabilityInWords(probability)})`,
  );
  return `${alternatives.join(', or ')}; the solution and its sigmas allow for that`;
}

export function unconfirmedWarning(couldExplain: readonly string[]): string {
  const where = couldExplain.join(' or at ');
  return `the departure from the IERS table is unconfirmed: a fault at ${where} could explain it`;
}

export function suspectPassWarning(station: string, night: string, faults: readonly string[]): string {
  return `the pass of ${station} on the night of ${night} is suspect: ${faults.join('; ')}`;
}
