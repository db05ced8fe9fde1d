/** The order and the kinds of the API's lists, and the counts of new suspect passes and departures. No range is an observation. */
import { join } from 'node:path';
import { beforeAll, describe, expect, test } from 'vitest';
import { findSolution } from '../../functions/api/result-queries.js';
import { markOutdated } from '../../functions/shared/store/periods.js';
import { simulate, spanBetween } from '../../layers/library.js';
import { chromiumPath } from '../support/browser-path.js';
import { useBrowser } from '../support/browser.js';
import { folderWith, llrcv } from '../support/cli.js';
import { EOP_WRITERS, issueText } from '../support/eop-text.js';
import { expectEqualToSolve } from '../support/equal-to-solve.js';
import { metricsDuring } from '../support/metrics.js';
import { analyze, crd, EVENING, every, model, MONTH_END, withEop } from '../support/science.js';
import { useWorlds } from '../support/worlds.js';

const newWorld = useWorlds();
const sample = simulate(model, { points: 1300, span: spanBetween('2024-02-15', '2024-03-05') })
  .map(({ text }) => text)
  .join('');
const unmarked = (station, from, errorM = 0, count = 6) =>
  crd(station, every(20, count, from), { simulated: false, errorsM: Array(count).fill(errorM) });
const REAL = {
  grasse: unmarked('GRSM', EVENING),
  wettzell: unmarked('WETL', EVENING),
  overMidnight: unmarked('GRSM', MONTH_END),
};

async function worldWith(files) {
  const world = await newWorld();
  for (const [name, text] of Object.entries(files)) await world.put(`incoming/${name}`, text);
  await world.settle();
  return world;
}

describe('with real files beside a sample', () => {
  let world;
  beforeAll(async () => void (world = await worldWith({ sample, ...REAL })));

  test.each([
    ['/solutions', { limit: '25' }],
    ['/solutions', { limit: '3', estimate: 'ut1' }],
    ['/residuals', { limit: '170' }],
    ['/passes', { limit: '4' }],
  ])('%s %j: in pages backwards it is the list reversed, and its two kinds add up to it', async (path, query) => {
    for (const span of [{}, { from: '2024-02-18T20:00', to: '2024-02-24T01:00' }]) {
      const whole = await world.all(path, { ...query, ...span, limit: '1000' });
      expect(whole.length).toBeGreaterThan(+query.limit);
      expect(await world.all(path, { ...query, ...span, order: 'desc' })).toEqual(whole.toReversed());
      for (const simulated of [true, false]) {
        const ofKind = whole.filter((item) => item.simulated === simulated);
        expect(ofKind.length).toBeGreaterThan(0);
        expect(await world.all(path, { ...query, ...span, simulated: String(simulated) })).toEqual(ofKind);
      }
    }
  });

  test('a cursor is good for one order only', async () => {
    const { nextCursor } = await world.api('/passes', { limit: '1' });
    await expect(world.api('/passes', { order: 'desc', cursor: nextCursor })).rejects.toThrow(/cursor/);
  });

  test('a pass over the end of a month is served once, and whole', async () => {
    expect((await world.api('/passes', { to: '2023' })).passes).toMatchObject([{ points: 6 }]);
  });

  test('statistics are of the real results unless the others are asked for, here and in the library', async () => {
    const [real, made, both] = [REAL, { sample }, { sample, ...REAL }].map((files) => analyze(files));
    expect(await world.api('/summary')).toEqual(real.solve().summary);
    expect(await world.api('/summary', { from: '2024-02-19', to: '2024-02-25' })).toEqual(real.solve().summary);
    expect(await world.api('/summary', { simulated: 'true' })).toEqual(made.solve().summary);
    expect(both.solve().summary).toEqual(real.solve().summary);
    expect(both.inputSummary().rmsM).toBe(real.inputSummary().rmsM);
    expect((await world.api('/stations')).stations).toMatchObject([
      { station: 'GRSM', passes: 2, simulated: false },
      { station: 'WETL', passes: 1, simulated: false },
    ]);
    expect((await world.api('/stations', { from: '2024-02-25' })).stations[0]).toMatchObject({ simulated: true });
  });
});

test("a sample's events do not stand in for those that a lone real station lacks", async () => {
  const files = { real: REAL.grasse, made: crd('MATM', [EVENING]) + crd('WETL', [EVENING]) };
  const world = await worldWith(files);
  expect(await world.api('/summary')).toEqual({ ...analyze(files).solve().summary, solutions: 0 });
  expect(analyze(files).solve().summary.solutions).toBe(0);
  expect(await world.api('/summary', { simulated: 'true' })).toMatchObject({ solutions: 1, simulated: 1 });
});

describe.skipIf(!chromiumPath)('the page', () => {
  const open = useBrowser();

  test('is of the real ranges, with the simulated ones a step away', async () => {
    const report = join(folderWith(), 'report.html');
    await llrcv(['report', folderWith({ sample, ...REAL }), '--out', report]);
    const page = await open(`file://${report}`);
    expect(await page.locator('.answer h2').innerText()).toMatch(/2024-02-20[^]*ago$/);
    expect(await page.locator('.cards li').count()).toBe(2);
    await page.getByRole('link', { name: 'Show the simulated ones' }).click();
    await page.locator('.banner', { hasText: 'not observations' }).waitFor();
    expect(await page.locator('.answer h2').innerText()).toMatch(/2024-02-29[^]*simulated$/);
  });
});

/** Makes a change, lets the world settle, and adds up what was reported of the metric meanwhile. */
const counterOf = (metric, world) => async (change) => {
  await change();
  const values = (await metricsDuring(() => world.settle()))
    .filter(([name]) => name === metric)
    .map(([, value]) => value);
  expect(values.length).toBeGreaterThan(0);
  return values.reduce((total, value) => total + value);
};

test('a real suspect pass is counted when it arrives, and not when it is solved again', async () => {
  const world = await newWorld();
  const countedAfter = counterOf('SuspectPasses', world);
  const put = (name, text) => countedAfter(() => world.put(`incoming/${name}`, text));
  expect(await put('sound', REAL.grasse)).toBe(0);
  expect(await put('made', crd('MATM', [EVENING], { errorsM: [3] }))).toBe(0);
  expect(await put('faulty', unmarked('WETL', EVENING, 3))).toBe(1);
  expect(await put('faulty', unmarked('WETL', EVENING, 3, 7))).toBe(0);
  expect(await put('late', unmarked('GRSM', '2024-02-20T22:00:00Z', 3, 1))).toBe(1);
  expect(
    await countedAfter(async () => {
      await markOutdated(world.own.table, ['2024-02']);
      world.start({ kind: 'catch-up' });
    }),
  ).toBe(0);
});

test('a departure is counted once, when a second station confirms it, and can be searched for', async () => {
  const world = await newWorld();
  const truth = withEop((row) => ({ xpMas: row.xpMas + 12 }));
  const countedAfter = counterOf('ConfirmedDepartures', world);
  const put = (station) =>
    countedAfter(() =>
      world.put(`incoming/${station}`, crd(station, every(40, 8, EVENING), { simulated: false, truth })),
    );
  const found = () =>
    Promise.all(
      ['none', 'unconfirmed', 'confirmed'].map(
        async (departure) => (await world.all('/solutions', { method: 'night', departure })).length,
      ),
    );
  expect([await put('GRSM'), await found()]).toEqual([0, [0, 1, 0]]);
  expect([await put('WETL'), await found()]).toEqual([1, [0, 0, 1]]);
  expect([await put('MATM'), await found()]).toEqual([0, [0, 0, 1]]);
});

test('a night under a predicted table has eop solutions, which C04 withdraws', async () => {
  const files = {
    'reference/finals': issueText(60_355),
    'incoming/grasse': REAL.grasse,
    'incoming/wettzell': REAL.wettzell,
  };
  const world = await newWorld();
  for (const [key, content] of Object.entries(files)) await world.put(key, content);
  await world.settle();
  const query = { method: 'night', estimate: 'eop' };
  const [night] = await world.all('/solutions', query);
  expect(night).toMatchObject({
    ...query,
    provisional: true,
    ut1MinusUtcS: expect.any(Number),
    xpMas: expect.any(Number),
  });
  expect(await findSolution(world.own.table, night.id)).toEqual(night);
  expect(await world.api('/summary', query)).toMatchObject({ accepted: 1, rmsXpMas: null });
  await expectEqualToSolve(world, files);
  await expect(world.api('/solutions', { method: 'pair', estimate: 'eop' })).rejects.toThrow(/window or night/);

  await world.put('reference/c04', EOP_WRITERS.c04(model.eop.rows(60_330, 60_370)));
  await world.settle();
  for (const method of ['night', 'window']) expect(await world.all('/solutions', { ...query, method })).toEqual([]);
  expect(await findSolution(world.own.table, night.id)).toBeNull();
  expect(await world.all('/solutions', { method: 'night' })).toMatchObject([{ provisional: false }]);
});
