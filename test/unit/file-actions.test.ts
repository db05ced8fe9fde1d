import { expect, test } from 'vitest';
import { takenByLatestRemoval } from '../../cli/stack/latest-removal.js';
import { actionItems, actionsOf } from '../../layers/service/file-action.js';

const removal = (...keys) => ({ kind: 'removal', files: keys.map((key) => ({ key, before: 'e', after: null })) });
const markers = (timesS) => Object.entries(timesS).map(([key, timeS]) => ({ key, timeMs: 1000 * timeS }));

test('an action of many files is stored in items that fit the table, and read as one', () => {
  const action = removal(...Array.from({ length: 1000 }, (_, i) => String(i).padStart(1024, 'x')));
  const items = actionItems(action);
  expect(Math.max(...items.map((item) => JSON.stringify(item).length))).toBeLessThan(400_000);
  expect(actionsOf(items)).toMatchObject([action]);
});

test('a file that is sent twice under one id goes back to what it was before both', () => {
  const step = (before, after) => actionItems({ id: 'one', kind: 'upload', files: [{ key: 'a', before, after }] });
  expect(actionsOf([...step(null, '1'), ...step('1', '2')])).toMatchObject([{ files: [{ before: null, after: '2' }] }]);
});

test('the latest removal is the one on record, however soon it followed another, unless a later one is not on record', () => {
  const actions = [removal('g/z'), removal('f/b', 'f/c', 'g/y'), removal('f/a')];
  const recorded = { 'f/a': 10, 'f/b': 10, 'f/c': 11, 'g/y': 11, 'g/z': 99 };
  const taken = (known, timesS) => [...takenByLatestRemoval('f/', known, markers(timesS))].sort();
  expect(taken(actions, recorded)).toEqual(['f/b', 'f/c']);
  expect(taken(actions, { ...recorded, 'f/d': 60, 'f/e': 61 })).toEqual(['f/d', 'f/e']);
  expect(taken([], { 'f/a': 10, 'f/b': 60, 'f/c': 63, 'f/d': 66 })).toEqual(['f/b', 'f/c', 'f/d']);
  expect(taken([], {})).toEqual([]);
});
