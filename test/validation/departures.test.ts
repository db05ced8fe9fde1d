/** Known faults and jumps in real ranges, with default options. */
import { beforeAll, describe, expect, test } from 'vitest';
import { Analysis } from '../../layers/library.js';
import { dataFile, hasData } from '../support/data.js';
import { asIssued, nightsOf, statisticsOf, trialsOf } from '../support/faults-under-predictions.js';
import { commonNights, delayed, FAULTS, isWarned, RANGE_FAULTS, sigmasOff, withJump } from '../support/injection.js';
import { SETS } from '../support/night-statistics.js';
import { analyze, model, realPoints } from '../support/science.js';

describe.skipIf(!hasData)('on real ranges', () => {
  let points, nights;
  beforeAll(() => {
    points = realPoints(...SETS);
    nights = commonNights(points);
  });

  test.each(['night', 'window'])(
    'unaltered, no %s is confirmed, and nine in ten have no warning of a station',
    (method) => {
      const { solutions, summary } = new Analysis(points, model).solve(method);
      expect(summary.confirmedDepartures).toBe(0);
      expect(solutions.filter(isWarned).length / solutions.length).toBeLessThanOrEqual(0.1);
    },
  );

  test.each([2, -2])('the sigmas cover a clock that is %i ms off, far beyond its usual prior', (ms) => {
    const { stations } = nights.find(({ night }) => night === '2015-05-09');
    const faulty = [...stations.get('GRSM').map((point) => delayed(point, ms / 1000)), ...stations.get('MATM')];
    const [night] = new Analysis(faulty, model).solve('night').solutions;
    expect(night.adjustment.hypotheses).toContainEqual(
      expect.objectContaining({ station: 'GRSM', kind: 'gross time bias' }),
    );
    expect(sigmasOff(night)).toBeLessThan(4);
  });

  test.each([
    [['GRSM', 'WETL'], 'confirmed', 'ok'],
    [['GRSM'], 'unconfirmed', 'suspect'],
  ])(
    'a jump of 10 mas in xp that %j saw on 2025-03-07 comes out within 0.1 mas, and is %s',
    (names, departure, status) => {
      const { span, stations } = nights.find(({ night }) => night === '2025-03-07');
      const own = names.flatMap((name) => stations.get(name));
      const ofNight = new Set([...stations.values()].flat());
      const others = points.filter((point) => !ofNight.has(point));
      const [before, after] = [own, withJump(own, 10)].map(
        (each) => new Analysis([...others, ...each], model, { span }),
      );
      const [[{ xpMas }], [jumped]] = [before, after].map((analysis) => analysis.solve('night').solutions);
      expect(Math.abs(jumped.xpMas - xpMas - 10)).toBeLessThan(0.1);
      expect(jumped).toMatchObject({ status: 'accepted', departure, stations: names });
      expect(after.passes().passes.map((pass) => pass.status)).toEqual(names.map(() => status));
    },
  );
});

describe.skipIf(!hasData)("with Grasse's clock late on 2025-03-07", () => {
  const analysisOf = (name) => analyze({ [name]: dataFile('cases/clock', name) });

  test.each([
    ['late1ms.np2', 0.001],
    ['late200us.np2', 0.0002],
  ])('%s gives no wrong pole in silence, keeps the good points, and names the clock', (name, lateS) => {
    const analysis = analysisOf(name);
    const [night] = analysis.solve('night').solutions;
    expect(night.status !== 'accepted' || sigmasOff(night) < 3).toBe(true);
    expect(night.points.filter(({ station, used }) => station === 'WETL' && used)).toHaveLength(34);
    expect(night.warnings).toContainEqual(expect.stringMatching(/GRSM.*clock error/));
    const [grasse, wettzell] = ['GRSM', 'WETL'].map((each) =>
      analysis.passes().passes.find(({ station }) => station === each),
    );
    expect([grasse.status, wettzell.status]).toEqual(['suspect', 'ok']);
    expect(Math.abs(grasse.timeBiasS - lateS)).toBeLessThan(3 * grasse.sigmaTimeBiasS);
  });
});

describe.skipIf(!hasData)('eop under the predictions as issued', () => {
  let two, one;
  beforeAll(() => {
    const cases = asIssued(nightsOf(realPoints('edc', 'edc-late')));
    [two, one] = [2, 1].map((count) => cases.filter(({ stations }) => stations.size === count));
  });

  test("is no worse than the prediction on 2025-03-07 with Wettzell's clock 0.2 ms late, and names that clock", () => {
    const night = two.findLast(({ final }) => final.night === '2025-03-07');
    const trial = trialsOf([night], [{ apply: (point) => delayed(point, 0.0002) }]).find(
      ({ faulty }) => faulty === 'WETL',
    );
    expect(trial.solution).toMatchObject({ status: 'accepted', checkedBySecondStation: true });
    expect(trial.errorMas).toBeLessThan(trial.predictionMas);
    expect(trial.sigmasOff).toBeLessThan(3);
    expect(trial.solution.adjustment.hypotheses[0]).toMatchObject({
      kind: 'time bias',
      station: 'WETL',
      timeBiasS: expect.closeTo(0.0002, 4),
    });
    expect(trial.solution.warnings[0]).toMatch(/^WETL .*time bias.*probability/);
  });

  test('stays well inside the error of the prediction with a fault at one of two stations', () => {
    const s = statisticsOf(trialsOf(two, FAULTS));
    expect(s.accepted / s.trials).toBeGreaterThanOrEqual(0.8);
    expect(s.rmsMas / s.predictionMas).toBeLessThanOrEqual(0.7);
    expect(s.farOff / s.accepted).toBeLessThanOrEqual(0.05);
    expect(s.confirmed).toBe(0);
  });

  test('is no worse than the prediction with a range bias at the only station', () => {
    const trials = trialsOf(one, RANGE_FAULTS);
    const s = statisticsOf(trials);
    expect(s.rmsMas).toBeLessThanOrEqual(s.predictionMas);
    expect(trials.filter(({ solution }) => solution?.checkedBySecondStation)).toEqual([]);
  });
});
