/** Generalised least squares for any parameters, with or without priors. Solutions, passes and forecasts all use it. */
import { sum } from '../core/collections.js';
import { Cholesky, inner, symmetricOf } from '../core/symmetric.js';
import { columnOf, RangeWeights, type TableErrors } from './error-model.js';
import type { Fittable, Parameter, PartialDerivative } from './parameters.js';

/** Beyond this, the partials' own errors decide the solution. */
const MAX_CONDITION = 1e6;
const MIN_PARTIAL_M = 1e-7;
/** Against a solution's own residuals, estimated variances count as this many degrees of freedom. */
const ERROR_MODEL_DEGREES = 12;

/** A column a of the design matrix, and C⁻¹ a. */
interface WeightedColumn {
  readonly plain: readonly number[];
  readonly weighted: readonly number[];
  /** Its row of the normal matrix: the products with the residuals, with each earlier column, and with itself. */
  readonly products: readonly number[];
}

function productOf(a: WeightedColumn, b: WeightedColumn): number {
  return a.products.length < b.products.length ? productOf(b, a) : a.products[b.products.length - 1]!;
}

/** A set of ranges with their covariance C. The normal equations are formed once, so a further fit costs little. */
export class LeastSquares<E extends Fittable> {
  readonly weights: RangeWeights;
  readonly residuals: WeightedColumn;
  private readonly columns = new Map<PartialDerivative, WeightedColumn>();

  /** `equations` are in order of time. */
  constructor(
    readonly equations: readonly E[],
    readonly table: TableErrors | null,
  ) {
    this.weights = new RangeWeights(equations, table);
    this.residuals = this.column((equation) => equation.residualM);
  }

  /** Whether the geometry determines those of the parameters that have no prior. */
  determines(parameters: readonly Parameter[]): boolean {
    const unbounded = parameters
      .filter(({ sigma }) => sigma === Infinity)
      .map(({ partial }) => this.column(partial).plain);
    if (unbounded.some((column) => inner(column, column) < MIN_PARTIAL_M ** 2)) return false;
    return unbounded.length !== 2 || conditionNumber(unbounded[0]!, unbounded[1]!) < MAX_CONDITION;
  }

  /** Null if the normal equations are singular. */
  fit(parameters: readonly Parameter[]): Fit<E> | null {
    const columns = parameters.map(({ partial }) => this.column(partial));
    const prior = (i: number, j: number): number => (i === j ? 1 / parameters[i]!.sigma ** 2 : 0);
    const factor = new Cholesky(
      symmetricOf(columns.length, (i, j) => productOf(columns[i]!, columns[j]!) + prior(i, j)),
    );
    return factor.isPositiveDefinite ? new Fit(this, parameters, columns, factor) : null;
  }

  without(index: number): LeastSquares<E> {
    return new LeastSquares(this.equations.toSpliced(index, 1), this.table);
  }

  private column(partial: PartialDerivative): WeightedColumn {
    let column = this.columns.get(partial);
    if (!column) {
      const plain = columnOf(this.equations, partial);
      const weighted = this.weights.times(plain);
      const products: number[] = [];
      for (const other of this.columns.values()) products.push(inner(other.plain, weighted));
      products.push(inner(plain, weighted));
      this.columns.set(partial, (column = { plain, weighted, products }));
    }
    return column;
  }
}

export class Fit<E extends Fittable> {
  /** In the order of `parameters`. */
  readonly values: Float64Array;
  /** Of the post-fit residuals and the priors together. */
  readonly chiSquare: number;
  private readonly covariances: Float64Array[] = [];

  constructor(
    readonly ranges: LeastSquares<E>,
    readonly parameters: readonly Parameter[],
    private readonly columns: readonly WeightedColumn[],
    private readonly factor: Cholesky,
  ) {
    const rightSide = columns.map(({ products }) => products[0]!);
    this.values = factor.solve(new Float64Array(rightSide));
    this.chiSquare = Math.max(ranges.residuals.products[0]! - inner(rightSide, this.values), 0);
  }

  get used(): readonly E[] {
    return this.ranges.equations;
  }

  get redundancy(): number {
    return Math.max(this.used.length - this.parameters.filter(({ isFree }) => isFree).length, 0);
  }

  /** Estimated variances are widened where the residuals are larger than they allow, but never narrowed. */
  get varianceFactor(): number {
    if (!this.used[0]!.errors.learnt) return 1;
    return Math.max((ERROR_MODEL_DEGREES + this.chiSquare) / (ERROR_MODEL_DEGREES + this.redundancy), 1);
  }

  /** ln(exp(−χ²/2) √(det Q det P)): the marginal likelihood, but for a factor that fits of the same free parameters share. */
  get logEvidence(): number {
    const logPriors = sum(this.parameters, ({ sigma, isFree }) => (isFree ? 0 : Math.log(sigma)));
    return -(this.chiSquare + this.factor.logDeterminant()) / 2 - logPriors;
  }

  /** Null for a parameter that the fit does not have. */
  estimateOf(partial: PartialDerivative): number | null {
    return this.values[this.parameters.findIndex((each) => each.partial === partial)] ?? null;
  }

  /** Of two parameters, by their places in `parameters`. */
  covariance(i: number, j: number): number {
    if (!this.covariances[i]) {
      const column = new Float64Array(this.parameters.length);
      column[i] = this.varianceFactor;
      this.covariances[i] = this.factor.solve(column);
    }
    return this.covariances[i][j]!;
  }

  /** Baarda's w of each point: its post-fit residual in standard deviations, allowing for the correlations. */
  outlierScores(): number[] {
    const row = new Float64Array(this.columns.length);
    return this.ranges.weights.diagonal().map((weight, i) => {
      this.columns.forEach(({ weighted }, k) => (row[k] = weighted[i]!));
      const weightedResidual = this.ranges.residuals.weighted[i]! - inner(row, this.values);
      this.factor.whiten(row);
      const variance = weight - inner(row, row);
      // No other point checks this one.
      if (variance <= 1e-6 * weight) return 0;
      return Math.abs(weightedResidual) / Math.sqrt(variance);
    });
  }
}

/** cond₂ of a matrix of two columns. For the partials in xp and yp, it is infinite when the Moon is on the equator. */
export function conditionNumber(x: readonly number[], y: readonly number[]): number {
  const xx = inner(x, x);
  const xy = inner(x, y);
  const yy = inner(y, y);
  const largest = (xx + yy + Math.hypot(xx - yy, 2 * xy)) / 2;
  return largest / Math.sqrt(Math.max(xx * yy - xy * xy, 0));
}
