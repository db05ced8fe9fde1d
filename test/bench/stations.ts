/** How long a plan takes, and how the page's wait grows with the archive. All ranges are simulated. */
import { join } from 'node:path';
import { chromium } from 'playwright-core';
import { chromiumPath } from '../support/browser-path.js';
import { start } from './stack.js';
import { archive, BIN, median, report, scratch, show, timedNode } from './support.js';

export function planning() {
  const args = [BIN, 'opportunities', '--from', '2031', '--to', '2031', '--format', 'json'];
  const runs = Array.from({ length: 5 }, () => timedNode(args));
  const { opportunities } = JSON.parse(runs[0].stdout);
  const stations = new Set(opportunities.flatMap((each) => each.stations)).size;
  const seconds = median(runs.map((run) => run.seconds));
  const figure = `${seconds.toFixed(2)} s for ${opportunities.length}, as a whole process`;
  show(`A year of opportunities for ${stations} stations`, figure, '2 s', seconds < 2);
}

const VIEWS = { overview: ['', '#pass-biases svg'], "paper's figures": ['?method=window', '#error-scatter svg'] };

export async function page() {
  const browser = await chromium.launch({
    executablePath: chromiumPath,
    args: ['--disable-background-networking', '--disable-quic', '--disable-component-update'],
  });
  const secondsToDraw = async (url, last) => {
    const rounds = [];
    for (let i = 0; i < 3; i++) {
      const tab = await browser.newPage();
      const began = performance.now();
      await tab.goto(url);
      await tab.locator(last).waitFor({ timeout: 120_000 });
      rounds.push((performance.now() - began) / 1000);
      await tab.close();
    }
    return median(rounds);
  };
  const seconds = {};
  for (const times of [1, 10]) {
    const [{ folder }, file] = [archive(times), join(scratch, 'report.html')];
    timedNode([BIN, 'report', folder, '--out', file]);
    const { client, stop } = await start(join(scratch, `page-${times}`), [folder]);
    try {
      for (const [where, url] of Object.entries({ served: client.apiUrl, 'as a report': `file://${file}` }))
        for (const [view, [query, last]] of Object.entries(VIEWS))
          (seconds[`The ${view}, ${where}`] ??= []).push(await secondsToDraw(url + query, last));
    } finally {
      await stop();
    }
  }
  await browser.close();
  for (const [what, [one, ten]] of Object.entries(seconds))
    report(what, `${one.toFixed(1)} s; with ten archives ${ten.toFixed(1)} s`, '4×', ten / one <= 4);
  const [paperS] = seconds["The paper's figures, served"];
  report("The paper's figures of the paper's archive, served", `${paperS.toFixed(1)} s`, '3 s', paperS < 3);
}
