import { describe, expect, test } from 'vitest';
import { simulate, spanBetween } from '../../layers/library.js';
import { DEFAULT_SETTINGS } from '../../layers/science/common-view/settings.js';
import { solveProblem } from '../../layers/science/common-view/solve.js';
import { modelRange } from '../../layers/science/range/range.js';
import { analyze, crd, EVENING, every, model, rms, setupAt, withEop } from '../support/science.js';

const simulated = (options) =>
  Object.fromEntries(
    simulate(model, { span: spanBetween('2020', '2020'), ...options }).map(({ name, text }) => [name, text]),
  );
const evening = (options = {}) => ({
  grasse: crd('GRSM', every(15, 9, EVENING), options),
  wettzell: crd('WETL', every(20, 5, '2024-02-20T19:20Z'), { truth: options.truth }),
});

describe.each(['pair', 'window', 'night'])('the %s method', (method) => {
  test('recovers the pole offset given to the simulator', () => {
    const { summary } = analyze(simulated({ noiseMm: 0, poleOffset: { xpMas: 5, ypMas: -3 } })).solve(method);
    expect(summary.accepted).toBeGreaterThan(10);
    // A pair takes the pole to move with the prediction between its two points, and so is a little off.
    const toleranceMas = method === 'pair' ? 0.3 : 0.01;
    expect(Math.abs(summary.meanXpMas - 5)).toBeLessThan(toleranceMas);
    expect(Math.abs(summary.meanYpMas + 3)).toBeLessThan(toleranceMas);
  });

  test('recovers UT1 with the pole held', () => {
    const truth = withEop((row) => ({ ut1MinusUtcS: row.ut1MinusUtcS + 3e-4 }));
    const { solutions, summary } = analyze(evening({ truth }), { estimate: 'ut1' }).solve(method);
    expect(Math.abs(summary.meanUt1Us - 300)).toBeLessThan(1);
    expect(solutions[0]).toMatchObject({ xpMas: null, sigmaUt1S: expect.any(Number) });
  });

  test("with a fixed calibration, gives a solution that does not depend on other days' files", () => {
    const others = {
      before: crd('GRSM', every(20, 6, '2024-02-19T19:00Z'), { simulated: false }),
      after: crd('WETL', every(20, 6, '2024-02-21T19:00Z'), { simulated: false }),
    };
    const real = {
      grasse: evening({ simulated: false }).grasse,
      wettzell: crd('WETL', [EVENING], { simulated: false }),
    };
    const solved = (files) => analyze(files, { calibration: 'embedded' }).solve(method).solutions;
    expect(solved(real).length).toBeGreaterThan(0);
    expect(solved({ ...real, ...others })).toEqual(expect.arrayContaining(solved(real)));
  });
});

test('with the Moon on the equator an event is unsolvable, and has no NaN', () => {
  // Bisects for the instant at which the two stations' partials are parallel.
  const determinant = (ms) => {
    const [a, b] = ['GRSM', 'WETL'].map((station) => modelRange(setupAt(new Date(ms).toISOString(), station), model));
    return a.dXpMPerMas * b.dYpMPerMas - a.dYpMPerMas * b.dXpMPerMas;
  };
  const hours = every(60, 24 * 300, '2024-01-01T00:00Z')
    .filter((hour) => modelRange(setupAt(hour), model).elevationDeg > 20)
    .map(Date.parse);
  const sinDeclination = (ms) => modelRange(setupAt(new Date(ms).toISOString()), model).geometry.sight[2];
  let low = hours.find(
    (ms) => Math.abs(sinDeclination(ms)) < 0.02 && determinant(ms) * determinant(ms + 3_600_000) < 0,
  );
  let high = low + 3_600_000;
  while (high - low > 1) {
    const middle = Math.round((low + high) / 2);
    [low, high] = determinant(middle) * determinant(low) > 0 ? [middle, high] : [low, middle];
  }
  const time = [new Date(low).toISOString()];
  const { solutions, summary } = analyze({ a: crd('GRSM', time), b: crd('WETL', time) }).solve('pair');
  expect(solutions).toMatchObject([
    {
      status: 'unsolvable',
      xpMas: null,
      sigmaXpMas: null,
      precisionMas: null,
      reason: expect.stringContaining('singular'),
    },
  ]);
  expect(summary).toMatchObject({ unsolvable: 1, accepted: 0, rmsXpMas: null });
});

test('a pair over the precision bound is imprecise, and left out of the statistics', () => {
  const { solutions, summary } = analyze(evening(), { maxPrecisionMas: 100 }).solve('pair');
  const accepted = solutions.filter((solution) => solution.precisionMas <= 100);
  expect([summary.accepted, summary.imprecise]).toEqual([accepted.length, solutions.length - accepted.length]);
  expect(summary.accepted * summary.imprecise).toBeGreaterThan(0);
  expect(summary.rmsXpMas).toBeCloseTo(rms(accepted.map((solution) => solution.xpMas - solution.referenceXpMas)), 3);
});

test('a predicted UT1 makes a solution provisional, and its sigma large', () => {
  const predicted = withEop(() => ({ series: 'finals2000A predicted', sigmaUt1S: 0.005 }));
  const [[final], [provisional]] = [model, predicted].map(
    (using) => analyze(evening(), {}, using).solve('window').solutions,
  );
  expect([final.provisional, provisional.provisional]).toEqual([false, true]);
  expect(Math.hypot(provisional.sigmaXpMas, provisional.sigmaYpMas)).toBeGreaterThan(
    3 * Math.hypot(final.sigmaXpMas, final.sigmaYpMas),
  );
});

test('a problem solves the same after a trip through JSON, as it makes between functions', () => {
  const analysis = analyze(evening({ errorsM: [0.01] }));
  const travelled = JSON.parse(JSON.stringify(analysis.problems('window')));
  const solved = () => travelled.map((problem) => solveProblem(problem, DEFAULT_SETTINGS));
  expect(solved()).toEqual(analysis.solve('window').solutions);
});

test.each([100, 2000, 20_000])(
  'a simulation of %i points has about 2 events per 100, high elevations and the noise asked for',
  (points) => {
    const analysis = analyze(simulated({ points, noiseMm: 20 }));
    const residuals = analysis.residuals();
    expect(residuals).toHaveLength(points);
    expect(residuals.every((point) => point.simulated && point.elevationDeg > 18)).toBe(true);
    expect(Math.abs(rms(residuals.map((point) => point.residualM)) / 0.02 - 1)).toBeLessThan(3 / Math.sqrt(2 * points));
    expect(Math.abs(analysis.problems('pair').length - 0.02 * points)).toBeLessThanOrEqual(Math.max(1, 0.002 * points));
  },
);
