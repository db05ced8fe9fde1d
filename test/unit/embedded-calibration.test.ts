import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { calibrationProbeOf, PROBE_FILE } from '../../layers/data/build/calibration-probe.js';
import { add } from '../../layers/science/core/vector.js';
import { folderWith, node } from '../support/cli.js';
import { crd, every, model } from '../support/science.js';
import { startSources } from '../support/sources.js';

const saved = JSON.parse(readFileSync(PROBE_FILE, 'utf8'));
const isAsSaved = ({ rangesM, sums }) =>
  rangesM.every((valueM, i) => Math.abs(valueM - saved.rangesM[i]) < 2e-4) &&
  sums.length === saved.sums.length &&
  sums.every((value, i) => Math.abs(value / saved.sums[i] - 1) < 1e-4);

test('the embedded calibration was built with this model (if not, run npm run data:calibration)', () =>
  expect(isAsSaved(calibrationProbeOf(model))).toBe(true));

test('a change of a millimetre in the model makes it stale', () => {
  const [first, ...others] = model.catalog.reflectors;
  const reflectors = [{ ...first, positionM: add(first.positionM, [0.001, 0, 0]) }, ...others];
  expect(isAsSaved(calibrationProbeOf({ ...model, catalog: { ...model.catalog, reflectors } }))).toBe(false);
});

test('one command fetches the months of the validation ranges from EDC, and builds a calibration', async () => {
  const night = (from) => crd('GRSM', every(25, 6, from), { simulated: false });
  const sources = await startSources({
    'apollo15_201504.npt': night('2015-04-28T19:00Z'),
    'apollo15_202503.np2': night('2025-03-07T17:00Z'),
    'apollo15_202402.np2': night('2024-02-20T19:00Z'),
  });
  const out = folderWith();
  const options = ['--fetch', join(out, 'ranges'), '--edc-url', sources.url, '--out', out];
  const { status, stderr } = await node(['--import', 'tsx', 'layers/data/build/calibration.ts', ...options], {
    cwd: process.cwd(),
  }).finally(() => sources.close());
  expect(status, stderr).toBe(0);
  expect(JSON.parse(readFileSync(join(out, 'calibration.json'), 'utf8'))).toMatchObject({
    points: 12,
    span: { from: '2015-04-28', to: '2025-03-07' },
  });
});
