/** The invariants of docs/reference/architecture.md, with the order of requests and their failures under the test's control. */
import { readFileSync } from 'node:fs';
import { DynamoDBDocumentClient, PutCommand } from '@aws-sdk/lib-dynamodb';
import { expect, test } from 'vitest';
import { february, grasse } from '../support/small-files.js';
import { markOutdated } from '../../functions/shared/store/periods.js';
import { EOP_WRITERS } from '../support/eop-text.js';
import { expectEqualToSolve } from '../support/equal-to-solve.js';
import { crd, EVENING, model } from '../support/science.js';
import { useWorlds } from '../support/worlds.js';

const newWorld = useWorlds();

test('a slow run on old input never overwrites a newer result, and leaves nothing behind', async () => {
  const world = await newWorld();
  await world.put('incoming/a', february);
  await world.settle();
  await world.put('incoming/b', crd('MATM', ['2024-02-20T19:10Z']));
  await world.deliver(world.inbox.splice(0));
  const slow = await world.matchAndSolve({ runId: 'slow', period: '2024-02' });
  await world.put('incoming/b', null);
  await world.settle();
  await world.publish(slow);

  await expectEqualToSolve(world, { 'incoming/a': february });
  const generations = (await world.own.table.queryAll('RESULTS#2024-02')).map(({ sk }) => sk.split('#')[0]);
  expect(new Set(generations).size).toBe(1);
  expect(await world.own.table.queryAll('POINTS#2024-02')).toHaveLength(1);
});

test('a reader sees no gap, even if its period is reprocessed between any two of its requests', async () => {
  const world = await newWorld();
  await world.put('incoming/a', february);
  await world.settle();
  const [solution] = (await world.api('/solutions')).solutions;
  for (const [path, query] of [
    ['/solutions', {}],
    [`/solutions/${solution.id}`, {}],
    ['/residuals', {}],
    ['/summary', { from: '2024-02-10' }],
  ]) {
    const expected = await world.api(path, query, { by: null });
    for (const moment of [1, 2, 3]) {
      let requests = 0;
      world.intercept = async ({ by }, send) => {
        if (by === 'api' && ++requests === moment)
          await world.run({ runId: crypto.randomUUID(), request: { kind: 'reprocess' } });
        return send();
      };
      expect(await world.api(path, query)).toEqual(expected);
      expect(requests).toBeGreaterThanOrEqual(moment);
    }
  }
});

test('work follows the change: only the periods touched, in one run for a burst, and none for a repeat', async () => {
  const world = await newWorld();
  for (let i = 0; i < 25; i++) await world.put(`incoming/${i}`, i % 2 ? grasse : february);
  expect(await world.settle()).toEqual(['2023-10', '2023-11', '2024-02']);
  expect(world.executions.size).toBe(1);
  await world.put('incoming/late', crd('MATM', [EVENING]));
  expect(await world.settle()).toEqual(['2024-02']);
  await world.put('incoming/late', crd('MATM', [EVENING]));
  expect(await world.settle()).toEqual([]);

  const rows = model.eop.rows(60_200, 60_400);
  await world.put('reference/eop', EOP_WRITERS.c04(rows));
  expect(await world.settle()).toEqual([]);
  await world.put(
    'reference/eop',
    EOP_WRITERS.c04(rows.map((row) => ({ ...row, xpMas: row.xpMas + +(row.mjd === 60_360) }))),
  );
  expect(await world.settle()).toEqual(['2024-02']);
});

test('a message that fails comes back alone, and its file shows why', async () => {
  const world = await newWorld();
  await world.put('incoming/good', february);
  await world.put('incoming/unlucky', grasse);
  const failing = [world.inbox[1], 'not JSON'];
  world.intercept = ({ input }, send) =>
    input.Key === 'incoming/unlucky' ? Promise.reject(new Error('S3 is down')) : send();
  await world.deliver([...world.inbox.splice(0), 'not JSON', '{"Event":"s3:TestEvent"}']);
  expect(world.inbox.splice(0).sort()).toEqual(failing.sort());
  expect((await world.api('/files', { status: 'failed' })).files).toMatchObject([
    { key: 'incoming/unlucky', cause: expect.stringContaining('S3 is down') },
  ]);

  // Its notification is now lost, as if dead-lettered. Any reprocessing finds the file again.
  world.intercept = (_, send) => send();
  world.start({ kind: 'catch-up' });
  await world.settle();
  await expectEqualToSolve(world, { 'incoming/good': february, 'incoming/unlucky': grasse });
});

test('items of format 1 are served as they were, and can be solved again without their files', async () => {
  const world = await newWorld();
  const stored = JSON.parse(readFileSync('test/fixtures/table-v1.json', 'utf8'), (_, value) =>
    value?.base64 ? Buffer.from(value.base64, 'base64') : value,
  );
  const client = DynamoDBDocumentClient.from(world.dynamo);
  for (const Item of stored) await client.send(new PutCommand({ TableName: world.own.table.name, Item }));
  const served = async () => {
    expect((await world.api('/files')).files).toMatchObject([{ key: 'incoming/a', points: 2 }]);
    expect((await world.api('/runs')).runs).toMatchObject([{ status: 'succeeded', periodsDone: 1 }]);
    expect((await world.api('/residuals')).points).toMatchObject([{ station: 'GRSM' }, { station: 'WETL' }]);
    const summary = await world.api('/summary');
    expect(summary).toMatchObject({ solutions: 1, equalNights: { rmsMas: expect.any(Number) } });
    expect(summary.equalNights.rmsMas).toBeCloseTo(Math.hypot(summary.rmsXpMas, summary.rmsYpMas), 3);
    expect((await world.api('/solutions')).solutions).toMatchObject([
      { epoch: '2024-02-20T19:10:00.000Z', xpMas: expect.closeTo(29.2, 0) },
    ]);
  };
  await served();
  expect(await world.api('/stations')).toEqual({ stations: [] });
  await markOutdated(world.own.table, ['2024-02']);
  await world.publish(await world.matchAndSolve({ runId: 'again', period: '2024-02' }));
  await served();
  expect((await world.api('/passes')).passes).toMatchObject([{ station: 'GRSM' }, { station: 'WETL' }]);
});
