/** How the served page follows the stack and shows its log of changes. No range is an observation. */
import { afterAll, beforeAll, describe, expect, onTestFinished, test, vi } from 'vitest';
import { simulate, spanBetween } from '../../layers/library.js';
import { changeLink } from '../../layers/service/change-wording.js';
import { chromiumPath } from '../support/browser-path.js';
import { accessibilityFaults, shows, textOf, useBrowser } from '../support/browser.js';
import { EOP_WRITERS, issueText } from '../support/eop-text.js';
import { crd, every, model } from '../support/science.js';
import { serve } from '../support/serving.js';
import { useWorlds } from '../support/worlds.js';

describe.skipIf(!chromiumPath)('the served page', () => {
  const [newWorld, open] = [useWorlds(), useBrowser()];
  let world, served;
  beforeAll(async () => {
    world = await newWorld();
    for (const { name, text } of simulate(model, { points: 400, span: spanBetween('2025-01', '2025-04') }))
      await world.put(`incoming/${name}`, text);
    await world.settle();
    served = await serve(world);
  });
  afterAll(() => served?.close());

  /** The page's clock moves only when the test moves it. `requests` are the routes that it asks for from now on. */
  async function openWithClock(options = {}) {
    const page = await open(served.apiUrl, { ...options, prepare: (each) => each.clock.install() });
    await page.locator('#runs').waitFor();
    const requests = [];
    page.on('request', (request) => requests.push(new URL(request.url()).pathname.split('/').at(-1)));
    const waitUntil = (isSo) =>
      vi.waitUntil(async () => (await isSo()) || page.clock.fastForward(60_000), {
        timeout: 60_000,
        interval: 300,
      });
    return { page, requests, waitUntil };
  }

  test('it asks only for the runs while nothing changes, and for nothing while it is hidden', async () => {
    const { page, requests, waitUntil } = await openWithClock();
    const setHidden = (value) =>
      page.evaluate((value) => {
        Object.defineProperty(document, 'hidden', { value, configurable: true });
        document.dispatchEvent(new Event('visibilitychange'));
      }, value);
    await setHidden(true);
    await page.clock.fastForward(3_600_000);
    await page.waitForTimeout(200);
    expect(requests).toEqual([]);
    await setHidden(false);
    await waitUntil(() => requests.length >= 3);
    expect(new Set(requests)).toEqual(new Set(['runs']));
  });

  test('it keeps its results and says so while the API refuses, and then recovers', async () => {
    const { page, waitUntil } = await openWithClock({ expectedStatus: 403 });
    await page.route('**/runs?*', (route) => route.fulfill({ status: 403 }));
    await waitUntil(async () => /could not be updated/.test(await textOf(page, '#activity')));
    await shows(page, '.answer', 'Newest pole, 2025-');
    await page.unroute('**/runs?*');
    await waitUntil(async () => (await textOf(page, '#activity')) === '');
  });

  test("the feed's links open a solution with its history, also once it is replaced or withdrawn", async () => {
    const own = await newWorld();
    const put = async (key, content) => (await own.put(key, content), own.settle());
    const pass = (station, start) => crd(station, every(40, 8, start), { simulated: false });
    await own.put('reference/finals', issueText(60_355));
    await put('incoming/<img src=x>', pass('GRSM', '2024-02-20T18:00Z'));
    await put('incoming/wettzell', pass('WETL', '2024-02-20T18:30Z'));
    const api = await serve(own);
    onTestFinished(() => api.close());
    const [second, first] = (await own.all('/changes')).filter(({ after }) => after?.estimate === 'eop');

    const page = await open(api.apiUrl + changeLink(first), { expectedStatus: 404 });
    expect(await textOf(page, 'dialog[open]')).toMatch(
      /replaced provisional .* No second station checked UT1.* History .*<img src=x>/,
    );
    expect(await textOf(page, '#old-table')).toMatch(/last observed day is 2024-02-15, [\d,]+ days ago/);
    expect(await page.locator('#combined a').getAttribute('href')).toBe('/stage/finals2000A.all');
    await page.getByRole('link', { name: 'Open the solution that replaced it' }).click();
    await shows(page, 'dialog[open]', 'A second station checked UT1');
    expect(await page.locator('dialog[open] .changes li').count()).toBe(2);
    await page.keyboard.press('Escape');
    await page
      .locator('#changes')
      .getByRole('link', { name: /pass of WETL on 2024-02-20 is new/ })
      .click();
    await shows(page, 'dialog[open]', /^\s*WETL, pass of 2024-02-20[^]*History/);
    expect(await page.locator('img').count()).toBe(0);

    await put('reference/c04', EOP_WRITERS.c04(model.eop.rows(60_300, 60_400)));
    await page.goto(api.apiUrl + changeLink(second));
    expect(await textOf(page, 'dialog[open]')).toMatch(
      new RegExp(`withdrawn .* no longer served.* xp ${second.after.xpMas.toFixed(2)} .* was withdrawn`),
    );
    expect(await accessibilityFaults(page)).toEqual([]);
  });

  // This changes the results, so it comes last.
  test('new nights appear without a reload, and the reader keeps their place', async () => {
    const { page, requests, waitUntil } = await openWithClock();
    const nights = async () => Number(/^Europe, (\d+) nights/.exec(await textOf(page, '.tiles'))[1]);
    const before = await nights();
    await page.getByLabel('From', { exact: true }).fill('20');
    await page.getByRole('button', { name: 'Older' }).click();
    const top = await page.evaluate(() => scrollY);

    for (const start of ['2024-01-20T17:00', '2024-01-22T18:00', '2024-01-24T20:00'])
      await world.put(`incoming/night-${start}`, crd('GRSM', every(20, 18, `${start}Z`)));
    await world.settle();
    await waitUntil(async () => (await nights()) === before + 3);
    await shows(page, '#nightly', '2024-01-');
    await waitUntil(async () => /night-2024-01/.test(await textOf(page, '#files')));
    expect(requests).not.toContain('');
    expect(await page.getByLabel('From', { exact: true }).inputValue()).toBe('20');
    expect(await textOf(page, '#stations [aria-live]')).toMatch(/^11 to 20 of/);
    expect(await page.evaluate(() => [scrollY, document.activeElement.textContent])).toEqual([top, 'Older']);
  });
});
