/** What can be estimated from ranges: the Earth's orientation, and a station's range bias and time bias. */
import { memoized } from '../core/lazy.js';
import type { Angles } from '../earth/eop-errors.js';
import type { Equation } from './equation.js';
import type { TableErrors, Weighable } from './error-model.js';
import type { Estimated } from './solution.js';

export type Fittable = Weighable & Pick<Equation, 'residualM' | 'rangeRateMPerS'>;

/** What one unit of a parameter adds to a residual, in metres. */
export type PartialDerivative = (equation: Fittable) => number;

/** An offset from the model, so its a priori value is zero. */
export interface Parameter {
  readonly partial: PartialDerivative;
  /** A priori, in the parameter's unit. It may be infinite. */
  readonly sigma: number;
  /** Nothing is known of it beforehand. A finite sigma then only keeps the normal equations regular. */
  readonly isFree: boolean;
}

export function free(partial: PartialDerivative, sigma = Infinity): Parameter {
  return { partial, sigma, isFree: true };
}

export type Angle = keyof Angles;
export const ANGLES: readonly Angle[] = ['xp', 'yp', 'era'];

/** Per mas. */
export const ANGLE_PARTIALS: Readonly<Record<Angle, PartialDerivative>> = {
  xp: (equation) => equation.dXpMPerMas,
  yp: (equation) => equation.dYpMPerMas,
  era: (equation) => equation.dEraMPerMas,
};

/** `withPriors`: the table is an observation of the estimated angles too, and not only of the others. */
export const ESTIMATORS: Readonly<Record<Estimated, { angles: readonly Angle[]; withPriors: boolean }>> = {
  pole: { angles: ['xp', 'yp'], withPriors: false },
  ut1: { angles: ['era'], withPriors: false },
  eop: { angles: ANGLES, withPriors: true },
};

/** One instant shows only two angles, so three free ones need a bound. This is about 100 m of range. */
const BOUND_MAS = 3000;

/**
 * The angles in `freed` come first. The others have the table's errors and any jump as their priors, and are held exactly
 * where both are zero.
 */
export function orientation(freed: readonly Angle[], table: TableErrors | null, jumpMas = 0): Parameter[] {
  const bound = freed.length === ANGLES.length ? BOUND_MAS : Infinity;
  const parameters = freed.map((angle) => free(ANGLE_PARTIALS[angle], bound));
  for (const angle of ANGLES) {
    const sigma = Math.hypot(table?.offsetMas[angle] ?? 0, jumpMas);
    if (sigma > 0 && !freed.includes(angle)) parameters.push({ partial: ANGLE_PARTIALS[angle], sigma, isFree: false });
  }
  return parameters;
}

export interface BiasPartials {
  /** Per metre that the station's ranges are too long by. */
  readonly range: PartialDerivative;
  /** Per millisecond that its epochs are too late by. The model is then computed for too late a time. */
  readonly time: PartialDerivative;
}

/** Always the same functions for one station, because `LeastSquares` knows a column by its function. */
export const biasPartialsOf = memoized((station: string): BiasPartials => ({
  range: (equation) => (equation.station === station ? 1 : 0),
  time: (equation) => (equation.station === station ? -equation.rangeRateMPerS / 1000 : 0),
}));
