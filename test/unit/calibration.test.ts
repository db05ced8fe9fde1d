import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { Analysis, loadModel, readReferenceFile, simulate, spanBetween } from '../../layers/library.js';
import { adjustedSites } from '../../layers/science/calibration/fit-record.js';
import { stationOnPad } from '../../layers/science/catalog/catalog.js';
import { add, distance } from '../../layers/science/core/vector.js';
import { lunarDayOf, transitMjd } from '../../layers/science/visibility/lunar-day.js';
import { lengthened } from '../support/lifelike.js';
import { analyze, crd, every, model, read, rms } from '../support/science.js';

const catalogued = (catalog) => loadModel([readReferenceFile(Buffer.from(JSON.stringify(catalog)), 'catalog')]);
const positionOf = (name) => model.catalog.reflectors.find((reflector) => reflector.name === name).positionM;

const EMBEDDED = { calibration: 'embedded' };

const trueLuna17M = add(positionOf('luna17'), [0.08, 0, 0]);
const points = simulate(catalogued({ reflectors: [{ name: 'luna17', positionM: trueLuna17M }] }), {
  points: 2500,
  noiseMm: 5,
  span: spanBetween('2019', '2020'),
})
  .flatMap(({ name, text }) => read(text, name).points)
  .map((point) => (point.pad === 8834 ? lengthened(point, 0.06) : point));

test('a fit finds a moved reflector and a biased station, and takes them out of points that it did not see', () => {
  const analysis = new Analysis(points, model, { calibration: 'cross-validated' });
  expect(new Analysis(points, model).inputSummary().rmsM).toBeGreaterThan(0.02);
  expect(analysis.inputSummary().rmsM).toBeLessThan(0.006);
  const luna17 = adjustedSites(analysis.calibrate()).reflectors.find(({ name }) => name === 'luna17');
  expect(distance(luna17.positionM, trueLuna17M)).toBeLessThan(Math.hypot(...luna17.sigmaM));
  expect(luna17.offsetM[0]).toBeGreaterThan(0.05);
});

test('nothing in a fold steers the calibration that is applied to it', () => {
  const middleMjd = ({ transmit, pad }) =>
    transitMjd(lunarDayOf({ transmit, station: stationOnPad(model.catalog, pad) }), 0);
  const isInFold = (point) => Math.floor(middleMjd(point) / 10) % 10 === 3;
  const corrections = (list) => {
    const lines = new Set(list.filter(isInFold).map(({ source }) => JSON.stringify(source)));
    return new Analysis(list, model, { calibration: 'cross-validated' })
      .residuals()
      .filter(({ source }) => lines.has(JSON.stringify(source)))
      .map((point) => point.calibrationM);
  };
  const [before, after] = [
    corrections(points),
    corrections(points.map((point) => (isInFold(point) ? lengthened(point, 0.09) : point))),
  ];
  expect(before.length).toBeGreaterThan(100);
  expect(rms(before.map((valueM, i) => valueM - after[i]))).toBeLessThan(2e-6);
});

test('outside its span or stations, the embedded calibration warns and widens the sigmas', () => {
  const solved = (station, from) => {
    const analysis = analyze({ file: crd(station, every(30, 7, from), { simulated: false }) }, EMBEDDED);
    const [night] = analysis.solve('night').solutions;
    const trusted = analyze({ file: crd(station, every(30, 7, from)) });
    // A solution's own sigmas also depend on its residuals, which the calibration changes.
    const offsetM = (each) => Math.hypot(each.equations()[0].errors.stationM, each.equations()[0].errors.commonM);
    return {
      widening: offsetM(analysis) / offsetM(trusted),
      warnings: night.warnings,
      messages: analysis.diagnostics.list(),
    };
  };
  expect(solved('GRSM', '2025-03-07T17:00Z')).toMatchObject({
    widening: expect.closeTo(1, 6),
    warnings: [],
    messages: [],
  });
  for (const [station, from, cause] of [
    ['GRSM', '2012-01-04T19:00Z', /outside the calibration's span for GRSM/],
    ['MDOL', '2015-01-02T02:00Z', /without station MDOL/],
  ]) {
    const { widening, warnings, messages } = solved(station, from);
    expect(widening).toBeGreaterThan(1.5);
    expect(warnings).toEqual([expect.stringMatching(cause)]);
    expect(messages[0]).toMatchObject({
      severity: 'warning',
      file: 'file',
      line: 7,
      message: expect.stringMatching(cause),
    });
  }
});

test.each(['embedded', 'adaptive'])(
  'coordinates that a catalogue has corrected are not corrected twice (%s)',
  (calibration) => {
    const file = { file: crd('GRSM', ['2025-03-07T18:00Z'], { reflector: 'luna21', simulated: false }) };
    const { positionM, offsetM } = adjustedSites(model.calibration).reflectors.find(({ name }) => name === 'luna21');
    const analysis = analyze(file, { calibration }, catalogued({ reflectors: [{ name: 'luna21', positionM }] }));
    expect(Math.hypot(...offsetM)).toBeGreaterThan(0.02);
    expect(analysis.residuals()[0].residualM).toBeCloseTo(analyze(file, { calibration }).residuals()[0].residualM, 3);
    expect(analysis.diagnostics.list().map(({ message }) => message)).toEqual(
      calibration === 'embedded' ? [expect.stringMatching(/catalogue has moved luna21/)] : [],
    );
  },
);

test('a calibration file of format 1, with every component of every term, keeps its meaning', () => {
  const using = loadModel([readReferenceFile(readFileSync('test/fixtures/calibration-v1.json'), 'v1')]);
  const files = { a: crd('GRSM', ['2025-03-07T18:00Z']), b: crd('APOL', ['2025-03-08T03:00Z']) };
  expect(
    analyze(files, {}, using)
      .residuals()
      .map((point) => point.calibrationM),
  ).toEqual([-0.029243, -0.015577].map((valueM) => expect.closeTo(valueM, 5)));
});
