/** CSV for readers that cannot parse an ISO time. */
import { spawnSync } from 'node:child_process';
import { expect, test } from 'vitest';
import { passesCsv, pointsCsv, solutionsCsv } from '../../layers/index.js';
import { folderWith } from '../support/cli.js';
import { examplesIn } from '../support/docs.js';
import { analyze, crd, every } from '../support/science.js';

const analysis = analyze({ grasse: crd('GRSM', every(60, 7, '2024-02-20T18:00Z')) });
const { solutions } = analysis.solve('night');
const hasR = spawnSync('Rscript', ['--version']).status === 0;

test('solutions, points and passes have their times as MJD', () => {
  const firstRow = (csv, count) => csv.split('\n', 2).map((line) => line.split(',').slice(-count).join());
  expect(firstRow(solutionsCsv(solutions), 1)).toEqual(['mjd', '60360.875']);
  expect(firstRow(pointsCsv(analysis.residuals()), 1)).toEqual(['mjd', '60360.75']);
  expect(firstRow(passesCsv(analysis.passes().passes), 2)).toEqual(['startMjd,endMjd', '60360.75,60361']);
});

test.runIf(hasR)("the manual's recipe for R selects by a flag, and keeps the time of day", () => {
  const [night] = solutions;
  const cwd = folderWith({
    'nights.csv': solutionsCsv([night, { ...night, simulated: false, xpMas: 12.5 }]),
    'recipe.R': examplesIn('docs/reference/formats.md', 'r')[0],
  });
  const [, ...rows] = spawnSync('Rscript', ['recipe.R'], { cwd, encoding: 'utf8' }).stdout.trimEnd().split('\n');
  expect(rows).toEqual([expect.stringMatching(/2024-02-20 21:00:00 +12\.5 /)]);
});
