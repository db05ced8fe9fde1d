/** The store converges on the files, whichever writes fail and in whatever order requests are made. */
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { createRun } from '../../functions/shared/store/runs.js';
import { february, grasse, matera, shiftedEop } from '../support/small-files.js';
import { expectEqualToSolve } from '../support/equal-to-solve.js';
import { Scheduler, sendWithFault } from '../support/faults.js';
import { expectLogToReplay } from '../support/replay-log.js';
import { useWorlds } from '../support/worlds.js';

const newWorld = useWorlds();

const WRITES = [
  'parse BatchWriteItem POINTS#',
  'parse PutItem FILE',
  'parse UpdateItem PERIOD',
  'parse PutItem STATE',
  'parse PutItem OPEN',
  'parse PutItem RUN',
  'parse StartExecution',
  'begin PutItem OPEN',
  'begin PutItem RUN',
  'plan PutItem STATE',
  'plan SendMessageBatch',
  'plan UpdateItem PERIOD',
  'plan PutObject',
  'plan UpdateItem RUN',
  'plan Delete OPEN',
  'match Delete POINTS#',
  'match BatchWriteItem RESULTS#',
  'match PutObject',
  'solve BatchWriteItem RESULTS#',
  'publish BatchWriteItem RESULTS#',
  'publish UpdateItem PERIOD',
  'publish BatchWriteItem CHANGES',
  'publish PutItem NEWS',
  'publish Delete RESULTS#',
  'publish PutItem RUN#',
  'finish BatchWriteItem NEWS',
  'finish UpdateItem RUN',
  'finish Delete OPEN',
];

/** These count as real, so that each month's calibration learns from the others. */
const [realGrasse, realMatera, realFebruary] = [grasse, matera, february].map((text) =>
  text.replaceAll('SIMULATED', 'made up'),
);

const action = fc.oneof(
  {
    weight: 5,
    arbitrary: fc.tuple(
      fc.constantFrom('incoming/a', 'incoming/b #+ é', 'incoming/sub/a'),
      fc.constantFrom(realGrasse, realMatera, realFebruary, realMatera + realFebruary, 'junk', null),
    ),
  },
  { weight: 1, arbitrary: fc.tuple(fc.constant('reference/eop'), fc.constantFrom(shiftedEop, null)) },
  { weight: 2, arbitrary: fc.constantFrom('repeat', 'reprocess') },
);

async function expectIdleAndEqualToSolve(world, files) {
  await expectEqualToSolve(world, files);
  await expectLogToReplay(world);
  expect(await world.api('/status', {}, { by: null })).toMatchObject({ outdatedPeriods: 0 });
}

test('with each kind of write failing before it lands and after, the store equals solve', async () => {
  const [world, files, faults] = [await newWorld(), {}, new Set()];
  const changes = [
    { 'incoming/a': realGrasse, 'incoming/b #+ é': realMatera },
    { 'incoming/a': realGrasse + realFebruary },
    { 'reference/eop': shiftedEop },
    { 'incoming/b #+ é': null },
  ];
  // Runs that were stopped unseen, for the first plan to close. One that is half closed is not tried again.
  for (const id of ['stopped-1', 'stopped-2', 'stopped-3']) {
    await createRun(world.own.table, id, { kind: 'reprocess' }, new Date().toISOString());
    world.executions.set(id, 'ABORTED');
  }
  for (const change of changes) {
    const untried = new Map();
    const faultFor = (kind) => {
      if (!untried.has(kind)) untried.set(kind, ['before', 'after']);
      const when = untried.get(kind).shift();
      if (when) faults.add(`${kind} ${when}`);
      return when;
    };
    world.intercept = (call, send) => sendWithFault(call, send, faultFor);
    for (const [key, content] of Object.entries(change)) await world.put(key, (files[key] = content));
    await world.settle();
    await expectIdleAndEqualToSolve(world, files);
  }
  expect([...faults].sort()).toEqual(WRITES.flatMap((kind) => [`${kind} before`, `${kind} after`]).sort());
});

/** Returns the requests in the order in which they were made. */
async function scenario(actions, seed, overlapping) {
  const world = Object.assign(await newWorld(), { overlapping });
  const faultsOf = new Map();
  const scheduler = new Scheduler(world, seed, (kind) => {
    const count = faultsOf.get(kind) ?? 0;
    faultsOf.set(kind, count);
    if (count === 2 || !scheduler.chance(0.35)) return null;
    faultsOf.set(kind, count + 1);
    return scheduler.chance(0.5) ? 'before' : 'after';
  });

  const [files, errors] = [{}, []];
  let active = 0;
  const launch = (work) => void (active++, work.catch((error) => errors.push(error)).finally(() => active--));
  const todo = [['incoming/a', realGrasse], ['incoming/b #+ é', realMatera], ...actions];
  try {
    while (errors.length === 0 && todo.length + world.inbox.length + world.started.length + active > 0) {
      if (todo.length > 0 && (active === 0 || scheduler.chance(0.03))) {
        const next = todo.shift();
        if (next === 'repeat') for (const key of Object.keys(files)) world.notify(key);
        else if (next === 'reprocess') world.start({ kind: 'reprocess' }, crypto.randomUUID());
        else await scheduler.put(next[0], (files[next[0]] = next[1]));
      }
      if (world.inbox.length > 0 && scheduler.chance(0.3))
        launch(world.deliver([scheduler.take(world.inbox), ...world.inbox.splice(0, scheduler.chance(0.5) ? 2 : 0)]));
      if (world.started.length > 0 && scheduler.chance(0.2)) launch(world.run(scheduler.take(world.started)));
      await scheduler.step();
    }
    expect(errors).toEqual([]);
    expect(WRITES).toEqual(expect.arrayContaining([...faultsOf.keys()]));
    await expectIdleAndEqualToSolve(world, files);
  } finally {
    scheduler.stop();
  }
  return scheduler.sent;
}

test('after any uploads, repeats, replacements, deletions and overlapping runs, with writes failing, the store equals solve', async () => {
  const converges = async (...inputs) => void (await scenario(...inputs));
  await fc.assert(
    fc.asyncProperty(fc.array(action, { minLength: 4, maxLength: 8 }), fc.nat(), fc.boolean(), converges),
    { seed: 9, numRuns: 20, endOnFailure: true },
  );
});

test('a seed gives the same requests in the same order, so a failure above can be replayed', async () => {
  const actions = [['reference/eop', shiftedEop], 'reprocess', ['incoming/a', realFebruary], 'repeat'];
  const first = await scenario(actions, 1, true);
  expect(first.length).toBeGreaterThan(100);
  expect(await scenario(actions, 1, true)).toEqual(first);
});
