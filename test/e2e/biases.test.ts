/** Breaks and declared faults in the stack, on simulated ranges that count as real. */
import { expect, test } from 'vitest';
import { expectEqualToSolve } from '../support/equal-to-solve.js';
import { crd, every } from '../support/science.js';
import { useWorlds } from '../support/worlds.js';

const newWorld = useWorlds();
const night = (date) => crd('GRSM', every(25, 6, `${date}T19:00Z`), { simulated: false, errorsM: Array(6).fill(0.2) });

test("a lasting bias is listed as a break, and a catalogue's entries apply to the files that are there", async () => {
  const world = await newWorld();
  const dates = ['2015-01-01', '2015-01-28', '2015-02-26', '2015-03-27'];
  const files = Object.fromEntries(dates.map((date) => [`incoming/${date}`, night(date)]));
  for (const [key, content] of Object.entries(files)) await world.put(key, content);
  await world.settle();
  expect((await world.api('/calibration')).breaks).toMatchObject([
    { station: 'GRSM', previousNight: null, night: '2015-01-01' },
  ]);

  files['reference/faults.json'] = JSON.stringify({
    dataHandling: [
      { station: 'GRSM', from: '2015', rangeBiasM: 0.2, timeBiasS: 1e-5 },
      { station: 'GRSM', from: '2015-02', to: '2015-03', exclude: true },
    ],
  });
  await world.put('reference/faults.json', files['reference/faults.json']);
  await world.settle();
  expect((await world.api('/passes')).passes).toMatchObject(
    dates.slice(0, 2).map((date) => ({ night: date, appliedBiasM: 0.2, appliedTimeBiasS: 1e-5 })),
  );
  expect((await world.api('/files')).files.find(({ key }) => key === 'incoming/2015-02-26')).toMatchObject({
    status: 'ok',
    diagnostics: [{ code: 'excluded', message: expect.stringContaining('excludes 6 points') }],
  });
  await expectEqualToSolve(world, files);
});
