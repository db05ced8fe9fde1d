/** Robust least squares for the calibration's terms, once without each fold. Every calibration is fitted here. */
import { groupBy } from '../core/collections.js';
import { lazy, memoized } from '../core/lazy.js';
import { rowStart } from '../core/symmetric.js';
import { WHOLE_FIT, type Folds } from './folds.js';
import { NormalEquations, type ParameterValues } from './normal-equations.js';
import { Parameters } from './parameters.js';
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
}

/** It takes two sessions of a station to outvote a faulty one. */
export const MIN_SESSIONS = 3;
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

export function parametersOf(sessions: readonly Session[], aPriori: APrioriEquations | null): Parameters {
  return new Parameters([...(aPriori ? [aPriori] : []), ...sessions].flatMap(({ parameters }) => parameters.blocks));
}

/** An excursion has already been outvoted. It counts among its station's sessions, and has no weight. */
const isOrdinary = ({ placement }: Session): boolean => !placement.isExcursion;

export class CalibrationFit {
  private readonly parameters: Parameters;
  /** Those that the a priori equations do not already hold. A copy with a bias counts, since it shows the bias's size. */
  private readonly fittable: readonly Session[];

  /** `sessions` are all those that will be fitted or corrected, in order of time. */
  constructor(
    readonly sessions: readonly Session[],
    readonly settings: FitSettings,
  ) {
    this.parameters = parametersOf(sessions, settings.aPriori);
    this.fittable = sessions.filter(
      (each) => each.isFittable && (each.placement.segment || !settings.aPriori?.holds(each)),
    );
  }

  /** The fit that corrects a fold, or with WHOLE_FIT the fit to everything. */
  readonly without = memoized((fold: number): FoldFit => {
    const { aPriori, folds, isAnnual } = this.settings;
    const voters = this.fittable.filter(({ lunarDay }) => folds.uses(fold, lunarDay));
    const byStation = groupBy(voters, ({ station }) => station);
    const candidates = voters.filter(isOrdinary);
    const isKept = ({ station }: Session): boolean =>
      fold === WHOLE_FIT || byStation.get(station)!.length >= MIN_SESSIONS;
    const equations = new NormalEquations(this.parameters);
    for (const [other, sums] of this.sumsByFold()) if (folds.usesFold(fold, other)) equations.addAll(sums);
    for (const session of candidates) if (!isKept(session)) this.add(equations, session, -1);

    if (aPriori) equations.add(aPriori.without(fold), aPriori.parameters.columnsIn(this.parameters), 1);
    else if (isAnnual) for (const i of this.parameters.trendColumns()) equations.matrix[rowStart(i) + i]! += HELD;
    const kept = candidates.filter(isKept);
    const sessions = kept.filter((session) => !session.placement.segment || !aPriori?.holds(session));
    return { equations, sessions, usesAPriori: aPriori !== null, ...this.solveRobustly(equations, kept) };
  });

  private readonly sumsByFold = lazy((): Map<number, NormalEquations> => {
    const sums = new Map<number, NormalEquations>();
    for (const session of this.fittable.filter(isOrdinary)) {
      const fold = this.settings.folds.foldOf(session.lunarDay);
      if (!sums.has(fold)) sums.set(fold, new NormalEquations(this.parameters));
      this.add(sums.get(fold)!, session, 1);
    }
    return sums;
  });

  /** `equations` hold each session with a weight of one, and are changed: one that disagrees with the rest loses weight. */
  private solveRobustly(equations: NormalEquations, sessions: readonly Session[]): ParameterValues {
    const weights = sessions.map(() => 1);
    for (let round = 0; ; round++) {
      const solution = equations.solve();
      if (round === MAX_REWEIGHTINGS) return solution;
      let hasChanged = false;
      for (const [i, session] of sessions.entries()) {
        const before = weights[i]!;
        const student = studentWeight(session.misfit(solution), session.used.length);
        // Faults bend the first solution, which can make good sessions look faulty, so none is left out yet.
        const weight = round > 0 && student < MIN_WEIGHT ? 0 : student;
        if (Math.max(weight, before) <= MIN_WEIGHT_CHANGE * Math.min(weight, before)) continue;
        this.add(equations, session, weight - before);
        weights[i] = weight;
        hasChanged = true;
      }
      if (!hasChanged) return solution;
    }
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
