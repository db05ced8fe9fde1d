/** Solves one problem, by any method, and says whether the result is to be believed. */
import { distinctSorted, round, sum } from '../core/collections.js';
import { SECONDS_PER_DAY } from '../core/constants.js';
import { meanPole, type Pole } from '../earth/mean-pole.js';
import { ERA_MAS_PER_UT1_S } from '../earth/rotation.js';
import { UNKNOWN_SIGMA_M } from '../range/observations.js';
import { formatDate, formatEpoch, fractionalMjd } from '../time/epoch.js';
import { nightOf } from '../visibility/lunar-day.js';
import { adjust, withoutFaults } from './adjustment.js';
import { appliedBiasesOf } from './applied-biases.js';
import { adjustmentRecordOf, detailsOf, hypothesisRecordOf } from './adjustment-record.js';
import type { Average } from './average.js';
import { basicsOf, stationsOf, type Equation } from './equation.js';
import { tableErrorsOf, type TableErrors } from './error-model.js';
import { CERTAIN, SUSPECTED } from './hypotheses.js';
import { conditionNumber, LeastSquares } from './least-squares.js';
import { nightNormalsOf } from './night-normals.js';
import { ANGLE_PARTIALS, ESTIMATORS, type Angle } from './parameters.js';
import type { Problem, SuspectPass } from './problem.js';
import { screen, type Screened } from './screening.js';
import type { Settings } from './settings.js';
import { isCheckedBySecondStation, type Solution, type SolutionPoint } from './solution.js';
import { faultWarning, unconfirmedWarning, type Suspect } from './warnings.js';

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
type Values = Pick<Solution, keyof typeof UNKNOWN>;
type Limits = Omit<Settings, 'method'>;

interface Result extends Partial<Pick<Solution, 'departure' | 'faultProbability' | 'adjustment' | 'warnings'>> {
  readonly values: Values;
  /** Why it is imprecise, if it is. */
  readonly reason: string | null;
  readonly used: readonly Equation[];
}

const SINGULAR = 'the geometry is singular: these ranges cannot see the rotation sought';

export function solveProblem(problem: Problem, settings: Limits, withDetails = false): Solution {
  const { id, method, event, equations, eop, provenance, suspectPasses = [] } = problem;
  const predicted = meanPole(fractionalMjd(problem.epoch));
  const result = resultOf(problem, settings);
  const used = result?.used ?? equations;
  const isUsed = new Set(used);
  const stations = stationsOf(used);
  const status = !result ? 'unsolvable' : result.reason ? 'imprecise' : 'accepted';
  const usesPass = ({ station, lunarDay }: SuspectPass): boolean =>
    used.some((equation) => equation.station === station && equation.lunarDay === lunarDay);
  return {
    id,
    method,
    estimate: settings.estimate,
    epoch: formatEpoch(problem.epoch, 3),
    night: nightOf(equations[0]!.lunarDay),
    stations,
    reflectors: distinctSorted(used.map((equation) => equation.reflector)),
    event,
    status,
    reason: result ? result.reason : SINGULAR,
    ...(result?.values ?? UNKNOWN),
    predictedXpMas: round(predicted.xpMas, 4),
    predictedYpMas: round(predicted.ypMas, 4),
    referenceXpMas: round(eop.xpMas, 4),
    referenceYpMas: round(eop.ypMas, 4),
    referenceUt1MinusUtcS: round(eop.ut1MinusUtcS, 8),
    departure: result?.departure ?? null,
    checkedBySecondStation: isCheckedBySecondStation({ stations, status }),
    faultProbability: result?.faultProbability ?? null,
    adjustment: result?.adjustment ?? null,
    provisional: equations.some((equation) => equation.eop.provisional),
    ...eopAgeOf(problem),
    simulated: equations[0]!.simulated,
    warnings: [
      ...(result?.warnings ?? []),
      ...suspectPasses.filter(usesPass).map(({ warning }) => warning),
      ...distinctSorted(used.flatMap(({ caveat, warning }) => [caveat ?? [], warning ?? []].flat())),
    ],
    appliedBiases: appliedBiasesOf(used),
    points: equations.map((equation) => {
      const point = pointOf(equation, isUsed.has(equation));
      return withDetails ? { ...point, ...detailsOf(equation) } : point;
    }),
    provenance,
  };
}

/** Of the oldest issue that any point rests on. */
function eopAgeOf({ equations, epoch }: Problem): Pick<Solution, 'eopLastObservedDay' | 'eopAgeDays'> {
  const mjd = equations.reduce((first, { eop }) => Math.min(first, eop.lastObservedMjd ?? Infinity), Infinity);
  if (mjd === Infinity) return { eopLastObservedDay: null, eopAgeDays: null };
  return { eopLastObservedDay: formatDate(mjd), eopAgeDays: round(fractionalMjd(epoch) - mjd, 3) };
}

/** The windows of a night share most of their points, and writing out a point costs more than fitting it. */
const usedPoints = new WeakMap<Equation, SolutionPoint>();

function pointOf(equation: Equation, used: boolean): SolutionPoint {
  let point = usedPoints.get(equation);
  if (!point) usedPoints.set(equation, (point = Object.assign(basicsOf(equation), { used: true })));
  return used ? point : { ...point, used };
}

/** Null if the geometry is singular. */
function resultOf(problem: Problem, settings: Limits): Result | null {
  const { method, equations, epoch } = problem;
  const { transmit, timeS } = equations[0]!;
  const table = tableErrorsOf(equations, timeS + (fractionalMjd(epoch) - fractionalMjd(transmit)) * SECONDS_PER_DAY);
  if (method !== 'pair') return adjustedResult(problem, table, settings);
  if (settings.estimate === 'pole') return papersResult(problem, table, settings.maxPrecisionMas);

  // Two points are too few to show a fault.
  const fit = withoutFaults(ESTIMATORS[settings.estimate].angles, new LeastSquares(equations, table));
  return fit && screenedResult(screen(fit), problem, settings);
}

function adjustedResult(problem: Problem, table: TableErrors | null, settings: Limits): Result | null {
  const adjustment = adjust(problem.equations, settings.estimate, table);
  if (!adjustment) return null;
  const { average, departure, couldExplain, confirmableMas } = adjustment;
  const faultProbability = average.faultProbability();
  return {
    ...screenedResult(adjustment, problem, settings),
    departure,
    faultProbability: round(faultProbability, 4),
    adjustment: {
      ...adjustmentRecordOf(average),
      ...(problem.method === 'night' && {
        confirmableXpMas: confirmableMas('xp', settings.maxResidualM),
        confirmableYpMas: confirmableMas('yp', settings.maxResidualM),
      }),
      ...(table &&
        problem.method === 'night' &&
        settings.estimate === 'eop' && {
          normalEquations: nightNormalsOf(average.used, table, average.best.fit.varianceFactor),
        }),
    },
    warnings: [
      ...(faultProbability > SUSPECTED ? [faultWarning(suspectsOf(average))] : []),
      ...(departure === 'unconfirmed' ? [unconfirmedWarning(couldExplain)] : []),
    ],
  };
}

function suspectsOf(average: Average<Equation>): Suspect[] {
  return stationsOf(average.used)
    .map((station) => ({
      fault: hypothesisRecordOf(average.explanations.find(({ hypothesis }) => hypothesis.station === station)!),
      probability: average.faultProbability(station),
    }))
    .filter(({ probability }) => probability > 1 - CERTAIN)
    .sort((a, b) => b.probability - a.probability);
}

function screenedResult(
  { average: fit, inconsistent }: Screened<Equation>,
  { eop }: Problem,
  settings: Limits,
): Result {
  const { angles } = ESTIMATORS[settings.estimate];
  const sigmaMas = Math.sqrt(sum([...angles.keys()], (i) => fit.covariance(i, i)));
  let reason: string | null = null;
  if (inconsistent) reason = 'the points disagree, and too few are left to tell which is wrong';
  else if (sigmaMas > settings.maxSigmaMas) reason = `the sigma is over ${settings.maxSigmaMas} mas`;
  return { values: valuesOf(fit, angles, eop), reason, used: fit.used };
}

/** With two points the fit is the paper's M p = q, whatever the weights. Its bound is ‖δq‖ cond₂(M) ‖p‖ / ‖q‖. */
function papersResult({ equations, epoch, eop }: Problem, table: TableErrors | null, maxMas: number): Result | null {
  const { angles } = ESTIMATORS.pole;
  const fit = withoutFaults(angles, new LeastSquares(equations.map(atMeanPole), table));
  if (!fit) return null;
  const deltaQM = Math.hypot(...equations.map((equation) => equation.rmsM ?? UNKNOWN_SIGMA_M));
  const qM = Math.hypot(...fit.used.map((equation) => equation.residualM));
  const pMas = Math.hypot(fit.value(0), fit.value(1));
  const condition = conditionNumber(equations.map(ANGLE_PARTIALS.xp), equations.map(ANGLE_PARTIALS.yp));
  const precisionMas = qM === 0 ? 0 : (deltaQM * condition * pMas) / qM;
  return {
    values: {
      ...valuesOf(fit, angles, { ...eop, ...meanPole(fractionalMjd(epoch)) }),
      precisionMas: round(precisionMas, 4),
    },
    reason: precisionMas > maxMas ? `the precision bound is over ${maxMas} mas` : null,
    used: equations,
  };
}

/** The paper's q: the residual with the pole at the mean pole. The range is linear in the pole to a few micrometres. */
function atMeanPole(equation: Equation): Equation {
  const { xpMas, ypMas } = meanPole(fractionalMjd(equation.transmit));
  const { residualM, dXpMPerMas, dYpMPerMas, eop } = equation;
  return { ...equation, residualM: residualM + dXpMPerMas * (eop.xpMas - xpMas) + dYpMPerMas * (eop.ypMas - ypMas) };
}

/** `angles` are the fit's first parameters, and are offsets from `origin`. */
function valuesOf(fit: Average<Equation>, angles: readonly Angle[], origin: Pole & { ut1MinusUtcS: number }): Values {
  const xp = angles.indexOf('xp');
  const yp = angles.indexOf('yp');
  const era = angles.indexOf('era');
  const correlation = (i: number, j: number): number | null =>
    i < 0 || j < 0 ? null : round(fit.covariance(i, j) / (fit.sigma(i) * fit.sigma(j)), 6);
  return {
    xpMas: xp < 0 ? null : round(origin.xpMas + fit.value(xp), 4),
    ypMas: yp < 0 ? null : round(origin.ypMas + fit.value(yp), 4),
    sigmaXpMas: xp < 0 ? null : round(fit.sigma(xp), 4),
    sigmaYpMas: yp < 0 ? null : round(fit.sigma(yp), 4),
    correlation: correlation(xp, yp),
    correlationXpUt1: correlation(xp, era),
    correlationYpUt1: correlation(yp, era),
    precisionMas: null,
    ut1MinusUtcS: era < 0 ? null : round(origin.ut1MinusUtcS + fit.value(era) / ERA_MAS_PER_UT1_S, 8),
    sigmaUt1S: era < 0 ? null : round(fit.sigma(era) / ERA_MAS_PER_UT1_S, 8),
  };
}
