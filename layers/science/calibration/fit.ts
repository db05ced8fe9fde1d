/** Robust least squares for the calibration's terms, once without each fold. Every calibration is fitted here. */
import { groupBy } from '../core/collections.js';
import { lazy, memoized } from '../core/lazy.js';
import { rowStart } from '../core/symmetric.js';
import { WHOLE_FIT, type Folds } from './folds.js';
import { NormalEquations, type ParameterValues } from './normal-equations.js';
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

export interface FoldFit extends ParameterValues {
  /** With the weights that the fit ended on. */
  readonly equations: NormalEquations;
  /** The sessions that it was fitted to, beside any a priori equations. */
  readonly sessions: readonly Session[];
  readonly usesAPriori: boolean;
  /** They come on top of the terms. Without a priori equations there are none, since every station's bias is free. */
  readonly biases: RangeBiases | null;
}

/** The degrees of freedom of Student's distribution, which fits the real sessions' offsets. */
const STUDENT_DEGREES = 6;
/** A session of this weight has an offset of 3.5σ, and is left out. */
const MIN_WEIGHT = (STUDENT_DEGREES + 1) / (STUDENT_DEGREES + 3.5 ** 2);
/** A weight that changes by less than this factor is not worth another solution. */
const MIN_WEIGHT_CHANGE = 1.5;
/** Each round costs a solution. A fault is left out in the second, and the third restores the sessions that it bent. */
const MAX_REWEIGHTINGS = 3;
/** A weight that holds a parameter at zero. */
const HELD = 1e12;

export class CalibrationFit {
  private readonly parameters: Parameters;
  private readonly fittable: readonly Session[];
  /** Those whose ranges the a priori equations already hold. */
  private readonly embedded: ReadonlySet<Session>;

  /** `sessions` are all those that will be fitted or corrected, in order of time. */
  constructor(
    readonly sessions: readonly Session[],
    readonly settings: FitSettings,
  ) {
    const aPrioriBlocks = settings.aPriori?.parameters.blocks ?? [];
    this.parameters = new Parameters([...aPrioriBlocks, ...sessions.flatMap(({ parameters }) => parameters.blocks)]);
    this.fittable = sessions.filter(({ isFittable }) => isFittable);
    this.embedded = new Set(this.fittable.filter((session) => settings.aPriori?.holds(session)));
  }

  /** The fit that corrects a fold, or with WHOLE_FIT the fit to everything. */
  readonly without = memoized((fold: number): FoldFit => {
    const { aPriori, folds } = this.settings;
    const usable = this.fittable.filter(({ lunarDay }) => folds.uses(fold, lunarDay));
    const known = aPriori?.without(fold);
    // The user's copies of embedded sessions count for the biases, so that a corrected release of them is followed too.
    const biases = known && new RangeBiases(usable, known);
    if (!biases || biases.contradictAPriori()) return this.fit(fold, usable, null, null);
    const unknown = usable.filter((session) => !this.embedded.has(session));
    return this.fit(fold, unknown, known, fold === WHOLE_FIT ? null : biases);
  });

  private fit(
    fold: number,
    candidates: readonly Session[],
    aPriori: NormalEquations | null,
    biases: RangeBiases | null,
  ): FoldFit {
    const byStation = groupBy(candidates, ({ station }) => station);
    const sessions = candidates.filter(
      ({ station }) => fold === WHOLE_FIT || byStation.get(station)!.length >= MIN_SESSIONS,
    );
    const equations = new NormalEquations(this.parameters);
    for (const [other, sums] of this.sumsByFold())
      if (this.settings.folds.usesFold(fold, other)) equations.addAll(sums);
    // Those sums lack the embedded sessions, and hold those of stations that have too few.
    const kept = new Set(sessions);
    for (const session of candidates) {
      const missingWeight = Number(kept.has(session)) - Number(!this.embedded.has(session));
      if (missingWeight !== 0) this.add(equations, session, missingWeight);
    }

    if (aPriori) equations.add(aPriori, aPriori.parameters.columnsIn(this.parameters), 1);
    else if (this.settings.isAnnual)
      for (const i of this.parameters.trendColumns()) equations.matrix[rowStart(i) + i]! += HELD;
    return {
      equations,
      sessions,
      usesAPriori: aPriori !== null,
      biases,
      ...this.solveRobustly(equations, sessions, biases),
    };
  }

  private readonly sumsByFold = lazy((): Map<number, NormalEquations> => {
    const sums = new Map<number, NormalEquations>();
    for (const session of this.fittable.filter((each) => !this.embedded.has(each))) {
      const fold = this.settings.folds.foldOf(session.lunarDay);
      if (!sums.has(fold)) sums.set(fold, new NormalEquations(this.parameters));
      this.add(sums.get(fold)!, session, 1);
    }
    return sums;
  });

  /**
   * `equations` hold each session with a weight of one, and are changed: the range biases are taken out, and a session
   * that disagrees with the rest loses weight.
   */
  private solveRobustly(
    equations: NormalEquations,
    sessions: readonly Session[],
    biases: RangeBiases | null,
  ): ParameterValues {
    const entries = sessions.map((session) => ({ session, biasM: biases?.localBiasM(session) ?? 0, weight: 1 }));
    const subtractBias = (session: Session, biasM: number): void =>
      equations.addToRightSide(session.offsetSums().rightSide, session.columnsIn(this.parameters), -biasM);
    for (const { session, biasM } of entries) if (biasM !== 0) subtractBias(session, biasM);

    /** Whether any weight has changed. */
    const reweigh = (solution: ParameterValues, leastWeight: number): boolean => {
      let hasChanged = false;
      for (const entry of entries) {
        const { session, biasM, weight: before } = entry;
        const student = studentWeight(session.misfit(solution, biasM), session.used.length);
        const weight = student < leastWeight ? 0 : student;
        if (Math.max(weight, before) <= MIN_WEIGHT_CHANGE * Math.min(weight, before)) continue;
        this.add(equations, session, weight - before);
        subtractBias(session, (weight - before) * biasM);
        entry.weight = weight;
        hasChanged = true;
      }
      return hasChanged;
    };

    // Faults bend a plain fit, so the first weights come from the a priori solution if there is one. Either can make good
    // sessions look faulty, so none is left out yet.
    const start = biases && entries.length > 0 ? biases.solution() : null;
    const first = start ?? equations.solve();
    if (!reweigh(first, 0) && !start) return first;
    let solution = equations.solve();
    for (let round = 1; round < MAX_REWEIGHTINGS && reweigh(solution, MIN_WEIGHT); round++)
      solution = equations.solve();
    return solution;
  }

  private add(equations: NormalEquations, session: Session, weight: number): void {
    equations.add(session.normalSums(), session.columnsIn(this.parameters), weight);
  }
}

/** The offset and the rest are weighed apart, so that many good points cannot hide an offset. The smaller weight holds. */
function studentWeight({ offsetChiSquare, shapeChiSquare }: Misfit, points: number): number {
  const ofOffset = (STUDENT_DEGREES + 1) / (STUDENT_DEGREES + offsetChiSquare);
  const ofShape = (STUDENT_DEGREES + points - 1) / (STUDENT_DEGREES + shapeChiSquare);
  return Math.min(1, ofOffset, ofShape);
}
