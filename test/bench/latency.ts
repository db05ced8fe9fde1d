/** From a station's upload to its served solution, in a local stack that holds three years of simulated ranges. */
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { waitUntilIdle } from '../../cli/stack/waiting.js';
import { ministackPython } from '../../infra/local/python.js';
import { modelRange } from '../../layers/science/range/range.js';
import { formatDate } from '../../layers/science/time/epoch.js';
import { crd, every, model, setupAt } from '../support/science.js';
import { start } from './stack.js';
import { median, report, simulatedFolder, scratch } from './support.js';

const YEARS = 3;
const POINTS_A_YEAR = 1000;
const NIGHTS = 5;
const PATIENCE_MS = 60_000;

/** The times at which Grasse has the Moon on one of its passes, from a day on. */
function passFrom(mjd) {
  const times = every(20, 2 * 72, `${formatDate(mjd)}T00:00Z`);
  const isUp = times.map((time) => modelRange(setupAt(time), model).elevationDeg > 10);
  const rise = isUp.findIndex((up, i) => up && i > 0 && !isUp[i - 1]);
  return times.slice(rise, isUp.indexOf(false, rise));
}

async function secondsUntilServed(client, times) {
  const file = Buffer.from(crd('GRSM', times, { simulated: false }));
  const query = { method: 'night', estimate: 'eop', from: times[0], to: times.at(-1) };
  const began = performance.now();
  await client.put(`incoming/${times[0].slice(0, 10)}.np2`, file);
  while ((await client.all('solutions', query)).length === 0) {
    if (performance.now() - began > PATIENCE_MS) throw new Error(`No solution was served for ${times[0]}.`);
    await sleep(100);
  }
  return (performance.now() - began) / 1000;
}

export async function latency() {
  await ministackPython(console.error);
  const observedMjd = model.eop.rows().findLast(({ series }) => series !== 'finals2000A predicted').mjd;
  const span = ['--from', formatDate(observedMjd - 365 * YEARS), '--to', formatDate(observedMjd)];
  const folder = simulatedFolder('three-years', ['--points', String(YEARS * POINTS_A_YEAR), ...span], true);
  const { client, stop } = await start(join(scratch, 'home-latency'), [folder]);
  try {
    const seconds = [];
    for (let night = 0; night < NIGHTS; night++) {
      await waitUntilIdle(client);
      seconds.push(await secondsUntilServed(client, passFrom(observedMjd + 1 + 2 * night)));
    }
    const figure = `${median(seconds).toFixed(1)} s; the slowest of ${NIGHTS} took ${Math.max(...seconds).toFixed(1)} s`;
    report('Upload to served eop solution, in a stack of three years', figure, '5 s', median(seconds) < 5);
  } finally {
    await stop();
  }
}
