/** The three angles of the Earth's orientation, as the page's tables and figures give them. */
import type { Estimated, Orientation, Solution } from '../layers/browser.js';

/** What a solution, a logged solution and a day of the combined table have in common. */
export type Values = Pick<Solution, keyof Orientation>;

export interface Angle {
  readonly name: 'xp' | 'yp' | 'UT1−UTC';
  readonly unit: string;
  readonly decimals: number;
  /** A rotation of one milliarcsecond, in that unit. */
  readonly perMas: number;
  /** These two are null where the angle was not estimated. */
  readonly estimateOf: (of: Values) => number | null;
  readonly sigmaOf: (of: Values) => number | null;
  readonly iersOf: (of: Values) => number;
}

const inMs = (valueS: number | null): number | null => (valueS === null ? null : 1000 * valueS);
const POLE = { unit: 'mas', decimals: 2, perMas: 1 };

export const UT1: Angle = {
  name: 'UT1−UTC',
  unit: 'ms',
  decimals: 3,
  perMas: 0.0665,
  estimateOf: (of) => inMs(of.ut1MinusUtcS),
  sigmaOf: (of) => inMs(of.sigmaUt1S),
  iersOf: (of) => 1000 * of.referenceUt1MinusUtcS,
};

export const ANGLES: readonly Angle[] = [
  {
    ...POLE,
    name: 'xp',
    estimateOf: (of) => of.xpMas,
    sigmaOf: (of) => of.sigmaXpMas,
    iersOf: (of) => of.referenceXpMas,
  },
  {
    ...POLE,
    name: 'yp',
    estimateOf: (of) => of.ypMas,
    sigmaOf: (of) => of.sigmaYpMas,
    iersOf: (of) => of.referenceYpMas,
  },
  UT1,
];

export function anglesOf(values: Values): Angle[] {
  return ANGLES.filter((angle) => angle.estimateOf(values) !== null);
}

/** The estimate minus the IERS's value. */
export function differenceOf(angle: Angle, values: Values): number {
  return angle.estimateOf(values)! - angle.iersOf(values);
}

export const ESTIMATE_MEANINGS: Record<Estimated, string> = {
  pole: 'xp and yp, with UT1 held at the IERS value',
  ut1: 'UT1, with the pole held at the IERS value',
  eop: 'xp, yp and UT1 together, with the IERS table as a priori values',
};

/** It stands wherever UT1 does. It is no warning: most nights have only one station. */
export function checkInWords(isChecked: boolean): string {
  return isChecked
    ? 'A second station checked UT1.'
    : "No second station checked UT1, so it rests on one station's clock.";
}
