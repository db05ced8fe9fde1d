/** Finds the runs of one station's sessions that share an offset from the a priori calibration. */
import { cell, Cholesky, gramOf, rowStart } from '../core/symmetric.js';
import type { ParameterValues } from './normal-equations.js';
import type { Session } from './session.js';
import { SEGMENT_BIAS } from './terms.js';

/** The a priori odds that a given run has an offset. */
const RUN_ODDS = 0.001;

/** Consecutive sessions, both ends included. */
export interface Run {
  readonly first: number;
  readonly last: number;
  readonly offsetM: number;
}

/**
 * Takes the most probable run, frees its offset, and looks again, until no run is more probable than none. The prior of
 * an offset b is b²/σ² times a Gaussian, so that small changes are left to the station's wander.
 */
export function runsAmong(sessions: readonly Session[], aPriori: ParameterValues): Run[] {
  const { length } = sessions;
  if (length === 0) return [];
  const factor = new Cholesky(offsetCovarianceM2(sessions, aPriori));
  const weights = factor.inverse();
  const weighted = factor.solve(Float64Array.from(sessions, (session) => session.misfit(aPriori).offsetM));
  const priorWeight = SEGMENT_BIAS.priorM('') ** -2;
  for (const runs: Run[] = []; ;) {
    let best = { first: -1, last: -1, logOdds: 0, weight: 0, offsetM: 0 };
    // The weight of the offset of each run that ends at `last`, by its first session.
    const runWeights = new Float64Array(length).fill(priorWeight);
    for (let last = 0; last < length; last++) {
      for (let first = last, ties = 0, side = 0; first >= 0; first--) {
        ties += (first === last ? 1 : 2) * weights[rowStart(last) + first]!;
        side += weighted[first]!;
        const weight = (runWeights[first]! += ties);
        const chiSquare = side ** 2 / weight;
        const ratio = priorWeight / weight;
        const logOdds = chiSquare / 2 + Math.log(RUN_ODDS * ratio * Math.sqrt(ratio) * (1 + chiSquare));
        if (logOdds > best.logOdds) best = { first, last, logOdds, weight, offsetM: side / weight };
      }
    }
    // An offset far beyond its prior is only partly freed, and would be taken again almost without end.
    if (best.first < 0 || runs.length === length) return runs;
    runs.push(best);
    const shares = new Float64Array(length);
    for (let i = 0; i < length; i++) for (let k = best.first; k <= best.last; k++) shares[i]! += weights[cell(i, k)]!;
    for (let i = 0, at = 0; i < length; i++) {
      weighted[i]! -= shares[i]! * best.offsetM;
      for (let j = 0; j <= i; j++) weights[at++]! -= (shares[i]! * shares[j]!) / best.weight;
    }
  }
}

/** Of the sessions' offsets: each one's own error, and the error of the a priori solution, which they share. */
function offsetCovarianceM2(sessions: readonly Session[], { parameters, factor }: ParameterValues): Float64Array {
  const partials = new Float64Array(sessions.length * parameters.size);
  sessions.forEach((session, s) => {
    const { offsetPartials } = session.offset();
    session.columnsIn(parameters).forEach((column, k) => (partials[s * parameters.size + column] = offsetPartials[k]!));
  });
  factor.whitenEach(partials);
  const covarianceM2 = gramOf(partials, sessions.length);
  sessions.forEach((session, s) => (covarianceM2[cell(s, s)]! += session.offset().varianceM2));
  return covarianceM2;
}
