import { expect } from 'vitest';

const ANGLES = { xpMas: 'sigmaXpMas', ypMas: 'sigmaYpMas', ut1MinusUtcS: 'sigmaUt1S' };
const passKey = ({ station, night, simulated }) => `${station} ${night} ${simulated}`;

/** Each entry must start from what the entries before it left, so one that is missing or repeated shows. */
function replay(changes, suffix, keyOf) {
  const state = new Map();
  for (const { before, after } of changes.filter(({ kind }) => kind.endsWith(suffix))) {
    expect(state.get(keyOf(before ?? after)) ?? null).toEqual(before);
    if (before) state.delete(keyOf(before));
    if (after) state.set(keyOf(after), after);
  }
  return state;
}

/** The log of a stack that began empty gives its nights and passes, within a tenth of their sigmas. */
export async function expectLogToReplay(world) {
  const all = (path, query = {}) => world.all(path, query, { by: null });
  const changes = (await all('/changes')).reverse();
  const expectNear = (logged, served, names) => {
    for (const [value, sigma] of Object.entries(names))
      expect(Math.abs(logged[value] - served[value]), value).toBeLessThanOrEqual(0.1 * served[sigma]);
  };

  const nights = replay(changes, '-night', ({ id }) => id);
  const served = [];
  for (const estimate of ['pole', 'ut1', 'eop'])
    served.push(...(await all('/solutions', { method: 'night', estimate })));
  expect([...nights.keys()].sort()).toEqual(served.map(({ id }) => id).sort());
  for (const night of served) {
    expect(nights.get(night.id)).toMatchObject({ status: night.status, departure: night.departure });
    expectNear(nights.get(night.id), night, ANGLES);
  }

  const passes = replay(changes, '-pass', passKey);
  const servedPasses = await all('/passes');
  expect([...passes.keys()].sort()).toEqual(servedPasses.map(passKey).sort());
  for (const pass of servedPasses) {
    expect(passes.get(passKey(pass))).toMatchObject({ status: pass.status, points: pass.points });
    expectNear(passes.get(passKey(pass)), pass, { biasM: 'sigmaBiasM' });
  }
  return changes;
}
