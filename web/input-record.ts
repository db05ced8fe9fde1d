/** What became of the points that no result shows. Only the messages about their files tell of them. */
import { sum, type Diagnostic } from '../layers/browser.js';

export interface InputRecord {
  readonly points: number;
  /** They count the points whose range the model cannot compute. */
  readonly unmodelled: readonly Diagnostic[];
  /** One for each file of which the catalogue excludes points. */
  readonly exclusions: readonly Diagnostic[];
}

const UNMODELLED = ['outside-eop', 'outside-ephemeris', 'bad-ephemeris', 'unknown-station', 'unknown-reflector'];

export function countOf(messages: readonly Diagnostic[]): number {
  return sum(messages, ({ count }) => count);
}

/** `pointsWith` gives the number of all points, from that of the unmodelled ones. */
export function inputRecordOf(
  messages: readonly Diagnostic[],
  pointsWith: (unmodelled: number) => number,
): InputRecord {
  const unmodelled = messages.filter(({ severity, code }) => severity === 'error' && UNMODELLED.includes(code));
  return {
    points: pointsWith(countOf(unmodelled)),
    unmodelled,
    exclusions: messages.filter(({ code }) => code === 'excluded'),
  };
}
