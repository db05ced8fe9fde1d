/** The weights of a solution, and its screening of points. */
import { inverse, Matrix } from 'ml-matrix';
import { expect, test } from 'vitest';
import { LeastSquares } from '../../layers/science/common-view/least-squares.js';
import { orientation } from '../../layers/science/common-view/parameters.js';
import { analyze, crd, EVENING, every, MONTH_END, withEop } from '../support/science.js';

const evening = (options = {}) => ({
  grasse: crd('GRSM', every(15, 9, EVENING), options),
  wettzell: crd('WETL', every(20, 5, '2024-02-20T19:20Z'), { truth: options.truth }),
});

test('a 5 mas jump of the true pole is recovered, not screened out', () => {
  const truth = withEop((row) => ({ xpMas: row.xpMas + (row.mjd > 60_300 ? 5 : 0) }));
  const before = {
    a: crd('GRSM', every(20, 6, MONTH_END), { truth }),
    b: crd('MATM', every(30, 3, MONTH_END), { truth }),
  };
  const { solutions } = analyze({ ...before, ...evening({ truth }) }).solve('window');
  expect(new Set(solutions.map((solution) => solution.night)).size).toBe(2);
  for (const { epoch, xpMas, referenceXpMas, points } of solutions) {
    expect(xpMas - referenceXpMas).toBeCloseTo(epoch > '2024' ? 5 : 0, 1);
    expect(points.every((point) => point.used)).toBe(true);
  }
});

test('one bad point is screened out of a night, and the pole stays', () => {
  const [night] = analyze(evening({ errorsM: [0, 0, 0.25] })).solve('night').solutions;
  expect(night.points.filter((point) => !point.used)).toMatchObject([
    { epoch: '2024-02-20T19:30:00.0000000Z', station: 'GRSM' },
  ]);
  expect(Math.hypot(night.xpMas - night.referenceXpMas, night.ypMas - night.referenceYpMas)).toBeLessThan(0.01);
});

test('three points that disagree are not accepted', () => {
  const files = { a: crd('GRSM', every(5, 2, EVENING), { errorsM: [0.3] }), b: crd('WETL', ['2024-02-20T19:30Z']) };
  expect(analyze(files).solve('window').solutions[0]).toMatchObject({
    status: 'imprecise',
    reason: expect.stringContaining('disagree'),
  });
});

test('the fit equals generalised least squares with the whole covariance matrix', () => {
  const errorsM = [0.01, -0.02, 0.005, 0.015, -0.01];
  const equations = analyze({
    ...evening({ errorsM }),
    c: crd('GRSM', every(25, 3, '2024-02-20T19:07Z'), { reflector: 'luna21', errorsM }),
  }).usable();
  const shared = (a, b, name) => a.errors[name] * b.errors[name];
  const ofStation = (a, b) =>
    shared(a, b, 'stationM') +
    shared(a, b, 'troposphereM') +
    shared(a, b, 'driftM') * Math.exp(-Math.abs(a.timeS - b.timeS) / a.errors.driftTimeS);
  const covariance = new Matrix(
    equations.map((a) =>
      equations.map(
        (b) =>
          shared(a, b, 'commonM') +
          shared(a, b, 'rotationAngleMas') * a.dEraMPerMas * b.dEraMPerMas +
          (a === b ? shared(a, b, 'pointM') : 0) +
          (a.reflector === b.reflector ? shared(a, b, 'reflectorM') : 0) +
          (a.station === b.station ? ofStation(a, b) : 0),
      ),
    ),
  );
  const design = new Matrix(equations.map((each) => [each.dXpMPerMas, each.dYpMPerMas]));
  const weighted = design.transpose().mmul(inverse(covariance));
  const expected = inverse(weighted.mmul(design));
  const offsets = expected.mmul(weighted).mmul(Matrix.columnVector(equations.map((each) => each.residualM)));
  const fit = new LeastSquares(equations, null).fit(orientation(['xp', 'yp'], null));
  expect([...fit.values, ...[0, 1].flatMap((i) => [0, 1].map((j) => fit.covariance(i, j)))]).toEqual(
    [...offsets.to1DArray(), ...expected.to1DArray()].map((value) => expect.closeTo(value, 8)),
  );
});
