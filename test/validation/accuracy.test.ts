/** On real ranges, each judged by a calibration that did not see it. docs/reference/accuracy.md has the figures. */
import { beforeAll, describe, expect, test } from 'vitest';
import { Analysis } from '../../layers/library.js';
import { hasData } from '../support/data.js';
import { model, realPoints, rms, withEop } from '../support/science.js';

describe.skipIf(!hasData)('cross-validated', () => {
  let points, analysis;
  beforeAll(() => {
    points = realPoints('edc', 'apollo');
    analysis = new Analysis(points, model, { calibration: 'cross-validated' });
  });

  test.each([
    ['APOL', 25],
    ['GRSM', 18],
    ['WETL', 22],
    ['MATM', 38],
  ])('the residuals of %s are at most %i mm RMS', (station, limitMm) => {
    const kept = analysis
      .residuals()
      .filter((point) => point.station === station && point.reflector !== 'nglr1' && !point.outlier);
    expect(1000 * rms(kept.map((point) => point.residualM))).toBeLessThanOrEqual(limitMm);
  });

  test.each([
    ['window', 135, 1.9],
    ['night', 45, 3.1],
  ])('%s accepts at least %i solutions, within %f mas of C04, with true error bars', (method, accepted, limitMas) => {
    const { summary } = analysis.solve(method);
    expect(summary.accepted).toBeGreaterThanOrEqual(accepted);
    expect(Math.hypot(summary.rmsXpMas, summary.rmsYpMas)).toBeLessThanOrEqual(limitMas);
    for (const ratio of [summary.errorOverSigmaXp, summary.errorOverSigmaYp])
      expect(Math.abs(ratio - 1)).toBeLessThanOrEqual(0.5);
  });

  test('UT1 from whole nights has true error bars too', () => {
    const { summary } = new Analysis(points, model, { calibration: 'cross-validated', estimate: 'ut1' }).solve('night');
    expect(Math.abs(summary.errorOverSigmaUt1 - 1)).toBeLessThanOrEqual(0.5);
  });

  test.each(['adaptive', 'cross-validated', 'model'])(
    'a reference pole that is 5 mas off moves the windows by under 0.2 mas (calibration: %s)',
    (calibration) => {
      const shifted = withEop((row) => ({ xpMas: row.xpMas + 5, ypMas: row.ypMas - 5 }));
      const [before, after] = [model, shifted].map(
        (using) => new Analysis(points, using, { calibration }).solve('window').solutions,
      );
      expect(after.map(({ id }) => id)).toEqual(before.map(({ id }) => id));
      expect(after[0].referenceXpMas - before[0].referenceXpMas).toBeCloseTo(5, 3);
      expect(
        rms(before.map(({ xpMas, ypMas }, i) => Math.hypot(xpMas - after[i].xpMas, ypMas - after[i].ypMas))),
      ).toBeLessThan(0.2);
    },
  );
});
