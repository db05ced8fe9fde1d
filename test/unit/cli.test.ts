import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { BIN, folderWith, llrcv, llrcvJson, node } from '../support/cli.js';
import { CRD } from '../support/fixtures.js';
import { crd, EVENING, every } from '../support/science.js';

const grasse = crd('GRSM', every(20, 6, EVENING));
const wettzell = crd('WETL', ['2024-02-20T19:25Z']);
const ranges = folderWith({ 'grasse.np2': grasse, 'deep/wettzell.np2': wettzell });

test('solve prints a summary first, then a table with units, marked as simulated', async () => {
  const { status, stdout } = await llrcv(['solve', ranges]);
  expect(status).toBe(0);
  expect(stdout).toMatch(/^SIMULATED.*\nMethod window: 5 solutions; 5 accepted from 1 night/);
  expect(stdout).toMatch(
    /Epoch \(UTC\) +Stations +Points +xp \(mas\).*\n2024-02-20 19:12:30 +GRSM\+WETL .* simulated\n/,
  );
});

test('a pole offset given to simulate is recovered by solve, and a seed gives the same files', async () => {
  const [first, second] = [folderWith(), folderWith()];
  for (const out of [first, second])
    await llrcv([
      'simulate',
      '--out',
      out,
      '--points',
      '400',
      '--from',
      '2021',
      '--noise-mm',
      '1',
      '--pole-offset-mas',
      '-20,35',
    ]);
  const { summary } = await llrcvJson(['solve', first]);
  expect([summary.meanXpMas, summary.meanYpMas]).toEqual([expect.closeTo(-20, 0), expect.closeTo(35, 0)]);
  const contents = (folder) => readdirSync(folder).map((name) => readFileSync(join(folder, name), 'utf8'));
  expect(contents(second)).toEqual(contents(first));
});

test('simulate never overwrites a real file', async () => {
  const out = folderWith({ 'apollo15_202402.np2': CRD });
  expect((await llrcv(['simulate', '--out', out, '--from', '2024-02', '--to', '2024-02'])).status).toBe(1);
  expect(readFileSync(join(out, 'apollo15_202402.np2'), 'utf8')).toBe(CRD);
});

test('the IERS layout has MJD, x, y and their errors in arcseconds', async () => {
  const [solution] = (await llrcvJson(['solve', ranges])).solutions;
  const [row] = (await llrcv(['solve', ranges, '--format', 'iers'])).stdout
    .split('\n')
    .filter((line) => !line.startsWith('#'));
  const arcseconds = [solution.xpMas, solution.ypMas, solution.sigmaXpMas, solution.sigmaYpMas].map((mas) =>
    expect.closeTo(mas / 1000, 6),
  );
  expect(row.split('#')[0].trim().split(/ +/).map(Number)).toEqual([60_360.80035, ...arcseconds]);
});

test('calibrate writes a file that solve uses and names', async () => {
  const folder = folderWith();
  await llrcv(['simulate', '--out', join(folder, 'ranges'), '--points', '300', '--from', '2021']);
  const { status, stdout } = await llrcv(['calibrate', join(folder, 'ranges'), '--out', join(folder, 'c.json')]);
  expect([status, stdout]).toEqual([
    0,
    expect.stringMatching(/did not see[^]*Stations: ITRF[^]*GRSM +\d+ +4581691\.\d{3}[^]*apollo15/),
  ]);
  expect(JSON.parse(readFileSync(join(folder, 'c.json'), 'utf8'))).toMatchObject({
    formatVersion: 1,
    ephemeris: 'DE440',
    span: { from: expect.stringMatching(/^2021/) },
  });
  const { solutions } = await llrcvJson(['solve', join(folder, 'ranges'), '--calibration', join(folder, 'c.json')]);
  expect(solutions[0].provenance.calibration).toMatch(/^custom [0-9a-f]{16}$/);
});

test.each([
  [{ grasse }, /all points are from GRSM.*--method night/],
  [
    { grasse, other: crd('WETL', ['2024-02-20T23:10Z']) },
    /are 2.5 h apart, and the limit is 60 min. Raise --max-separation/,
  ],
  [{ far: crd('GRSM', [EVENING], { errorsM: [5] }) }, /over 0.4 m from the model/],
])('with no event, solve says why and what to try: %#', async (files, advice) => {
  expect(await llrcv(['solve', folderWith(files)])).toMatchObject({ status: 0, stderr: expect.stringMatching(advice) });
});

test('passes --fail-on suspect fails for a suspect pass or unusable input, and not for a warning', async () => {
  const faulty = crd('WETL', every(20, 4, EVENING), { errorsM: Array(4).fill(2) });
  const statusOf = async (files, ...args) => (await llrcv(['passes', folderWith(files), ...args])).status;
  const cutOff = grasse.slice(0, grasse.lastIndexOf('\n11 ') + 20);
  expect([await statusOf({ cutOff }, '--strict'), await statusOf({ cutOff }, '--fail-on', 'suspect')]).toEqual([1, 0]);
  expect([
    await statusOf({ grasse, faulty }),
    await statusOf({ grasse, faulty }, '--fail-on', 'suspect', '--format', 'csv'),
    await statusOf({ grasse, faulty }, '--fail-on', 'suspect', '--station', 'GRSM'),
    await statusOf({ grasse, junk: 'junk' }, '--fail-on', 'suspect'),
    await statusOf({ grasse }, '--fail-on', 'warning'),
  ]).toEqual([0, 1, 0, 1, 2]);
});

test('every command has help with examples', async () => {
  const commands = [...(await llrcv(['--help'])).stdout.matchAll(/^ {2}(\w+) \[options\]/gm)].map((match) => match[1]);
  expect(commands).toHaveLength(17);
  for (const command of commands)
    expect(await llrcv([command, '--help'])).toMatchObject({
      status: 0,
      stdout: expect.stringContaining('Examples:\n  llrcv '),
    });
});

test('solve loads no CDK or AWS code', async () => {
  // CDK is imported by name. The SDK is bundled, and a bundle names its sources in comments.
  const refuse = `
    export const resolve = (name, context, next) => {
      if (/aws|constructs/.test(name)) throw new Error('loaded ' + name);
      return next(name, context);
    };
    export const load = async (url, context, next) => {
      const loaded = await next(url, context);
      if (String(loaded.source).includes('node_modules/@aws-sdk/')) throw new Error('loaded @aws-sdk in ' + url);
      return loaded;
    };`;
  const hook = folderWith({
    'refuse.mjs': refuse,
    'hook.mjs': "import { register } from 'node:module'; register('./refuse.mjs', import.meta.url);",
  });
  const hooked = (...args) => node(['--import', join(hook, 'hook.mjs'), BIN, ...args], { env: { LLRCV_HOME: hook } });
  expect((await hooked('solve', ranges)).status).toBe(0);
  expect((await hooked('status')).stderr).toMatch(/loaded @aws-sdk/);
});

test('a missing Python, and a missing stack, each say what to do', async () => {
  const env = { LLRCV_HOME: folderWith(), LLRCV_CACHE: folderWith(), PATH: folderWith(), LLRCV_PYTHON: '' };
  expect(await llrcv(['local', '--once'], { env })).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(/needs Python 3.10.*apt install python3/),
  });
  expect(await llrcv(['status'], { env })).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('Start one with "llrcv local"'),
  });
});
