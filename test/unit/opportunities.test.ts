import * as astronomy from 'astronomy-engine';
import ICAL from 'ical.js';
import { expect, test } from 'vitest';
import { findOpportunities, loadModel, readReferenceFile, spanBetween } from '../../layers/library.js';
import { folderWith, llrcv, llrcvJson } from '../support/cli.js';
import { examplesIn } from '../support/docs.js';
import { largest, model } from '../support/science.js';

/** Latitude, longitude and height, rounded, and not taken from the catalogue. */
const OBSERVERS = {
  APOL: new astronomy.Observer(32.7804, -105.8204, 2788),
  GRSM: new astronomy.Observer(43.7546, 6.9216, 1323),
  KUNL: new astronomy.Observer(25.03, 102.7974, 1994),
  MATM: new astronomy.Observer(40.6487, 16.7046, 537),
  MDOL: new astronomy.Observer(30.6803, -104.0152, 2004),
  WETL: new astronomy.Observer(49.1444, 12.878, 665),
};

function elevationDeg(body, station, time) {
  const [date, observer] = [new Date(time), OBSERVERS[station]];
  const { ra, dec } = astronomy.Equator(body, date, observer, true, true);
  return astronomy.Horizon(date, observer, ra, dec).altitude;
}

const lowerDeg = (stations, time) => Math.min(...stations.map((station) => elevationDeg('Moon', station, time)));
const sigmaMas = ({ sigmaXpMas, sigmaYpMas }) => Math.hypot(sigmaXpMas, sigmaYpMas);
const find = (from, to, options = {}, using = model) =>
  findOpportunities(using, { span: spanBetween(from, to), ...options }).opportunities;
const withKunming = loadModel([
  readReferenceFile(Buffer.from(examplesIn('docs/reference/formats.md', 'json')[0]), 'catalog'),
]);

test.each(['2015-04', '2034-11'])('in %s, elevations, daylight and phase agree with Astronomy Engine', (month) => {
  const found = find(month, month, {}, withKunming);
  expect(found.filter(({ stations }) => stations.includes('KUNL')).length).toBeGreaterThan(30);
  const errorsDeg = found.flatMap(({ stations, start, end, best, elevationsDeg }) => [
    ...stations.map((station, i) => elevationsDeg[i] - elevationDeg('Moon', station, best)),
    ...[start, end].filter((edge) => !edge.endsWith('01T00:00:00.000Z')).map((edge) => lowerDeg(stations, edge) - 20),
  ]);
  expect(largest(errorsDeg)).toBeLessThan(0.05);
  for (const { stations, start, end, best, daylight, moonPhase, nearSun } of found) {
    expect(start <= best && best <= end).toBe(true);
    expect(Math.abs(moonPhase - astronomy.Illumination('Moon', new Date(best)).phase_fraction)).toBeLessThan(0.01);
    if (moonPhase < 0.08 || moonPhase > 0.1) expect(nearSun).toBe(moonPhase < 0.08);
    stations.forEach((station, i) => {
      const sunDeg = elevationDeg('Sun', station, best);
      if (Math.abs(sunDeg + 0.833) > 0.05) expect(daylight[i]).toBe(sunDeg > -0.833);
    });
  }
});

test.each([
  [['APOL', 'GRSM'], 20],
  [['APOL', 'KUNL'], 0],
  [['GRSM', 'WETL'], 60],
])('%s above %d°: every moment of common view is in one opportunity, and no other is', (stations, minElevationDeg) => {
  const found = find('2025-03', '2025-03', { stations, minElevationDeg }, withKunming);
  expect(found.length).toBeGreaterThan(5);
  expect(new Set(found.map(({ id }) => id)).size).toBe(found.length);
  for (let ms = Date.UTC(2025, 2); ms < Date.UTC(2025, 3); ms += 19 * 60_000) {
    const aboveDeg = lowerDeg(stations, ms) - minElevationDeg;
    const holding = found.filter(({ start, end }) => Date.parse(start) <= ms && ms <= Date.parse(end));
    if (Math.abs(aboveDeg) > 0.05) expect(holding).toHaveLength(+(aboveDeg > 0));
  }
});

test.each([4, 8])('with %d points, no other moment is 3% better than the best, and more points are better', (count) => {
  for (const { stations, start, end, best, ...sigmas } of find('2031-03-01', '2031-03-04', { points: count })) {
    const at = (time, points = count) => find(time, time, { stations, points })[0];
    for (let ms = Date.parse(start); ms < Date.parse(end); ms += 1_200_000)
      expect(sigmaMas(at(new Date(ms).toISOString()))).toBeGreaterThan(sigmaMas(sigmas) / 1.03);
    expect(at(best)).toMatchObject({ sigmaXpMas: sigmas.sigmaXpMas, sigmaYpMas: sigmas.sigmaYpMas });
    expect(sigmaMas(at(best, 24))).toBeLessThan(sigmaMas(sigmas));
  }
});

test('a stretch is the same in any request that holds it whole', () => {
  const narrow = find('2031-03-05', '2031-03-09', { stations: ['wetl', '7845'] }).slice(1, -1);
  expect(narrow.length).toBeGreaterThan(2);
  expect(find('2031-03', '2031-03')).toEqual(expect.arrayContaining(narrow));
});

const MARCH = ['opportunities', '--from', '2031-03', '--to', '2031-03'];

test('the calendar parses, and has every opportunity', async () => {
  const { stdout } = await llrcv([...MARCH, '--format', 'ics']);
  expect(stdout.split('\r\n').filter((line) => Buffer.byteLength(line) > 75 || line.includes('\n'))).toEqual([]);
  const calendar = new ICAL.Component(ICAL.parse(stdout));
  const events = calendar.getAllSubcomponents('vevent').map((component) => new ICAL.Event(component));
  expect(calendar.getFirstPropertyValue('version')).toBe('2.0');
  expect(
    events.map(({ uid, startDate, endDate, summary }) => [uid, startDate.toJSDate(), endDate.toJSDate(), summary]),
  ).toEqual(
    find('2031-03', '2031-03', { forCalendar: true }).map(({ id, start, end, stations }) => [
      `${id}@llrcv`,
      new Date(start),
      new Date(end),
      expect.stringContaining(stations.join('+')),
    ]),
  );
});

test('a calendar event is whole, and so is the same whichever span it is asked for in', async () => {
  const events = async (...args) => {
    const { stdout } = await llrcv(['opportunities', '--stations', 'GRSM,WETL', '--format', 'ics', ...args]);
    return stdout.match(/BEGIN:VEVENT[^]*?END:VEVENT/g);
  };
  const [cutAtEnd, cutAtStart, wide, higher] = await Promise.all([
    events('--from', '2027-02-15T06:00', '--to', '2027-02-15'),
    events('--from', '2027-02-15T20:00', '--to', '2027-02-16T06:00'),
    events('--from', '2027-02-14', '--to', '2027-02-17'),
    events('--from', '2027-02-15T06:00', '--to', '2027-02-15', '--min-elevation', '30'),
  ]);
  expect(cutAtEnd).toEqual([expect.stringMatching(/UID:GRSM\+WETL-2027-02-15@[^]*DTEND:20270216/)]);
  expect(cutAtStart).toEqual(cutAtEnd);
  expect(wide).toContain(cutAtEnd[0]);
  expect(higher).toEqual([expect.stringContaining('UID:GRSM+WETL-2027-02-15-30deg@')]);
});

test('the table is in order of time, and marks the best and the day', async () => {
  const { opportunities } = await llrcvJson(MARCH);
  const [best] = opportunities.filter(({ nearSun }) => !nearSun).sort((a, b) => sigmaMas(a) - sigmaMas(b));
  const { stdout } = await llrcv([...MARCH, '--verbose']);
  const rows = stdout.split('\n').filter((line) => line.startsWith('2031'));
  expect(rows).toHaveLength(opportunities.length);
  const times = rows.map((row) => row.slice(0, 16));
  expect(times).toEqual(times.toSorted());
  const marked = [expect.stringContaining(`${best.best.slice(0, 16).replace('T', ' ')}  ${best.stations.join('+')}`)];
  for (const table of [stdout, (await llrcv(MARCH)).stdout])
    expect(table.split('\n').filter((line) => line.includes('best of all'))).toEqual(marked);
  expect(rows.filter((row) => /best of/.test(row))).toHaveLength(
    new Set(opportunities.filter(({ nearSun }) => !nearSun).map(({ stations }) => stations.join())).size,
  );
  expect(stdout).toMatch(/near the Sun, day at/);
});

test('stations can be named by their observatories', () => {
  const named = (...stations) => find('2031-03-01', '2031-03-02', { stations });
  const byCode = named('APOL', 'MDOL', 'GRSM', 'WETL', 'MATM');
  expect(byCode.length).toBeGreaterThan(3);
  expect(named('Apache Point', 'McDonald', 'grasse', ' Wettzell', 'MATERA')).toEqual(byCode);
  expect(named('apache-point', 'MDOL')).toEqual(named('APOL', 'MDOL'));
});

test('a catalogue adds a station on the command line', async () => {
  const catalog = `${folderWith({ 'kunming.json': examplesIn('docs/reference/formats.md', 'json')[0] })}/kunming.json`;
  expect(await llrcvJson([...MARCH, '--catalog', catalog, '--stations', 'KUNL,GRSM'])).toEqual({
    opportunities: find('2031-03', '2031-03', { stations: ['GRSM', 'KUNL'] }, withKunming),
  });
});

test.each([
  ['--from 2027 --to 2028', 2, /731 days, over the limit of 400 days/],
  ['--stations GRSM,KUNL', 2, /unknown station "KUNL"; name some of APOL, GRSM/],
  ['--stations GRSM,grsm', 2, /two stations/],
  ['--min-elevation 91', 2, /from 0 to 90/],
  ['--from 2060', 1, /outside the ephemeris/],
])('%s is refused', async (args, status, message) => {
  expect(await llrcv(['opportunities', ...args.split(' ')])).toMatchObject({
    status,
    stdout: '',
    stderr: expect.stringMatching(message),
  });
});
