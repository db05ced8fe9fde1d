import { readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { beforeAll, expect, test } from 'vitest';
import { llrcv } from '../support/cli.js';
import { surfaceOf } from '../support/surface.js';

const run = async (...args) => (await llrcv(args)).stdout;
let now;
beforeAll(async () => void (now = new Set(await surfaceOf(resolve('.'), run))));

// Each list is what `surfaceOf` gives for a build of that release.
test.each(['0.1.0', '0.2.0', '0.3.0'])(
  'every export, member, flag, route and field of release %s is still there',
  (version) => {
    const released = readFileSync(`test/fixtures/surface-${version}.txt`, 'utf8').trim().split('\n');
    expect(released.length).toBeGreaterThan(500);
    expect(released.filter((name) => !now.has(name))).toEqual([]);
  },
);
