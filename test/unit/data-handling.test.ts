/** The catalogue's data handling, on simulated ranges. */
import { expect, test } from 'vitest';
import { Analysis, loadModel, readReferenceFile } from '../../layers/library.js';
import { oneWayM } from '../../layers/science/core/constants.js';
import { folderWith, llrcv, llrcvJson } from '../support/cli.js';
import { delayed } from '../support/injection.js';
import { lengthened } from '../support/lifelike.js';
import { crd, EVENING, every, largest, model, read } from '../support/science.js';

const catalogue = (...dataHandling) => JSON.stringify({ dataHandling });
const modelWith = (...files) => loadModel(files.map((text) => readReferenceFile(Buffer.from(text), 'faults.json')));
const files = {
  grasse: crd('GRSM', every(60, 8, EVENING), { simulated: false }),
  matera: crd('MATM', every(30, 6, EVENING), { simulated: false }),
};
const [grasse, matera] = Object.entries(files).map(([name, text]) => read(text, name).points);
const appliedM = (...texts) =>
  new Analysis(grasse, modelWith(...texts)).residuals().map(({ appliedBiasM }) => appliedBiasM);

test.each(['adaptive', 'embedded', 'none'])('declared biases are taken out and shown, with %s', (calibration) => {
  const faulty = grasse.map((point) => delayed(lengthened(point, 2.5), 0.003));
  const using = modelWith(catalogue({ station: 'GRSM', from: '2024-02', rangeBiasM: 2.5, timeBiasS: 0.003 }));
  const sound = new Analysis([...grasse, ...matera], model, { calibration });
  const mended = new Analysis([...faulty, ...matera], using, { calibration });
  const [before, after] = [sound, mended].map((each) => each.residuals());
  expect(largest(after.map(({ residualM }, i) => residualM - before[i].residualM))).toBeLessThan(1e-5);
  const unexplainedM = ({ timeOfFlightS, geometricM, shapiroM, troposphereM, clockM, calibrationM, residualM }) =>
    oneWayM(timeOfFlightS) - geometricM - shapiroM - troposphereM - clockM - calibrationM - residualM;
  expect(largest(after.map(unexplainedM))).toBeLessThan(1e-5);

  const applied = { station: 'GRSM', appliedBiasM: 2.5, appliedTimeBiasS: 0.003 };
  const [{ id, xpMas }] = sound.solve('night').solutions;
  expect(mended.solve('night').solutions).toMatchObject([
    { id, xpMas: expect.closeTo(xpMas, 2), appliedBiases: [applied] },
  ]);
  expect(mended.passes().passes).toMatchObject([applied, { station: 'MATM', appliedBiasM: 0, appliedTimeBiasS: 0 }]);
});

test('a pass that a wrong entry makes suspect says what was applied', () => {
  const [pass] = new Analysis(grasse, modelWith(catalogue({ station: 'GRSM', from: '2024', rangeBiasM: 3 }))).passes()
    .passes;
  expect(pass).toMatchObject({
    status: 'suspect',
    reason: expect.stringContaining('llrcv took out a bias of +3.00 m'),
  });
});

test('both ends are included, a station goes by name or pad, and the last entry with a field holds', () => {
  const entry = { station: 'Grasse', from: '2024-02-20T20:00Z', to: '2024-02-20', rangeBiasM: 0.1 };
  expect(appliedM(catalogue(entry))).toEqual([0, 0.1, 0.1, 0.1, 0.1, 0, 0, 0]);
  expect(appliedM(catalogue(entry), catalogue(entry))).toEqual(appliedM(catalogue(entry)));
  const later = [
    { station: 7845, from: 2024, timeBiasS: 1e-5 },
    { station: 'grsm', from: '2024-02-20T23:00Z', to: 60361, rangeBiasM: -0.02 },
  ];
  expect(appliedM(catalogue(entry), catalogue(...later))).toEqual([0, 0.1, 0.1, 0.1, -0.02, -0.02, -0.02, -0.02]);
});

test('the command line leaves out excluded points, and counts them', async () => {
  const cwd = folderWith({
    ...files,
    'faults.json': catalogue({ station: 'GRSM', from: '2024-02-21', exclude: true }),
  });
  const args = ['residuals', 'grasse', 'matera', '--catalog', 'faults.json'];
  expect((await llrcvJson(args, { cwd })).summary).toMatchObject({ points: 11, excluded: 3 });
  const { status, stdout, stderr } = await llrcv(args, { cwd });
  expect(status).toBe(0);
  expect(stdout).toContain('3 more points excluded by the catalogue');
  expect(stderr).toMatch(/grasse:\d+: .*excludes 3 points/);
});

test.each([
  [{ station: 'NOPE', exclude: true }, 'dataHandling.0.station: no catalogue has the station "NOPE"'],
  [{}, 'dataHandling.0: needs either'],
  [{ rangeBiasM: 0.1, exclude: true }, 'dataHandling.0: needs either'],
  [{ from: '1 May', exclude: true }, 'dataHandling.0.from: must be a year'],
  [{ to: '2015-04', exclude: true }, 'dataHandling.0: from is later than to'],
  [{ rangeBiasMm: 100 }, 'rangeBiasMm'],
  [{ timeBiasS: 86_400 }, 'dataHandling.0.timeBiasS'],
])('%j is refused', (fields, message) =>
  expect(() => modelWith(catalogue({ station: 'GRSM', from: '2015-05', ...fields }))).toThrow(
    expect.objectContaining({ message: expect.stringContaining(message), place: { file: 'faults.json' } }),
  ),
);
