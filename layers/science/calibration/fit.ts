/** Robust least squares for the calibration's terms, once without each fold. Every calibration is fitted here. */
import { groupBy, median, sum, thinned } from '../core/collections.js';
import { memoized } from '../core/lazy.js';
import { rowStart, type Cholesky } from '../core/symmetric.js';
import { ALL_NIGHTS, type Folds } from './folds.js';
import { NormalEquations } from './normal-equations.js';
import { Parameters } from './parameters.js';
import { MIN_SESSIONS, RangeBiases } from './range-bias.js';
import type { Misfit, Session } from './session.js';

/** Normal equations from other ranges than the user's. */
export interface APrioriEquations {
  readonly parameters: Parameters;
  /** Without a fold and its guard intervals. */
  readonly without: (fold: number) => NormalEquations;
  /** Whether they already hold this station's ranges of this night. */
  readonly holds: (session: Session) => boolean;
}

export interface FitSettings {
  readonly aPriori: APrioriEquations | null;
  readonly folds: Folds;
  /** Without a priori equations, two years cannot tell a trend over decades from a constant, so an annual fit has none. */
  readonly isAnnual: boolean;
}

export interface FoldFit {
  /** With the weights that the fit ended on. */
  readonly equations: NormalEquations;
  readonly values: Float64Array;
  readonly factor: Cholesky;
  /** The sessions that it was fitted to, beside any a priori equations. */
  readonly sessions: readonly Session[];
  readonly usesAPriori: boolean;
  /** They come on top of the terms. Without a priori equations there are none, since every station's bias is free. */
  readonly biases: RangeBiases | null;
}

/** The degrees of freedom of Student's distribution, which fits the real sessions' offsets. */
const STUDENT_DEGREES = 6;
/** A session of this weight has an offset of 4σ, and is left out. */
const MIN_WEIGHT = (STUDENT_DEGREES + 1) / (STUDENT_DEGREES + 4 ** 2);
/** A weight that changes by less than this factor is not worth another solution. */
const MIN_WEIGHT_CHANGE = 1.5;
/** A fault that the first solution absorbed by three quarters is left out after three. */
const MAX_REWEIGHTINGS = 3;
/** A weight that holds a parameter at zero. */
const HELD = 1e12;

/** An offset and two daily waves fit any three points. */
const MIN_SHAPE_POINTS = 4;
/** The median of 12 sessions is steady enough to test, and more than 60 only add time. */
const TESTED_SESSIONS = { least: 12, most: 60 };
/** The median session of real ranges stays under this. */
const MAX_REDUCED_CHI_SQUARE = 1.1;
/** A fit to the ranges alone spends about this many parameters on the sessions' shapes, and must still win clearly. */
const SHAPE_PARAMETERS = 40;
const MIN_GAIN = 1.4;

export class CalibrationFit {
  readonly parameters: Parameters;
  private readonly columns = new Map<Session, Int32Array>();
  private readonly fittable: readonly Session[];
  private readonly sums = new Map<boolean, NormalEquations>();

  /** `sessions` are all those that will be fitted or corrected, in order of time. */
  constructor(
    readonly sessions: readonly Session[],
    readonly settings: FitSettings,
  ) {
    const aPrioriBlocks = settings.aPriori?.parameters.blocks ?? [];
    this.parameters = new Parameters([...aPrioriBlocks, ...sessions.flatMap(({ parameters }) => parameters.blocks)]);
    for (const session of sessions) this.columns.set(session, session.parameters.columnsIn(this.parameters));
    this.fittable = sessions.filter(({ isFittable }) => isFittable);
  }

  /** The fit that corrects a fold, or with ALL_NIGHTS the fit to everything. */
  readonly without = memoized((fold: number): FoldFit => this.bestFit(fold));

  columnsOf(session: Session): Int32Array {
    return this.columns.get(session)!;
  }

  /** Ranges that were reduced in some other way contradict the a priori equations, and are better fitted without them. */
  private bestFit(fold: number): FoldFit {
    const joined = this.fit(fold, this.settings.aPriori);
    if (!joined.usesAPriori) return joined;
    const tested = thinned(
      this.fittable.filter(
        ({ lunarDay, used }) => this.settings.folds.uses(fold, lunarDay) && used.length >= MIN_SHAPE_POINTS,
      ),
      TESTED_SESSIONS.most,
    );
    if (tested.length < TESTED_SESSIONS.least) return joined;
    const reducedChiSquare = (fit: FoldFit): number =>
      median(
        tested.map(
          (session) =>
            session.misfit(fit.values, this.columnsOf(session), 0).shapeChiSquare / (session.used.length - 1),
        ),
      );
    const ofJoined = reducedChiSquare(joined);
    if (ofJoined <= MAX_REDUCED_CHI_SQUARE) return joined;
    const alone = this.fit(fold, null);
    const degreesOfFreedomFactor = 1 - SHAPE_PARAMETERS / sum(alone.sessions, ({ used }) => used.length - 1);
    return MIN_GAIN * reducedChiSquare(alone) < degreesOfFreedomFactor * ofJoined ? alone : joined;
  }

  private fit(fold: number, aPriori: APrioriEquations | null): FoldFit {
    const candidates = this.fittable.filter((session) => !aPriori?.holds(session));
    const sessions = sessionsFor(fold, this.settings.folds, candidates);

    // Most sessions are in every fold's fit, so they are summed once, and the others are taken out again.
    const usesAPriori = aPriori !== null;
    if (!this.sums.has(usesAPriori)) this.sums.set(usesAPriori, this.sumOf(candidates));
    const equations = this.sums.get(usesAPriori)!.copy();
    const kept = new Set(sessions);
    for (const session of candidates) if (!kept.has(session)) this.add(equations, session, -1);

    let biases: RangeBiases | null = null;
    if (aPriori) {
      const known = aPriori.without(fold);
      equations.add(known, known.parameters.columnsIn(this.parameters), 1);
      // The user's copies of embedded sessions count here, so that a corrected release of them is followed too.
      const usable = this.fittable.filter(({ lunarDay }) => this.settings.folds.uses(fold, lunarDay));
      if (fold !== ALL_NIGHTS) biases = new RangeBiases(usable, known);
    } else if (this.settings.isAnnual) {
      for (const i of this.parameters.trendColumns()) equations.matrix[rowStart(i) + i]! += HELD;
    }
    return { equations, sessions, usesAPriori, biases, ...this.solveRobustly(equations, sessions, biases) };
  }

  /** `equations` hold each of `sessions` with a weight of one. A session that disagrees with the rest loses weight. */
  private solveRobustly(
    equations: NormalEquations,
    sessions: readonly Session[],
    biases: RangeBiases | null,
  ): Pick<FoldFit, 'values' | 'factor'> {
    const entries = sessions.map((session) => ({
      session,
      columns: this.columnsOf(session),
      biasM: biases?.biasOf(session).valueM ?? 0,
      weight: 1,
    }));
    for (const { session, columns, biasM } of entries)
      equations.addToRightSide(session.normalSums().perOffset, columns, -biasM);
    let solution = equations.solve();
    for (let round = 0; round < MAX_REWEIGHTINGS; round++) {
      let hasChanged = false;
      for (const entry of entries) {
        const { session, columns, biasM, weight: before } = entry;
        const student = studentWeight(session.misfit(solution.values, columns, biasM), session.used.length);
        // A fault bends the first solution, so that good sessions look faulty too. None is left out for that.
        const weight = round > 0 && student < MIN_WEIGHT ? 0 : student;
        if (Math.max(weight, before) <= MIN_WEIGHT_CHANGE * Math.min(weight, before)) continue;
        this.add(equations, session, weight - before);
        equations.addToRightSide(session.normalSums().perOffset, columns, -biasM * (weight - before));
        entry.weight = weight;
        hasChanged = true;
      }
      if (!hasChanged) break;
      solution = equations.solve();
    }
    return solution;
  }

  private sumOf(sessions: readonly Session[]): NormalEquations {
    const equations = new NormalEquations(this.parameters);
    for (const session of sessions) this.add(equations, session, 1);
    return equations;
  }

  private add(equations: NormalEquations, session: Session, weight: number): void {
    equations.add(session.normalSums(), this.columnsOf(session), weight);
  }
}

function sessionsFor(fold: number, folds: Folds, candidates: readonly Session[]): readonly Session[] {
  if (fold === ALL_NIGHTS) return candidates;
  const outside = candidates.filter(({ lunarDay }) => folds.uses(fold, lunarDay));
  const byStation = groupBy(outside, ({ station }) => station);
  return outside.filter(({ station }) => byStation.get(station)!.length >= MIN_SESSIONS);
}

/** The offset and the rest are weighed apart, so that many good points cannot hide an offset. The smaller weight holds. */
function studentWeight({ offsetChiSquare, shapeChiSquare }: Misfit, points: number): number {
  const ofOffset = (STUDENT_DEGREES + 1) / (STUDENT_DEGREES + offsetChiSquare);
  const ofShape = (STUDENT_DEGREES + points - 1) / (STUDENT_DEGREES + shapeChiSquare);
  return Math.min(1, ofOffset, ofShape);
}
