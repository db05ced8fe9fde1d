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
/** A session of this weight has an offset of 4σ, and is left out. */
const MIN_WEIGHT = (STUDENT_DEGREES + 1) / (STUDENT_DEGREES + 4 ** 2);
/** A weight that changes by less than this factor is not worth another solution. */
const MIN_WEIGHT_CHANGE = 1.5;
/** A fault that the first solution absorbed by three quarters is left out after three. */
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
    if (!biases || biases.contradictAPriori()) return this.reweighted(this.plainFit(fold, usable, null));
    const unknown = usable.filter((session) => !this.embedded.has(session));
    return this.reweighted({ ...this.plainFit(fold, unknown, known), biases: fold === WHOLE_FIT ? null : biases });
  });

  /** Each session has a weight of one. */
  private plainFit(fold: number, candidates: readonly Session[], aPriori: NormalEquations | null): FoldFit {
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
    return { equations, sessions, usesAPriori: aPriori !== null, biases: null, ...equations.solve() };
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

  /** Takes the range biases out. Then a session that disagrees with the rest loses weight. The equations are changed. */
  private reweighted(plain: FoldFit): FoldFit {
    const { equations, sessions, biases } = plain;
    const entries = sessions.map((session) => ({ session, biasM: biases?.biasOf(session).valueM ?? 0, weight: 1 }));
    const subtractBias = (session: Session, biasM: number): void =>
      equations.addToRightSide(session.offsetSums().rightSide, session.columnsIn(this.parameters), -biasM);
    for (const { session, biasM } of entries) if (biasM !== 0) subtractBias(session, biasM);

    let solution: ParameterValues = { ...plain, values: plain.factor.solve(equations.rightSide.slice()) };
    for (let round = 0; round < MAX_REWEIGHTINGS; round++) {
      let hasChanged = false;
      for (const entry of entries) {
        const { session, biasM, weight: before } = entry;
        const misfit = session.misfit(solution, biasM);
        const student = studentWeight(misfit, session.used.length);
        // A fault bends the first solution, so that good sessions look faulty too. None is left out for that.
        const weight = round > 0 && student < MIN_WEIGHT ? 0 : student;
        if (Math.max(weight, before) <= MIN_WEIGHT_CHANGE * Math.min(weight, before)) continue;
        this.add(equations, session, weight - before);
        subtractBias(session, (weight - before) * biasM);
        entry.weight = weight;
        hasChanged = true;
      }
      if (!hasChanged) break;
      solution = equations.solve();
    }
    return { ...plain, ...solution };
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
