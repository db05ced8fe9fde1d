/** The store converges on the files, whichever writes fail and in whatever order requests are made. */
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { createRun } from '../../functions/shared/store/runs.js';
import {
  expectIdleAndEqualToSolve,
  realFebruary,
  realGrasse,
  realMatera,
  scenario,
  WRITES,
} from '../support/fault-scenarios.js';
import { sendWithFault } from '../support/faults.js';
import { shiftedEop } from '../support/small-files.js';
import { useWorlds } from '../support/worlds.js';

const newWorld = useWorlds();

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

test('after any uploads, repeats, replacements, deletions and overlapping runs, with writes failing, the store equals solve', async () => {
  const converges = async (...inputs) => void (await scenario(await newWorld(), ...inputs));
  await fc.assert(
    fc.asyncProperty(fc.array(action, { minLength: 4, maxLength: 8 }), fc.nat(), fc.boolean(), converges),
    { seed: 9, numRuns: 20, endOnFailure: true },
  );
});

test('a seed gives the same requests in the same order, so a failure above can be replayed', async () => {
  const actions = [['reference/eop', shiftedEop], 'reprocess', ['incoming/a', realFebruary], 'repeat'];
  const first = await scenario(await newWorld(), actions, 1, true);
  expect(first.length).toBeGreaterThan(100);
  expect(await scenario(await newWorld(), actions, 1, true)).toEqual(first);
});
