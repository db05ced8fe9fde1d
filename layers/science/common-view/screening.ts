/**
 * Removes single outliers by Baarda's w-test. It judges the post-fit residuals of the most probable hypothesis, so no point
 * is blamed for a movement of the pole or for a fault of a whole station.
 */
import { OUTLIER_THRESHOLD } from '../calibration/range-errors.js';
import { Average } from './average.js';
import type { Fittable } from './parameters.js';

const MIN_SHARE_KEPT = 0.7;

export interface Screened<E extends Fittable> {
  readonly average: Average<E>;
  /** A point still disagrees with the rest, and too few are left to tell which is wrong. */
  readonly inconsistent: boolean;
}

/** Removes the worst point and fits again, until no point fails the test or no more may be removed. */
export function screen<E extends Fittable>(first: Average<E>): Screened<E> {
  for (let average = first; ;) {
    const { fit } = average.best;
    // No w² can exceed χ², so most windows need no scores.
    if (fit.redundancy === 0 || fit.chiSquare <= OUTLIER_THRESHOLD ** 2) return { average, inconsistent: false };
    const scores = fit.outlierScores();
    const worst = scores.reduce((found, score, i) => (score > scores[found]! ? i : found), 0);
    if (scores[worst]! <= OUTLIER_THRESHOLD) return { average, inconsistent: false };

    const mayRemove = fit.redundancy >= 2 && fit.used.length - 1 >= MIN_SHARE_KEPT * first.used.length;
    const next = mayRemove && Average.of(average.ranges.without(worst), average.question);
    if (!next) return { average, inconsistent: true };
    average = next;
  }
}
