/** A pass's range bias and time bias: parameters of the same solver as the pole, with the Earth's orientation held. */
import type { Equation } from '../common-view/equation.js';
import { sharedErrors, tableErrorsOf, tableSigmaM } from '../common-view/error-model.js';
import { LeastSquares, type Fit } from '../common-view/least-squares.js';
import { biasesOf, free, orientation, type Parameter } from '../common-view/parameters.js';
import { screen, type Screened } from '../common-view/screening.js';

export interface RangeBias {
  readonly valueM: number;
  readonly sigmaM: number;
}

export interface TimeBias {
  readonly valueMs: number;
  readonly sigmaMs: number;
}

/** With fewer, two biases fit any points, and so explain nothing. */
const MIN_POINTS_TO_EXPLAIN_DISCORDANCE = 4;

/** A pass's own misfit must not excuse it, so it is judged by the errors that its station usually has. */
function withUsualErrors(equation: Equation): Equation {
  const { errors } = equation;
  return errors.usual ? { ...equation, errors: { ...errors, ...errors.usual } } : equation;
}

function rangesOf(equations: readonly Equation[]): LeastSquares<Equation> {
  return new LeastSquares(equations.map(withUsualErrors), tableErrorsOf(equations));
}

/** The biases come first in the fit. They have no bounds here, so a bias of any size comes out whole. */
function fitBiases(ranges: LeastSquares<Equation>, biases: readonly Parameter[]): Fit<Equation> | null {
  return ranges.fit([...biases.map(({ partial }) => free(partial)), ...orientation([], ranges.table)]);
}

/** How far from the model a valid point may be, at one sigma. */
export function expectedSigmaM(equation: Equation): number {
  const usual = withUsualErrors(equation);
  const { pointM, driftM } = usual.errors;
  return Math.hypot(pointM, driftM, ...sharedErrors([usual], null).flat(), tableSigmaM(equation));
}

/** Both lists are of one station's pass, in order of time. The `inliers` are the points that agree with each other. */
export function biasesOfPass(
  all: readonly Equation[],
  inliers: readonly Equation[],
): { bias: RangeBias; timeBias: TimeBias | null } {
  const { range, time } = biasesOf(all[0]!.station);
  const ofInliers = rangesOf(inliers);
  const alone = screen(fitBiases(ofInliers, [range])!).fit;

  // A wrong clock makes points depart from the rest, so the time bias is first sought in all of them.
  const withTime = (ranges: LeastSquares<Equation>): Screened<Equation> | null => {
    const fit = ranges.equations.length > 1 ? fitBiases(ranges, [time, range]) : null;
    return fit && screen(fit);
  };
  const hasDiscordant = all.length > inliers.length && all.length >= MIN_POINTS_TO_EXPLAIN_DISCORDANCE;
  const ofAll = hasDiscordant ? withTime(rangesOf(all)) : null;
  const both = (ofAll && !ofAll.inconsistent ? ofAll : withTime(ofInliers))?.fit;
  return {
    bias: { valueM: alone.values[0]!, sigmaM: Math.sqrt(alone.covariance(0, 0) / alone.varianceFactor) },
    timeBias: both ? { valueMs: both.values[0]!, sigmaMs: both.sigma(0) } : null,
  };
}

/** The sigma of the difference of two stations' range biases, which is free of the errors that they share. */
export function sigmaOfDifferenceM(first: readonly Equation[], second: readonly Equation[]): number {
  const both = [...first, ...second].sort((a, b) => a.timeS - b.timeS);
  const fit = fitBiases(rangesOf(both), [biasesOf(first[0]!.station).range, biasesOf(second[0]!.station).range])!;
  return Math.sqrt((fit.covariance(0, 0) + fit.covariance(1, 1) - 2 * fit.covariance(0, 1)) / fit.varianceFactor);
}
