import { existsSync, mkdirSync, readdirSync, readFileSync, symlinkSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { expect, test } from 'vitest';
import { loadModel, readReferenceFile } from '../../layers/library.js';
import { folderWith, llrcv, node } from '../support/cli.js';
import { examplesIn } from '../support/docs.js';

const PAGES = [
  'README.md',
  'CHANGELOG.md',
  ...readdirSync('docs')
    .filter((name) => name.endsWith('.md'))
    .map((name) => `docs/${name}`),
];

test("the README's commands run", async () => {
  const cwd = folderWith();
  const commands = examplesIn('README.md', 'sh')
    .join('')
    .split('\n')
    .filter((line) => line.startsWith('npx llrcv'));
  expect(commands.length).toBeGreaterThan(2);
  for (const command of commands)
    expect((await llrcv(command.split('#')[0].trim().split(/ +/).slice(2), { cwd })).status, command).toBe(0);
});

test("the library's examples run against the built package", async () => {
  const [solving, deploying] = examplesIn('docs/library.md', 'js');
  const cwd = folderWith({ 'solving.mjs': solving, 'deploying.mjs': deploying });
  mkdirSync(join(cwd, 'node_modules'));
  symlinkSync(resolve('.'), join(cwd, 'node_modules/llrcv'));
  symlinkSync(resolve('node_modules/aws-cdk-lib'), join(cwd, 'node_modules/aws-cdk-lib'));
  await llrcv(['simulate', '--out', 'ranges', '--from', '2025'], { cwd });

  expect(await node(['solving.mjs'], { cwd })).toMatchObject({
    status: 0,
    stdout: expect.stringMatching(/2025-.*Z: [\d.]+ ± [\d.]+/),
  });
  expect((await node(['deploying.mjs'], { cwd, env: { CDK_OUTDIR: 'out' } })).status).toBe(0);
  expect(readFileSync(join(cwd, 'out/Geodesy.template.json'), 'utf8')).toContain('cron(0 6 * * ? *)');
});

test("the manual's catalogue is a valid one", () => {
  const { catalog } = loadModel([readReferenceFile(Buffer.from(examplesIn('docs/formats.md', 'json')[0]), 'example')]);
  expect(catalog.stations.at(-1).name).toBe('KUNL');
});

test('every option that the manual names exists', async () => {
  const commands = [...(await llrcv(['--help'])).stdout.matchAll(/^ {2}(\w+) \[options\]/gm)].map((match) => match[1]);
  let help = '';
  for (const command of commands) help += (await llrcv([command, '--help'])).stdout;
  const named = [
    'README.md',
    'docs/calibration.md',
    'docs/commands.md',
    'docs/stations.md',
    'docs/formats.md',
    'docs/method.md',
    'docs/reproducing.md',
  ].flatMap((page) => readFileSync(page, 'utf8').match(/(?<![\w-]|npm install )--[a-z][\w-]+/g));
  expect(named.filter((option) => !new RegExp(`${option}\\s`).test(help))).toEqual([]);
});

test('every link in the manual leads somewhere', () => {
  const links = PAGES.flatMap((page) =>
    [...readFileSync(page, 'utf8').matchAll(/\]\(([^)#]+)[^)]*\)/g)].map((match) => join(dirname(page), match[1])),
  );
  expect(links.length).toBeGreaterThan(10);
  expect(links.filter((path) => !existsSync(path))).toEqual([]);
});
