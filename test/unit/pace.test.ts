import { expect, test } from 'vitest';
import { Pace } from '../../web/pace.js';

/** The pauses of a tab for which every poll goes the same way, and the requests that it makes. */
function tab(seconds, poll, { requestsEach = 1, changes = false } = {}) {
  const [pace, pausesS] = [new Pace(), []];
  for (let nowS = 0; nowS < seconds; nowS += pausesS.at(-1))
    pausesS.push(pace.pauseAfter(poll, changes ? 0 : nowS, requestsEach, nowS));
  return { pausesS, requests: requestsEach * pausesS.length };
}

test('a forgotten tab starts with a poll every ten seconds, and makes under 9,000 in a month', () => {
  const { pausesS, requests } = tab(30 * 86_400, 'idle');
  expect([pausesS[0], pausesS.at(-1)]).toEqual([10, 300]);
  expect(requests).toBeLessThan(9000);
});

test.each([3, 15, 60])('a run is followed closely at first, and far below ApiBusy, at %i requests a poll', (each) => {
  const { pausesS, requests } = tab(3600, 'running', { requestsEach: each, changes: true });
  expect(pausesS[0]).toBe(5);
  expect(requests).toBeLessThan(3000 / 3);
});

test('failures double the pause', () => {
  expect(tab(900, 'failed').pausesS).toEqual([20, 40, 80, 160, 300, 300]);
});
