/** What the build puts into the package. */
import { cpSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { folderWith, node } from '../support/cli.js';

const text = (path) => readFileSync(path, 'utf8');

test('every package that a bundle names has its licence in the notices', () => {
  const bundles = readdirSync('dist', { recursive: true }).filter((name) => /\.[cm]?js$/.test(name));
  const bundled = bundles.flatMap((name) =>
    Array.from(text(join('dist', name)).matchAll(/^\/\/ (?:.*\/)?node_modules\/((?:@[^/]+\/)?[^/]+)/gm), (m) => m[1]),
  );
  const notices = text('THIRD-PARTY-NOTICES');
  expect(new Set(bundled).size).toBeGreaterThan(30);
  expect([...new Set(bundled)].filter((name) => !notices.includes(`\n${name} `))).toEqual([]);
  expect(notices).toContain(text('node_modules/commander/LICENSE').trim());
  // This package has no file of its licence.
  expect(notices).toMatch(/@middy\/core .*\n-+\n\nCopyright Middy contributors\n[^]{0,40}Permission is hereby granted/);
});

test('the page, which is also the report, holds the licences of its own packages', () => {
  const page = text('dist/page.html');
  expect(page).toMatch(/^d3-scale \d/m);
  expect(page).toContain(text('node_modules/@observablehq/plot/LICENSE').trim());
  expect(page).not.toContain('@aws-sdk/client-s3');
});

test('a function refuses a layer of another build', async () => {
  const load = (layer) => {
    const folder = folderWith({ 'node_modules/llrcv-layer/index.cjs': layer });
    cpSync('dist/layer/package.json', join(folder, 'node_modules/llrcv-layer/package.json'));
    cpSync('dist/functions/record-failure/index.mjs', join(folder, 'index.mjs'));
    return node([join(folder, 'index.mjs')], { env: { TABLE_NAME: 'table', AWS_REGION: 'us-east-1' } });
  };
  const layer = text('dist/layer/index.cjs');
  expect((await load(layer)).status).toBe(0);
  expect(await load(layer.replace(text('dist/build-id'), 'another'))).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(/LayerMismatch\]?: This function and its layer are of different builds/),
  });
});
