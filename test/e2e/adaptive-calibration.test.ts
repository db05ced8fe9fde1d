/** The adaptive calibration in the stack, on simulated ranges that count as real. */
import { expect, test } from 'vitest';
import { writeCalibration } from '../../layers/index.js';
import { expectEqualToSolve } from '../support/equal-to-solve.js';
import { crd, every, model } from '../support/science.js';
import { useWorlds } from '../support/worlds.js';

const newWorld = useWorlds();

const night = (from, biasM = 0) => crd('GRSM', every(25, 6, from), { simulated: false, errorsM: Array(6).fill(biasM) });
const OF_2015 = {
  'incoming/january': night('2015-01-28T17:00Z'),
  'incoming/new-year': night('2015-12-31T23:40Z', 0.01) + night('2015-12-28T00:30Z'),
};

async function worldWith(files) {
  const world = await newWorld();
  for (const [key, content] of Object.entries(files)) await world.put(key, content);
  await world.settle();
  return world;
}

test('files of 2025 leave 2015 untouched, and it is not solved again', async () => {
  const world = await worldWith(OF_2015);
  const of2015 = () => world.api('/solutions', { method: 'night', to: '2016-01' });
  const before = await of2015();
  expect(before.solutions.length).toBeGreaterThan(1);
  const recent = { 'incoming/a': night('2025-02-08T18:00Z', 0.06), 'incoming/b': night('2025-05-06T18:00Z', 0.06) };
  for (const [key, content] of Object.entries(recent)) await world.put(key, content);
  expect(await world.settle()).toEqual(['2025-02', '2025-05']);
  expect(await of2015()).toEqual(before);
  await expectEqualToSolve(world, { ...OF_2015, ...recent });
});

test('a file that arrives or goes changes the months that learn from it, and then all is still', async () => {
  const world = await worldWith(OF_2015);
  const before = await world.api('/residuals');
  const later = night('2016-05-18T20:00Z', 0.06);
  await world.put('incoming/later', later);
  expect(await world.settle()).toEqual(['2015-01', '2015-12', '2016-01', '2016-05']);
  expect(await world.api('/residuals', { to: '2016-01' })).not.toEqual(before);
  await expectEqualToSolve(world, { ...OF_2015, 'incoming/later': later });

  await world.put('incoming/later', null);
  await world.settle();
  expect(await world.api('/residuals')).toEqual(before);
  world.start({ kind: 'catch-up' });
  expect(await world.settle()).toEqual([]);
});

test('the fit that a solution names is served, and a file in reference/ takes its place', async () => {
  const world = await worldWith(OF_2015);
  const nameOf = async () => (await world.api('/solutions', { method: 'night' })).solutions[0].provenance.calibration;
  const name = await nameOf();
  const fit = await world.api('/calibration', { name });
  expect(fit).toMatchObject({ name: expect.stringMatching(/^adaptive 2015-/), year: 2015 });
  expect(fit.stations.find((station) => station.name === 'GRSM').positionM[0]).toBeCloseTo(4_581_691.87, 1);
  expect(await world.api('/calibration', { year: '2015' })).toEqual(fit);
  await expect(world.api('/calibration', { year: '2001' })).rejects.toThrow(/No such fit/);

  const file = writeCalibration({ ...model.calibration, points: 1 });
  await world.put('reference/calibration.json', file);
  await world.settle();
  expect(await world.api('/calibration')).toMatchObject({ name: await nameOf(), year: null, points: 1 });
  expect(await nameOf()).toMatch(/^custom /);
  await expectEqualToSolve(world, { ...OF_2015, 'reference/calibration.json': file });
});
