import { readFileSync } from 'node:fs';
import axe from 'axe-core';
import { chromium } from 'playwright-core';
import { afterAll, afterEach, beforeAll, expect, test } from 'vitest';
import { chromiumPath } from './browser-path.js';
import { llrcvJson } from './cli.js';
import { dataPath } from './data.js';

/**
 * Gives the suite a function that opens a page. Any console error, dialog or outside request fails the test,
 * but for the HTTP statuses that the test says it expects. A window costs more than a page, so later tests use it again,
 * unless it was given to `prepare`, which is the place for a clock or anything else that lasts.
 */
export function useBrowser() {
  let browser;
  const [faults, spare, lent] = [[], [], []];
  beforeAll(async () => {
    browser = await chromium.launch({
      executablePath: chromiumPath,
      args: [
        '--disable-background-networking',
        '--disable-quic',
        '--disable-component-update',
        '--disable-gpu',
        '--disable-software-rasterizer',
      ],
    });
  });
  afterAll(() => browser?.close());
  afterEach(async () => {
    for (const { page, isReusable } of lent.splice(0)) {
      for (const event of ['console', 'pageerror', 'dialog', 'request', 'response']) page.removeAllListeners(event);
      if (!isReusable || page.isClosed()) await page.close();
      else {
        await page.unrouteAll({ behavior: 'ignoreErrors' });
        await page.goto('about:blank');
        spare.push(page);
      }
    }
    expect(faults.splice(0)).toEqual([]);
  });
  return async (url, { width = 1280, colorScheme = 'light', expectedStatus = null, prepare = null } = {}) => {
    const page = (!prepare && spare.pop()) || (await browser.newPage());
    lent.push({ page, isReusable: !prepare });
    await page.setViewportSize({ width, height: 900 });
    await page.emulateMedia({ colorScheme });
    const isFault = (message) =>
      ['error', 'warning'].includes(message.type()) && !message.text().includes(`status of ${expectedStatus} `);
    page.on('console', (message) => isFault(message) && faults.push(message.text()));
    page.on('pageerror', (error) => faults.push(error.message));
    page.on('dialog', (dialog) => faults.push(`dialog: ${dialog.message()}`));
    await page.route(
      (address) => address.protocol.startsWith('http') && address.host !== new URL(url).host,
      (route) => {
        faults.push(`outside request: ${route.request().url()}`);
        return route.abort();
      },
    );
    await prepare?.(page);
    await page.goto(url);
    return page;
  };
}

export const textOf = async (page, selector) => (await page.locator(selector).first().innerText()).replace(/\s+/g, ' ');
export const shows = (page, selector, text) => page.locator(selector, { hasText: text }).first().waitFor();

export async function accessibilityFaults(page) {
  await page.evaluate(axe.source);
  const { violations } = await page.evaluate(() => window.axe.run({ resultTypes: ['violations'] }));
  return violations.map(({ id, nodes }) => `${id}: ${nodes[0].html}`);
}

/** The labels of the tables that are wider than their place. */
export const cutTables = (page) =>
  page
    .locator('.scroll')
    .evaluateAll((all) => all.filter((each) => each.scrollWidth > each.clientWidth).map((each) => each.ariaLabel));

export async function savedBy(page, name) {
  const [download] = await Promise.all([
    page.waitForEvent('download'),
    page.getByRole('button', { name }).first().click(),
  ]);
  return readFileSync(await download.path(), 'utf8');
}

const FIGURES = [
  'pole-path',
  'latest-night',
  'pole-over-time',
  'residuals',
  'point-precision',
  'error-against-precision',
  'error-scatter',
];

/** What the page must do with EDC's real files, whether it is served or is a report. */
export function pageTests(open, url) {
  const paper = () => `${url()}?method=window`;

  test('it opens on the newest pole of any method, the nights, the stations and the opportunities', async () => {
    const page = await open(url());
    expect(await textOf(page, '.answer')).toMatch(
      /^Newest pole, 2026-02-27 \S+ UTC, \d+ \w+ ago xp = 10\d\.\d+ ± .*night method/,
    );
    await page.locator('#nightly svg').waitFor();
    const tiles = /^Europe, (\d+) nights (\S+) mas RMS .* Apache Point, (\d+) nights (\S+) mas RMS/;
    const [europe, europeMas, apache, apacheMas] = tiles
      .exec(await textOf(page, '.tiles'))
      .slice(1)
      .map(Number);
    const { summary, solutions } = await llrcvJson(['solve', dataPath('normal-points/edc'), '--method', 'night']);
    expect([apacheMas, europeMas]).toEqual(summary.byNetwork.map((each) => expect.closeTo(each.equalNights.rmsMas, 2)));
    const nights = europe + apache;
    expect(nights).toBeGreaterThan(20);
    // Each night is in both panels of the pole, as a dot or, beyond the axis, as a triangle with its value.
    expect(await page.locator('#nightly title', { hasText: 'estimate pole' }).count()).toBeGreaterThanOrEqual(
      2 * nights,
    );
    expect(await page.locator('#nightly circle', { hasText: 'estimate ut1' }).count()).toBeGreaterThan(20);
    const farthest = solutions.map((each) => each.ypMas - each.referenceYpMas).sort((a, b) => a - b)[0];
    expect(await page.locator('#nightly [aria-label=text] text').allTextContents()).toContain(
      `−${(-farthest).toFixed(1)}`,
    );
    const sizesMas = solutions.flatMap(({ adjustment }) => adjustment.confirmableXpMas ?? []);
    expect(await textOf(page, '#departures')).toContain(
      `No departure was confirmed. A confirmation takes two stations, and 3 of ${nights} nights could have given one, from about ${Math.min(...sizesMas).toFixed(1)} mas in xp`,
    );
    expect(await page.locator('#unmodelled, #not-accepted').count()).toBe(0);
    expect(await page.locator('.cards h3').allInnerTexts()).toEqual(
      ['APOL', 'GRSM', 'MATM', 'WETL'].map((name) => expect.stringMatching(new RegExp(`${name} silent`))),
    );
    expect(await textOf(page, '.suspects')).toMatch(
      /APOL, 2025-12-24:.*nglr1.*MATM, 2025-07-15: the bias is −1\.9\d m/,
    );
    await shows(page, '#timeline svg', 'GRSM+WETL');
    expect(await page.locator('#timeline [aria-label=bar] rect').count()).toBeGreaterThan(5);

    await page.getByRole('button', { name: 'Details' }).click();
    expect(await textOf(page, 'dialog[open] h2')).toMatch(/^2026-02-27 \S+ UTC, night/);
  });

  test("the paper's figures are one step away, and drawn from the real data", async () => {
    const page = await open(url());
    await page.getByRole('link', { name: "The paper's figures" }).click();
    await page.locator('#methods').waitFor();
    expect(page.url()).toMatch(/\?method=pair$/);
    expect(await textOf(page, '#paper')).toContain('corrected with the adaptive calibration');
    expect(await textOf(page, '#comparison')).toMatch(
      /Normal points 10,513 639 .* events 184 140 .* 398 \/ 392 [\d.]+ \/ .* clock term/,
    );
    // The trend has half of the 140 pairs on each side.
    const above = await page.locator('#error-against-precision svg').evaluate((svg) => {
      const [x1, y1, x2, y2] = svg
        .querySelector('[aria-label=line] path')
        .getAttribute('d')
        .match(/[\d.]+/g)
        .map(Number);
      const isAbove = ({ cx, cy }) => cy.baseVal.value < y1 + ((y2 - y1) * (cx.baseVal.value - x1)) / (x2 - x1);
      return [...svg.querySelectorAll('circle')].filter(isAbove).length;
    });
    expect(above).toBe(70);

    await page.getByLabel(/^Method/).selectOption('window');
    await shows(page, '.answer', 'window method');
    expect(await textOf(page, '#methods')).toMatch(/window 140 of 140/);
    expect(await textOf(page, '.answer')).toMatch(
      /2025-04-06 18:47:05 UTC, .+ ago xp = 6\d\.\d+ ± [01]\.\d+ mas yp = 38\d\.\d+ ± [01]\.\d+ mas.*Europe, 3 nights/,
    );
    for (const name of FIGURES) expect(await page.locator(`#${name} svg`).textContent()).toMatch(/\((mas|mm)\)/);
    expect(await page.locator('#error-scatter circle').count()).toBe(140);
    // Residuals show their centimetres, and the few beyond the axis are marked on its edge.
    const text = await page.locator('#residuals [aria-label="y-axis tick label"] text').first().textContent();
    const [reachMm, beyond] = [
      /−(\d+)/.exec(text)[1],
      /(\d+) beyond the axis/.exec(await page.locator('#residuals [aria-label=legend]').textContent())[1],
    ];
    expect(+reachMm).toBeLessThanOrEqual(60);
    expect((await page.locator('#residuals circle').count()) + +beyond).toBe(639);
    expect(await textOf(page, '#events')).toMatch(/GRSM\+WETL 139 1 140/);
    expect(await page.locator('#methods tbody tr').count()).toBe(3);
  });

  test('its filters live in the URL, and survive a reload and the back button', async () => {
    const page = await open(paper());
    await page.locator('.answer').waitFor();
    await page.getByLabel(/^Method/).selectOption('pair');
    await page.getByLabel('From', { exact: true }).fill('2025-04');
    await page.getByRole('button', { name: 'Apply' }).click();
    await shows(page, '#methods', '8 of 8');
    expect(page.url()).toMatch(/\?method=pair&from=2025-04$/);
    await page.reload();
    await shows(page, '#error-scatter svg', '150 mas');
    await page.goBack();
    await shows(page, '#methods', '140 of 140');
    await page.getByLabel(/^Station/).selectOption('APOL');
    await shows(page, '.state', /No accepted solution by the pair method[^]*night method/);
  });

  test('a solution opens and closes by keyboard, with its points, geometry and provenance', async () => {
    const page = await open(paper());
    await page.getByRole('region', { name: 'Solutions' }).focus();
    await page.keyboard.press('Tab');
    await page.keyboard.press('Enter');
    await page.locator('dialog #geometry svg').waitFor();
    expect(await textOf(page, 'dialog')).toMatch(/apollo15_202504\.np2:\d+.*Provenance.*DE440.*20 C04.*embedded/);
    expect(await textOf(await open(page.url()), 'dialog[open] h2')).toContain('2025-04-06 18:47:05');
    await page.keyboard.press('Escape');
    await page.waitForURL((address) => !address.search.includes('solution'));
    expect(await page.evaluate(() => document.activeElement.textContent)).toBe('2025-04-06 18:47:05');
  });

  test('figures save as SVG, and data as CSV', async () => {
    const page = await open(paper(), { colorScheme: 'dark' });
    await page.locator('#pole-path svg').waitFor();
    const saved = (name) => savedBy(page, name);
    const svg = await saved('Save SVG');
    expect(svg).toMatch(/^<svg xmlns="http:\/\/www.w3.org\/2000\/svg"[^]*Pole \(mas\)[^]*IERS C04[^]*IERS mean pole/);
    // It has the light colours, although the page is dark.
    expect(svg).toContain('stroke="#17212b"');
    expect(svg).not.toMatch(/var\(--(?!plot-background)/);
    expect(await saved('Poles in IERS columns')).toContain('# Settings: pairing all, max-separation 3600 s');
    expect((await saved('Solutions as CSV')).trim().split('\n')).toHaveLength(141);
  });

  test('it shows the newest fit with its stations and reflectors, and any other year by choice', async () => {
    const page = await open(url());
    const section = page.locator('#calibration');
    await section.getByText(/^adaptive 2026-/).waitFor();
    await section.getByRole('combobox').selectOption({ label: '2025' });
    await section.getByText(/^adaptive 2025-/).waitFor();
    await section.getByText('The adjusted stations and reflectors').click();
    expect(await section.innerText()).toMatch(/GRSM\s+\d+\s+4581691\.\d{3}[^]*apollo15\s+\d+\s+1554678\.\d{3}/);
  });

  test('an empty span and a wrong one each say what to do', async () => {
    await shows(await open(`${url()}?from=1999&to=1999`), '[role=status]', 'Widen the span');
    expect(await textOf(await open(`${url()}?from=<b>soon`), '[role=alert]')).toMatch(/from is "<b>soon"; give a year/);
  });

  test('a suspect pass opens, with its outlier and the other station of that night', async () => {
    const page = await open(url());
    await page.getByRole('link', { name: 'MATM, 2025-07-15' }).click();
    await page.locator('#pass-residuals svg').waitFor();
    expect(await textOf(page, 'dialog')).toMatch(
      /^MATM, pass of 2025-07-15 suspect.*−1\.9\d m.*-19\d\d\.\d .* outlier/,
    );
    expect(await page.locator('#pass-residuals [aria-label=dot] path title').textContent()).toMatch(
      /^MATM[^]*−1\.9\d m, outlier$/,
    );
    expect(await page.locator('#pass-residuals circle', { hasText: 'GRSM' }).count()).toBeGreaterThan(20);
    expect(await accessibilityFaults(page)).toEqual([]);

    // Grasse's own residuals would be a flat line beside that outlier.
    await page.getByRole('link', { name: 'Open the pass of GRSM' }).click();
    await shows(page, '#pass-inliers svg', '(mm)');
    await page.reload();
    await shows(page, 'dialog[open] h2', 'GRSM, pass of 2025-07-16');
    await page.keyboard.press('Escape');
    await page.locator('#pass-biases path', { hasText: 'MATM, 2025-07-15' }).click();
    await shows(page, 'dialog[open] h2', 'MATM, pass of 2025-07-15');

    await page.goto(`${url()}?method=night&station=MATM&from=2025-07-15&to=2025-07-15`);
    await shows(page, '#residuals svg', 'MATM');
    expect(await page.locator('#residuals circle').count()).toBe(1);
  });

  test('an unknown solution or pass says so', async () => {
    for (const query of ['solution=night-20250307T000000000Z-000000000000', 'solution=..', 'pass=GRSM-2025-02-30']) {
      const page = await open(`${url()}?to=1999&${query}`, { expectedStatus: 404 });
      expect(await textOf(page, 'dialog[open] [role=alert]')).toContain(`"${query.split('=')[1]}"`);
    }
  });
}
