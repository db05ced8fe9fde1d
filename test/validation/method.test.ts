/** The manual's method, equation by equation, with dense matrices. It knows only what the command line prints. */
import { determinant, inverse, Matrix } from 'ml-matrix';
import { describe, expect, test } from 'vitest';
import { llrcvJson } from '../support/cli.js';
import { dataPath, hasData } from '../support/data.js';

const MAS_PER_UT1_S = 15_041.07;
const TURN_RAD_PER_DAY = 2 * Math.PI * 1.00273781;
const PARTIALS = ['dXpMPerMas', 'dYpMPerMas', 'dEraMPerMas'];
const total = (values) => values.reduce((a, b) => a + b, 0);

function covariance(a, b, { epoch, adjustment: { priors } }) {
  const [e, f] = [a.errors, b.errors];
  const [daysA, daysB] = [a, b].map((point) => (Date.parse(point.epoch) - Date.parse(epoch)) / 864e5);
  const drift = e.driftM * f.driftM * Math.exp((-Math.abs(daysA - daysB) * 86_400) / e.driftTimeS);
  const ofRanges =
    (a === b ? e.pointM ** 2 : 0) +
    (a.station === b.station ? drift + e.stationM * f.stationM + e.troposphereM * f.troposphereM : 0) +
    (a.reflector === b.reflector ? e.reflectorM * f.reflectorM : 0) +
    e.commonM * f.commonM +
    e.rotationAngleMas * a.dEraMPerMas * f.rotationAngleMas * b.dEraMPerMas +
    total(e.fitM.map((valueM, k) => valueM * f.fitM[k]));
  if (!priors) return ofRanges;

  const rates = [priors.xpMasPerDay, priors.ypMasPerDay, priors.ut1SPerDay * MAS_PER_UT1_S];
  const turned = ({ dXpMPerMas: x, dYpMPerMas: y }, days) => {
    const [cos, sin] = [Math.cos(TURN_RAD_PER_DAY * days), Math.sin(TURN_RAD_PER_DAY * days)];
    return [cos * x + sin * y, cos * y - sin * x];
  };
  const [g, h] = [turned(a, daysA), turned(b, daysB)];
  return (
    ofRanges +
    daysA * daysB * total(PARTIALS.map((name, q) => rates[q] ** 2 * a[name] * b[name])) +
    priors.celestialPoleMas ** 2 * (g[0] * h[0] + g[1] * h[1])
  );
}

function* hypotheses({ stations, estimate, adjustment: { priors } }) {
  const sigmasMas = priors ? [priors.xpMas, priors.ypMas, priors.ut1S * MAS_PER_UT1_S] : [0, 0, 0];
  const faults = stations.flatMap((station) => {
    const range = { sigma: 0.15, partial: (point) => +(point.station === station) };
    const time = { sigma: 0.0005, partial: (point) => -point.rangeRateMPerS * (point.station === station) };
    return [
      { kind: 'range bias', station, odds: 0.02, biases: [range] },
      { kind: 'time bias', station, odds: 0.01, biases: [time] },
      { kind: 'gross time bias', station, odds: 0.002, biases: [{ ...time, sigma: 0.0025 }] },
      { kind: 'range and time bias', station, odds: 0.0002, biases: [range, time] },
    ];
  });
  for (const { odds, biases, ...name } of [{ kind: 'no fault', station: null, odds: 1, biases: [] }, ...faults]) {
    for (const tableJump of [false, true]) {
      const angles = PARTIALS.map((field, q) => ({
        sigma: estimate === 'pole' && q < 2 ? Infinity : Math.hypot(sigmasMas[q], tableJump ? 15 : 0),
        partial: (point) => point[field],
      }));
      const parameters = [...angles.filter(({ sigma }) => sigma > 0), ...biases];
      yield { ...name, tableJump, odds: odds * (tableJump ? 0.001 : 1), parameters };
    }
  }
}

function rebuilt(solution) {
  const points = solution.points.filter(({ used }) => used);
  const W = inverse(new Matrix(points.map((a) => points.map((b) => covariance(a, b, solution)))));
  const r = Matrix.columnVector(points.map(({ residualM }) => residualM));
  const fits = [...hypotheses(solution)].map(({ parameters, odds, ...name }) => {
    const A = new Matrix(points.map((point) => parameters.map(({ partial }) => partial(point))));
    const P = Matrix.diag(parameters.map(({ sigma }) => sigma ** -2));
    const Q = inverse(Matrix.add(A.transpose().mmul(W).mmul(A), P));
    const p = Q.mmul(A.transpose()).mmul(W).mmul(r);
    const v = Matrix.sub(r, A.mmul(p));
    const chiSquare = v.dot(W.mmul(v)) + p.dot(P.mmul(p));
    const known = parameters.filter(({ sigma }) => sigma < Infinity);
    const detP = known.reduce((product, { sigma }) => product / sigma ** 2, 1);
    const s2 = Math.max(1, (12 + chiSquare) / (12 + points.length - (parameters.length - known.length)));
    return { name, chiSquare, s2, p, Q, weight: odds * Math.exp(-chiSquare / 2) * Math.sqrt(determinant(Q) * detP) };
  });
  const all = total(fits.map(({ weight }) => weight));
  const mean = (valueOf) => total(fits.map((fit) => (fit.weight / all) * valueOf(fit)));
  const offset = (i) => mean(({ p }) => p.get(i, 0));
  const spread = (i, j) => mean(({ p, Q, s2 }) => s2 * Q.get(i, j) + p.get(i, 0) * p.get(j, 0)) - offset(i) * offset(j);
  return { offset, spread, all, fits: fits.sort((a, b) => b.weight - a.weight) };
}

const EOP = ['--estimate', 'eop', '--eop', dataPath('eop/as-issued/finals2000A_2025-03-06.txt')];

describe.skipIf(!hasData)("the manual's equations give the night of 2025-03-07 within 0.005 mas", () => {
  test.each([
    ['sound.np2', 'pole'],
    ['late200us.np2', 'pole'],
    ['sound.np2', 'eop'],
    ['late200us.np2', 'eop'],
  ])('from %s, as %s', async (file, estimate) => {
    const options = ['--method', 'night', '--details', ...(estimate === 'eop' ? EOP : [])];
    const [night] = (await llrcvJson(['solve', dataPath('cases/clock', file), ...options])).solutions;
    const { offset, spread, all, fits } = rebuilt(night);
    expect(night).toMatchObject({
      xpMas: expect.closeTo(night.referenceXpMas + offset(0), 2),
      ypMas: expect.closeTo(night.referenceYpMas + offset(1), 2),
      sigmaXpMas: expect.closeTo(Math.sqrt(spread(0, 0)), 2),
      sigmaYpMas: expect.closeTo(Math.sqrt(spread(1, 1)), 2),
      correlation: expect.closeTo(spread(0, 1) / Math.sqrt(spread(0, 0) * spread(1, 1)), 3),
      adjustment: { chiSquare: expect.closeTo(fits[0].chiSquare, 1), varianceFactor: expect.closeTo(fits[0].s2, 3) },
    });
    expect(night.adjustment.hypotheses).toMatchObject(
      fits
        .filter(({ weight }) => weight / all >= 0.001)
        .map(({ name, weight }) => ({ ...name, probability: expect.closeTo(weight / all, 2) })),
    );
    if (estimate === 'eop')
      expect((night.ut1MinusUtcS - night.referenceUt1MinusUtcS) * MAS_PER_UT1_S).toBeCloseTo(offset(2), 2);
  });
});
