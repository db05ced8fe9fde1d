/** From normal points to residuals, solutions and calibrations. The command line and the workflow both come here. */
import type { Point } from '../assessment/point.js';
import { summarizeResiduals, type ResidualSummary } from '../assessment/residual-summary.js';
import { summarize, type Summary } from '../assessment/summary.js';
import { tallyByGroup } from '../assessment/tally.js';
import { AdaptiveCalibration, type FitMemory } from '../calibration/adaptive.js';
import type { FitRecord } from '../calibration/fit-record.js';
import { calibrationInputSpan } from '../calibration/folds.js';
import { WholeInputCalibration } from '../calibration/whole-input.js';
import { equationOf, type Equation } from '../common-view/equation.js';
import { tableSigmaM } from '../common-view/error-model.js';
import { ESTIMATORS } from '../common-view/parameters.js';
import { commonViewsOf, findProblems, type Problem } from '../common-view/problem.js';
import { DEFAULT_SETTINGS, REACH_DAYS, type Settings } from '../common-view/settings.js';
import type { Method, Solution } from '../common-view/solution.js';
import { solveProblem } from '../common-view/solve.js';
import { Diagnostics, InputError } from '../core/diagnostics.js';
import { lazy } from '../core/lazy.js';
import type { Calibration } from '../model/calibration.js';
import type { Model } from '../model/model.js';
import { hasRealPass, PassJudge } from '../passes/judge.js';
import type { Pass } from '../passes/pass.js';
import type { NormalPoint } from '../range/normal-point.js';
import { identify, observe, type IdentifiedPoint, type Observation } from '../range/observations.js';
import { ALL_TIME, contains, widen, within, type Span } from '../time/span.js';
import {
  correctorOf,
  defaultCalibration,
  fitsOf,
  type CalibrationChoice,
  type CalibrationInput,
} from './calibration-choice.js';
import { onlyProvisional, warnOfCoverage, warnOfDoubts, warnOfOldEop, warnOfStations } from './doubts.js';
import { outlierSummary, warnOfOutliers, withNightsJudged } from './many-outliers.js';
import { pointOf } from './point-record.js';

export interface AnalysisOptions extends Partial<Omit<Settings, 'method'>> {
  /** Results are for this span. Points outside it still count towards the calibration and the solutions inside. */
  readonly span?: Span;
  /** `model` is the model's calibration file, or else the embedded one. The default is that file, or else `adaptive`. */
  readonly calibration?: CalibrationChoice;
  /** Gives each point of a solution its range rate and its error components. */
  readonly details?: boolean;
  /** For a caller that analyses one model's ranges a span at a time. */
  readonly fitMemory?: FitMemory;
}

export interface InputSummary extends ResidualSummary {
  /** Points that were read more than once, and are counted once. */
  readonly repeats: number;
  /** Points that the catalogue's data handling leaves out. They are not among `points`. */
  readonly excluded?: number;
  /** Where many points are outliers, with the likely cause. */
  readonly warnings: readonly string[];
}

/** The gate widens by this many sigmas of a provisional table, or it would keep only the points that suit the table. */
const GATE_TABLE_SIGMAS = 3;

/** The points that the results for a span depend on lie in this one. */
function inputSpan(span: Span, calibration: CalibrationChoice): Span {
  if (calibration === 'cross-validated') return ALL_TIME;
  return widen(calibration === 'adaptive' ? calibrationInputSpan(span) : span, REACH_DAYS);
}

/**
 * normal points → identified points → observations → equations → problems → solutions.
 * Each stage is computed when it is first needed. Faults in the points go to `diagnostics`.
 */
export class Analysis {
  readonly settings: Omit<Settings, 'method'>;
  private readonly span: Span;
  private readonly choice: CalibrationChoice;
  /** All that a calibration may be fitted to, and those that a solution in the span may draw on. */
  private readonly identifiedPoints: readonly IdentifiedPoint[];
  private readonly nearPoints: readonly IdentifiedPoint[];
  private readonly repeats: number;
  private readonly excluded: number;

  constructor(
    points: readonly NormalPoint[],
    private readonly model: Model,
    private readonly options: AnalysisOptions = {},
    readonly diagnostics = new Diagnostics(),
  ) {
    const given = Object.entries(options).filter(([name, value]) => name in DEFAULT_SETTINGS && value !== undefined);
    this.settings = { ...DEFAULT_SETTINGS, ...Object.fromEntries(given) };
    this.span = options.span ?? ALL_TIME;
    this.choice = options.calibration ?? defaultCalibration(model);
    diagnostics.include(model.messages ?? []);
    const kept = inputSpan(this.span, this.choice);
    ({
      identifiedPoints: this.identifiedPoints,
      repeats: this.repeats,
      excluded: this.excluded,
    } = identify(points, model, kept, this.span, diagnostics));
    const near = widen(this.span, REACH_DAYS);
    this.nearPoints = within(near, this.identifiedPoints);
  }

  private readonly wholeInput = lazy(() => {
    const identifiedPoints = this.choice === 'cross-validated' ? this.identifiedPoints : this.nearPoints;
    return new WholeInputCalibration(identifiedPoints, this.model, this.settings.maxResidualM);
  });

  private readonly adaptive = lazy(() => {
    // A tight gate is meant for calibrated residuals, and would leave no raw ones to fit.
    const gateM = Math.max(this.settings.maxResidualM, DEFAULT_SETTINGS.maxResidualM);
    const real = this.identifiedPoints.filter(({ point }) => !point.simulated);
    return new AdaptiveCalibration(real, this.model, gateM, this.options.fitMemory);
  });

  private readonly calibrated = lazy((): readonly Equation[] => {
    const { nearPoints: identifiedPoints, diagnostics, isOutlier } = this;
    const correct = correctorOf(this.choice, this.calibrationInput(), diagnostics);
    const all = Array.from(this.observe(identifiedPoints, diagnostics), (each) => equationOf(each, correct(each)));
    const equations = withNightsJudged(all, isOutlier);
    const inSpan = within(this.span, equations);
    warnOfOutliers(inSpan, isOutlier, diagnostics);
    warnOfDoubts(inSpan, this.settings.estimate, diagnostics);
    warnOfOldEop(inSpan, diagnostics);
    warnOfCoverage(this.gated(inSpan), diagnostics);
    return equations;
  });

  private readonly commonViews = lazy(() => commonViewsOf(this.usable(), this.model, this.settings));

  private readonly judge = lazy(() => new PassJudge(this.equations(), this.isOutlier, this.model.catalog));

  /** Of all points in or near the span, outliers too, in order of time. */
  equations(): readonly Equation[] {
    return this.calibrated();
  }

  /** The points that pass the gate, in order of time. */
  usable(): Equation[] {
    return this.gated(this.equations());
  }

  problems(method: Method, diagnostics = this.diagnostics, estimate = this.settings.estimate): Problem[] {
    const { withPriors } = ESTIMATORS[estimate];
    if (withPriors && method === 'pair')
      throw new InputError('bad-option', `the estimate ${estimate} is for the methods window and night, not for pair`);
    const all = findProblems(
      this.commonViews(),
      this.model,
      { ...this.settings, method, estimate },
      this.span,
      diagnostics,
    );
    const problems = withPriors ? onlyProvisional(all, diagnostics) : all;
    return problems.map((problem) => ({ ...problem, suspectPasses: this.judge().suspectsAmong(problem.equations) }));
  }

  solve(method: Method = DEFAULT_SETTINGS.method): { solutions: Solution[]; summary: Summary } {
    const solutions = this.problems(method).map((problem) =>
      solveProblem(problem, this.settings, this.options.details),
    );
    warnOfStations(solutions, this.diagnostics);
    const simulated = hasRealPass(this.equations(), this.span) ? false : undefined;
    return { solutions, summary: summarize(method, tallyByGroup(solutions), simulated) };
  }

  /** An equation does not keep the terms of its range, which few callers want, so they are modelled again. */
  residuals(): Point[] {
    const equations = this.equations();
    const points = Array.from(this.observe(this.nearPoints), (observation, i) =>
      contains(this.span, observation.identified.transmit)
        ? pointOf(observation, equations[i]!, this.isOutlier(equations[i]!))
        : null,
    );
    return points.filter((point) => point !== null);
  }

  inputSummary(): InputSummary {
    const inSpan = within(this.span, this.equations());
    return {
      ...summarizeResiduals(inSpan, this.isOutlier),
      repeats: this.repeats,
      excluded: this.excluded,
      warnings: outlierSummary(inSpan, this.isOutlier),
    };
  }

  /** One for each station and pass of the Moon. */
  passes(): { passes: Pass[] } {
    return { passes: this.judge().passes(this.span) };
  }

  /** A calibration fitted to all the points. */
  calibrate(): Calibration {
    return this.wholeInput().calibration();
  }

  /** The fits that the results name: with the adaptive calibration, one for each year. */
  fits(): FitRecord[] {
    return fitsOf(this.choice, this.equations(), this.calibrationInput());
  }

  private calibrationInput(): CalibrationInput {
    return {
      identifiedPoints: this.nearPoints,
      model: this.model,
      wholeInput: this.wholeInput,
      adaptive: this.adaptive,
    };
  }

  private observe(
    identifiedPoints: readonly IdentifiedPoint[],
    diagnostics = new Diagnostics(),
  ): Generator<Observation> {
    return observe(identifiedPoints, this.model, this.span, diagnostics);
  }

  private gated(equations: readonly Equation[]): Equation[] {
    return equations.filter((equation) => !this.isOutlier(equation));
  }

  private readonly isOutlier = (equation: Equation): boolean => {
    const excessM = Math.abs(equation.residualM) - this.settings.maxResidualM;
    return equation.elevationDeg < 0 || (excessM > 0 && excessM > GATE_TABLE_SIGMAS * tableSigmaM(equation));
  };
}
