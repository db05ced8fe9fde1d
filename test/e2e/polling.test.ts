/** How the served page follows the stack. All ranges are simulated. */
import { afterAll, beforeAll, describe, expect, test, vi } from 'vitest';
import { simulate, spanBetween } from '../../layers/library.js';
import { chromiumPath } from '../support/browser-path.js';
import { shows, textOf, useBrowser } from '../support/browser.js';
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
