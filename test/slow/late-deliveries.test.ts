/** Many nights of the default pull, with the functions in this process and a loopback EDC. */
import { afterEach, beforeEach, expect, test } from 'vitest';
import { statusLines } from '../../cli/output/stack-tables.js';
import { recordFailure } from '../../functions/record-failure/record-failure.js';
import { monthsOf, MS_PER_DAY, spanBetween, unixMsOfMjd } from '../../layers/index.js';
import { EOP_WRITERS, issueText, leapSecondText } from '../support/eop-text.js';
import { metricsDuring } from '../support/metrics.js';
import { crd, EVENING, model } from '../support/science.js';
import { startSources } from '../support/sources.js';
import { useWorlds } from '../support/worlds.js';

const newWorld = useWorlds();
const rows = model.eop.rows(60_350, 60_370);
const IERS = {
  c04: EOP_WRITERS.c04(rows),
  finals: EOP_WRITERS.finals(rows),
  leap: leapSecondText(model.leapSeconds.steps),
};
const [grasse, wettzell] = [crd('GRSM', [EVENING]), crd('WETL', ['2024-02-20T19:20Z'])];
/** 14 months after those ranges. */
const FIRST_NIGHT_MS = Date.parse('2025-04-20T03:17Z');
let world, sources;

beforeEach(async () => {
  sources = await startSources({ ...IERS, 'apollo15_202402.np2': grasse });
  world = Object.assign(await newWorld(), { urls: sources.urls });
});
afterEach(() => sources.close());

const nightly = (day) => ({
  kind: 'nightly',
  pull: true,
  time: new Date(FIRST_NIGHT_MS + day * MS_PER_DAY).toISOString(),
});

async function night(day) {
  sources.requests.length = sources.sent.length = 0;
  const id = world.start(nightly(day));
  const metrics = (await metricsDuring(() => world.settle())).map(([name]) => name);
  return { ...(await world.api(`/runs/${id}`)), metric: metrics.find((name) => name.startsWith('Pull')) };
}
const monthsAsked = () =>
  new Set(sources.requests.flatMap((path) => /_(\d{4})(\d\d)\./.exec(path)?.slice(1).join('-') ?? []));

test('the evening run asks for the IERS tables alone, and measures a frozen daily file beside a fresh weekly one', async () => {
  Object.assign(sources.files, { finals: issueText(60_359), daily: issueText(60_354) });
  world.urls = { ...sources.urls, finalsDaily: [`${sources.url}/daily`] };
  const id = world.start({ kind: 'tables', pull: true, time: new Date(unixMsOfMjd(60_360.75)).toISOString() });
  const metrics = await metricsDuring(() => world.settle());
  expect(sources.requests.toSorted()).toEqual(['/c04', '/daily', '/finals', '/leap']);
  expect(await world.api(`/runs/${id}`)).toMatchObject({
    kind: 'tables',
    status: 'succeeded',
    warnings: [{ step: 'reference/finals2000A.daily', cause: expect.stringContaining('6 days ago') }],
  });
  expect(metrics).toContainEqual(['DailyEopAgeDays', 6.75]);
  expect(metrics).not.toContainEqual(['PullSucceeded', 1]);
});

test('a session that appears 14 months late makes its event, and only what changed is sent again', async () => {
  await night(0);
  expect([...monthsAsked()]).toEqual(monthsOf(spanBetween('2023-04', '2025-04')));
  expect((await world.api('/solutions')).solutions).toEqual([]);

  sources.files['apollo15_202402.np2'] += wettzell;
  expect(await night(1)).toMatchObject({
    status: 'succeeded',
    filesWritten: 1,
    filesUnchanged: 3,
    metric: 'PullSucceeded',
  });
  expect(sources.sent).toEqual([expect.stringContaining('apollo15_202402')]);
  expect((await world.api('/solutions')).solutions).toHaveLength(1);

  // A stored copy that is not the one that was fetched is not vouched for.
  await world.put('incoming/npt_crd_v2/apollo15/2024/apollo15_202402.np2', grasse);
  expect(await night(2)).toMatchObject({ filesWritten: 1 });
});

test('a pull gives up on an EDC that is down, yet takes the IERS tables and solves, and the next makes up for it', async () => {
  await world.put('incoming/own.np2', wettzell);
  sources.faults = { '.np2': Array(999).fill(503), '.npt': Array(999).fill(503) };
  const down = await night(0);
  expect([...monthsAsked()]).toEqual(['2023-04', '2023-05', '2023-06']);
  expect(down).toMatchObject({ status: 'failed', filesWritten: 3, metric: 'PullFailed' });
  expect(down.failures).toContainEqual({ step: 'pull 2023-07', cause: expect.stringContaining('seems to be down') });
  expect(await world.api('/status')).toMatchObject({ points: 1, outdatedPeriods: 0 });

  // Months that fail here and there are no outage.
  sources.faults = Object.fromEntries(
    ['202401', '202403', '202404', '202406'].map((month) => [`${month}.np2`, Array(9).fill(503)]),
  );
  expect(await night(1)).toMatchObject({ filesWritten: 1, filesFailed: 20 });
  expect([...monthsAsked()]).toEqual(monthsOf(spanBetween('2023-04', '2025-04')));
});

test.each([1, 7])(
  'with a pull every %i days, every older month is refreshed in 28, a share at a time',
  async (step) => {
    // The recent months have their own test.
    world.lookbackDays = 1;
    sources.files['apollo15_202504.np2'] = sources.files['apollo15_202505.np2'] = grasse;
    const older = monthsOf(spanBetween('2022-07', '2025-03'));
    for (const month of older.slice(0, 18)) {
      const path = `npt_crd/apollo11/${month.slice(0, 4)}/apollo11_${month.replace('-', '')}.npt`;
      await world.put(`incoming/${path}`, (sources.files[path] = grasse));
    }
    await night(0);
    sources.files['npt_crd/apollo11/2023/apollo11_202304.npt'] += wettzell;
    sources.faults['apollo11_202211.npt'] = [403];

    const asked = [];
    for (let day = step; day <= 28; day += step) {
      await night(day);
      asked.push([...monthsAsked()].filter((month) => month < '2025-04'));
    }
    expect(new Set(asked.flat())).toEqual(new Set(older));
    expect(Math.max(...asked.map((months) => months.length))).toBeLessThanOrEqual(
      Math.ceil((older.length * step) / 28) + 1,
    );
    const failedAt = asked.findIndex((months) => months.includes('2022-11'));
    expect(asked[failedAt + 1]).toContain('2022-11');
    expect((await world.api('/solutions')).solutions).toHaveLength(1);
  },
);

test('later nights fetch a month that failed with 503, one whose pull crashed, and those after the first load', async () => {
  const months = ['202208', '202209', '202301'];
  for (const month of months) sources.files[`apollo15_${month}.np2`] = grasse;
  sources.faults['apollo15_202209.np2'] = [503];
  const id = world.start({ kind: 'reprocess', from: '2022-09', to: '2022-10', pull: true, time: nightly(-1).time });
  await world.settle();
  await recordFailure({ runId: id, download: '2022-08', time: nightly(-1).time, error: {} }, world.own.table);
  const unfetched = async () => (await world.api('/status')).unfetchedMonths;
  expect(await unfetched()).toEqual(['2022-08', '2022-09']);

  await night(0);
  expect(statusLines(await world.api('/status'))).toContain('Never fetched whole from EDC: 2022-12 to 2023-03.');
  // The recent months have their own test, and only make these nights slow.
  world.lookbackDays = 1;
  sources.files['apollo15_202504.np2'] = grasse;
  for (const day of [1, 2]) await night(day);
  const stored = (await world.own.bucket.list('incoming/')).map(({ key }) => /\d{6}/.exec(key)[0]);
  expect(stored).toEqual(expect.arrayContaining(months));

  // A month that has been whole once is not named when a later pull of it fails.
  sources.faults['apollo15_202504.np2'] = [503];
  expect([(await night(3)).status, await unfetched()]).toEqual(['failed', []]);
});

test('a file that the source has lost is a warning; when most are lost the run fails; nothing is deleted', async () => {
  world.lookbackDays = 1;
  sources.files = { ...IERS, 'apollo15_202504.np2': grasse, 'luna17_202504.np2': grasse, 'luna21_202504.np2': grasse };
  await night(0);
  const stored = await world.own.bucket.list('');

  delete sources.files['luna17_202504.np2'];
  expect(await night(1)).toMatchObject({
    status: 'succeeded',
    metric: 'PullSucceeded',
    warnings: [
      { step: expect.stringContaining('luna17_202504'), cause: expect.stringContaining('no longer has') },
      { step: 'reference/finals2000A.all', cause: expect.stringContaining('days ago') },
    ],
  });
  for (const [name, cause] of [
    ['luna21_202504.np2', '2 of the 3'],
    ['apollo15_202504.np2', '3 of the 3'],
  ]) {
    delete sources.files[name];
    expect(await night(2)).toMatchObject({
      status: 'failed',
      metric: 'PullFailed',
      failures: [{ cause: expect.stringContaining(cause) }],
    });
  }
  expect(await world.own.bucket.list('')).toEqual(stored);
});

test('a first night that finds no file fails, though a reprocessing of an empty month does not', async () => {
  sources.files = IERS;
  expect(await night(0)).toMatchObject({
    status: 'failed',
    metric: 'PullFailed',
    failures: [{ cause: expect.stringContaining('no file') }],
  });
  const id = world.start({ kind: 'reprocess', from: '2024-02', to: '2024-02', pull: true });
  await world.settle();
  expect((await world.api(`/runs/${id}`)).status).toBe('succeeded');
});

test('lookbackDays counts from the last nightly pull that was whole', async () => {
  world.lookbackDays = 90;
  sources.files = { ...IERS, 'apollo15_202504.np2': grasse };
  const pulled = async (day) => [(await night(day)).status, [...monthsAsked()][0]];
  expect(await pulled(0)).toEqual(['succeeded', '2025-01']);
  sources.faults.c04 = [403];
  expect(await pulled(150)).toEqual(['failed', '2025-01']);
  expect(await pulled(180)).toEqual(['succeeded', '2025-01']);
  expect((await pulled(181))[1]).toBe('2025-07');
});
