import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { describe, expect, test } from 'vitest';
import { readObject } from '../../functions/parse/reading.js';
import { spanBetween } from '../../layers/library.js';
import { chromiumPath } from '../support/browser-path.js';
import { useBrowser } from '../support/browser.js';
import { folderWith, llrcv } from '../support/cli.js';
import { analyze, crd, EVENING, every, model, MONTH_END, withEop } from '../support/science.js';

const times = every(15, 12, EVENING);
const sound = crd('WETL', every(30, 4, EVENING));
/** Nine of Grasse's twelve points are 2 m long. */
const spoilt = crd('GRSM', times, { errorsM: times.map((_, i) => (i < 3 ? 0 : 2)) });
const WARNING = '9 of the 12 points of GRSM on the night of 2024-02-20 are outliers';

const warningsOf = (analysis) => {
  analysis.usable();
  return analysis.diagnostics.list().filter(({ severity }) => severity === 'warning');
};

test.each(['pair', 'window', 'night'])(
  'no %s solution from the survivors of a spoilt night lacks a warning',
  (method) => {
    const { solutions } = analyze({ spoilt, sound }).solve(method);
    expect(solutions.some(({ status }) => status === 'accepted')).toBe(true);
    for (const { warnings } of solutions) expect(warnings).toContainEqual(expect.stringContaining(WARNING));
  },
);

test('another night, and a night with one outlier, get none', () => {
  const next = crd('GRSM', every(15, 12, '2024-02-21T20:00Z'), { errorsM: [0, 2] });
  const [first, second] = analyze({ spoilt, sound, next }).solve('night').solutions;
  expect(first.warnings).toContainEqual(expect.stringContaining(WARNING));
  expect(second.warnings).toEqual([expect.stringMatching(/^the pass of GRSM .* is suspect: 1 of 12 points/)]);
  expect(warningsOf(analyze({ next }))).toEqual([]);
});

test('an input of one point is not dropped in silence', () => {
  expect(warningsOf(analyze({ file: crd('GRSM', [EVENING], { errorsM: [2] }) }))).toMatchObject([
    { code: 'many-outliers' },
  ]);
});

test('a lone outlier of kilometres is named', () => {
  expect(warningsOf(analyze({ file: crd('GRSM', times, { errorsM: [3000] }) }))).toMatchObject([
    { code: 'far-outlier', file: 'file', line: 8 },
  ]);
});

test('a station that loses a fifth of every night is named, though no night is', () => {
  const nights = Array.from({ length: 10 }, (_, day) => {
    const start = new Date(Date.parse(EVENING) + day * 89_400_000).toISOString();
    return crd('GRSM', every(15, 5, start), { errorsM: [2] });
  });
  expect(analyze({ file: nights.join('') }).inputSummary().warnings).toEqual([
    expect.stringMatching(/^10 of the 50 points of GRSM are outliers/),
  ]);
});

test.each([
  [
    'a wrong UT1',
    () =>
      analyze(
        { a: crd('GRSM', times) },
        {},
        withEop((row) => ({ ut1MinusUtcS: row.ut1MinusUtcS + 0.05 })),
      ),
    /UT1 were about 50 ms off/,
  ],
  [
    'a wrong pole',
    () =>
      analyze(
        { a: crd('GRSM', times.slice(0, 2)), b: crd('WETL', [EVENING]) },
        {},
        withEop((row) => ({ xpMas: row.xpMas + 900 })),
      ),
    /the EOP, the ephemeris or the catalogue/,
  ],
  ['one station', () => analyze({ spoilt, sound }), /of GRSM, as other stations fit/],
  [
    'one reflector',
    () =>
      analyze({
        a: crd('GRSM', times),
        b: crd('GRSM', times.slice(0, 5), { reflector: 'luna17', errorsM: Array(5).fill(3) }),
      }),
    /only luna17 is off/,
  ],
  ['a wrong hour', () => analyze({ a: crd('GRSM', every(15, 4, '2024-02-20T08:00Z')) }), /below the horizon/],
  [
    'a tight gate',
    () => analyze({ a: crd('GRSM', times, { errorsM: Array(12).fill(0.05) }) }, { maxResidualM: 0.01 }),
    /--max-residual/,
  ],
])('the likely cause is given for %s', (_, analysisOf, cause) => {
  expect(analysisOf().inputSummary().warnings.join('\n')).toMatch(cause);
});

test("a night across a month's end is judged whole in either month", () => {
  const files = { a: crd('GRSM', every(10, 9, MONTH_END), { errorsM: [2, 2, 2, 2] }) };
  const inNovember = analyze(files, { span: spanBetween('2023-11', '2023-11') }).residuals();
  expect(inNovember[0].warning).toContain('4 of the 9 points');
  expect(inNovember).toEqual(analyze(files).residuals().slice(4));
});

test("a file's status has it", () => {
  const { status } = readObject('incoming/spoilt', { bytes: Buffer.from(spoilt), sizeBytes: spoilt.length }, model);
  expect(status.status).toBe('warnings');
  expect(status.diagnostics).toContainEqual(
    expect.objectContaining({ file: 'spoilt', message: expect.stringContaining(WARNING) }),
  );
});

test.each([
  ...['table', 'json', 'csv', 'iers'].map((format) => ['solve', format]),
  ...['table', 'json', 'csv'].map((format) => ['residuals', format]),
])('%s says it as %s, and in its messages', async (command, format) => {
  const { status, stdout, stderr } = await llrcv([command, folderWith({ spoilt, sound }), '--format', format]);
  expect([status, stdout, stderr]).toEqual([0, expect.stringContaining(WARNING), expect.stringContaining(WARNING)]);
});

describe.skipIf(!chromiumPath)('the page', () => {
  const open = useBrowser();
  test('says it in both views, with the cause', async () => {
    const out = join(folderWith(), 'report.html');
    await llrcv(['report', folderWith({ spoilt, sound }), '--out', out]);
    for (const query of ['', '?method=window']) {
      const page = await open(pathToFileURL(out).href + query);
      expect(await page.locator('#outliers').innerText()).toContain(`${WARNING}: the likely cause`);
      expect(await page.locator('.answer h2').innerText()).toContain('many outliers');
    }
  });
});
