/** The uncertainty of a fit, as it shows in the ranges of one lunar day: a few independent errors that the ranges share. */
import { sum } from '../core/collections.js';
import { inner, innerAt } from '../core/symmetric.js';
import type { ParameterValues } from './normal-equations.js';
import type { Session } from './session.js';

export interface FitError {
  /** What each of the shared errors adds to the range, and the standard deviation of what they leave out. */
  readonly sharedM: readonly number[];
  readonly restM: number;
}

/** Enough for a bias and two daily waves at each of three stations, and an offset of each of five reflectors. */
const MAX_SHARED = 14;
/** Under a third of the best points' own error. */
const NEGLIGIBLE_M = 0.001;

/** By session and row. It is the pivoted Cholesky factor of A N⁻¹ Aᵀ, stopped early. */
export function fitErrorsOf(sessions: readonly Session[], { parameters, factor }: ParameterValues): FitError[][] {
  const { size } = factor;
  const whitened = new Float64Array(size * sum(sessions, ({ rows }) => rows.length));
  let next = 0;
  const errors = sessions.map((session) => {
    const columns = session.columnsIn(parameters);
    return session.rows.map((_, i) => {
      const at = size * next++;
      for (let k = 0; k < columns.length; k++) whitened[at + columns[k]!] = session.design[i * columns.length + k]!;
      return { at, sharedM: [] as number[], restM2: 0 };
    });
  });
  factor.whitenEach(whitened);
  const all = errors.flat();
  for (const error of all) error.restM2 = innerAt(whitened, error.at, whitened, error.at, size);
  for (let rank = 0; rank < MAX_SHARED; rank++) {
    const pivot = all.reduce((worst, error) => (error.restM2 > worst.restM2 ? error : worst));
    const sigmaM = Math.sqrt(pivot.restM2);
    if (!(sigmaM > NEGLIGIBLE_M)) break;
    const earlierM = [...pivot.sharedM];
    for (const error of all) {
      const shareM = (innerAt(whitened, error.at, whitened, pivot.at, size) - inner(earlierM, error.sharedM)) / sigmaM;
      error.sharedM.push(shareM);
      error.restM2 -= shareM ** 2;
    }
  }
  return errors.map((own) => own.map(({ sharedM, restM2 }) => ({ sharedM, restM: Math.sqrt(Math.max(restM2, 0)) })));
}
