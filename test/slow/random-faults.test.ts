/** The store converges on the files, in whatever order requests are made, and with writes failing at random. */
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { realFebruary, realGrasse, realMatera, scenario } from '../support/fault-scenarios.js';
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
