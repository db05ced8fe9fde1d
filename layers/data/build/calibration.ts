/** Makes the embedded calibration: `npm run data:calibration -- FOLDER...`, with folders of normal-point files. */
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { DEFAULT_SETTINGS } from '../../science/common-view/settings.js';
import { Diagnostics, placed } from '../../science/core/diagnostics.js';
import { readNormalPoints } from '../../science/formats/ranges/normal-point-file.js';
import { writeCalibration } from '../../science/formats/writers/calibration-writer.js';
import { aPrioriFrom } from '../../science/calibration/build-a-priori.js';
import { identify } from '../../science/range/observations.js';
import { ALL_TIME } from '../../science/time/span.js';
import { embeddedPath, loadModel } from '../embedded.js';
import { pack } from '../pack.js';

// McDonald's points are left out: a few dozen from 1990 to 2011 would bend the trends without fixing the station.
const SETS = ['apollo', 'edc', 'edc-2015', 'edc-2023', 'edc-late', 'europe-2018'];
const given = process.argv.slice(2);
const data = process.env.LLRCV_TEST_DATA ?? '../shared/data';
const folders = given.length > 0 ? given : SETS.map((name) => join(data, 'normal-points', name));

const [model, diagnostics] = [loadModel(), new Diagnostics()];
const points = folders.flatMap((folder) =>
  readdirSync(folder).flatMap((name) =>
    readNormalPoints(readFileSync(join(folder, name)), join(folder, name), diagnostics),
  ),
);
const { shots } = identify(points, model, ALL_TIME, ALL_TIME, diagnostics);
const real = shots.filter(({ point }) => !point.simulated);
const { calibration, ...sums } = aPrioriFrom(real, model, DEFAULT_SETTINGS.maxResidualM);
for (const { file, line, message } of diagnostics.list()) console.warn(placed(file, line, message));
writeFileSync(embeddedPath('calibration.json'), writeCalibration(calibration));
writeFileSync(embeddedPath('a-priori.bin.gz'), gzipSync(pack(sums)));
console.log(
  `Embedded the normal equations of ${calibration.points} points, ${calibration.span.from} to ${calibration.span.to}.`,
);
