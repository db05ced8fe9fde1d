import { beforeAll, describe, expect, test } from 'vitest';
import { combine, combinedFinals, loadModel, readReferenceFile, spanBetween } from '../../layers/library.js';
import { averageOverEffects } from '../../layers/science/combination/effects.js';
import { folderWith, llrcv, llrcvJson } from '../support/cli.js';
import { errorsOfDay } from '../support/combined-replay.js';
import { issueText } from '../support/eop-text.js';
import { lateIssueAndNight, OBSERVED_MJD } from '../support/late-issue.js';
import { analyze, crd, every, model } from '../support/science.js';
import { useWorlds } from '../support/worlds.js';

const { issue, night } = lateIssueAndNight();
const simulated = lateIssueAndNight({ simulated: true }).night;
const lone = crd('GRSM', every(40, 12, '2024-11-17T21:00Z'), { simulated: false });
const cwd = folderWith({ issue, night, simulated, lone });
const tableOf = (text) => readReferenceFile(Buffer.from(text), 'table');
const using = loadModel([tableOf(issue)]);
const { solutions } = analyze({ night, lone }, { estimate: 'eop', calibration: 'none' }, using).solve('night');
const run = (...args) => llrcv(['combine', ...args, '--eop', 'issue'], { cwd });
const json = (...args) => llrcvJson(['combine', ...args, '--eop', 'issue'], { cwd });

test('the nights take a drift out of the prediction, and the table ends with its issue', () => {
  const { days, lastObservedDay, nights } = combine(using, solutions);
  expect([lastObservedDay, nights.length, days[0].mjd, days.length]).toEqual(['2024-11-09', 2, OBSERVED_MJD, 41]);
  expect(days.map((day) => day.corrected)).toEqual([false, ...Array(40).fill(true)]);
  for (const { combined, prediction } of days.slice(6, 12).map(errorsOfDay))
    expect(Math.hypot(...combined)).toBeLessThan(0.35 * Math.hypot(...prediction));
  expect(combine(using, [...solutions, ...solutions].reverse())).toEqual(combine(using, solutions));
});

test("with one night, the table passes through that night's own solution", () => {
  const [own] = solutions;
  const [day] = combine(using, [own], { span: spanBetween('2024-11-16', '2024-11-16') }).days;
  expect(Math.abs(day.xpMas - day.referenceXpMas - (own.xpMas - own.referenceXpMas))).toBeLessThan(
    0.3 * own.sigmaXpMas,
  );
  expect(day.sigmaXpMas / own.sigmaXpMas).toBeCloseTo(1, 0.5);
  expect(day.sigmaUt1S / own.sigmaUt1S).toBeCloseTo(1, 0.5);
});

test("an older issue's later days follow as they are", () => {
  const older = tableOf(issueText(OBSERVED_MJD - 7));
  const short = { ...tableOf(issue), rows: tableOf(issue).rows.filter(({ mjd }) => mjd <= OBSERVED_MJD + 20) };
  const both = loadModel([older, short]);
  const { days } = combine(both, analyze({ night }, { estimate: 'eop' }, both).solve('night').solutions);
  expect(days.map((day) => day.corrected)).toEqual([false, ...Array(20).fill(true), ...Array(13).fill(false)]);
});

test('a night that cannot be used is listed with the cause', () => {
  const reasonsOf = (table) => table.unusedNights.map(({ reason }) => reason);
  const [first, second] = solutions;
  const stored = [
    { ...first, status: 'imprecise', reason: 'why' },
    { ...second, adjustment: undefined },
  ];
  expect(reasonsOf(combine(using, stored))).toEqual(['why', 'it was solved by an earlier release']);
  expect(reasonsOf(combine(using, solutions, { checkedOnly: true }))).toEqual(['no second station checked it']);
  const other = loadModel([tableOf(issueText(OBSERVED_MJD))]);
  expect(reasonsOf(combine(other, [first]))).toEqual(['it was solved with another table']);

  const ending = loadModel([tableOf(issueText(OBSERVED_MJD - 32))]);
  const last = analyze({ night }, { estimate: 'eop', maxSigmaMas: 1000 }, ending).solve('night').solutions;
  expect(reasonsOf(combine(ending, last))).toEqual(['it lies where two tables meet']);
});

test('the file begins in 1973, keeps the days that are not corrected, and reads back as the table', () => {
  const text = combinedFinals(using, solutions);
  const { rows } = tableOf(text);
  const { days } = combine(using, solutions);
  expect(text).toMatch(/^73 1 2 41684\.00 I/);
  expect(new Set(text.split('\n').map((line) => line.length))).toEqual(new Set([187, 0]));
  const valuesOf = (row) => [row.mjd, row.xpMas.toFixed(3), row.ypMas.toFixed(3), row.ut1MinusUtcS.toFixed(7)].join();
  expect(rows.map(valuesOf)).toEqual([...model.eop.rows(41_684, OBSERVED_MJD), ...days.slice(1)].map(valuesOf));
  expect(rows.slice(-40)).toMatchObject(
    days.slice(1).map(({ sigmaXpMas, sigmaUt1S }) => ({
      series: 'finals2000A predicted',
      sigmaPoleMas: expect.closeTo(sigmaXpMas, 6),
      sigmaUt1S,
    })),
  );
});

test('a table that leaves a gap after the embedded observations says so', () => {
  const rows = tableOf(issue).rows.map((row) => ({ ...row, mjd: row.mjd - OBSERVED_MJD + model.eop.lastMjd + 100 }));
  const later = loadModel([{ ...tableOf(issue), rows }]);
  expect(combine(later, []).warnings.at(-1)).toMatch(/missing or are old predictions/);
});

test('the average over effects is that of all their sets', () => {
  // With columns at right angles, each effect is judged alone.
  const observed = [4, 0.5, -3];
  const effects = observed.map((_, i) => ({
    odds: 0.1,
    columns: [Float64Array.from(observed, (_, k) => (k === i ? 2 : 0))],
  }));
  const { mean, covariance } = averageOverEffects(effects, Float64Array.from(observed));
  observed.forEach((value, i) => {
    const odds = (0.1 * Math.exp(0.4 * value ** 2)) / Math.sqrt(5);
    const probability = odds / (1 + odds);
    expect(mean[i]).toBeCloseTo(probability * 0.4 * value, 8);
    expect(covariance[(i * (i + 3)) / 2]).toBeCloseTo(probability * (0.2 + 0.16 * value ** 2) - mean[i] ** 2, 8);
  });
});

test('simulated ranges correct a table only on request, and never with real ones', async () => {
  const plain = await run('simulated', '--format', 'finals2000A');
  expect(plain).toMatchObject({
    status: 0,
    stderr: expect.stringMatching(/IERS's values; simulated .* only on request/),
  });
  expect(plain.stdout === combinedFinals(using, [])).toBe(true);
  expect((await json('lone', 'simulated')).days).toEqual((await json('lone')).days);
  expect(await json('lone', 'simulated', '--simulated')).toMatchObject({
    simulated: true,
    nights: [{ stations: ['GRSM', 'WETL'] }],
    warnings: [expect.stringContaining('SIMULATED')],
  });
});

test('a span selects days, and changes none', async () => {
  const { days } = await json('night', 'lone');
  expect((await json('night', 'lone', '--to', '2024-11-11')).days).toEqual(days.slice(0, 3));
  expect((await json('night', 'lone', '--from', '2024-12')).days).toEqual(days.slice(22));
  expect((await json('night', '--from', '2024-11-09T12:00Z', '--to', '2024-11-10T12:00Z')).days).toMatchObject([
    { date: '2024-11-10' },
  ]);
  expect((await run('night', 'lone')).stdout).toMatch(/2024-11-09, corrected by 2 nights[^]*--checked-only/);
});

test("iers-eop has the fields in the IERS's order, and gives a held value the error 0", async () => {
  const fields = async (estimate, format) =>
    (
      await llrcv(
        ['solve', 'night', '--eop', 'issue', '--method', 'night', '--estimate', estimate, '--format', format],
        { cwd },
      )
    ).stdout;
  for (const estimate of ['eop', 'pole', 'ut1']) {
    const [s] = JSON.parse(await fields(estimate, 'json')).solutions;
    const [names, row] = (await fields(estimate, 'iers-eop')).trim().split('\n').slice(-2);
    const mjd = Date.parse(s.epoch) / 86_400_000 + 40_587;
    const { dXMas, dYMas } = using.eop.at({ mjd: Math.floor(mjd), seconds: (mjd % 1) * 86_400 }, using.leapSeconds);
    const pole = [s.xpMas ?? s.referenceXpMas, s.ypMas ?? s.referenceYpMas];
    const arcsec = (...values) => values.map((mas) => mas / 1000);
    const expected = [
      ...arcsec(...pole),
      s.ut1MinusUtcS ?? s.referenceUt1MinusUtcS,
      ...arcsec(dXMas, dYMas, s.sigmaXpMas, s.sigmaYpMas),
      s.sigmaUt1S ?? 0,
      0,
      0,
    ];
    expect(names.slice(1).trim().split(/ +/)).toHaveLength(11);
    expect(row.includes(', checked by a second station')).toBe(estimate !== 'pole');
    expect(row.split('#')[0].trim().split(/ +/).map(Number)).toEqual([
      expect.closeTo(mjd, 4),
      ...expected.map((value) => expect.closeTo(value, 5.9)),
    ]);
  }
});

describe('the API', () => {
  const newWorld = useWorlds();
  let world;
  beforeAll(async () => {
    world = await newWorld();
    await world.put('reference/issue', Buffer.from(issue));
    for (const [name, text] of Object.entries({ night, lone, simulated }))
      await world.put(`incoming/${name}`, Buffer.from(text));
    await world.settle();
  });

  test.each([
    [{}, []],
    [{ checkedOnly: 'true' }, ['--checked-only']],
    [{ simulated: 'true' }, ['--simulated']],
  ])('gives the table of the command line for %j', async (query, flags) => {
    const given = ['night', 'lone', 'simulated', ...flags];
    expect(await world.api('/combined', { ...query, format: 'csv' })).toBe(
      (await run(...given, '--format', 'csv')).stdout,
    );
    expect(
      (await world.api('/finals2000A.all', query)) === (await run(...given, '--format', 'finals2000A')).stdout,
    ).toBe(true);
  });

  test("gives a long span in pages that are within Lambda's limit", async () => {
    const first = await world.api('/combined', { from: '1973' });
    const second = await world.api('/combined', { from: '1973', cursor: first.nextCursor });
    expect(JSON.stringify(JSON.stringify(first)).length).toBeLessThan(5e6);
    expect([second.days[0].mjd, second.days.at(-1).mjd, second.nextCursor]).toEqual([
      first.days.at(-1).mjd + 1,
      OBSERVED_MJD + 40,
      null,
    ]);
  });

  test('gives the iers-eop series of the command line', async () => {
    const args = ['solve', 'night', 'lone', 'simulated', '--eop', 'issue', '--method', 'night', '--format', 'iers-eop'];
    const rowsOf = (text) => text.split('\n').filter((line) => /^ \d/.test(line));
    const served = rowsOf(await world.api('/solutions', { method: 'night', format: 'iers-eop' }));
    expect(served.length).toBeGreaterThan(0);
    expect(served).toEqual(rowsOf((await llrcv(args, { cwd })).stdout));
  });
});
