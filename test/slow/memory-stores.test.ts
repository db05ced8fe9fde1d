import { expect, test } from 'vitest';
import { realFebruary, scenario } from '../support/fault-scenarios.js';
import { memoryStores } from '../support/memory-stores.js';
import { shiftedEop } from '../support/small-files.js';
import { useWorlds } from '../support/worlds.js';

const newWorld = useWorlds({ emulated: true });

const outcomeOf = (answer) =>
  answer.then(
    ({ output: { Item, Items, Responses = {}, Contents = [], ContentLength } }) => ({
      Item,
      Items,
      ContentLength,
      batch: new Set(Object.values(Responses).flat()),
      objects: Contents.map(({ Key, ETag }) => [Key, ETag]),
    }),
    ({ name }) => name,
  );

test('with writes failing and runs overlapping, the stores in memory answer each request as an emulator does', async () => {
  const [world, inMemory, outcomes] = [await newWorld(), memoryStores(), []];
  world.store = async (call, send) => {
    const answer = send();
    outcomes.push([call.action, ...(await Promise.all([inMemory(call), answer].map(outcomeOf)))]);
    return answer;
  };
  const actions = [
    ['reference/eop', shiftedEop],
    'reprocess',
    ['incoming/a', realFebruary],
    'repeat',
    ['incoming/a', null],
  ];
  await scenario(world, actions, 2, true);
  for (const [action, ours, theirs] of outcomes) expect(ours, action).toEqual(theirs);
  expect(outcomes.map(([, , theirs]) => theirs)).toEqual(
    expect.arrayContaining(['ConditionalCheckFailedException', 'NoSuchKey']),
  );
});
