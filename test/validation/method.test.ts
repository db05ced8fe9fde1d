/** docs/method.md, equation by equation, with dense matrices. It uses none of llrcv's solver. */
import { inverse, Matrix } from 'ml-matrix';
import { describe, expect, test } from 'vitest';
import { dataFile, hasData } from '../support/data.js';
import { lengthened } from '../support/lifelike.js';
import { model, read } from '../support/science.js';
import { Analysis } from '../../layers/library.js';

function covariance(a, b) {
  const [e, f] = [a.errors, b.errors];
  const drift = e.driftM * f.driftM * Math.exp(-Math.abs(a.timeS - b.timeS) / e.driftTimeS);
  return (
    (a === b ? e.pointM ** 2 : 0) +
    (a.station === b.station ? drift + e.stationM * f.stationM + e.troposphereM * f.troposphereM : 0) +
    (a.reflector === b.reflector ? e.reflectorM * f.reflectorM : 0) +
    e.commonM * f.commonM +
    e.rotationAngleMas * a.dEraMPerMas * f.rotationAngleMas * b.dEraMPerMas +
    e.fitM.reduce((total, valueM, k) => total + valueM * f.fitM[k], 0)
  );
}

function poleFrom(points) {
  const W = inverse(new Matrix(points.map((a) => points.map((b) => covariance(a, b)))));
  const A = new Matrix(points.map(({ dXpMPerMas, dYpMPerMas }) => [dXpMPerMas, dYpMPerMas]));
  const r = Matrix.columnVector(points.map(({ residualM }) => residualM));
  const WA = W.mmul(A);
  const Q = inverse(A.transpose().mmul(WA));
  const p = Q.mmul(WA.transpose()).mmul(r);
  const v = Matrix.sub(r, A.mmul(p));
  const Wv = W.mmul(v);

  const R = Matrix.sub(W, WA.mmul(Q).mmul(WA.transpose()));
  const w = points.map((_, i) => Math.abs(Wv.get(i, 0)) / Math.sqrt(R.get(i, i)));
  if (Math.max(...w) > 4) return poleFrom(points.toSpliced(w.indexOf(Math.max(...w)), 1));

  const s2 = Math.max(1, (12 + v.dot(Wv)) / (12 + points.length - 2));
  const [sigmaXpMas, sigmaYpMas] = Q.diag().map((variance) => Math.sqrt(s2 * variance));
  return {
    offsetsMas: p.to1DArray(),
    sigmaXpMas,
    sigmaYpMas,
    correlation: (s2 * Q.get(0, 1)) / (sigmaXpMas * sigmaYpMas),
    used: points.length,
  };
}

describe.skipIf(!hasData)("the manual's equations", () => {
  test.each([0, 0.15])('give the night of 2025-03-07 within 0.005 mas, with %d m added to one point', (addedM) => {
    const { points } = read(dataFile('cases/clock/sound.np2'));
    const analysis = new Analysis(points.with(20, lengthened(points[20], addedM)), model);
    const [night] = analysis.solve('night').solutions;
    const { offsetsMas, used, ...errors } = poleFrom(analysis.usable());
    expect(night.points.filter((point) => point.used)).toHaveLength(used);
    expect(used < points.length).toBe(addedM > 0);
    expect(night).toMatchObject({
      xpMas: expect.closeTo(night.referenceXpMas + offsetsMas[0], 2),
      ypMas: expect.closeTo(night.referenceYpMas + offsetsMas[1], 2),
      sigmaXpMas: expect.closeTo(errors.sigmaXpMas, 3),
      sigmaYpMas: expect.closeTo(errors.sigmaYpMas, 3),
      correlation: expect.closeTo(errors.correlation, 3),
    });
  });
});
