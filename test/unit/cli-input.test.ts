/** What the command line makes of bad input and odd names. */
import { truncateSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { BIN, folderWith, llrcv, llrcvJson, node } from '../support/cli.js';
import { EOP_WRITERS } from '../support/eop-text.js';
import { crd, EVENING, every, model } from '../support/science.js';

const grasse = crd('GRSM', every(20, 6, EVENING));
const wettzell = crd('WETL', ['2024-02-20T19:25Z']);
const ranges = folderWith({ 'grasse.np2': grasse, 'deep/wettzell.np2': wettzell });

describe('bad input', () => {
  const broken = grasse.replace(/^11 (\S+) 2\./m, '11 $1 x.');

  test('each fault names file, line and cause, the rest is reported, and the status is 1', async () => {
    const folder = folderWith({
      broken,
      pad: wettzell.replace('8834', '7999'),
      late: wettzell.replaceAll('2024', '2049'),
    });
    const { status, stdout, stderr } = await llrcv(['residuals', folder, join(folder, 'absent'), '--format', 'json']);
    expect(status).toBe(1);
    expect(JSON.parse(stdout).points).toHaveLength(5);
    for (const message of [
      'broken:8: the time of flight is',
      'pad:8: unknown station 7999',
      'late:8: 2049-02-20 is outside the EOP',
      'absent: no such file',
    ]) {
      expect(stderr).toContain(join(folder, message));
    }
  });

  test('a warning gives status 0, or 1 with --strict', async () => {
    const folder = folderWith({ broken });
    expect([
      (await llrcv(['residuals', folder])).status,
      (await llrcv(['residuals', folder, '--strict'])).status,
    ]).toEqual([0, 1]);
  });

  test('--eop leaves the days that it lacks to the embedded table', async () => {
    const eop = join(folderWith({ eop: EOP_WRITERS.c04(model.eop.rows(60_000, 60_010)) }), 'eop');
    const { stdout } = await llrcv(['residuals', ranges]);
    expect(await llrcv(['residuals', ranges, '--eop', eop])).toMatchObject({ status: 0, stdout });
  });

  test('repeated warnings are grouped with a count', async () => {
    const { stderr } = await llrcv([
      'residuals',
      folderWith({ dry: crd('GRSM', every(2, 50, EVENING)).replace(/^20 .*\n/gm, '') }),
    ]);
    expect(stderr.match(/no weather/g)).toHaveLength(2);
    expect(stderr).toContain('48 more like this: 50 in all');
  });

  test.each([
    [['solve']],
    [['solve', ranges, '--method', 'best']],
    [['solve', ranges, '--from', 'May']],
    [['solve', ranges, '--from', '2025', '--to', '2024']],
    [['solve', ranges, '--max-residual', '']],
    [['frobnicate']],
  ])('wrong usage gives status 2: %#', async (args) =>
    expect(await llrcv(args)).toMatchObject({ status: 2, stdout: '', stderr: expect.stringMatching(/^error: /) }),
  );

  test('input past a limit is refused by name under a 512 MB heap', async () => {
    const block = (station) => crd(station, every(0.05, 330, EVENING));
    const folder = folderWith({
      huge: '',
      bomb: Buffer.concat(Array(1000).fill(gzipSync(Buffer.alloc(2 ** 20, '\n')))),
      line: gzipSync(Buffer.alloc(60 * 2 ** 20, '1')),
      crowd: block('GRSM') + block('WETL'),
    });
    truncateSync(join(folder, 'huge'), 2 ** 26 + 1);
    const { status, stderr } = await node(['--max-old-space-size=512', BIN, 'solve', folder]);
    expect(status).toBe(1);
    for (const cause of [
      /huge: .*limit of 64 MB/,
      /bomb: .*limit of 64 MB after unzipping/,
      /line: .*limit of 4 KB/,
      /crowd:\d+: 2024-02-20 .*limit of 100,000/,
    ])
      expect(stderr).toMatch(cause);
  });
});

test("a file's name stays text in the terminal and in CSV", async () => {
  const folder = folderWith({
    '=1+1.np2': grasse,
    '<img src=x onerror=alert(1)>.np2': wettzell,
    'red\x1b[31m\n.np2': crd('MATM', [EVENING]),
    'junk\x1b[2J': 'x',
  });
  const { stdout, stderr } = await llrcv(['residuals', folder]);
  expect(stdout + stderr).not.toContain('\x1b');
  expect(stdout).toContain('<img src=x onerror=alert(1)>.np2:8');
  expect(stdout).toContain('red\\u001b[31m\\u000a.np2');
  const csv = (await llrcv(['residuals', folder, '--format', 'csv'])).stdout;
  expect(csv).toContain(",'=1+1.np2,");
  expect(csv).toMatch(/,-0\.\d+,/);
});

test('files of one name in two folders are both read, under names that differ', async () => {
  const folder = folderWith({ 'a/x.np2': grasse, 'b/x.np2': wettzell });
  const { points } = await llrcvJson(['residuals', join(folder, 'a'), join(folder, 'b'), join(folder, 'a/x.np2')]);
  expect(new Set(points.map((point) => point.source.file))).toEqual(new Set(['a/x.np2', 'b/x.np2']));
});
