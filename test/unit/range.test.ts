import { expect, test } from 'vitest';
import { ERA_MAS_PER_UT1_S } from '../../layers/science/earth/rotation.js';
import { modelRange } from '../../layers/science/range/range.js';
import { analyze, crd, EVENING, every, model, setupAt, withEop } from '../support/science.js';

const STEP_MAS = 300;
const STEP_S = 0.02;
const steps = {
  dXpMPerMas: [STEP_MAS, (sign) => withEop((row) => ({ xpMas: row.xpMas + sign * STEP_MAS }))],
  dYpMPerMas: [STEP_MAS, (sign) => withEop((row) => ({ ypMas: row.ypMas + sign * STEP_MAS }))],
  dEraMPerMas: [
    STEP_S * ERA_MAS_PER_UT1_S,
    (sign) => withEop((row) => ({ ut1MinusUtcS: row.ut1MinusUtcS + sign * STEP_S })),
  ],
};

test.each(Object.keys(steps))('%s agrees with finite differences', (partial) => {
  const [stepMas, moved] = steps[partial];
  const [ahead, behind] = [moved(1), moved(-1)];
  for (const setup of [
    setupAt(EVENING),
    setupAt('2023-11-01T03:00Z', 'MATM', 'luna17'),
    setupAt('2024-02-21T07:00Z', 'APOL', 'apollo11'),
  ]) {
    const numericMPerMas = (modelRange(setup, ahead).geometricM - modelRange(setup, behind).geometricM) / (2 * stepMas);
    // The pole tide follows the pole too, by up to 0.033 mm per mas, and is held in the partials.
    expect(Math.abs(modelRange(setup, model)[partial] - numericMPerMas)).toBeLessThan(
      partial === 'dEraMPerMas' ? 1e-6 : 3.5e-5,
    );
  }
});

test('the range is smooth across midnight and across a leap second', () => {
  for (const [mjd, dayS] of [
    [60_248, 86_400],
    [57_753, 86_401],
  ]) {
    const rangeM = (seconds) => modelRange(setupAt(model.leapSeconds.normalize({ mjd, seconds })), model).geometricM;
    const [a, b, c, d] = [-1.5, -0.5, 0.5, 1.5].map((offsetS) => rangeM(dayS + offsetS));
    expect(Math.abs(d - 3 * c + 3 * b - a)).toBeLessThan(1e-4);
  }
});

test("a point's residual does not depend on the other points", () => {
  const own = crd('GRSM', [EVENING], { simulated: false });
  const [alone] = analyze({ own }).residuals();
  expect(analyze({ own, other: crd('WETL', every(7, 9, '2024-02-20T18:30Z')) }).residuals()).toContainEqual(alone);
});

test('one point gives the same residual with each epoch event', () => {
  const file = crd('GRSM', ['2023-10-31T23:59:59Z'], { errorsM: [0.02] });
  const [, seconds, flightS] = /^11 (\S+) (\S+)/m.exec(file);
  for (const [event, share] of [
    [2, 0],
    [1, 0.5],
    [0, 1],
  ]) {
    const rewritten = file.replace(
      /^11 .* std 2/m,
      `11 ${((+seconds + share * flightS) % 86_400).toFixed(12)} ${flightS} std ${event}`,
    );
    const [point] = analyze({ rewritten }).residuals();
    expect(point.epoch).toBe('2023-10-31T23:59:59.0000000Z');
    expect(Math.abs(point.residualM - 0.02)).toBeLessThan(1e-4);
  }
});

test('refraction that the station has applied is not applied again', () => {
  const file = crd('GRSM', [EVENING]);
  const [plain] = analyze({ file }).residuals();
  const [corrected] = analyze({ file: file.replace(/0 0 0 0 1 0 2 0$/m, '0 1 0 0 1 0 2 0') }).residuals();
  expect(corrected.troposphereM).toBe(0);
  expect(corrected.residualM - plain.residualM).toBeCloseTo(plain.troposphereM, 5);
});

test('without weather a standard atmosphere is used, and the sigma covers the error', () => {
  const [point] = analyze({ file: crd('GRSM', [EVENING]).replace(/^20 .*\n/m, '') }).residuals();
  // The file was made with 900 hPa, and the standard at 1,323 m is 864.
  expect(point.residualM).toBeCloseTo((0.00242 * 36) / Math.sin((point.elevationDeg * Math.PI) / 180), 2);
  expect(point.sigmaM).toBeGreaterThan(0.024);
});

test('an unknown station and an epoch outside the EOP are each named, and the other points are used', () => {
  const good = crd('GRSM', [EVENING]);
  const analysis = analyze({
    good,
    pad: good.replace('7845', '7999'),
    late: good.replaceAll('2024', '2049'),
    early: good.replaceAll('2024', '1969'),
  });
  expect(analysis.residuals()).toHaveLength(1);
  expect(analysis.diagnostics.list().filter(({ severity }) => severity === 'error')).toMatchObject([
    { file: 'pad', line: 8, message: expect.stringContaining('unknown station 7999') },
    { file: 'early', line: 8, message: expect.stringContaining('1969-02-20 is outside the EOP') },
    { file: 'late', line: 8, message: expect.stringContaining('2049-02-20 is outside the EOP') },
  ]);
});

test('of one point in many files, the higher release wins, then the later production, then the later name', () => {
  const version = (errorM, release, year) =>
    crd('GRSM', [EVENING], { errorsM: [errorM] })
      .replace(/0( 0 0 0 1 0 2 0)$/m, `${release}$1`)
      .replace('H1 CRD 2 2024', `H1 CRD 2 ${year}`);
  const winnerMm = (files) => {
    const [forwards, backwards] = [files, Object.fromEntries(Object.entries(files).reverse())].map((each) =>
      analyze(each).residuals(),
    );
    expect(forwards).toEqual(backwards);
    return forwards.map((point) => Math.round(1000 * point.residualM));
  };
  expect(winnerMm({ a: version(0.01, 1, 2024), b: version(0.02, 0, 2025) })).toEqual([10]);
  expect(winnerMm({ a: version(0.01, 0, 2025), b: version(0.02, 0, 2024) })).toEqual([10]);
  expect(winnerMm({ 'z/a': version(0.01, 0, 2024), 'y/b': version(0.02, 0, 2024) })).toEqual([20]);
});
