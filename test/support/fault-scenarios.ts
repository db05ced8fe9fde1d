/** Uploads and runs in a random order, with writes failing, after which the store must equal solve. */
import { expect } from 'vitest';
import { expectEqualToSolve } from './equal-to-solve.js';
import { Scheduler } from './faults.js';
import { expectLogToReplay } from './replay-log.js';
import { february, grasse, matera } from './small-files.js';

export const WRITES = [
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
export const [realGrasse, realMatera, realFebruary] = [grasse, matera, february].map((text) =>
  text.replaceAll('SIMULATED', 'made up'),
);

export async function expectIdleAndEqualToSolve(world, files) {
  await expectEqualToSolve(world, files);
  await expectLogToReplay(world);
  expect(await world.api('/status', {}, { by: null })).toMatchObject({ outdatedPeriods: 0 });
}

/** Returns the requests in the order in which they were made. */
export async function scenario(world, actions, seed, overlapping) {
  world.overlapping = overlapping;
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
