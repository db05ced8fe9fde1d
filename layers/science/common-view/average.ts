/** Bayesian model averaging: one linear fit for each hypothesis, weighted by its posterior probability. */
import { sum } from '../core/collections.js';
import { memoized } from '../core/lazy.js';
import type { Hypothesis } from './hypotheses.js';
import type { Fit, LeastSquares } from './least-squares.js';
import type { Fittable, Parameter } from './parameters.js';

export interface Explanation<E extends Fittable> {
  readonly hypothesis: Hypothesis;
  readonly fit: Fit<E>;
  readonly probability: number;
}

interface Question {
  readonly hypotheses: readonly Hypothesis[];
  /** Beside a hypothesis's biases. Those that are averaged come first, and are the same for any jump. */
  readonly parameters: (jumpMas: number) => readonly Parameter[];
}

export class Average<E extends Fittable> {
  private constructor(
    readonly ranges: LeastSquares<E>,
    readonly question: Question,
    /** The most probable comes first. */
    readonly explanations: readonly Explanation<E>[],
  ) {}

  /** Null if the geometry is singular. */
  static of<E extends Fittable>(ranges: LeastSquares<E>, question: Question): Average<E> | null {
    const parametersWith = memoized(question.parameters);
    if (!ranges.determines(parametersWith(0))) return null;
    const fitted: { hypothesis: Hypothesis; fit: Fit<E>; logWeight: number }[] = [];
    for (const hypothesis of question.hypotheses) {
      const fit = ranges.fit([...parametersWith(hypothesis.jumpMas), ...hypothesis.biases]);
      if (!fit) return null;
      fitted.push({ hypothesis, fit, logWeight: Math.log(hypothesis.odds) + fit.logEvidence });
    }
    fitted.sort((a, b) => b.logWeight - a.logWeight);
    const weights = fitted.map(({ logWeight }) => Math.exp(logWeight - fitted[0]!.logWeight));
    const total = sum(weights, (weight) => weight);
    const explanations = fitted.map(({ hypothesis, fit }, i) => ({
      hypothesis,
      fit,
      probability: weights[i]! / total,
    }));
    return new Average(ranges, question, explanations);
  }

  get best(): Explanation<E> {
    return this.explanations[0]!;
  }

  get used(): readonly E[] {
    return this.ranges.equations;
  }

  /** Of a fault at this station, or without a name at any. */
  faultProbability(station?: string): number {
    return sum(this.explanations, ({ hypothesis, probability }) =>
      hypothesis.station !== null && hypothesis.station === (station ?? hypothesis.station) ? probability : 0,
    );
  }

  /** Of a parameter, by its place in the question's. */
  value(i: number): number {
    return sum(this.explanations, ({ fit, probability }) => probability * fit.values[i]!);
  }

  /** The mean of the fits' covariances, plus the scatter of their values. */
  covariance(i: number, j: number): number {
    const [meanI, meanJ] = [this.value(i), this.value(j)];
    return sum(
      this.explanations,
      ({ fit, probability }) =>
        probability * (fit.covariance(i, j) + (fit.values[i]! - meanI) * (fit.values[j]! - meanJ)),
    );
  }

  sigma(i: number): number {
    return Math.sqrt(this.covariance(i, i));
  }
}
