/** The store converges on the files, whichever writes fail. */
import { expect, test } from 'vitest';
import { createRun } from '../../functions/shared/store/runs.js';
import { expectIdleAndEqualToSolve, realFebruary, realGrasse, realMatera, WRITES } from '../support/fault-scenarios.js';
import { sendWithFault } from '../support/faults.js';
import { shiftedEop } from '../support/small-files.js';
import { useWorlds } from '../support/worlds.js';

const newWorld = useWorlds();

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
