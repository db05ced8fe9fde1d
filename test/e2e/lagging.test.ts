/** The stack's view of its own work, while SQS and Step Functions answer late or refuse, as they do on AWS. */
import { expect, test } from 'vitest';
import { begin } from '../../functions/begin/begin.js';
import { finish } from '../../functions/finish/finish.js';
import { plan } from '../../functions/plan/plan.js';
import { closeStoppedRun, updateRun } from '../../functions/shared/store/runs.js';
import { requestRun } from '../../functions/shared/run-lock.js';
import { EOP_WRITERS } from '../support/eop-text.js';
import { crd, EVENING, model } from '../support/science.js';
import { useWorlds } from '../support/worlds.js';

const newWorld = useWorlds();
const february = crd('GRSM', [EVENING]) + crd('WETL', ['2024-02-20T19:20Z']);
const refusal = (name) => Promise.reject(Object.assign(new Error(name), { name }));

/** The worst lag: the queue always counts `queued`, and no execution has shown up yet. The API has no quota left. */
async function laggingWorld(queued = 0) {
  const world = await newWorld();
  world.intercept = ({ by, action, input }, send) => {
    if (by === 'api' && /^(Describe|List)Execution/.test(action)) return refusal('ThrottlingException');
    if (action === 'DescribeExecution') return refusal('ExecutionDoesNotExist');
    return input.QueueUrl === 'queue' && action === 'GetQueueAttributes'
      ? { Attributes: { ApproximateNumberOfMessages: String(queued) } }
      : send();
  };
  return world;
}

test.each([0, 7])(
  'the stack is busy from an upload until it is solved, and no longer, while the queue counts %i',
  async (queued) => {
    const world = await laggingWorld(queued);
    const changes = [
      ['incoming/a', february],
      [
        'reference/eop',
        EOP_WRITERS.c04(model.eop.rows(60_350, 60_370).map((row) => ({ ...row, xpMas: row.xpMas + 2 }))),
      ],
      ['incoming/a', null],
    ];
    const lagging = world.intercept;
    for (const [key, content] of changes) {
      await world.put(key, content);
      // Before every request of every function, up to the one that closes the last run.
      const seen = [];
      world.intercept = async (call, send) => {
        if (call.by !== 'api') seen.push((await world.api('/status')).idle);
        return lagging(call, send);
      };
      expect(await world.settle()).toEqual(['2024-02']);
      expect(seen.indexOf(true)).toBe(seen.length - 1);
      expect(await world.api('/status')).toMatchObject({ idle: true, queuedFiles: 0, outdatedPeriods: 0 });
    }
  },
);

test('a run that has just started reads as running, and files join it', async () => {
  const world = await laggingWorld();
  const { id } = await world.api('/runs', {}, { body: '{}' });
  expect((await world.api(`/runs/${id}`)).status).toBe('running');
  expect((await world.api('/runs')).runs).toMatchObject([{ status: 'running' }]);

  const { table, machine } = world.servicesOf('parse');
  expect(await requestRun(table, machine)).toBe(await requestRun(table, machine));
  expect(await world.api('/status')).toMatchObject({ idle: false, activeRuns: 2 });
});

test('a run that was stopped reads as failed, by the event or else after the next run, and files ask for another', async () => {
  const world = await newWorld();
  const { table, machine } = world.own;
  const [reported, unreported] = [(await world.api('/runs', {}, { body: '{}' })).id, await requestRun(table, machine)];
  for (const { runId } of world.started.splice(0)) world.executions.set(runId, 'ABORTED');
  const stopped = { status: 'failed', failures: [{ cause: expect.stringContaining('stopped') }] };
  await closeStoppedRun(table, reported);
  expect(await world.api(`/runs/${reported}`)).toMatchObject(stopped);

  const next = await requestRun(table, machine);
  await world.settle();
  await closeStoppedRun(table, next);
  expect(await world.api(`/runs/${unreported}`)).toMatchObject(stopped);
  expect([(await world.api(`/runs/${next}`)).status, (await world.api('/status')).idle]).toEqual(['succeeded', true]);
});

test('a run waits for as long as files are being read, so that a slow burst makes one run', async () => {
  const world = await laggingWorld();
  for (let i = 0; i < 45; i++) await world.put(`incoming/${i}`, february);
  // Ten seconds a file: longer in all than a parser may be silent.
  world.servicesOf('plan').settleSeconds = 10;
  world.pause = () => world.deliver(world.inbox.splice(0, 1));
  await world.pause();
  expect(await world.run(world.started.shift())).toEqual(['2024-02']);
  expect([world.inbox, world.started]).toEqual([[], []]);
});

/** As on AWS: the message of the fatal file stays hidden and counted. */
function crashOn(world, fatal) {
  const deliver = world.deliver.bind(world);
  world.deliver = (bodies) => deliver(bodies.filter((body) => !body.includes(fatal)));
}

test('a file that kills the parser gets a status, fails no other, and holds up one run only', async () => {
  const world = await laggingWorld(10);
  crashOn(world, 'fatal');
  for (const name of [0, 1, 2, 3, 'fatal', 'u', 'v', 'w', 'x', 'y']) await world.put(`incoming/${name}`, february);
  world.start({ kind: 'files' });
  world.servicesOf('plan').settleSeconds = 10;
  expect(await world.settle()).toContain('2024-02');
  expect((await world.api('/files', { status: 'failed' })).files).toMatchObject([{ key: 'incoming/fatal' }]);
  expect((await world.api('/files', { status: 'ok' })).files).toHaveLength(9);
  expect((await world.api('/status')).idle).toBe(true);

  const { run } = await begin({ runId: 'next', request: { kind: 'files' } }, world.own.table, 1);
  expect((await plan({ run, waits: 0 }, world.own)).waitSeconds).toBe(0);
});

test('steps whose failure could not be recorded still fail the run', async () => {
  const { own } = await newWorld();
  const request = { kind: 'reprocess', from: '2024-02', to: '2024-02', pull: true };
  const state = await begin({ runId: 'r', request }, own.table, 1);
  await updateRun(own.table, 'r', { periods: 3 });
  expect(await finish({ runId: 'r', state }, own.table, own.models, own.subscribers)).toEqual({ failed: true });
  expect((await own.table.get({ pk: 'RUN', sk: 'r' })).run).toMatchObject({ periodsFailed: 3, filesFailed: 2 });
});
