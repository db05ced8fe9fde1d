/**
 * Estimates a session's variances by Förstner's method: each is the sum of its component's squared errors over its share
 * of the redundancy.
 */
import { cell, Cholesky, inner } from '../core/symmetric.js';
import type { FitError } from './fit-errors.js';
import { aPrioriVariances, OUTLIER_THRESHOLD, type Variances } from './range-errors.js';
import type { Session } from './session.js';

/** For each error component, the sum of its squared errors and its share of the redundancy. */
interface VarianceSums {
  readonly squares: Float64Array;
  readonly redundancies: Float64Array;
}

/** Against the night itself, the a priori variances count as this redundancy. */
const A_PRIORI_REDUNDANCY = 20;
/** Up to this ratio of found to expected variance, a difference is taken for chance. */
const CHANCE_RATIO = 1.5;
/** About half of a component's excess shows in its own ratio, and the rest in those of the others. */
const SHARE_SEEN = 0.5;

/**
 * Overconfidence is the worse fault, so a night can widen its own variances but not narrow them. The tails are heavy:
 * the further the night departs from `expected`, the less those count.
 */
function widened(expected: Variances, { squares, redundancies }: VarianceSums): Variances {
  return expected.map((variance, c) => {
    const redundancy = redundancies[c]!;
    const ratio = squares[c]! / redundancy / variance;
    if (!(ratio > CHANCE_RATIO)) return variance;
    const weight = redundancy / (redundancy + A_PRIORI_REDUNDANCY / ratio ** 2);
    return variance * (1 + (weight * (ratio - CHANCE_RATIO)) / SHARE_SEEN);
  });
}

/** A session after a fit that did not use it. */
interface CorrectedSession {
  readonly session: Session;
  /** By row. */
  readonly correctionsM: readonly number[];
  readonly fitErrors: readonly FitError[];
}

/** A variance this large eliminates a parameter. */
const FREE_MAS2 = 1000 ** 2;

/** xp, yp and UT1 are eliminated, so that no offset of them can change the variances. */
export function widenedVariances({ session, correctionsM, fitErrors }: CorrectedSession): Variances {
  const { used, rows } = session;
  const expected = aPrioriVariances(session.station);
  if (used.length === 0) return expected;
  const covarianceM2 = session.covariance().matrixM2(expected);
  for (let i = 0, at = 0; i < used.length; i++) {
    const a = rows[used[i]!]!;
    const { sharedM, restM } = fitErrors[used[i]!]!;
    for (let j = 0; j <= i; j++, at++) {
      const b = rows[used[j]!]!;
      covarianceM2[at]! += inner(sharedM, fitErrors[used[j]!]!.sharedM) + session.placement.doubtM ** 2;
      covarianceM2[at]! +=
        FREE_MAS2 * (a.dXpMPerMas * b.dXpMPerMas + a.dYpMPerMas * b.dYpMPerMas + a.dEraMPerMas * b.dEraMPerMas);
    }
    covarianceM2[at - 1]! += restM ** 2;
  }
  const residualsM = new Float64Array(used.map((i) => rows[i]!.residualM - correctionsM[i]!));
  return widened(expected, forstnerSums(residualsM, covarianceM2, session.covariance().cofactors, expected));
}

/** If more points than this fail the test, the variances are too small, and the sums must show that. */
const MAX_OUTLIER_SHARE = 0.1;

/** With weights W, residuals r, and a component's variance θ and cofactors K, the sums are θ² rᵀ W K W r and θ tr(W K). */
export function forstnerSums(
  residualsM: Float64Array,
  covarianceM2: Float64Array,
  cofactors: Float64Array,
  variances: Variances,
): VarianceSums {
  const factor = new Cholesky(covarianceM2);
  const weights = factor.inverse();
  const weighted = factor.solve(residualsM);
  for (let removed = 1; removed <= MAX_OUTLIER_SHARE * weighted.length; removed++)
    if (!removeWorstOutlier(weighted, weights)) break;

  const squares = new Float64Array(variances.length);
  const redundancies = new Float64Array(variances.length);
  for (let i = 0, at = 0; i < weighted.length; i++) {
    for (let j = 0; j <= i; j++, at++) {
      // Off the diagonal, each cell stands for two.
      const cells = i === j ? 1 : 2;
      for (let c = 0; c < variances.length; c++) {
        const share = cells * variances[c]! * cofactors[at * variances.length + c]!;
        squares[c]! += variances[c]! * share * weighted[i]! * weighted[j]!;
        redundancies[c]! += share * weights[at]!;
      }
    }
  }
  return { squares, redundancies };
}

/** Eliminates the point that fails Baarda's w-test by most from the weights and the weighted residuals, if there is one. */
function removeWorstOutlier(weighted: Float64Array, weights: Float64Array): boolean {
  const scores = weighted.map((value, i) =>
    weights[cell(i, i)]! > 0 ? Math.abs(value) / Math.sqrt(weights[cell(i, i)]!) : 0,
  );
  const worst = scores.indexOf(Math.max(...scores));
  if (!(scores[worst]! > OUTLIER_THRESHOLD)) return false;
  const column = weighted.map((_, i) => weights[cell(i, worst)]!);
  const worstWeighted = weighted[worst]!;
  for (let i = 0, at = 0; i < weighted.length; i++) {
    const share = column[i]! / column[worst]!;
    weighted[i]! -= share * worstWeighted;
    for (let j = 0; j <= i; j++) weights[at++]! -= share * column[j]!;
  }
  return true;
}
