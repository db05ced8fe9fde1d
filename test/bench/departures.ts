/** What becomes of real ranges: with nothing added, with a fault at one station, and with a jump of the pole. */
import { Analysis } from '../../layers/library.js';
import { DEFAULT_SETTINGS } from '../../layers/science/common-view/settings.js';
import { solveProblem } from '../../layers/science/common-view/solve.js';
import { median } from '../../layers/science/core/collections.js';
import { hasData } from '../support/data.js';
import { asIssued, nightsOf, statisticsOf, trialsOf, withBorrowedErrors } from '../support/faults-under-predictions.js';
import {
  commonNights,
  FAULTS,
  isWarned,
  RANGE_FAULTS,
  sigmasOff,
  stationNamedBy,
  TIME_FAULTS,
  withEachFault,
} from '../support/injection.js';
import { SETS } from '../support/night-statistics.js';
import { model, realPoints, rms } from '../support/science.js';
import { report } from './support.js';

const METHODS = ['night', 'window'];
const count = (items, test) => items.filter(test).length;

function reportUnaltered(analysis) {
  for (const method of METHODS) {
    const { solutions, summary } = analysis.solve(method);
    const warned = count(solutions, isWarned);
    const figure = `${warned} of ${solutions.length} warned, ${summary.unconfirmedDepartures} unconfirmed, ${summary.confirmedDepartures} confirmed`;
    report(
      `Unaltered: ${method}`,
      figure,
      '10% and none confirmed',
      warned <= solutions.length / 10 && summary.confirmedDepartures === 0,
    );
  }
  const { passes } = analysis.passes();
  report('Unaltered: passes', `${count(passes, ({ status }) => status === 'suspect')} of ${passes.length} suspect`);
}

function reportFaults(nights) {
  const trials = nights.flatMap((night) =>
    [...withEachFault(night)].map(({ station, solutions }) => ({ station, solutions })),
  );
  for (const method of METHODS) {
    const all = trials.flatMap(({ station, solutions }) =>
      solutions.filter((each) => each.method === method).map((each) => ({ ...each, faulty: station })),
    );
    const named = all.filter(stationNamedBy);
    const accepted = all.filter(({ status }) => status === 'accepted');
    const farOff = accepted.filter((each) => sigmasOff(each) > 4);
    const [silent, confirmed] = [
      count(farOff, (each) => !isWarned(each)),
      count(all, (each) => each.departure === 'confirmed'),
    ];
    report(`Faults on ${nights.length} nights: ${method}`, `${all.length} solutions`);
    report(
      '  the faulty station is identified, or the other one',
      `${count(named, (each) => stationNamedBy(each) === each.faulty)}, ${count(named, (each) => stationNamedBy(each) !== each.faulty)}`,
    );
    const errorMas = rms(accepted.map((s) => Math.hypot(s.xpMas - s.referenceXpMas, s.ypMas - s.referenceYpMas)));
    const sigmaMas = rms(accepted.map((s) => Math.hypot(s.sigmaXpMas, s.sigmaYpMas)));
    report(
      '  accepted',
      `${accepted.length}, with an RMS error of ${errorMas.toFixed(1)} and sigma of ${sigmaMas.toFixed(1)} mas`,
    );
    report(
      '  accepted and over 4σ off',
      `${farOff.length}, of which ${silent} in silence`,
      'none in silence',
      silent === 0,
    );
    report('  confirmed', `${confirmed}`, 'none', confirmed === 0);
  }
}

function reportUnderPredictions(nights) {
  const [two, one] = [true, false].map((wanted) => nights.filter(({ stations }) => stations.size > 1 === wanted));
  const ofTwo = [
    '80% accepted, 0.7, 5% over 4σ',
    (s) =>
      s.accepted >= 0.8 * s.trials &&
      s.rmsMas <= 0.7 * s.predictionMas &&
      s.farOff <= 0.05 * s.accepted &&
      s.confirmed === 0,
  ];
  for (const [label, cases, faults, target, isMet] of [
    ['two stations, as issued', asIssued(two), FAULTS, ...ofTwo],
    ["two stations, with other weeks' errors", withBorrowedErrors(two), FAULTS, ...ofTwo],
    ['one station, a range bias', asIssued(one), RANGE_FAULTS, 'no worse', (s) => s.rmsMas <= s.predictionMas],
    ['one station, a time bias', asIssued(one), TIME_FAULTS],
  ]) {
    const s = statisticsOf(trialsOf(cases, faults));
    const errors = `${s.rmsMas.toFixed(2)} mas against the prediction's ${s.predictionMas.toFixed(2)}`;
    const figure = `${s.accepted} of ${s.trials} accepted, ${errors}, ${s.farOff} over 4σ, ${s.silent} in silence, ${s.confirmed} confirmed`;
    report(`eop under predictions: ${label}`, figure, target, isMet?.(s));
  }
}

/** The smallest jump that is confirmed in both directions, or Infinity if the gate drops the points before that. */
function smallestConfirmedMas(problem, partial) {
  const isConfirmed = (jumpMas) => {
    const equations = problem.equations
      .map((each) => ({ ...each, residualM: each.residualM + jumpMas * each[partial] }))
      .filter(({ residualM }) => Math.abs(residualM) <= DEFAULT_SETTINGS.maxResidualM);
    return equations.length > 0 && solveProblem({ ...problem, equations }, DEFAULT_SETTINGS).departure === 'confirmed';
  };
  for (let jumpMas = 0.5; jumpMas < 200; jumpMas *= 1.02)
    if (isConfirmed(jumpMas) && isConfirmed(-jumpMas)) return jumpMas;
  return Infinity;
}

function reportJumps(analysis) {
  const inCommonView = new Set(analysis.problems('window').map(({ equations }) => equations[0].lunarDay));
  const problems = analysis
    .problems('night')
    .filter(
      ({ equations }) =>
        inCommonView.has(equations[0].lunarDay) && equations.some(({ station }) => station !== equations[0].station),
    );
  for (const [name, partial] of [
    ['xp', 'dXpMPerMas'],
    ['yp', 'dYpMPerMas'],
  ]) {
    const sizesMas = problems.map((problem) => smallestConfirmedMas(problem, partial));
    const finite = sizesMas.filter(Number.isFinite);
    const range = `${Math.min(...finite).toFixed(1)} to ${Math.max(...finite).toFixed(1)}`;
    report(
      `Smallest confirmed jump of ${name} (mas), ${problems.length} common-view nights`,
      `median ${median(sizesMas).toFixed(1)}; ${range}, and none on ${sizesMas.length - finite.length}`,
    );
  }
}

export function departures() {
  if (!hasData) return console.log('No validation data: set LLRCV_TEST_DATA.');
  const points = realPoints(...SETS);
  const analysis = new Analysis(points, model);
  reportUnaltered(analysis);
  reportFaults(commonNights(points));
  reportUnderPredictions(nightsOf(points));
  reportJumps(analysis);
}
