/** A session is one station's ranges on one lunar day. Its errors are its own, so it is the unit of a fit. */
import { groupBy, thinned } from '../core/collections.js';
import { lazy, memoized } from '../core/lazy.js';
import { Cholesky, gramOf, inner, innerAt } from '../core/symmetric.js';
import { dot } from '../core/vector.js';
import type { NormalSums } from '../model/a-priori.js';
import type { Model } from '../model/model.js';
import type { Observation } from '../range/observations.js';
import { lunarDayOf } from '../visibility/lunar-day.js';
import { isEopSettled, toBuiltInPositionM, toDatumEopM } from './datum.js';
import type { ParameterValues } from './normal-equations.js';
import { blockFor, Parameters, type ParameterBlock } from './parameters.js';
import { aPrioriVariances, sensitivitiesOf, SessionCovariance, type Sensitivities } from './range-errors.js';
import { circumstancesOf, decadesFrom2020, FITTED_TERMS, knotsAt, type Circumstances } from './terms.js';

/** The errors of a session are correlated, so more points than this add time and almost no information. */
const MAX_USED_POINTS = 40;

export interface SessionSettings {
  /** Points further than this from the uncalibrated model are corrected, but not used. */
  readonly gateM: number;
  /** The adaptive calibration takes neither recent rapid EOP nor a known station's coordinates from the user. */
  readonly isAdaptive: boolean;
}

/** What a session keeps of an observation, whose geometry is too bulky to keep. */
export interface SessionRow extends Sensitivities {
  readonly at: Circumstances;
  readonly mjd: number;
  readonly lunarDay: number;
  readonly dXpMPerMas: number;
  readonly dYpMPerMas: number;
  /** Uncalibrated, in the datum. */
  readonly residualM: number;
  /** What the computed range gains when the station has its built-in position. */
  readonly positionShiftM: number;
  readonly isValid: boolean;
  readonly hasTrustedEop: boolean;
  readonly isPredicted: boolean;
}

export function sessionsOf(observations: Iterable<Observation>, model: Model, settings: SessionSettings): Session[] {
  const rows = Array.from(observations, (observation) => rowOf(observation, model, settings));
  return [...groupBy(rows, ({ at, lunarDay }) => `${lunarDay} ${at.station}`).values()].map((own) => new Session(own));
}

function rowOf(observation: Observation, model: Model, { gateM, isAdaptive }: SessionSettings): SessionRow {
  const { identified, range } = observation;
  const { mjd } = identified.transmit;
  const at = circumstancesOf(observation);
  const positionShiftM = isAdaptive ? -dot(at.terrestrialSight, toBuiltInPositionM(identified.station, mjd)) : 0;
  const residualM = observation.rawResidualM + toDatumEopM(observation, model) - positionShiftM;
  const isPredicted = range.eop.series === 'finals2000A predicted' && !model.datumEop.isFinalAround(mjd);
  return Object.assign(sensitivitiesOf(observation), {
    at,
    mjd,
    lunarDay: lunarDayOf(identified),
    dXpMPerMas: range.dXpMPerMas,
    dYpMPerMas: range.dYpMPerMas,
    residualM,
    positionShiftM,
    isValid: Math.abs(residualM) <= gateM && range.elevationDeg > 0,
    hasTrustedEop: isAdaptive ? isEopSettled(mjd, model) : range.eop.series !== 'finals2000A predicted',
    isPredicted,
  });
}

/** How a session's ranges differ from a fit. */
export interface Misfit {
  readonly offsetM: number;
  /** With the a priori variances: of the offset, and of what is left beside it. */
  readonly offsetChiSquare: number;
  readonly shapeChiSquare: number;
}

/** Where a session lies among its station's breaks. */
interface Placement {
  /** The bias that it shares with its neighbours, if they have one. */
  readonly segment: ParameterBlock | null;
  /** It has an offset that is too short to be corrected, so no fit uses it. */
  readonly isExcursion: boolean;
  /** The standard deviation that covers a bias which may or may not have ended. */
  readonly doubtM: number;
}

const UNBIASED: Placement = { segment: null, isExcursion: false, doubtM: 0 };

export class Session {
  readonly station: string;
  readonly lunarDay: number;
  readonly parameters: Parameters;
  /** The partials by the session's parameters, row after row. */
  readonly design: Float64Array;
  /** The indices of the rows that fits and variance estimates rest on. */
  readonly used: readonly number[];
  /** Whether a fit may use it, which holds the Earth's orientation fixed. */
  readonly isFittable: boolean;
  /** Whether its offset says anything of its station. Under a prediction, it may be the table's. */
  readonly isTestable: boolean;

  constructor(
    readonly rows: readonly SessionRow[],
    readonly placement = UNBIASED,
  ) {
    this.station = rows[0]!.at.station;
    this.lunarDay = rows[0]!.lunarDay;
    const blocks = new Set<ParameterBlock>();
    const partials = rows.map(({ at }) => partialsOf(at, placement.segment, blocks));
    this.parameters = new Parameters(blocks);
    const { size } = this.parameters;
    this.design = new Float64Array(rows.length * size);
    for (let i = 0; i < rows.length; i++) {
      for (const { block, scale, values } of partials[i]!) {
        const first = i * size + this.parameters.firstColumnOf(block)!;
        for (let k = 0; k < values.length; k++) this.design[first + k] = scale * values[k]!;
      }
    }
    this.used = thinned(
      [...rows.keys()].filter((i) => rows[i]!.isValid),
      MAX_USED_POINTS,
    );
    this.isTestable = this.used.length > 0 && !rows.some(({ isPredicted }) => isPredicted);
    this.isFittable = this.used.length > 0 && rows.every(({ hasTrustedEop }) => hasTrustedEop);
  }

  /** Of the used rows. */
  readonly covariance = lazy(() => new SessionCovariance(this.used.map((i) => this.rows[i]!)));

  /** Where the session's parameters lie among those of a fit. */
  readonly columnsIn = memoized((others: Parameters): Int32Array => this.parameters.columnsIn(others));

  /** The used rows, decorrelated with the a priori variances, so that no night has a say in the weight of another. */
  private readonly whitened = lazy(() => {
    const { used, design } = this;
    const { size } = this.parameters;
    const factor = new Cholesky(this.covariance().matrixM2(aPrioriVariances(this.station)));
    const byColumn = new Float64Array(size * used.length);
    for (let i = 0; i < used.length; i++)
      for (let k = 0; k < size; k++) byColumn[k * used.length + i] = design[used[i]! * size + k]!;
    factor.whitenEach(byColumn);
    return {
      byColumn,
      residuals: factor.whiten(new Float64Array(used.map((i) => this.rows[i]!.residualM))),
      ones: factor.whiten(new Float64Array(used.length).fill(1)),
    };
  });

  readonly normalSums = lazy((): NormalSums => {
    const { byColumn, residuals } = this.whitened();
    return { matrix: gramOf(byColumn, this.parameters.size), rightSide: this.rightSideOf(residuals) };
  });

  /** Of the weighted mean of its residuals: the partials by the session's parameters, and the variance. */
  readonly offset = lazy((): { offsetPartials: Float64Array; varianceM2: number } => {
    const { ones } = this.whitened();
    const varianceM2 = 1 / inner(ones, ones);
    return { offsetPartials: this.rightSideOf(ones).map((value) => value * varianceM2), varianceM2 };
  });

  /** What a fit's terms add to each row. */
  correctionsM({ parameters, values }: ParameterValues): number[] {
    const columns = this.columnsIn(parameters);
    return this.rows.map((_, i) => {
      let totalM = 0;
      for (let k = 0; k < columns.length; k++) totalM += this.design[i * columns.length + k]! * values[columns[k]!]!;
      return totalM;
    });
  }

  /** The part of those corrections that is its segment's bias. */
  biasM({ parameters, values }: Pick<ParameterValues, 'parameters' | 'values'>): number {
    const { segment } = this.placement;
    return segment ? values[parameters.firstColumnOf(segment)!]! * segment.term.priorM(segment.owner) : 0;
  }

  misfit({ parameters, values }: ParameterValues): Misfit {
    const { byColumn, residuals, ones } = this.whitened();
    const columns = this.columnsIn(parameters);
    let chiSquare = 0;
    let alongOnes = 0;
    for (let i = 0; i < ones.length; i++) {
      let left = residuals[i]!;
      for (let k = 0; k < columns.length; k++) left -= byColumn[k * ones.length + i]! * values[columns[k]!]!;
      chiSquare += left * left;
      alongOnes += left * ones[i]!;
    }
    const offsetM = alongOnes / inner(ones, ones);
    return { offsetM, offsetChiSquare: offsetM * alongOnes, shapeChiSquare: chiSquare - offsetM * alongOnes };
  }

  private rightSideOf(whitened: Float64Array): Float64Array {
    const { byColumn } = this.whitened();
    const side = new Float64Array(this.parameters.size);
    for (let k = 0; k < side.length; k++)
      side[k] = innerAt(byColumn, k * whitened.length, whitened, 0, whitened.length);
    return side;
  }
}

interface BlockPartials {
  readonly block: ParameterBlock;
  readonly scale: number;
  readonly values: readonly number[];
}

/** Adds the parameter blocks that it needs to `blocks`. */
function partialsOf(at: Circumstances, segment: ParameterBlock | null, blocks: Set<ParameterBlock>): BlockPartials[] {
  const partials: BlockPartials[] = [];
  if (segment) {
    blocks.add(segment);
    partials.push({ block: segment, scale: segment.term.priorM(segment.owner), values: [1] });
  }
  for (const term of FITTED_TERMS) {
    const owner = term.owner ? term.owner(at) : '';
    if (owner === null) continue;
    const values = term.partials(at, decadesFrom2020(at.year));
    const { first, weight } = knotsAt(term, at.year);
    const last = weight > 0 ? first + 1 : first;
    for (let knot = first; knot <= last; knot++) {
      const block = blockFor(term, owner, knot);
      blocks.add(block);
      partials.push({ block, scale: (knot === first ? 1 - weight : weight) * term.priorM(owner), values });
    }
  }
  return partials;
}
