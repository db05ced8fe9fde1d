/**
 * A pass's range bias and time bias. They come from the same average as the pole, with the roles changed: the biases are
 * free, the table is held, and each of the night's other stations may be at fault.
 */
import { Average } from '../common-view/average.js';
import { stationsOf, type Equation } from '../common-view/equation.js';
import { sharedErrors, tableErrorsOf, tableSigmaM } from '../common-view/error-model.js';
import { faultsAt, jointly } from '../common-view/hypotheses.js';
import { LeastSquares } from '../common-view/least-squares.js';
import { biasPartialsOf, free, orientation, type PartialDerivative } from '../common-view/parameters.js';
import { screen, type Screened } from '../common-view/screening.js';

export interface RangeBias {
  readonly valueM: number;
  readonly sigmaM: number;
}

interface TimeBias {
  readonly valueMs: number;
  readonly sigmaMs: number;
}

export interface PassBiases {
  /** That the station has a range bias or a time bias. */
  readonly faultProbability: number;
  readonly bias: RangeBias;
  readonly timeBias: TimeBias | null;
}

/** With fewer, two biases fit any points, and so explain nothing. */
const MIN_POINTS_TO_EXPLAIN_DISCORDANCE = 4;

/** A pass's own misfit must not excuse it, so it is judged by the errors that its station usually has. */
function withUsualErrors(equation: Equation): Equation {
  return { ...equation, errors: { ...equation.errors, ...equation.errors.usual, learnt: false } };
}

function rangesOf(own: readonly Equation[], others: readonly Equation[]): LeastSquares<Equation> {
  const all = [...own.map(withUsualErrors), ...others].sort((a, b) => a.timeS - b.timeS);
  return new LeastSquares(all, tableErrorsOf(all));
}

/** How far from the model a valid point may be, at one sigma. */
export function expectedSigmaM(equation: Equation): number {
  const usual = withUsualErrors(equation);
  const { pointM, driftM } = usual.errors;
  return Math.hypot(pointM, driftM, ...sharedErrors([usual], null).flat(), tableSigmaM(equation));
}

/** The `inliers` are those of `all` the pass's points that agree with each other. `others` are of other stations. */
export function biasesOfPass(
  all: readonly Equation[],
  inliers: readonly Equation[],
  others: readonly Equation[],
): PassBiases {
  const { station } = all[0]!;
  const elsewhere = faultsAt(stationsOf(others));
  const { range, time } = biasPartialsOf(station);
  const withFree = (ranges: LeastSquares<Equation>, ...biases: PartialDerivative[]): Screened<Equation> | null => {
    const parameters = [...biases.map((partial) => free(partial)), ...orientation([], ranges.table)];
    const average = Average.of(ranges, { hypotheses: elsewhere, parameters: () => parameters });
    return average && screen(average);
  };
  const ofInliers = rangesOf(inliers, others);
  const alone = withFree(ofInliers, range)!.average;

  // A wrong clock makes points depart from the rest, so the time bias is first sought in all of them.
  const hasDiscordant = all.length > inliers.length && all.length >= MIN_POINTS_TO_EXPLAIN_DISCORDANCE;
  const ofAll = hasDiscordant ? withFree(rangesOf(all, others), time, range) : null;
  const both = (ofAll && !ofAll.inconsistent ? ofAll : withFree(ofInliers, time, range))?.average;

  // These were screened with the biases free, so a fault of any size is still in them.
  const { ranges } = both ?? alone;
  const hypotheses = jointly(faultsAt([station]), elsewhere);
  const average = Average.of(ranges, { hypotheses, parameters: () => orientation([], ranges.table) })!;
  return {
    faultProbability: average.faultProbability(station),
    bias: { valueM: alone.value(0), sigmaM: alone.sigma(0) },
    timeBias: both ? { valueMs: both.value(0), sigmaMs: both.sigma(0) } : null,
  };
}

/** One station's range bias minus another's, with both free. It lacks the errors that they share. */
export function differenceOf(first: readonly Equation[], second: readonly Equation[]): RangeBias {
  const ranges = rangesOf([...first, ...second], []);
  const biases = [first, second].map((own) => free(biasPartialsOf(own[0]!.station).range));
  const fit = ranges.fit([...biases, ...orientation([], ranges.table)])!;
  return {
    valueM: fit.values[0]! - fit.values[1]!,
    sigmaM: Math.sqrt(fit.covariance(0, 0) + fit.covariance(1, 1) - 2 * fit.covariance(0, 1)),
  };
}
