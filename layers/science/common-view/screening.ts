/** Removes single outliers by Baarda's w-test. It judges post-fit residuals, so a real movement of the pole is kept. */
import { OUTLIER_THRESHOLD } from '../calibration/range-errors.js';
import type { Fit } from './least-squares.js';
import type { Fittable } from './parameters.js';

const MIN_SHARE_KEPT = 0.7;
/** So that a station with many points cannot outvote another. */
const MIN_SHARE_KEPT_OF_STATION = 0.5;

export interface Screened<E extends Fittable> {
  readonly fit: Fit<E>;
  /** A point still disagrees with the rest, and too few are left to tell which is wrong. */
  readonly inconsistent: boolean;
}

/** Removes the worst point and fits again, until no point fails the test or no more may be removed. */
export function screen<E extends Fittable>(first: Fit<E>, maxRemoved = Infinity): Screened<E> {
  for (let fit = first; ;) {
    // No w² can exceed χ², so most windows need no scores.
    if (fit.redundancy === 0 || fit.chiSquare <= OUTLIER_THRESHOLD ** 2) return { fit, inconsistent: false };
    const scores = fit.outlierScores();
    const worst = scores.reduce((found, score, i) => (score > scores[found]! ? i : found), 0);
    if (scores[worst]! <= OUTLIER_THRESHOLD) return { fit, inconsistent: false };

    const { station } = fit.used[worst]!;
    const ofStation = ({ used }: Fit<E>): number => used.filter((each) => each.station === station).length;
    const mayRemove =
      fit.redundancy >= 2 &&
      first.used.length - fit.used.length < maxRemoved &&
      fit.used.length - 1 >= MIN_SHARE_KEPT * first.used.length &&
      ofStation(fit) - 1 >= MIN_SHARE_KEPT_OF_STATION * ofStation(first);
    const next = mayRemove && fit.ranges.without(worst).fit(fit.parameters);
    if (!next) return { fit, inconsistent: true };
    fit = next;
  }
}
