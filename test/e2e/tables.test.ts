/** EOP tables as they arrive in the bucket, through the stack's own functions and table. */
import { expect, test } from 'vitest';
import { loadModel, readReferenceFile } from '../../layers/index.js';
import { EOP_WRITERS, issueText } from '../support/eop-text.js';
import { expectEqualToSolve } from '../support/equal-to-solve.js';
import { crd, model } from '../support/science.js';
import { february, grasse, matera } from '../support/small-files.js';
import { useWorlds } from '../support/worlds.js';

const newWorld = useWorlds();

async function arrive(world, files) {
  for (const [key, content] of Object.entries(files)) await world.put(key, content);
  await world.settle();
}

test('a short issue keeps the older solutions, and a newer one renews the age of those that are provisional', async () => {
  const world = await newWorld();
  const ranges = { 'incoming/october': grasse + matera, 'incoming/february': february };
  await arrive(world, ranges);
  const october = await world.all('/solutions', { to: '2023' });
  expect(october).not.toEqual([]);

  for (const [observedMjd, eopLastObservedDay] of [
    [60_345, '2024-02-05'],
    [60_370, '2024-03-01'],
    [60_371, '2024-03-02'],
  ]) {
    await arrive(world, { 'reference/finals': issueText(observedMjd) });
    expect(await world.all('/solutions', { to: '2023' })).toEqual(october);
    expect(await world.all('/solutions', { from: '2024' })).toMatchObject([{ eopLastObservedDay }]);
  }
  await expectEqualToSolve(world, { ...ranges, 'reference/finals': issueText(60_371) });
  const warnings = (await world.api('/runs')).runs.flatMap((run) => run.warnings);
  expect(warnings).toMatchObject([{ step: '2024-02', cause: expect.stringMatching(/over 10 days old.*2024-02-05/) }]);
});

test('points beyond every table wait, and are served once a table reaches them', async () => {
  const world = await newWorld();
  const table = EOP_WRITERS.c04(model.eop.rows(60_350, 60_370).map((row) => ({ ...row, mjd: row.mjd + 6940 })));
  const truth = loadModel([readReferenceFile(Buffer.from(table), 'table')]);
  await arrive(world, { 'incoming/late': crd('GRSM', ['2043-02-20T19:00Z'], { truth }) });
  expect((await world.api('/files')).files).toMatchObject([{ status: 'waiting' }]);
  await arrive(world, { 'reference/c04': table });
  expect((await world.api('/files', { status: 'waiting' })).files).toEqual([]);
  expect(await world.all('/residuals')).toHaveLength(1);
});
