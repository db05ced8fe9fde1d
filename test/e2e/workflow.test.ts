/** One local stack, from its simulated sample through late, odd, broken and deleted files, to the combined table. */
import { rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { writeCalibration } from '../../layers/library.js';
import { chromiumPath } from '../support/browser-path.js';
import { useBrowser } from '../support/browser.js';
import { folderWith, llrcv } from '../support/cli.js';
import { examplesIn } from '../support/docs.js';
import { lateIssueAndNight } from '../support/late-issue.js';
import { crd, EVENING, every, model, MONTH_END } from '../support/science.js';
import { EXTERNAL, startStack } from '../support/stack.js';

const MARKUP = '<img src=x onerror=alert(1)>.np2';
const real = { simulated: false };
const folder = folderWith();
const reference = folderWith();
let stack;

/** The README's first command. */
const START = examplesIn('README.md', 'sh')[0].split('#')[0].trim().split(/ +/);
beforeAll(async () => void (stack = await startStack([], undefined, [...START, '--'])));
afterAll(() => stack?.stop());

async function upload(files) {
  for (const [name, content] of Object.entries(files)) writeFileSync(join(folder, name), content);
  return stack.llrcv(['upload', ...Object.keys(files).map((name) => join(folder, name)), '--wait']);
}
const pairs = () => stack.client.all('solutions', { method: 'pair' });
const fileCalled = async (key) => (await stack.client.all('files')).find((file) => file.key === key);
const expectEqual = () => stack.expectEqualToCommandLine([folder, ...(hasReference ? ['--reference', reference] : [])]);
let hasReference = false;

test('with no files, it shows progress, then solutions labelled as simulated, then the address of the API', () => {
  expect(stack.output.stderr).toMatch(/Deploying the stack[^]*Uploaded \d+ files/);
  expect(stack.output.stdout).toMatch(/SIMULATED[^]*On the newest night/);
  expect(stack.output.stdout.trim().split('\n').at(-1)).toBe(`API   ${stack.apiUrl}`);
});

test('the sample shows a faulty pass, a departure and an error of the prediction, on one screen', async () => {
  const { output, client } = stack;
  expect(output.stderr).toMatch(/llrcv upload[^]*Serving/);
  expect(output.stderr).not.toContain('warning:');
  const screen =
    output.stdout.slice(output.stdout.indexOf('The ranges are')) +
    output.stderr.slice(output.stderr.indexOf('Open the page'));
  expect(screen).toMatch(/SIMULATED[^]*On the newest night[^]*UT1−UTC[^]*\nPage +http/);
  expect(screen.split('\n').length).toBeLessThanOrEqual(30);

  const api = /^API +(\S+)$/m.exec(screen)[1];
  const ask = async (path) => (await fetch(`${api}/${path}`)).json();
  expect((await ask('passes?status=suspect')).passes).toContainEqual(
    expect.objectContaining({ station: 'WETL', biasM: expect.closeTo(0.15, 1), simulated: true }),
  );
  expect((await ask('solutions?method=night&departure=confirmed')).solutions).toMatchObject([{ simulated: true }]);

  // A table in reference/ would apply to the user's real ranges too.
  expect((await client.list('reference/')).size).toBe(0);
  const nights = await client.all('solutions', { method: 'night', estimate: 'eop' });
  expect(nights).toMatchObject([{ status: 'accepted', provisional: true, simulated: true }]);
  const [{ xpMas, ypMas, referenceXpMas, referenceYpMas }] = nights;
  const errorMas = Math.hypot(xpMas - referenceXpMas - 3, ypMas - referenceYpMas + 2);
  expect(errorMas).toBeLessThan(Math.hypot(3, 2));
});

test('a second stack cannot start from the same folder', async () => {
  expect(await stack.llrcv(['local', '--once'])).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('already running'),
  });
});

test('a wrong method gets a problem document, through the gateway', async () => {
  for (const [method, route] of [
    ['DELETE', 'solutions'],
    ['POST', 'status'],
    ['PUT', 'runs'],
    ['POST', 'openapi.json'],
    ['PATCH', ''],
  ]) {
    const response = await stack.get(route, { method });
    expect(
      [response.headers.get('content-type'), response.headers.get('allow'), await response.json()],
      route,
    ).toMatchObject(['application/problem+json', expect.stringContaining('GET'), { status: 405 }]);
  }
});

test('the gateway passes on headers, repeated parameters and unknown routes', async () => {
  const { headers } = await stack.get('solutions?format=csv&limit=1');
  expect(headers.get('access-control-allow-origin')).toBe('*');
  expect(headers.get('link')).toMatch(/^<\?.+>; rel="next"$/);
  const again = await stack.get('solutions?format=csv&limit=1', { headers: { 'if-none-match': headers.get('etag') } });
  expect(again.status).toBe(304);
  for (const [route, status] of [
    ['solutions?limit=1&limit=2', 400],
    ['runs?cursor=%00', 400],
    ['runs/%25%20%C3%A9', 404],
    ['nowhere', 404],
  ])
    expect((await stack.get(route)).status, route).toBe(status);
  await expect(stack.client.call('runs', { from: 'soon' })).rejects.toThrow(/400: from/);
});

// Open LocalStack does not check signatures.
test.skipIf(EXTERNAL)('an unsigned POST /runs is a 403', async () => {
  expect((await stack.get('runs', { method: 'POST', body: '{}' })).status).toBe(403);
});

test('deleted files take their solutions with them', async () => {
  expect((await stack.llrcv(['remove', 'simulated-sample/'])).status).toBe(0);
  expect(await stack.idle()).toMatchObject({ points: 0, solutions: 0 });
});

test('a faulty replacement gives warnings, and restoring the file brings the earlier solutions back', async () => {
  const send = (name, content) =>
    stack.llrcv(['upload', join(folderWith({ [name]: content }), name), '--wait', '--strict']);
  const times = every(20, 8, EVENING);
  const others = crd('WETL', every(20, 8, '2024-02-20T19:05Z')) + crd('MATM', every(40, 4, '2024-02-20T19:12Z'));
  await stack.client.put('incoming/others.np2', Buffer.from(others));
  await stack.idle();
  const good = await send('night.np2', crd('GRSM', times));
  expect(good).toMatchObject({ status: 0, stdout: expect.stringMatching(/8 gained[^]*GRSM +8 .* ok[^]*\(window\):/) });
  const solutions = await stack.client.all('solutions');

  const short = await send('night.np2', crd('GRSM', times.slice(0, 1)));
  expect(short).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(/warning: night.np2: the stack has lost 7 points.*llrcv restore/),
    stdout: expect.stringMatching(
      /night.np2 was replaced: it had 8 points, and now has 1 point[^]*7 lost[^]*Passes: \d changed/,
    ),
  });
  expect(await stack.llrcv(['restore', 'night.np2', '--wait'])).toMatchObject({
    status: 0,
    stdout: expect.stringContaining('7 gained'),
  });
  expect(await stack.client.all('solutions')).toEqual(solutions);

  const biased = await send('redone.np2', crd('GRSM', times, { errorsM: Array(8).fill(0.15) }));
  expect(biased.status).toBe(1);
  expect(biased.stderr).toMatch(
    /warning: redone.np2:\d+: this file conflicts with night.np2 in 8 points, by up to 150/,
  );
  expect(biased.stderr).toMatch(/warning: the simulated pass of GRSM .* is now suspect/);
  expect((await stack.llrcv(['remove', 'redone.np2', '--wait'])).stdout).toContain('Suspect passes: 1 cleared');
  expect(await stack.client.all('solutions')).toEqual(solutions);

  expect(await stack.llrcv(['restore', 'others.np2', 'ranges/night.np2'])).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(/no such file; did you mean incoming\/night.np2[^]*no earlier version/),
  });
  await stack.llrcv(['remove', 'night.np2', 'incoming/others.np2']);
  expect(await stack.client.versions('incoming/night.np2')).toHaveLength(3);
  await stack.idle();
});

test("a second station that arrives late, under an awkward key, makes events across a month's end", async () => {
  await upload({ 'grasse.np2': crd('GRSM', every(20, 5, MONTH_END), real) });
  expect(await pairs()).toEqual([]);
  expect((await upload({ 'late #1+ é.np2': crd('MATM', ['2023-11-01T00:05Z'], real) })).status).toBe(0);
  expect((await pairs()).map(({ epoch }) => epoch.slice(0, 7))).toEqual([
    '2023-10',
    '2023-10',
    '2023-11',
    '2023-11',
    '2023-11',
  ]);
  await expectEqual();
});

test('junk beside good files is named with its cause, and holds nothing up', async () => {
  const { status, stderr } = await upload({
    [MARKUP]: crd('GRSM', [EVENING], real),
    '=1+1.np2': crd('WETL', ['2024-02-20T19:20Z'], real),
    [`junk ${MARKUP}`]: '<html>Not found</html>',
    'new-station.np2': crd('MATM', ['2024-02-20T19:10Z'], real).replace('7941', '7999'),
  });
  expect([status, stderr]).toEqual([1, expect.stringMatching(/new-station.np2:7: unknown station 7999.* --reference/)]);
  expect(stderr).not.toContain('--catalog');
  expect(await fileCalled(`incoming/junk ${MARKUP}`)).toMatchObject({
    status: 'failed',
    cause: expect.stringContaining('HTML page'),
  });
  expect((await stack.llrcv(['status'])).stdout).toMatch(/idle[^]*junk <img src=x onerror=alert\(1\)>\.np2 +failed/);
  expect(await (await stack.get('residuals?format=csv')).text()).toContain(",'=1+1.np2,");
  await expectEqual();
});

describe.skipIf(!chromiumPath)('in the browser', () => {
  const open = useBrowser();

  test("a file's name stays text, in the served page and in a report", async () => {
    const report = join(folderWith(), 'report.html');
    await llrcv(['report', folder, '--out', report]);
    const { id } = (await pairs()).at(-1);
    for (const url of [stack.apiUrl, `file://${report}`]) {
      const page = await open(`${url}?solution=${id}`);
      expect(await page.locator('dialog[open] table').innerText()).toMatch(
        /<img src=x onerror=alert\(1\)>\.np2:7[^]*=1\+1\.np2:7/,
      );
      if (url === stack.apiUrl)
        expect(await page.locator('#files tbody tr').first().textContent()).toMatch(
          /junk <img src=x.*failed.*HTML page/s,
        );
      expect(await page.locator('img').count()).toBe(0);
    }
  });
});

test('a catalogue and a calibration in reference/ are used, with no file sent again', async () => {
  const { positionM, velocityMPerYr, epochMjd } = model.catalog.stations.find(({ name }) => name === 'MATM')
    .solutions[0];
  writeFileSync(
    join(reference, 'catalog.json'),
    JSON.stringify({ stations: [{ pad: 7999, name: 'twin', positionM, velocityMPerYr, epochMjd }] }),
  );
  writeFileSync(join(reference, 'mine.json'), writeCalibration({ ...model.calibration, estimates: [] }));
  hasReference = true;
  expect((await stack.llrcv(['upload', '--reference', reference, '--wait'])).status).toBe(0);
  expect(await stack.client.all('solutions', { method: 'pair', station: 'twin' })).toMatchObject(
    Array(2).fill({ provenance: { calibration: expect.stringMatching(/^custom/) } }),
  );
  expect((await fileCalled('incoming/new-station.np2')).cause).toBeNull();
  await expectEqual();
});

test('a replaced file and a deleted one take their outdated solutions with them', async () => {
  await upload({ 'late #1+ é.np2': crd('MATM', ['2023-11-01T01:30Z'], real) });
  rmSync(join(folder, '=1+1.np2'));
  await stack.client.remove('incoming/=1+1.np2');
  await stack.idle();
  expect(await pairs()).toHaveLength(2);
  expect((await fileCalled('incoming/=1+1.np2')).status).toBe('deleted');
  await expectEqual();
});

test('a short finals file and a night keep all earlier solutions, and give the table of the command line', async () => {
  const before = await pairs();
  const download = (headers = {}) => stack.get('finals2000A.all', { headers });
  const { issue, night } = lateIssueAndNight();
  writeFileSync(join(reference, 'finals2000A.daily'), issue);
  expect((await stack.llrcv(['upload', '--reference', join(reference, 'finals2000A.daily'), '--wait'])).status).toBe(0);
  const uncorrected = (await download()).headers.get('etag');
  expect((await upload({ 'tonight.np2': night })).status).toBe(0);
  expect((await pairs()).slice(0, before.length)).toEqual(before);

  const combine = async (format) =>
    (await llrcv(['combine', folder, '--reference', reference, '--format', format])).stdout;
  const file = await download({ 'if-none-match': uncorrected });
  expect([file.status, (await file.text()) === (await combine('finals2000A'))]).toEqual([200, true]);
  expect((await download({ 'if-none-match': file.headers.get('etag') })).status).toBe(304);
  const table = await stack.client.call('combined');
  expect(table).toEqual({ ...JSON.parse(await combine('json')), nextCursor: null });
  expect(table.nights).toMatchObject([{ stations: ['GRSM', 'WETL'] }]);

  rmSync(join(folder, 'tonight.np2'));
  await stack.client.remove('incoming/tonight.np2');
  await stack.idle();
  expect((await download({ 'if-none-match': uncorrected })).status).toBe(304);
});
