/** Faults at one station, and movements of the pole. All ranges are simulated. */
import { expect, test } from 'vitest';
import { Analysis } from '../../layers/library.js';
import { marksOf } from '../../layers/science/assessment/marks.js';
import { folderWith, llrcv } from '../support/cli.js';
import { delayed } from '../support/injection.js';
import { lengthened } from '../support/lifelike.js';
import { analyze, crd, every, model, read, withEop } from '../support/science.js';

const TIMES = {
  GRSM: every(5, 72, '2024-02-20T18:00Z'),
  WETL: every(40, 9, '2024-02-20T18:10Z'),
  MATM: every(40, 8, '2024-02-20T18:20Z'),
};
const filesOf = (stations, options) =>
  Object.fromEntries(stations.map((name) => [name, crd(name, TIMES[name], options)]));
const sound = Object.fromEntries(Object.keys(TIMES).map((name) => [name, read(crd(name, TIMES[name]), name).points]));

function withFault(stations, faulty, apply, using = model) {
  return new Analysis(
    stations.flatMap((name) => (name === faulty ? sound[name].map(apply) : sound[name])),
    using,
  );
}

const errorMas = (each) => Math.hypot(each.xpMas - each.referenceXpMas, each.ypMas - each.referenceYpMas);

test.each([
  ['GRSM', (point) => delayed(point, 0.001), 'a time bias (clock error) of +1.00 ms'],
  ['GRSM', (point) => lengthened(point, -0.3), 'a range bias of −0.30 m'],
  ['MATM', (point) => lengthened(point, 0.3), 'a range bias of +0.30 m'],
])('among three stations, a fault at %s is named and estimated, and costs no good point', (faulty, apply, size) => {
  const analysis = withFault(['GRSM', 'WETL', 'MATM'], faulty, apply);
  const [night] = analysis.solve('night').solutions;
  expect(night).toMatchObject({ status: 'accepted', departure: 'none' });
  expect(night.warnings[0]).toContain(`${faulty} has ${size}`);
  expect(marksOf(night)).toEqual(['simulated', 'station fault', 'suspect pass']);
  // The prior of a bias draws it a little towards zero.
  expect(errorMas(night)).toBeLessThan(0.1 * night.sigmaXpMas);
  expect(night.points.every(({ used }) => used)).toBe(true);
  expect(analysis.passes().passes.filter(({ status }) => status === 'suspect')).toMatchObject([{ station: faulty }]);
});

test('of two stations that disagree either may be at fault, and the sigmas cover both', () => {
  const analysis = withFault(['GRSM', 'WETL'], 'GRSM', (point) => delayed(point, 0.0005));
  const [night] = analysis.solve('night').solutions;
  expect(night).toMatchObject({ departure: 'unconfirmed', faultProbability: expect.closeTo(1, 2) });
  expect(night.warnings[0]).toMatch(/GRSM may have a time bias \(clock error\) of \+0\.50 ms \(probability \d+%\)/);
  expect(night.warnings[0]).toContain('WETL may have');
  expect(errorMas(night)).toBeLessThan(1.5 * Math.hypot(night.sigmaXpMas, night.sigmaYpMas));
  expect(night.points.every(({ used }) => used)).toBe(true);
  expect(analysis.diagnostics.list().map(({ code }) => code)).toContain('station-fault');
  expect(analysis.passes().passes.filter(({ status }) => status === 'suspect')).toMatchObject([{ station: 'GRSM' }]);
});

test("the table's pole changes neither the values nor the status", () => {
  const shifted = withEop((row) => ({ xpMas: row.xpMas + 4, ypMas: row.ypMas + 3 }));
  const [before, after] = [model, shifted].map(
    (using) => withFault(['GRSM', 'WETL'], 'WETL', (point) => lengthened(point, 0.15), using).solve('window').solutions,
  );
  expect(after.map(({ status, xpMas }) => [status, xpMas])).toEqual(
    before.map(({ status, xpMas }) => [status, expect.closeTo(xpMas, 1)]),
  );
});

const truth = withEop((row) => ({ xpMas: row.xpMas + 20 }));

test('a jump that two stations see is confirmed, and their passes are not blamed', () => {
  const analysis = analyze(filesOf(['GRSM', 'WETL'], { truth }));
  const { solutions, summary } = analysis.solve('night');
  expect(solutions).toMatchObject([{ status: 'accepted', departure: 'confirmed', warnings: [] }]);
  expect(errorMas(solutions[0])).toBeCloseTo(20, 1);
  expect(summary).toMatchObject({ confirmedDepartures: 1, unconfirmedDepartures: 0 });
  const excused = { status: 'ok', reason: expect.stringContaining('shows the same departure') };
  expect(analysis.passes().passes).toMatchObject([excused, excused]);
  expect(analysis.solve('pair').solutions[0]).toMatchObject({ departure: null, warnings: [] });
});

test.each([
  ['xpMas', 'confirmableXpMas'],
  ['ypMas', 'confirmableYpMas'],
])(
  'a night says from what size it would have confirmed a jump of %s, and one station confirms none',
  (angle, field) => {
    const nightWith = (jumpMas, stations = ['GRSM', 'WETL']) => {
      const jumped = withEop((row) => ({ [angle]: row[angle] + jumpMas }));
      return analyze(filesOf(stations, { truth: jumped })).solve('night').solutions[0];
    };
    const sizeMas = nightWith(0).adjustment[field];
    expect(nightWith(0.95 * sizeMas).departure).not.toBe('confirmed');
    expect(nightWith(1.05 * sizeMas).departure).toBe('confirmed');
    expect(nightWith(0, ['GRSM']).adjustment[field]).toBeNull();
  },
);

test('a jump of UT1 is confirmed too, and no station is named for it', () => {
  const turned = withEop((row) => ({ ut1MinusUtcS: row.ut1MinusUtcS + 0.001 }));
  const files = filesOf(['GRSM', 'WETL'], { truth: turned });
  expect(analyze(files, { estimate: 'ut1' }).solve('night').solutions).toMatchObject([
    { departure: 'confirmed', warnings: [] },
  ]);
  expect(analyze(files).solve('night').solutions[0].warnings.join()).not.toMatch(/against the other|suspect/);
});

test('a jump that one station sees stays unconfirmed, however long its pass', () => {
  const [night] = analyze(filesOf(['GRSM'], { truth })).solve('night').solutions;
  expect(night).toMatchObject({ status: 'accepted', departure: 'unconfirmed' });
  expect(errorMas(night)).toBeCloseTo(20, 1);
  expect(marksOf(night)).toEqual(['simulated', 'unconfirmed departure', 'suspect pass']);
});

test.each([0.0002, -0.002, 1])("a pass's time bias of %d s is measured within a 200th", (lateS) => {
  const [pass] = withFault(['GRSM'], 'GRSM', (point) => delayed(point, lateS)).passes().passes;
  expect(pass.timeBiasS / lateS).toBeCloseTo(1, 2);
  expect(pass).toMatchObject({ status: 'suspect', reason: expect.stringContaining('time bias (clock error)') });
});

test('a pass of one point has no time bias', () => {
  expect(new Analysis(sound.GRSM.slice(0, 1), model).passes().passes).toMatchObject([
    { timeBiasS: null, sigmaTimeBiasS: null },
  ]);
});

test('a wrongly dated file is said to be so, with no figure in millions of millimetres', async () => {
  const { stdout } = await llrcv([
    'passes',
    folderWith({ a: crd('GRSM', TIMES.WETL).replace(/(2024 +0?2 +)20/g, '$121') }),
  ]);
  expect(stdout).toMatch(/\d km.*the date, the time, the station or the reflector in the file is wrong/);
  expect(stdout).not.toMatch(/\d{6}/);
});

test('the command filters by departure, and counts screened points in every format', async () => {
  const folder = folderWith({
    ...filesOf(['WETL'], { truth }),
    GRSM: crd('GRSM', TIMES.GRSM, { truth, errorsM: [0, 0, -0.2] }),
  });
  const run = async (...options) => (await llrcv(['solve', folder, '--method', 'night', ...options])).stdout;
  const [table, csv, iers, json, none] = await Promise.all([
    ...['table', 'csv', 'iers', 'json'].map((format) => run('--departure', 'confirmed', '--format', format)),
    run('--departure', 'none', '--format', 'json'),
  ]);
  expect(table).toMatch(/1 confirmed[^]*1 screened out of solutions[^]* 80 of 81 .*confirmed departure/);
  expect(csv).toMatch(/departure,screenedPoints,.*\n.*,confirmed,1,/);
  expect(iers).toMatch(/confirmed departure.*1 point screened out/);
  expect(JSON.parse(json).summary).toMatchObject({ solutions: 1, screenedPoints: 1 });
  expect(JSON.parse(none).solutions).toEqual([]);
});
