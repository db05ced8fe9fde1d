/** What the page shows of joint solutions, departures and faults, as a report. All ranges are simulated. */
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { gunzipSync, gzipSync } from 'node:zlib';
import { beforeAll, describe, expect, test } from 'vitest';
import { chromiumPath } from '../support/browser-path.js';
import { accessibilityFaults, cutTables, savedBy, shows, textOf, useBrowser } from '../support/browser.js';
import { folderWith, llrcv, llrcvJson } from '../support/cli.js';
import { EOP_WRITERS, issueText } from '../support/eop-text.js';
import { crd, every, model, withEop } from '../support/science.js';

const TIMES = { GRSM: [20, 18], WETL: [40, 9], MATM: [40, 8] };
const jumped = withEop((row) => ({ xpMas: row.xpMas + 10 }));

function night(start, stations, optionsOf = () => ({})) {
  return Object.fromEntries(
    stations.map((name) => [`${name}-${start.slice(0, 10)}`, crd(name, every(...TIMES[name], start), optionsOf(name))]),
  );
}

/** The last night is under a prediction that is 4 mas off in xp, and the others are under C04. */
const ranges = folderWith({
  ...night('2024-01-20T17:00Z', ['GRSM', 'WETL'], (name) => ({ errorsM: name === 'GRSM' ? [0, 0, 0.3] : [] })),
  ...night('2024-01-22T18:00Z', ['GRSM', 'WETL', 'MATM'], () => ({ truth: jumped })),
  ...night('2024-01-24T20:00Z', ['GRSM'], () => ({ truth: jumped })),
  ...night('2024-02-20T18:00Z', ['GRSM', 'WETL']),
});
const reference = folderWith({
  c04: EOP_WRITERS.c04(model.eop.rows(60_300, 60_345)),
  finals: issueText(60_353, (row) => ({ xpMas: row.xpMas + 4 })),
});
const input = [ranges, '--reference', reference];
const options = ['--pairing', 'nearest', '--max-separation', '30m', '--max-sigma', '20'];

describe.skipIf(!chromiumPath)('a report', () => {
  const open = useBrowser();
  const file = join(folderWith(), 'report.html');
  const url = pathToFileURL(file).href;
  beforeAll(() => llrcv(['report', ...input, ...options, '--out', file]));

  test("leads with a provisional night's joint solution, which counts in no figure of accuracy", async () => {
    const { solutions } = await llrcvJson(['solve', ...input, ...options, '--method', 'night', '--estimate', 'eop']);
    const [joint] = solutions;
    const page = await open(url, { width: 390, colorScheme: 'dark' });
    expect(await textOf(page, '.answer h2')).toMatch(/^Newest Earth orientation, 2024-02-20 .* provisional/);
    const rows = await page.locator('.eop tbody tr').allInnerTexts();
    expect(rows.map((row) => row.match(/-?\d+\.\d+/g).map(Number))).toEqual(
      [
        [joint.xpMas, joint.sigmaXpMas, joint.referenceXpMas],
        [joint.ypMas, joint.sigmaYpMas, joint.referenceYpMas],
        [joint.ut1MinusUtcS, joint.sigmaUt1S, joint.referenceUt1MinusUtcS].map((valueS) => 1000 * valueS),
      ].map(([value, sigma, iers]) => [value, sigma, iers, value - iers].map((each) => expect.closeTo(each, 2))),
    );
    expect(await textOf(page, '.answer')).toMatch(
      /estimate "eop".* A second station checked UT1\..* last observed day is 2024-02-13, 7\.9 days earlier/,
    );
    // The figure and its file have the night of the headline, and not that night's other estimates.
    const titles = await page.locator('#nightly circle title', { hasText: '2024-02-20' }).allTextContents();
    expect(titles).toEqual(Array(3).fill(expect.stringContaining(`estimate eop\nxp ${joint.xpMas.toFixed(2)}`)));
    const csv = await savedBy(page, 'Nightly values as CSV');
    expect(
      csv
        .match(/,night,(pole|ut1|eop)/g)
        .sort()
        .join(''),
    ).toBe(`,night,eop${',night,pole'.repeat(3)}${',night,ut1'.repeat(3)}`);
    // Two of the three final nights are 10 mas off: √(200 / 3).
    expect(await textOf(page, '.tiles')).toMatch(/^Europe, 3 nights 8\.1\d mas RMS/);
    await page.locator('#timeline svg').waitFor();
    expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(390);
    expect(await cutTables(page)).toEqual([]);
    const headings = (name) => page.getByRole('region', { name }).locator('th:visible').allInnerTexts();
    expect(await headings('Passes')).toEqual(['Start (UTC)', 'Station', 'Bias (mm)', 'Status']);
    expect(await headings('Departures')).toEqual(['Epoch (UTC)', 'xp−ref', 'yp−ref', 'Notes']);
    expect(await headings('Opportunities')).toContain('Open (UTC)');
    await page.locator('#stations').getByRole('button', { name: 'Show all columns' }).click();
    expect(await headings('Passes')).toContain('Time bias (ms)');
    expect(await accessibilityFaults(page)).toEqual([]);

    await page.getByRole('button', { name: 'Details' }).click();
    expect(await textOf(page, 'dialog[open]')).toContain(`Correlation of yp, UT1 ${joint.correlationYpUt1.toFixed(2)}`);
    const { chiSquare, redundancy, priors } = joint.adjustment;
    expect(await textOf(page, 'dialog[open]')).toContain(
      `χ² ${chiSquare.toFixed(1)} with ${redundancy} degrees of freedom Variance factor 1.00 Priors of the table (1σ) xp ${priors.xpMas.toFixed(2)}`,
    );
  });

  test('shows the table that the simulated night corrects, and continues the IERS curve to that night', async () => {
    const page = await open(url);
    expect(await textOf(page, '#combined')).toMatch(/^The combined table simulated .* end on 2024-02-13.* by 1 night/);
    await shows(page, '#combined-curve svg', 'SIMULATED');
    expect(await page.locator('#combined-curve [aria-label=area] path').count()).toBe(3);
    const { stdout } = await llrcv(['combine', ...input, '--simulated', '--format', 'csv']);
    expect(await savedBy(page, 'Combined table as CSV')).toBe(stdout);
    expect(await page.locator('#old-table').count()).toBe(0);

    await page.getByRole('link', { name: "The paper's figures" }).click();
    await shows(page, '#pole-over-time svg', 'IERS prediction');
    const rightEnd = (selector) =>
      page
        .locator(`#pole-over-time ${selector}`)
        .evaluateAll((all) => Math.max(...all.map((each) => each.getBoundingClientRect().right)));
    expect(await rightEnd('[stroke-dasharray="2 3"]')).toBeGreaterThan((await rightEnd('circle')) - 3);
  });

  test('says why most points are unsolved, that its table is old, and what the catalogue excludes', async () => {
    const folder = folderWith({
      ...night('2024-02-20T18:00Z', ['GRSM']),
      ...night('2024-01-24T20:00Z', ['MATM']),
      brief: crd('GRSM', every(1, 30, '2024-01-22T18:00Z')),
      unknown: crd('GRSM', every(1, 60, '2024-01-20T18:00Z'))
        .replaceAll('GRSM', 'NEWS')
        .replaceAll(' 7845 ', ' 9999 '),
    });
    const old = folderWith({
      finals: issueText(60_340),
      'catalog.json': JSON.stringify({ dataHandling: [{ station: 'MATM', from: '2024-01', exclude: true }] }),
    });
    const out = join(folderWith(), 'report.html');
    await llrcv(['report', folder, '--reference', old, '--out', out]).catch(() => {});
    const page = await open(pathToFileURL(out).href);
    expect(await textOf(page, '#unmodelled')).toMatch(/60 of 108 points .* unknown:\d+: .*9999/);
    expect(await textOf(page, '#not-accepted')).toMatch(/30 of 48 points\. 30 points: too few or too brief/);
    expect(await textOf(page, '#old-table')).toContain('is 2024-01-31, 20 days before the night of 2024-02-20');
    expect(await page.locator('#exclusions').textContent()).toMatch(/MATM-2024-01-24:\d+: .* excludes 8 points/);
    // One night has an axis of days.
    const ticks = await page.locator('#nightly [aria-label="x-axis tick label"] text').allTextContents();
    expect(ticks).toEqual(['19Feb', '20', '21', '22']);
  });

  test('marks departures, and filters by them', async () => {
    const page = await open(url);
    expect(await textOf(page, '#departures tbody')).toMatch(
      /^2024-01-24 .* unconfirmed departure.* 2024-01-22 .*simulated confirmed departure$/,
    );
    expect(await textOf(page, '#departures')).toContain(
      'A departure was confirmed on 1 night. A confirmation takes two stations, and 3 of 4',
    );
    await shows(page, '#nightly [aria-label=legend]', /(?<!un)confirmed departure.*unconfirmed departure/);
    await page.getByRole('combobox', { name: 'Departure' }).selectOption('confirmed');
    await shows(page, '.answer h2', /2024-01-22[^]*confirmed departure/);
    expect(await page.locator('#departures tbody tr').count()).toBe(1);
    expect(await page.locator('.tiles').count()).toBe(0);

    await page.goto(`${url}?method=night&departure=unconfirmed`);
    expect(await textOf(page, '#solutions tbody')).toMatch(/^2024-01-24 \S+ GRSM [^:]*$/);
    expect(await textOf(page, '#methods')).toContain('night 4 of 4');
  });

  test("counts screened points, gives a pass's time bias, and records its settings", async () => {
    const page = await open(`${url}?to=2024-01-21&method=night`);
    expect(await textOf(page, '.answer')).toContain(
      '26 normal points from GRSM and WETL. Screening removed 1 other point.',
    );
    expect(await textOf(page, '#methods')).toMatch(/night 1 of 1 1 1 /);
    expect(await textOf(page, '#settings code')).toBe(
      'pairing nearest, max-separation 1800 s, max-residual 0.4 m, max-precision 22500 mas, max-sigma 20 mas, calibration adaptive',
    );
    const pass = (await llrcvJson(['passes', ...input, '--station', 'GRSM'])).passes.at(-1);
    await page.goto(`${url}?pass=GRSM-${pass.start.slice(0, 16)}`);
    const ms = (valueS) => (1000 * valueS).toFixed(2).replace('-0.00', '0.00').replace('-', '−');
    expect(await textOf(page, 'dialog[open]')).toContain(
      `Time bias ${ms(pass.timeBiasS)} ± ${ms(pass.sigmaTimeBiasS)} ms`,
    );
  });

  test('opens items that lack the fields which earlier releases did not store', async () => {
    const withoutNewFields = (key, value) =>
      /^departure$|Ut1$|imeBiasS$|^(adjustment|faultProb|applied|checkedBy|eopAge|eopLast)/.test(key)
        ? undefined
        : value;
    const older = join(folderWith(), 'older.html');
    writeFileSync(
      older,
      readFileSync(file, 'utf8').replace(/(?<=id="report-(?:night|window|passes)">)[^<]+/g, (packed) => {
        const items = JSON.parse(gunzipSync(Buffer.from(packed, 'base64')).toString(), withoutNewFields);
        return gzipSync(JSON.stringify(items.filter(({ estimate }) => estimate !== 'eop'))).toString('base64');
      }),
    );
    const page = await open(pathToFileURL(older).href);
    await page.getByRole('button', { name: 'Details' }).click();
    await page.getByRole('link', { name: 'Open the pass of WETL' }).click();
    await shows(page, 'dialog[open]', /Time bias\s*not determined/);
    expect(await textOf(page, 'body')).toMatch(/^(?!.*(NaN|undefined)).*Newest pole, 2024-02-20/);
  });
});
