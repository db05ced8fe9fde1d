/** What the station tests find in real ranges: with nothing added, with a fault at one station, and with a jump of the pole. */
import { Analysis, kindOfWarning } from '../../layers/library.js';
import { DEFAULT_SETTINGS } from '../../layers/science/common-view/settings.js';
import { solveProblem } from '../../layers/science/common-view/solve.js';
import { median } from '../../layers/science/core/collections.js';
import { hasData } from '../support/data.js';
import { commonNights, isWarned, sigmasOff, withEachFault } from '../support/injection.js';
import { SETS } from '../support/night-statistics.js';
import { model, realPoints } from '../support/science.js';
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
    const faultOf = ({ warnings }) => warnings.find((warning) => kindOfWarning(warning) === 'station fault');
    const named = all.filter((each) => faultOf(each)?.includes('against the other'));
    const farOff = all.filter((each) => each.status === 'accepted' && sigmasOff(each) > 4);
    const [silent, confirmed] = [
      count(farOff, (each) => !isWarned(each)),
      count(all, (each) => each.departure === 'confirmed'),
    ];
    report(`Faults on ${nights.length} nights: ${method}`, `${all.length} solutions`);
    report(
      '  the faulty station is identified, or the other one',
      `${count(named, (each) => faultOf(each).startsWith(each.faulty))}, ${count(named, (each) => !faultOf(each).startsWith(each.faulty))}`,
    );
    report('  the stations disagree, so it is imprecise', `${count(all, faultOf) - named.length}`);
    report(
      '  accepted and over 4σ off',
      `${farOff.length}, of which ${silent} in silence`,
      'none in silence',
      silent === 0,
    );
    report('  confirmed', `${confirmed}`, 'none', confirmed === 0);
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
  reportJumps(analysis);
}
