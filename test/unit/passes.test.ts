/** Passes with known faults. All ranges are simulated. */
import { expect, test } from 'vitest';
import { Analysis, stationStates } from '../../layers/library.js';
import { folderWith, llrcv } from '../support/cli.js';
import { lengthened } from '../support/lifelike.js';
import { analyze, crd, EVENING, every, model, read, withEop } from '../support/science.js';

const TIMES = every(30, 8, EVENING);
const grasse = (errorsM, options = {}) => crd('GRSM', TIMES, { errorsM, ...options });
const wettzell = (errorM) => crd('WETL', TIMES, { errorsM: TIMES.map(() => errorM) });
const passesOf = (...texts) => analyze({ ...texts }).passes().passes;
const all = (errorM) => TIMES.map(() => errorM);

test('a sound pass is ok, with its bias and scatter', () => {
  expect(passesOf(grasse(TIMES.map((_, i) => 0.01 + 0.004 * (-1) ** i)))).toEqual([
    {
      station: 'GRSM',
      night: '2024-02-20',
      start: '2024-02-20T19:00:00.000Z',
      end: '2024-02-20T22:30:00.000Z',
      points: 8,
      outliers: 0,
      biasM: expect.closeTo(0.01, 3),
      sigmaBiasM: expect.closeTo(0.02, 2),
      timeBiasS: expect.closeTo(0, 4),
      sigmaTimeBiasS: expect.any(Number),
      appliedBiasM: 0,
      appliedTimeBiasS: 0,
      faultProbability: expect.closeTo(0, 1),
      scatterM: expect.closeTo(0.0043, 4),
      status: 'ok',
      reason: null,
      differences: [],
      provisional: false,
      simulated: true,
    },
  ]);
});

test.each([0.1, -0.39, 0.401, 18.7])('a bias of %d m comes out whole, on either side of the gate', (biasM) => {
  expect(passesOf(grasse(all(biasM)))).toMatchObject([
    { biasM: expect.closeTo(biasM, 3), status: 'suspect', outliers: biasM > 0.4 ? 8 : 0 },
  ]);
});

test('a gross bias in a short pass is not screened away beside a long pass of another station', () => {
  const short = crd('MATM', TIMES.slice(2, 4), { errorsM: [-1.9, -1.9] });
  expect(passesOf(grasse([]), short)).toMatchObject([
    { station: 'GRSM', status: 'ok' },
    { biasM: expect.closeTo(-1.9, 3), faultProbability: 1, status: 'suspect' },
  ]);
});

test('stray points make a pass suspect, and leave its bias alone even if they are most of it', () => {
  expect(passesOf(grasse([0, 0, 2.5]))).toMatchObject([
    { biasM: expect.closeTo(0, 3), outliers: 1, reason: '1 of 8 points, on apollo15, is off by +2.50 m' },
  ]);
  expect(passesOf(grasse(all(2.5).slice(2)))).toMatchObject([{ biasM: expect.closeTo(0, 3), outliers: 6 }]);
});

test("another station's difference is free of the Moon's errors, and tells whose fault it is", () => {
  const [own, other] = passesOf(grasse(all(0.12)), wettzell(0.01));
  expect(own.differences).toMatchObject([{ station: 'WETL', differenceM: expect.closeTo(0.11, 3) }]);
  const aloneM = [grasse([]), wettzell(0)].map((text) => passesOf(text)[0].sigmaBiasM);
  expect(own.differences[0].sigmaDifferenceM).toBeLessThan(0.7 * Math.hypot(...aloneM));
  expect([own.reason, other.reason]).toEqual([expect.stringMatching(/WETL does not show it/), null]);
  expect(passesOf(grasse(all(0.12)), wettzell(0.12))[0].reason).toMatch(/WETL shows the same.*model or the EOP/);
});

const { points } = read(grasse([]));
const reasonWith = (change) => new Analysis(points.map(change), model).passes().passes[0].reason;

test.each([
  [
    'a wrong delay',
    (p, i) => (i < 3 ? lengthened({ ...p, appliedDelayM: 2 }, 14) : { ...p, appliedDelayM: 16 }),
    /wrong system delay.*2\.00 m.*16\.00 m/,
  ],
  ['a delay left in', (p) => lengthened({ ...p, appliedDelayM: 16 }, 16), /delay.*not to be applied/],
  ['a delay that explains nothing', (p, i) => lengthened({ ...p, appliedDelayM: 16 }, i < 3 ? 3 : 0), /\+3\.00 m$/],
  [
    'a clock',
    (p) => ({ ...p, transmit: { ...p.transmit, seconds: p.transmit.seconds + 0.002 } }),
    /epochs or UT1 were about (1\.9|2\.[01]) ms off/,
  ],
  [
    'a barometer',
    (p) => ({ ...p, weather: { ...p.weather, pressureHpa: 840 } }),
    /pressure were (5[89]|6[0-2]) hPa off/,
  ],
  [
    'a wrong hour',
    (p) => ({ ...p, transmit: { ...p.transmit, seconds: p.transmit.seconds - 36_000 } }),
    /below the horizon/,
  ],
])('%s is told by its signs', (_, change, cause) => {
  expect(reasonWith(change)).toMatch(cause);
});

test('a reflector is blamed only if all its points are off, and no others', () => {
  const luna = (errorsM) => crd('GRSM', every(45, 3, '2024-02-20T19:10:00Z'), { reflector: 'luna17', errorsM });
  expect(passesOf(grasse([]), luna([0.3, 0.25, 0.3]))[0].reason).toMatch(/only luna17 is off/);
  expect(passesOf(grasse([]), luna([0.3, 0, 0.3]))[0].reason).not.toMatch(/only/);
});

test('the errors of a predicted EOP are not blamed on the station', () => {
  const shifted = (series) => withEop((row) => ({ series, xpMas: row.xpMas + 10, sigmaPoleMas: 10 }));
  const statusWith = (series) => analyze({ a: grasse([]) }, {}, shifted(series)).passes().passes[0].status;
  expect(['20 C04', 'finals2000A predicted'].map(statusWith)).toEqual(['suspect', 'ok']);
});

test("a station's recent figures are of its last ten passes, and its share of all", () => {
  const [pass] = passesOf(grasse([]));
  const passes = Array.from({ length: 20 }, (_, i) => ({
    ...pass,
    biasM: i === 19 ? 5 : i / 1000,
    status: i % 5 === 4 ? 'suspect' : 'ok',
  }));
  expect(stationStates(passes)).toMatchObject([
    { lastPass: passes[19], passes: 20, suspectShare: 0.2, recentSuspectPasses: 2, recentBiasM: 0.0145 },
  ]);
});

test('the command gives the reasons, and keeps simulated passes out of the statistics of real ones', async () => {
  const folder = folderWith({
    made: grasse(all(0.2)),
    unmarked: crd('WETL', TIMES, { errorsM: all(1), simulated: false }),
  });
  const { stdout } = await llrcv(['passes', folder, '--calibration', 'none']);
  expect(stdout).toMatch(/^SIMULATED: 1 of.*\n1 suspect of 1 pass, by 1 station[^]*WETL +the bias is \+1\.00 m/);
  expect(stdout).toMatch(/GRSM +8 +0 +200\.0 .*suspect, simulated/);
});
