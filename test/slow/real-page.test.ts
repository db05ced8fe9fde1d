/** Every view of EDC's real files, as a report and as the served page. */
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { chromiumPath } from '../support/browser-path.js';
import { accessibilityFaults, cutTables, pageTests, useBrowser } from '../support/browser.js';
import { folderWith, llrcv } from '../support/cli.js';
import { dataPath, hasData } from '../support/data.js';
import { serve } from '../support/serving.js';
import { useWorlds } from '../support/worlds.js';

const RANGES = dataPath('normal-points/edc');

describe.skipIf(!chromiumPath || !hasData)('the page', () => {
  const open = useBrowser();

  describe('as a report', () => {
    const report = join(folderWith(), 'report.html');
    beforeAll(() => llrcv(['report', RANGES, '--out', report]));
    pageTests(open, () => `file://${report}`);
  });

  describe('served', () => {
    const newWorld = useWorlds();
    let stack;
    beforeAll(async () => {
      const world = await newWorld();
      for (const name of readdirSync(RANGES)) await world.put(`incoming/${name}`, readFileSync(join(RANGES, name)));
      await world.settle();
      stack = await serve(world);
    });
    afterAll(() => stack?.close());

    pageTests(open, () => stack.apiUrl);

    test('both views fit a phone, follow the dark mode and pass axe-core', async () => {
      for (const [address, last, colorScheme, background] of [
        [stack.apiUrl, '#timeline svg', 'light', 'rgb(255, 255, 255)'],
        [`${stack.apiUrl}?method=window`, '#error-scatter svg', 'dark', 'rgb(18, 24, 31)'],
      ]) {
        const page = await open(address, { width: 390, colorScheme });
        await page.locator(last).waitFor();
        await page.locator('#calibration summary').waitFor();
        expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(390);
        expect(await cutTables(page)).toEqual([]);
        for (const selector of ['body', last])
          expect(await page.locator(selector).evaluate((each) => getComputedStyle(each).backgroundColor)).toBe(
            background,
          );
        expect(await accessibilityFaults(page)).toEqual([]);
      }
    });

    test('it lists recent files and runs, also without the last slash of its address', async () => {
      const page = await open(stack.apiUrl.slice(0, -1));
      expect(await page.locator('#files').innerText()).toMatch(/incoming\/\w+\.np2/);
      expect(await page.locator('#runs').innerText()).toMatch(/succeeded\s+\d+ of \d+ months? solved/);
    });

    test('no filter shrinks the calendar', async () => {
      const page = await open(`${stack.apiUrl}?station=MATM&from=2025-07-15&to=2025-07-15`);
      const link = await page.getByRole('link', { name: /calendar/ }).getAttribute('href');
      const stations = new URL(link, stack.apiUrl).searchParams.get('stations');
      expect(stations.split(',').sort()).toEqual(['APOL', 'GRSM', 'MATM', 'WETL']);
    });
  });
});
