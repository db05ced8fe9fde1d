/** The promises of the adaptive calibration, on simulated ranges that count as real. */
import { describe, expect, test } from 'vitest';
import { Analysis, loadModel, readReferenceFile, spanBetween, writeCalibration } from '../../layers/library.js';
import { add } from '../../layers/science/core/vector.js';
import { changed, lengthened, lifelike, unmarked } from '../support/lifelike.js';
import { analyze, crd, every, largest, model, read, rms } from '../support/science.js';

const GRASSE = 7845;
const spring = lifelike('2026-03-05', '2026-05-31', 500);
const withFile = (text) => loadModel([readReferenceFile(Buffer.from(text), 'file')]);
const nightsOf = (points, using = model, options = {}) => new Analysis(points, using, options).solve('night').solutions;
const residualsM = (points, using, isCounted) =>
  new Analysis(points, using)
    .residuals()
    .filter(isCounted)
    .map((point) => point.residualM);
const mean = (values) => values.reduce((a, b) => a + b) / values.length;
const sigmaOf = (night) => Math.hypot(night.sigmaXpMas, night.sigmaYpMas);
const isOf = (night) => (record) => night.points.some(({ epoch }) => epoch === record.epoch);
const grasseNights = nightsOf(spring).filter(
  ({ stations, status }) => stations.join() === 'GRSM' && status === 'accepted',
);

describe('independent', () => {
  test("nothing of a night's ranges reaches their own correction", () => {
    const isOwn = isOf(grasseNights[5]);
    const corrections = (points) =>
      new Analysis(points, model).residuals().map((each) => [isOwn(each), each.calibrationM]);
    const [before, after] = [corrections(spring), corrections(changed(spring, (each) => 0.03 * +isOwn(each)))];
    expect(after.filter(([own]) => own)).toEqual(before.filter(([own]) => own));
    expect(after).not.toEqual(before);
  });

  test.each([0, 4, 9])('a jump of 3 mas on one night comes out within 1 per cent (night %i)', (index) => {
    const night = grasseNights[index];
    const jumped = changed(spring, (each) => (isOf(night)(each) ? 1.8 * each.dXpMPerMas - 2.4 * each.dYpMPerMas : 0));
    const after = nightsOf(jumped).find(({ id }) => id === night.id);
    expect(Math.hypot(after.xpMas - night.xpMas - 1.8, after.ypMas - night.ypMas + 2.4)).toBeLessThan(0.03);
  });
});

describe('useful', () => {
  const biased = (points, pad) => points.map((point) => (point.pad === pad ? lengthened(point, 0.06) : point));
  const otherEphemeris = { ...model, ephemeris: { ...model.ephemeris, name: 'DE430' } };

  test.each([
    ['just after the embedded ranges', () => spring, model],
    ['on nights that the embedded ranges share', () => lifelike('2015-04', '2015-06', 500), model],
    ['with another ephemeris', () => spring, otherEphemeris],
    ['from ranges that contradict the embedded calibration', () => unmarked('2024-01', '2024-03', 500), model],
  ])('three months learn a bias of 60 mm %s', (_, points, using) => {
    const leftM = residualsM(biased(points(), GRASSE), using, ({ station }) => station === 'GRSM');
    expect(Math.abs(mean(leftM))).toBeLessThan(0.003);
    expect(rms(leftM)).toBeLessThan(0.008);
  });

  test('a bias that sets in overnight is corrected from that night on, and its break is listed', () => {
    const year = lifelike('2026-03-05', '2026-09-30', 1100);
    const isBiased = ({ station, epoch }) => station === 'GRSM' && epoch > '2026-06-15';
    const analysis = new Analysis(
      changed(year, (each) => 0.06 * +isBiased(each)),
      model,
    );
    const points = analysis.residuals();
    for (const station of ['GRSM', 'APOL'])
      expect(rms(points.filter((each) => each.station === station).map((each) => each.residualM))).toBeLessThan(0.008);
    expect(largest(points.map((each) => each.appliedBiasM - 0.06 * +isBiased(each)))).toBeLessThan(0.005);

    const nights = analysis.passes().passes.filter(({ station }) => station === 'GRSM');
    const first = nights.findIndex(({ start }) => start > '2026-06-15');
    expect(analysis.fits()[0].breaks).toEqual([
      {
        station: 'GRSM',
        previousNight: nights[first - 1].night,
        night: nights[first].night,
        biasM: expect.closeTo(0.06, 2),
        sigmaBiasM: expect.closeTo(0.005, 2),
      },
    ]);
  });

  test('a station and a reflector from a catalogue are learnt', () => {
    const grasse = model.catalog.stations.find(({ pad }) => pad === GRASSE).solutions[0];
    const luna17 = model.catalog.reflectors.find(({ name }) => name === 'luna17');
    const using = withFile(
      JSON.stringify({
        stations: [
          {
            pad: 7999,
            name: 'NEWS',
            positionM: grasse.positionM,
            velocityMPerYr: grasse.velocityMPerYr,
            epochMjd: grasse.epochMjd,
          },
        ],
        reflectors: [{ name: 'newcube', id: 130, positionM: add(luna17.positionM, [0.09, 0, 0]) }],
      }),
    );
    const renamed = spring.map((point) => ({
      ...point,
      pad: point.pad === GRASSE ? 7999 : point.pad,
      ...(point.targetName === 'luna17' && { targetName: 'newcube', targetId: 130 }),
    }));
    const points = biased(renamed, 7999);
    expect(rms(residualsM(points, using, ({ station }) => station === 'NEWS'))).toBeLessThan(0.01);
    expect(rms(residualsM(points, using, ({ reflector }) => reflector === 'newcube'))).toBeLessThan(0.015);
  });

  test('a station that nothing is known of gets wide sigmas, and one warning', () => {
    const solved = (station, from) => analyze({ file: crd(station, every(30, 7, from), { simulated: false }) });
    const [known, unknown] = [solved('APOL', '2015-01-02T02:00Z'), solved('MDOL', '2015-01-02T02:00Z')];
    const [[good], [poor]] = [known, unknown].map((analysis) => analysis.solve('night').solutions);
    expect([good.warnings, known.diagnostics.list()]).toEqual([[], []]);
    expect(sigmaOf(poor)).toBeGreaterThan(1.5 * sigmaOf(good));
    expect(poor.warnings).toEqual([expect.stringMatching(/around 2015 .* MDOL/)]);
    expect(unknown.diagnostics.list()).toMatchObject([
      { line: 7, count: 1, message: expect.stringContaining('7 points') },
    ]);
  });
});

describe('error bars', () => {
  const noisy = (isBad) => changed(spring, (each) => (isBad(each) ? 0.03 * Math.sin(1e6 * each.timeOfFlightS) : 0));
  // Three points go to xp, yp and UT1, so it takes a few more to show scatter.
  const night = grasseNights.slice(6).find(({ points }) => points.length >= 8);
  const widening = (points) => sigmaOf(nightsOf(points).find(({ id }) => id === night.id)) / sigmaOf(night);

  test('widen when the night itself scatters', () => expect(widening(noisy(isOf(night)))).toBeGreaterThan(1.5));

  test('owe little to the scatter of other nights', () =>
    expect(widening(noisy((each) => !isOf(night)(each)))).toBeLessThan(1.2));

  test('allow for the scatter of single shots in MINI records', () => {
    const inflated = spring.map((point) => ({ ...point, sigmaM: 10 * point.sigmaM, format: 'MINI' }));
    const own = new Analysis(inflated, model)
      .usable()
      .filter(({ station }) => station === 'WETL' || station === 'GRSM');
    expect(mean(own.map(({ errors, sigmaM }) => errors.pointM / sigmaM))).toBeLessThan(0.3);
  });
});

test('convergent: neither the order of the points, nor repeats, nor the span asked for, changes a result', () => {
  const points = [...lifelike('2025-11', '2026-02', 300), ...spring];
  const all = nightsOf(points);
  expect(nightsOf([...points, ...spring].toReversed())).toEqual(all);
  for (const month of ['2025-12', '2026-01']) {
    const part = nightsOf(points, model, { span: spanBetween(month, month) });
    expect(part).toEqual(all.filter(({ epoch }) => epoch.startsWith(month)));
    expect(part.length).toBeGreaterThan(0);
  }
});

test('stable: ranges change results within 18 months, and none beyond', () => {
  const of2024 = (points) => nightsOf(points).filter(({ night }) => night < '2025');
  const old = lifelike('2024-01', '2024-02', 150);
  expect(of2024([...old, ...lifelike('2025-07-02', '2025-08', 150)])).toEqual(of2024(old));
  expect(of2024([...old, ...lifelike('2025-05', '2025-06-28', 150)])).not.toEqual(of2024(old));
});

test('traceable: each solution names a fit, which can be written as a calibration file', () => {
  const analysis = new Analysis([...lifelike('2025-12', '2025-12', 80), ...spring], model);
  const fits = analysis.fits();
  expect(fits.map(({ year }) => year)).toEqual([2025, 2026]);
  expect(new Set(analysis.solve('night').solutions.map(({ provenance }) => provenance.calibration))).toEqual(
    new Set(fits.map(({ name }) => name)),
  );
  expect(fits[1].stations.map(({ name }) => name)).toContain('GRSM');

  const fromFile = new Analysis(spring, withFile(writeCalibration(fits[1].calibration)));
  expect(fromFile.inputSummary().rmsM).toBeLessThan(0.006);
  expect(fromFile.solve('night').solutions[0].provenance.calibration).toMatch(/^custom /);
});

test('simulated ranges are neither fitted nor corrected', () => {
  const simulated = read(crd('GRSM', every(30, 7, '2026-03-28T19:00Z'), { errorsM: Array(7).fill(0.1) })).points;
  const mixed = nightsOf([...spring, ...simulated]);
  expect(mixed.filter((night) => !night.simulated)).toEqual(nightsOf(spring));
  expect(mixed.filter((night) => night.simulated)).toEqual(nightsOf(simulated, model, { calibration: 'none' }));
});
