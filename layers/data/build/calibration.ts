/** Makes the embedded calibration: `npm run data:calibration -- [--fetch FOLDER] [FOLDER...]`. */
import { execFileSync } from 'node:child_process';
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { parseArgs } from 'node:util';
import { gzipSync } from 'node:zlib';
import { aPrioriFrom } from '../../science/calibration/build-a-priori.js';
import { DEFAULT_SETTINGS } from '../../science/common-view/settings.js';
import { Diagnostics, placed } from '../../science/core/diagnostics.js';
import { readNormalPoints } from '../../science/formats/ranges/normal-point-file.js';
import { writeCalibration } from '../../science/formats/writers/calibration-writer.js';
import { identify } from '../../science/range/observations.js';
import { ALL_TIME } from '../../science/time/span.js';
import { embeddedPath, loadModel } from '../embedded.js';
import { pack } from '../pack.js';
import { calibrationProbeOf, PROBE_FILE } from './calibration-probe.js';

// McDonald's points are left out: a few dozen from 1990 to 2011 would bend the trends without fixing the station.
const SETS = ['apollo', 'edc', 'edc-2015', 'edc-2023', 'edc-late', 'europe-2018'];
/** The first and the last month of each of those sets but APOLLO's own releases. */
const EDC_MONTHS = [
  ['2015-04', '2015-06'],
  ['2018-02', '2019-03'],
  ['2023-01', '2023-03'],
  ['2025-01', '2026-02'],
] as const;

/** Stops at a download that fails, so that no calibration is built from part of the ranges. */
function fetchFromEdc(folder: string, edcUrl: string | undefined): void {
  const llrcv = fileURLToPath(new URL('../../../bin/llrcv.js', import.meta.url));
  const options = ['--out', folder, '--no-iers', ...(edcUrl ? ['--edc-url', edcUrl] : [])];
  for (const [from, to] of EDC_MONTHS)
    execFileSync(process.execPath, [llrcv, 'pull', '--from', from, '--to', to, ...options], { stdio: 'inherit' });
}

function filesIn(folder: string): string[] {
  return readdirSync(folder, { recursive: true, withFileTypes: true })
    .filter((entry) => entry.isFile() && !entry.name.startsWith('.'))
    .map((entry) => join(entry.parentPath, entry.name));
}

const { values: options, positionals } = parseArgs({
  allowPositionals: true,
  options: { fetch: { type: 'string' }, 'edc-url': { type: 'string' }, out: { type: 'string' } },
});
if (options.fetch) fetchFromEdc(options.fetch, options['edc-url']);
const given = options.fetch ? [options.fetch, ...positionals] : positionals;
const data = process.env.LLRCV_TEST_DATA ?? '../shared/data';
const folders = given.length > 0 ? given : SETS.map((name) => join(data, 'normal-points', name));

const model = loadModel();
const diagnostics = new Diagnostics();
const points = folders.flatMap(filesIn).flatMap((path) => readNormalPoints(readFileSync(path), path, diagnostics));
const { identifiedPoints } = identify(points, model, ALL_TIME, ALL_TIME, diagnostics);
const real = identifiedPoints.filter(({ point }) => !point.simulated);
const { calibration, ...sums } = aPrioriFrom(real, model, DEFAULT_SETTINGS.maxResidualM);
for (const { file, line, message } of diagnostics.list()) console.warn(placed(file, line, message));

const pathOf = (name: string): string => (options.out ? join(options.out, name) : embeddedPath(name));
writeFileSync(pathOf('calibration.json'), writeCalibration(calibration));
writeFileSync(pathOf('a-priori.bin.gz'), gzipSync(pack(sums)));
if (!options.out) writeFileSync(PROBE_FILE, `${JSON.stringify(calibrationProbeOf(model), null, 2)}\n`);
const { from, to } = calibration.span;
console.log(
  `Built from ${calibration.points} points, ${from} to ${to}. The last build had ${model.calibration.points}.`,
);
