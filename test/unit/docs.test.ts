import { existsSync, mkdirSync, readdirSync, readFileSync, symlinkSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { expect, test } from 'vitest';
import { loadModel, readReferenceFile } from '../../layers/library.js';
import { folderWith, llrcv, node } from '../support/cli.js';
import { examplesIn } from '../support/docs.js';

const PAGES = [
  'README.md',
  'CHANGELOG.md',
  ...readdirSync('docs', { recursive: true })
    .filter((name) => name.endsWith('.md'))
    .map((name) => `docs/${name}`),
];

test('a command that is meant to be pasted works in a checkout', () => {
  const lines = PAGES.flatMap((page) => examplesIn(page, 'sh').flatMap((block) => block.split('\n')));
  expect(lines.filter((line) => line.includes('npx llrcv')).length).toBeGreaterThan(10);
  expect(lines.filter((line) => /(^|[(|] ?)llrcv /.test(line))).toEqual([]);
});

test("the library's examples run against the built package", async () => {
  const [solving, deploying] = examplesIn('docs/reference/library.md', 'js');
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
  const { catalog } = loadModel([
    readReferenceFile(Buffer.from(examplesIn('docs/reference/formats.md', 'json')[0]), 'example'),
  ]);
  expect(catalog.stations.at(-1).name).toBe('KUNL');
});

test('every option that the manual names exists', async () => {
  const commands = [...(await llrcv(['--help'])).stdout.matchAll(/^ {2}(\w+) \[options\]/gm)].map((match) => match[1]);
  let help = '';
  for (const command of commands) help += (await llrcv([command, '--help'])).stdout;
  const ofOtherPrograms = /^.*(\b(aws|curl|docker|jq|npm) |--pinned|--fetch|--method "|--arg ).*$/gm;
  const named = PAGES.flatMap(
    (page) =>
      readFileSync(page, 'utf8')
        .replace(ofOtherPrograms, '')
        .match(/(?<![\w-])--[a-z][\w-]+/g) ?? [],
  );
  expect(named.length).toBeGreaterThan(100);
  expect(named.filter((option) => !new RegExp(`${option}\\s`).test(help))).toEqual([]);
});

test('every link in the manual leads to a page, and to a heading of it', () => {
  const anchorsOf = (page) =>
    [...readFileSync(page, 'utf8').matchAll(/^#+ (.*)/gm)].map(([, heading]) =>
      heading
        .toLowerCase()
        .replace(/[^\w -]/g, '')
        .replaceAll(' ', '-'),
    );
  const links = PAGES.flatMap((page) =>
    [...readFileSync(page, 'utf8').matchAll(/\]\(([^)#]*)#?([^)]*)\)/g)].map(([, path, anchor]) => ({
      page,
      target: path ? join(dirname(page), path) : page,
      anchor,
    })),
  );
  expect(links.length).toBeGreaterThan(100);
  const isBroken = ({ target, anchor }) => !existsSync(target) || (anchor && !anchorsOf(target).includes(anchor));
  expect(links.filter(isBroken)).toEqual([]);
});
