/**
 * The covariance of a set of ranges, C = B + U Uᵀ. B holds each point's own noise and each station's slow drift.
 * Each column of U is an error that several points share.
 */
import { groupBy } from '../core/collections.js';
import { SECONDS_PER_DAY } from '../core/constants.js';
import { Cholesky, inner, symmetricOf } from '../core/symmetric.js';
import { eopErrorsAt, type EopErrors } from '../earth/eop-errors.js';
import { largestErrors } from '../earth/eop-steps.js';
import { EARTH_ROTATION_RAD_PER_S } from '../earth/rotation.js';
import type { Equation } from './equation.js';

/** What the weight of a range depends on. */
export type Weighable = Pick<
  Equation,
  'timeS' | 'lunarDay' | 'station' | 'reflector' | 'errors' | 'dXpMPerMas' | 'dYpMPerMas' | 'dEraMPerMas'
>;

/** The errors of a rapid or predicted table around one time, on the scale of `timeS`. */
export interface TableErrors extends EopErrors {
  readonly epochS: number;
}

/**
 * Null within one final table: the ranges' own errors are measured against C04, and so include its errors. Across a step
 * between two tables the errors change fast, and the largest of any range hold.
 */
export function tableErrorsOf(equations: readonly Equation[], epochS?: number): TableErrors | null {
  const uncertain = equations.filter(({ eop }) => eop.provisional || eop.errors);
  if (uncertain.length === 0) return null;
  const errors = uncertain.some(({ eop }) => eop.errors)
    ? largestErrors(uncertain.map(({ eop }) => eop.errors ?? eopErrorsAt(eop.ageDays)))
    : eopErrorsAt((uncertain[0]!.eop.ageDays + uncertain.at(-1)!.eop.ageDays) / 2);
  return { ...errors, epochS: epochS ?? (equations[0]!.timeS + equations.at(-1)!.timeS) / 2 };
}

/** What those errors add to one range, at one sigma. */
export function tableSigmaM({ eop, dXpMPerMas, dYpMPerMas, dEraMPerMas }: Equation): number {
  if (!eop.provisional && !eop.errors) return 0;
  const { offsetMas, celestialPoleMas } = eop.errors ?? eopErrorsAt(eop.ageDays);
  const celestialM = celestialPoleMas * Math.hypot(dXpMPerMas, dYpMPerMas);
  return Math.hypot(offsetMas.xp * dXpMPerMas, offsetMas.yp * dYpMPerMas, offsetMas.era * dEraMPerMas, celestialM);
}

/** Always an array of doubles. One of integers among them would make the solver's loops slow for all callers. */
export function columnOf<E>(equations: readonly E[], valueOf: (equation: E) => number): number[] {
  const column = new Array<number>(equations.length).fill(NaN);
  for (let i = 0; i < equations.length; i++) column[i] = valueOf(equations[i]!);
  return column;
}

/** The columns of U. The table's offsets are not among them, because they are parameters of the fit. */
export function sharedErrors(equations: readonly Weighable[], table: TableErrors | null): number[][] {
  const columns: number[][] = [];
  const add = (valueOf: (equation: Weighable) => number): void => {
    const column = columnOf(equations, valueOf);
    if (column.some((valueM) => valueM !== 0)) columns.push(column);
  };
  add(({ errors }) => errors.commonM);
  add(({ errors, dEraMPerMas }) => errors.rotationAngleMas * dEraMPerMas);
  for (const name of new Set(equations.map(({ station }) => station))) {
    add(({ station, errors }) => (station === name ? errors.stationM : 0));
    add(({ station, errors }) => (station === name ? errors.troposphereM : 0));
  }
  for (const name of new Set(equations.map(({ reflector }) => reflector)))
    add(({ reflector, errors }) => (reflector === name ? errors.reflectorM : 0));
  for (const [ownLunarDay, count] of new Map(equations.map(({ lunarDay, errors }) => [lunarDay, errors.fitM.length])))
    for (let k = 0; k < count; k++) add(({ lunarDay, errors }) => (lunarDay === ownLunarDay ? errors.fitM[k]! : 0));

  if (!table) return columns;

  const { epochS, rateMasPerDay, celestialPoleMas } = table;
  const days = ({ timeS }: Weighable): number => (timeS - epochS) / SECONDS_PER_DAY;
  add((each) => rateMasPerDay.xp * days(each) * each.dXpMPerMas);
  add((each) => rateMasPerDay.yp * days(each) * each.dYpMPerMas);
  add((each) => rateMasPerDay.era * days(each) * each.dEraMPerMas);
  // Seen from the Earth, an offset of the celestial pole is a polar motion that turns backwards once a day.
  for (const phaseRad of [0, Math.PI / 2])
    add(({ timeS, dXpMPerMas, dYpMPerMas }) => {
      const angleRad = phaseRad + EARTH_ROTATION_RAD_PER_S * (timeS - epochS);
      return celestialPoleMas * (dXpMPerMas * Math.cos(angleRad) + dYpMPerMas * Math.sin(angleRad));
    });
  return columns;
}

/** Multiplies by C⁻¹ = B⁻¹ − V (I + Uᵀ V)⁻¹ Vᵀ, where V = B⁻¹ U, without forming it. */
export class RangeWeights {
  private readonly own: PointWeights;
  private readonly weightedShared: readonly (readonly number[])[];
  private readonly factor: Cholesky;
  private readonly scratch: Float64Array;
  private knownDiagonal?: readonly number[];

  /** `equations` are in order of time. */
  constructor(equations: readonly Weighable[], table: TableErrors | null) {
    const shared = sharedErrors(equations, table);
    this.own = new PointWeights(equations);
    this.weightedShared = shared.map((column) => this.own.times(column));
    this.factor = new Cholesky(
      symmetricOf(shared.length, (i, j) => inner(shared[i]!, this.weightedShared[j]!) + (i === j ? 1 : 0)),
    );
    this.scratch = new Float64Array(shared.length);
  }

  times(column: readonly number[]): number[] {
    const { weightedShared, scratch: amounts } = this;
    weightedShared.forEach((shared, k) => (amounts[k] = inner(shared, column)));
    this.factor.solve(amounts);
    const result = this.own.times(column);
    weightedShared.forEach((shared, k) => {
      for (let i = 0; i < result.length; i++) result[i]! -= amounts[k]! * shared[i]!;
    });
    return result;
  }

  diagonal(): readonly number[] {
    const { weightedShared, scratch: row } = this;
    return (this.knownDiagonal ??= this.own.diagonal().map((weight, i) => {
      for (let k = 0; k < row.length; k++) row[k] = weightedShared[k]![i]!;
      this.factor.whiten(row);
      return weight - inner(row, row);
    }));
  }
}

interface Step {
  readonly index: number;
  /** The variance of the innovation, the Kalman gain, and how much of the drift lasts to the station's next point. */
  readonly variance: number;
  readonly gain: number;
  readonly carry: number;
}

/**
 * Multiplies by B⁻¹ without forming it. A drift that decorrelates exponentially is a Markov process, so a Kalman filter
 * and smoother do it in time proportional to the number of points.
 */
class PointWeights {
  private readonly chains: Step[][];

  /** `equations` are in order of time. */
  constructor(private readonly equations: readonly Weighable[]) {
    this.chains = [...groupBy(equations.keys(), (index) => equations[index]!.station).values()].map((indices) => {
      const { driftM, driftTimeS } = equations[indices[0]!]!.errors;
      let driftVariance = driftM ** 2;
      return indices.map((index, k) => {
        const { timeS, errors } = equations[index]!;
        const variance = driftVariance + errors.pointM ** 2;
        const gain = driftVariance / variance;
        const carry = k + 1 < indices.length ? Math.exp((timeS - equations[indices[k + 1]!]!.timeS) / driftTimeS) : 0;
        driftVariance = carry ** 2 * driftVariance * (1 - gain) + driftM ** 2 * (1 - carry ** 2);
        return { index, variance, gain, carry };
      });
    });
  }

  times(column: readonly number[]): number[] {
    const result = column.slice();
    for (const chain of this.chains) {
      let drift = 0;
      for (const { index, variance, gain, carry } of chain) {
        const innovation = column[index]! - drift;
        result[index] = innovation / variance;
        drift = carry * (drift + gain * innovation);
      }
      for (let k = chain.length - 1, later = 0; k >= 0; k--) {
        const { index, gain, carry } = chain[k]!;
        result[index]! -= carry * gain * later;
        later = result[index]! + carry * later;
      }
    }
    return result;
  }

  diagonal(): number[] {
    const result = columnOf(this.equations, () => 0);
    for (const chain of this.chains) {
      for (let k = chain.length - 1, later = 0; k >= 0; k--) {
        const { index, variance, gain, carry } = chain[k]!;
        result[index] = 1 / variance + (carry * gain) ** 2 * later;
        later = 1 / variance + (carry * (1 - gain)) ** 2 * later;
      }
    }
    return result;
  }
}
