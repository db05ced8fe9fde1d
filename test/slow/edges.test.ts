/** The stack works a month at a time, and learns a year at a time. Faulty nights at those edges must not show it. */
import { expect, test } from 'vitest';
import { MS_PER_DAY, spanBetween } from '../../layers/index.js';
import { modelRange } from '../../layers/science/range/range.js';
import { Random } from '../../layers/science/simulation/random.js';
import { expectEqualToSolve } from '../support/equal-to-solve.js';
import { analyze, crd, model, setupAt } from '../support/science.js';
import { useWorlds } from '../support/worlds.js';

const newWorld = useWorlds();
const MS_PER_HOUR = 3_600_000;
/** Ends of years, of their learning spans, and of months. The last has a leap second. */
const EDGES_MS = ['2019-01', '2019-07', '2020-01', '2020-07', '2021-01', '2020-03', '2019-11', '2017-01'].map(
  Date.parse,
);

function makerOf(seed) {
  const random = new Random(seed);
  const between = (low, high) => random.between(low, high);
  const chance = (share) => between(0, 1) < share;
  const pick = (list) => list[Math.floor(between(0, list.length))];
  const edgesMs = [pick(EDGES_MS), pick(EDGES_MS), pick(EDGES_MS)];

  const session = (station, startMs, simulated) => {
    const reflector = pick(['apollo15', 'apollo15', 'apollo11']);
    const time = () => new Date(Math.round(startMs + between(0, pick([2, 12])) * MS_PER_HOUR)).toISOString();
    const times = Array.from({ length: Math.ceil(between(1, 14)) }, time)
      .sort()
      .filter((each) => chance(0.03) || modelRange(setupAt(each, station, reflector), model).elevationDeg > 5);
    const [biasM, scatterM] = [pick([0, 0, 0, 0.06, 0.2, 2, 19]), pick([0.005, 0.005, 0.05, 0.6])];
    const errorsM = times.map(() => biasM * chance(0.8) + scatterM * random.normal());
    return times.length > 0 ? crd(station, times, { reflector, simulated, errorsM }) : '';
  };
  const night = () => {
    const dayMs = pick(edgesMs) + pick([0, 0, 0, -1, 1, -2, 2, -3, 3, -4, 20]) * MS_PER_DAY;
    const [startMs, simulated] = [dayMs + between(-14, 8) * MS_PER_HOUR, chance(0.15)];
    return ['GRSM', 'WETL', 'APOL', 'MATM', 'MDOL']
      .map((station) => (chance(0.3) ? '' : session(station, startMs, simulated)))
      .join('');
  };
  const rereleased = (text) =>
    text
      .replace(/^(H4(?: \S+){13}) 0/gm, (line, start) => (chance(0.5) ? `${start} 1` : line))
      .replace(/^11 .*\n/gm, (line) => (chance(0.3) ? '' : line));

  return {
    /** A new night, or a copy or later release of one of `texts`. */
    file(texts) {
      const [text, name] = [night(), String(Math.floor(between(0, 14)))];
      const old = chance(0.2) && pick(texts);
      return [name, old ? (chance(0.5) ? old : rereleased(old)) : text];
    },
    span() {
      const fromMs = pick(edgesMs) + between(-3, 1) * MS_PER_DAY;
      return [fromMs, fromMs + pick([0.3, 1, 4, 400]) * MS_PER_DAY].map((ms) => new Date(ms).toISOString());
    },
  };
}

test.each([1, 2, 33])('the store equals solve, whole and for spans that cut nights: seed %i', async (seed) => {
  const [world, maker, files] = [await newWorld(), makerOf(seed), {}];
  for (let burst = 0; burst < 3; burst++) {
    for (let i = 0; i < 6; i++) {
      const [name, text] = maker.file(Object.values(files).filter(Boolean));
      await world.put(`incoming/${name}`, (files[`incoming/${name}`] = text || null));
    }
    await world.settle();
    await expectEqualToSolve(world, files);
  }

  const named = Object.entries(files).flatMap(([key, text]) => (text ? [[key.replace('incoming/', ''), text]] : []));
  for (const [from, to] of Array.from({ length: 4 }, maker.span)) {
    const analysis = analyze(Object.fromEntries(named), { span: spanBetween(from, to) });
    const backwards = async (path, query = {}) =>
      (await world.all(path, { ...query, from, to, order: 'desc', limit: '7' })).reverse();
    for (const method of ['window', 'night']) {
      const { solutions, summary } = analysis.solve(method);
      expect(await backwards('/solutions', { method })).toEqual(solutions);
      expect(await world.api('/summary', { from, to, method })).toEqual(summary);
    }
    expect(await backwards('/passes')).toEqual(analysis.passes().passes);
    expect(await backwards('/residuals')).toEqual(analysis.residuals());
  }
});
