/** Measures one station's pass against the model, and says what is wrong with it. */
import type { Equation } from '../common-view/equation.js';
import { SUSPECTED } from '../common-view/hypotheses.js';
import { median, sum } from '../core/collections.js';
import { counted, GROSS_ERROR_M, length, rounded, signedLength, signedMs } from '../core/phrases.js';
import { biasesOfPass, expectedSigmaM, type PassBiases } from './biases.js';

/** Beyond both of these, a point is discordant: an outlier within its pass, whether or not the gate drops it. */
const DISCORDANCE = { sigmas: 4, leastM: 0.1 };
/** A fault is described by its more significant bias, and by the other one too if that is over this. */
const SIGNIFICANT_SIGMAS = 3;
/** A scatter is suspect beyond this many times the expected error of a point. */
const SCATTER = { sigmas: 3, leastM: 0.05 };

/** A pass's points, parted into those that agree with each other and the rest. */
export interface Measured extends PassBiases {
  readonly all: readonly Equation[];
  readonly inliers: readonly Equation[];
  readonly discordant: readonly Equation[];
  readonly scatterM: number | null;
}

export function isNear(equation: Equation, centreM: number): boolean {
  const offM = Math.abs(equation.residualM - centreM);
  return offM <= DISCORDANCE.leastM || offM <= DISCORDANCE.sigmas * expectedSigmaM(equation);
}

/**
 * The inliers gather about the middle point, wherever that is, so a bias of any size comes out whole. But if that is far
 * from the model while other points are not, those are the inliers, however few.
 */
export function measure(all: readonly Equation[], others: readonly Equation[]): Measured {
  const middle = all.toSorted((a, b) => a.residualM - b.residualM)[all.length >> 1]!;
  const isSplit = !isNear(middle, 0) && all.some((each) => isNear(each, 0) && !isNear(each, middle.residualM));
  const isInlier = (equation: Equation): boolean => isNear(equation, isSplit ? 0 : middle.residualM);
  const inliers = all.filter(isInlier);
  const discordant = all.filter((equation) => !isInlier(equation));
  return { all, inliers, discordant, ...biasesOfPass(all, inliers, others), scatterM: scatterOf(inliers) };
}

function scatterOf(points: readonly Equation[]): number | null {
  if (points.length < 2) return null;
  const meanM = sum(points, (equation) => equation.residualM) / points.length;
  return Math.sqrt(sum(points, (each) => (each.residualM - meanM) ** 2) / (points.length - 1));
}

/** Which biases describe the pass's fault, if one is suspected. */
export function biasesFound({ bias, timeBias, faultProbability }: PassBiases): { range: boolean; time: boolean } {
  if (faultProbability <= SUSPECTED) return { range: false, time: false };
  const rangeSigmas = Math.abs(bias.valueM) / bias.sigmaM;
  const timeSigmas = timeBias ? Math.abs(timeBias.valueMs) / timeBias.sigmaMs : 0;
  return {
    range: rangeSigmas >= Math.min(timeSigmas, SIGNIFICANT_SIGMAS),
    time: timeSigmas > Math.min(rangeSigmas, SIGNIFICANT_SIGMAS),
  };
}

function isScattered({ inliers, scatterM }: Measured): boolean {
  if (scatterM === null || scatterM <= SCATTER.leastM) return false;
  const expectedM = Math.sqrt(sum(inliers, (each) => expectedSigmaM(each) ** 2) / inliers.length);
  return scatterM > SCATTER.sigmas * expectedM;
}

/** In words. A pass with none is ok. */
export function faultsOf(pass: Measured): string[] {
  const { bias, timeBias, discordant, scatterM } = pass;
  const found = biasesFound(pass);
  const ofClock =
    timeBias && found.time
      ? [
          `the time bias (clock error) is ${signedMs(timeBias.valueMs)}, where ±${rounded(timeBias.sigmaMs)} ms is expected`,
        ]
      : [];
  // A wrong date puts the points kilometres apart, and no range bias describes that.
  if (Math.abs(bias.valueM) >= GROSS_ERROR_M && discordant.length >= pass.inliers.length)
    return [`the ${counted(pass.all.length, 'point')} are off by ${offsetsInWords(pass.all)}`, ...ofClock];
  return [
    ...(found.range ? [`the bias is ${signedLength(bias.valueM)}, where ±${length(bias.sigmaM)} is expected`] : []),
    ...ofClock,
    ...(discordant.length > 0 ? [discordantInWords(pass)] : []),
    ...(isScattered(pass) ? [`the points scatter by ${length(scatterM!)}`] : []),
  ];
}

function offsetsInWords(points: readonly Equation[]): string {
  const offsetsM = points.map((equation) => equation.residualM).sort((a, b) => a - b);
  const lowM = offsetsM[0]!;
  const highM = offsetsM.at(-1)!;
  return highM - lowM < 0.02 * Math.abs(lowM) || points.length === 1
    ? signedLength(median(offsetsM))
    : `${signedLength(lowM)} to ${signedLength(highM)}`;
}

function discordantInWords({ all, discordant }: Measured): string {
  const reflectors = new Set(discordant.map((equation) => equation.reflector));
  const target = reflectors.size === 1 ? `, on ${discordant[0]!.reflector},` : '';
  const verb = discordant.length === 1 ? 'is' : 'are';
  return `${discordant.length} of ${counted(all.length, 'point')}${target} ${verb} off by ${offsetsInWords(discordant)}`;
}
