/** Solves one problem, by any method, and says whether the result is to be believed. */
import { distinctSorted, round } from '../core/collections.js';
import { meanPole, type Pole } from '../earth/mean-pole.js';
import { ERA_MAS_PER_UT1_S } from '../earth/rotation.js';
import { UNKNOWN_SIGMA_M } from '../range/observations.js';
import { formatDate, formatEpoch, fractionalMjd } from '../time/epoch.js';
import { transitMjd } from '../visibility/lunar-pass.js';
import { basicsOf, type Equation } from './equation.js';
import { conditionNumber, fitRobustly, type Fit } from './least-squares.js';
import type { Problem } from './problem.js';
import type { Settings } from './settings.js';
import type { Solution } from './solution.js';

const UNKNOWN = {
  xpMas: null,
  ypMas: null,
  sigmaXpMas: null,
  sigmaYpMas: null,
  correlation: null,
  correlationXpUt1: null,
  correlationYpUt1: null,
  precisionMas: null,
  ut1MinusUtcS: null,
  sigmaUt1S: null,
};
type Result = Pick<Solution, keyof typeof UNKNOWN | 'status' | 'reason'>;

const SINGULAR: Result = {
  status: 'unsolvable',
  reason: 'the geometry is singular: these ranges cannot see the rotation sought',
  ...UNKNOWN,
};

export function solveProblem(problem: Problem, settings: Omit<Settings, 'method'>): Solution {
  const { id, method, event, equations, eop, provenance } = problem;
  const predicted = meanPole(fractionalMjd(problem.epoch));
  const isPapers = method === 'pair' && settings.estimate === 'pole';
  const fit = fitRobustly(isPapers ? equations.map(atPrediction) : equations, settings.estimate);
  const used = new Set(fit && !isPapers ? fit.used : equations);

  let result = SINGULAR;
  if (fit && isPapers) result = pairResult(fit, predicted, settings.maxPrecisionMas);
  else if (fit)
    result = {
      ...judged(fit, settings.maxSigmaMas),
      ...(settings.estimate === 'pole' ? poleFrom(fit, eop) : ut1From(fit, eop)),
    };
  return {
    id,
    method,
    estimate: settings.estimate,
    epoch: formatEpoch(problem.epoch, 3),
    night: formatDate(transitMjd(equations[0]!.pass, 0)),
    stations: distinctSorted([...used].map((equation) => equation.station)),
    reflectors: distinctSorted([...used].map((equation) => equation.reflector)),
    event,
    ...result,
    predictedXpMas: round(predicted.xpMas, 4),
    predictedYpMas: round(predicted.ypMas, 4),
    referenceXpMas: round(eop.xpMas, 4),
    referenceYpMas: round(eop.ypMas, 4),
    referenceUt1MinusUtcS: round(eop.ut1MinusUtcS, 8),
    departure: null,
    provisional: equations.some((equation) => equation.eop.provisional),
    simulated: equations[0]!.simulated,
    warnings: distinctSorted([...used].flatMap(({ caveat, warning }) => [caveat ?? [], warning ?? []].flat())),
    points: equations.map((equation) => ({ ...basicsOf(equation), used: used.has(equation) })),
    provenance,
  };
}

/** The paper's q: the residual with the pole at the prediction. The range is linear in the pole to a few micrometres. */
function atPrediction(equation: Equation): Equation {
  const { xpMas, ypMas } = meanPole(fractionalMjd(equation.transmit));
  const { residualM, dXpMPerMas, dYpMPerMas, eop } = equation;
  return { ...equation, residualM: residualM + dXpMPerMas * (eop.xpMas - xpMas) + dYpMPerMas * (eop.ypMas - ypMas) };
}

/** With two points the fit is the paper's M p = q, whatever the weights. Its bound is ‖δq‖ cond₂(M) ‖p‖ / ‖q‖. */
function pairResult(fit: Fit, predicted: Pole, maxPrecisionMas: number): Result {
  const deltaQM = Math.hypot(...fit.used.map((equation) => equation.rmsM ?? UNKNOWN_SIGMA_M));
  const qM = Math.hypot(...fit.used.map((equation) => equation.residualM));
  const precisionMas = qM === 0 ? 0 : (deltaQM * conditionNumber(fit.used) * Math.hypot(...fit.offsetsMas)) / qM;
  const reason = precisionMas > maxPrecisionMas ? `the precision bound is over ${maxPrecisionMas} mas` : null;
  return {
    status: reason ? 'imprecise' : 'accepted',
    reason,
    ...poleFrom(fit, predicted),
    precisionMas: round(precisionMas, 4),
  };
}

function judged({ covarianceMas2, inconsistent }: Fit, maxSigmaMas: number): Pick<Result, 'status' | 'reason'> {
  const sigmaMas = Math.sqrt(covarianceMas2.reduce((total, row, i) => total + row[i]!, 0));
  if (inconsistent)
    return { status: 'imprecise', reason: 'the points disagree, and too few are left to tell which is wrong' };
  if (sigmaMas > maxSigmaMas) return { status: 'imprecise', reason: `the sigma is over ${maxSigmaMas} mas` };
  return { status: 'accepted', reason: null };
}

function poleFrom({ offsetsMas, covarianceMas2 }: Fit, origin: Pole): Omit<Result, 'status' | 'reason'> {
  const sigmaXpMas = Math.sqrt(covarianceMas2[0]![0]!);
  const sigmaYpMas = Math.sqrt(covarianceMas2[1]![1]!);
  return {
    ...UNKNOWN,
    xpMas: round(origin.xpMas + offsetsMas[0]!, 4),
    ypMas: round(origin.ypMas + offsetsMas[1]!, 4),
    sigmaXpMas: round(sigmaXpMas, 4),
    sigmaYpMas: round(sigmaYpMas, 4),
    correlation: round(covarianceMas2[0]![1]! / (sigmaXpMas * sigmaYpMas), 6),
  };
}

function ut1From(
  { offsetsMas, covarianceMas2 }: Fit,
  origin: { ut1MinusUtcS: number },
): Omit<Result, 'status' | 'reason'> {
  return {
    ...UNKNOWN,
    ut1MinusUtcS: round(origin.ut1MinusUtcS + offsetsMas[0]! / ERA_MAS_PER_UT1_S, 8),
    sigmaUt1S: round(Math.sqrt(covarianceMas2[0]![0]!) / ERA_MAS_PER_UT1_S, 8),
  };
}
