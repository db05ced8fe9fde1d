/** What can be estimated from ranges: the Earth's orientation, and a station's range bias and time bias. */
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

/** One instant shows only two angles, so three free ones need a bound. Each bound is about 100 m of range. */
const BOUND = { angleMas: 3000, rangeBiasM: 100, timeBiasMs: 300 };

/** The angles in `freed` come first. The others keep the table's errors, or are held exactly if the table is final. */
export function orientation(freed: readonly Angle[], table: TableErrors | null): Parameter[] {
  const bound = freed.length === ANGLES.length ? BOUND.angleMas : Infinity;
  const parameters = freed.map((angle) => free(ANGLE_PARTIALS[angle], bound));
  if (!table) return parameters;
  for (const angle of ANGLES.filter((each) => !freed.includes(each)))
    parameters.push({ partial: ANGLE_PARTIALS[angle], sigma: table.offsetMas[angle], isFree: false });
  return parameters;
}

export interface StationBiases {
  readonly station: string;
  /** In metres: what the station's ranges are too long by. */
  readonly range: Parameter;
  /** In milliseconds: what its epochs are too late by. The model is then computed for too late a time. */
  readonly time: Parameter;
}

/** The bounds let a station with a single point have both biases. */
export function biasesOf(station: string): StationBiases {
  return {
    station,
    range: free((equation) => (equation.station === station ? 1 : 0), BOUND.rangeBiasM),
    time: free((equation) => (equation.station === station ? -equation.rangeRateMPerS / 1000 : 0), BOUND.timeBiasMs),
  };
}
