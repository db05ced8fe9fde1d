import { once } from 'node:events';
import { readdirSync, readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { join } from 'node:path';
import { afterEach, beforeEach, describe, expect, test } from 'vitest';
import { DEFAULT_URLS, edcDownloads, pull, referenceDownloads, unixMsOfMjd, warningOf } from '../../layers/commands.js';
import { folderWith, llrcv, llrcvJson } from '../support/cli.js';
import { EOP_WRITERS, issueText, leapSecondText } from '../support/eop-text.js';
import { crd, EVENING, every, model } from '../support/science.js';
import { startSources } from '../support/sources.js';

const NAME = 'apollo15_202402.np2';
const month = crd('GRSM', every(20, 6, EVENING));
const rows = model.eop.rows(60_350, 60_370);
let sources, stored;

beforeEach(async () => {
  sources = await startSources({
    [NAME]: month,
    c04: EOP_WRITERS.c04(rows),
    finals: EOP_WRITERS.finals(rows),
    mirror: EOP_WRITERS.finals(rows),
    leap: leapSecondText(model.leapSeconds.steps),
  });
  stored = new Map();
});
afterEach(() => sources.close());

async function pulled(name) {
  const downloads = [...referenceDownloads(sources.urls), ...edcDownloads('2024-02', sources.urls)].filter(({ key }) =>
    key.includes(name),
  );
  const to = { read: async (key) => stored.get(key) ?? null, write: async (key, bytes) => void stored.set(key, bytes) };
  return (await pull(downloads, to, { timeoutMs: 1000, retries: 4, firstDelayMs: 1 }))[0];
}

test('429, 5xx, hangs and broken connections are retried', async () => {
  sources.faults[NAME] = [429, 503, 'hang', 'reset'];
  expect(await pulled(NAME)).toMatchObject({ result: 'written', key: `incoming/npt_crd_v2/apollo15/2024/${NAME}` });
  expect(sources.requests).toEqual(Array(5).fill(`/pub/slr/data/npt_crd_v2/apollo15/2024/${NAME}`));
});

test('a refusal is not retried, and retries end', async () => {
  sources.faults[NAME] = [403, ...Array(9).fill(500)];
  expect([(await pulled(NAME)).cause, (await pulled(NAME)).cause]).toEqual([
    expect.stringContaining('status 403'),
    expect.stringContaining('status 500'),
  ]);
  expect(sources.requests).toHaveLength(6);
});

test('no page is ever stored: "not found" means missing, and any other is a failure', async () => {
  sources.faults = { [NAME]: ['maintenance'], c04: ['maintenance'] };
  expect(await pulled('luna17')).toMatchObject({ result: 'missing' });
  expect(await pulled(NAME)).toMatchObject({ result: 'failed', cause: expect.stringContaining('HTML') });
  expect(await pulled('eopc04')).toMatchObject({ result: 'failed', cause: expect.stringContaining('HTML') });
  expect(stored.size).toBe(0);
});

test('a cut-off or older file never replaces the stored one', async () => {
  await Promise.all([pulled(NAME), pulled('eopc04')]);
  const before = new Map(stored);
  Object.assign(sources.files, { [NAME]: month.slice(0, -200), c04: EOP_WRITERS.c04(rows.slice(0, -1)) });
  expect([(await pulled(NAME)).cause, (await pulled('eopc04')).cause]).toEqual([
    expect.stringContaining('cut off'),
    expect.stringContaining('ends earlier'),
  ]);
  expect(stored).toEqual(before);
});

test('finals2000A comes from the mirror when its source fails', async () => {
  sources.faults.finals = [404];
  expect(await pulled('finals')).toMatchObject({ result: 'written' });
});

describe('among the mirrors of finals2000A', () => {
  const TODAY_MJD = 60_360;
  const KEY = 'reference/finals2000A.all';
  const issue = (ageDays) => issueText(TODAY_MJD - ageDays);
  const observedOnly = (ageDays) => EOP_WRITERS.finals(model.eop.rows(60_300, TODAY_MJD - ageDays));
  async function pulledFrom(finals, mirror, receipts = {}) {
    Object.assign(sources.files, { finals, mirror });
    sources.requests.length = 0;
    const to = {
      receipts,
      read: async (key) => stored.get(key) ?? null,
      write: async (key, bytes) => void stored.set(key, bytes),
    };
    const downloads = referenceDownloads(sources.urls).filter(({ key }) => key === KEY);
    const patience = { timeoutMs: 5000, retries: 0, firstDelayMs: 1 };
    const [outcome] = await pull(downloads, to, patience, undefined, unixMsOfMjd(TODAY_MJD));
    return { ...outcome, warning: warningOf(outcome), text: stored.get(KEY)?.toString() };
  }

  test('a current first one is the only one asked', async () => {
    expect(await pulledFrom(issue(7), issue(1))).toMatchObject({ text: issue(7), warning: null });
    expect(sources.requests).toEqual(['/finals']);
  });

  test('a frozen first one gives way, also when it answers "not modified", and does not come back', async () => {
    const receipts = {};
    expect(await pulledFrom(issue(20), issue(27), receipts)).toMatchObject({
      text: issue(20),
      warning: expect.stringContaining('2024-01-31, 20 days ago'),
    });
    for (const result of ['written', 'unchanged'])
      expect(await pulledFrom(issue(20), issue(2), receipts)).toMatchObject({ result, text: issue(2), warning: null });
  });

  test('a copy without predictions neither replaces one with them, nor wins over it', async () => {
    expect(await pulledFrom(observedOnly(1), issue(5))).toMatchObject({ text: issue(5) });
    expect(await pulledFrom(observedOnly(5), observedOnly(1))).toMatchObject({
      result: 'failed',
      cause: expect.stringContaining('has no predictions'),
      text: issue(5),
    });
  });

  test('observed values that go beyond all old predictions do replace them', async () => {
    await pulledFrom(issue(45), issue(45));
    expect(await pulledFrom(issue(45), observedOnly(1))).toMatchObject({ text: observedOnly(1) });
  });
});

const dailyOf = (urls) => referenceDownloads({ ...DEFAULT_URLS, ...urls }).find(({ key }) => key.endsWith('.daily'));

test('finals2000A.daily is needed by default, and is asked for only on the hosts that a user has set', () => {
  expect(dailyOf({})).toMatchObject({
    isOptional: false,
    urls: [
      'https://datacenter.iers.org/products/eop/rapid/daily/finals2000A.daily',
      'https://maia.usno.navy.mil/ser7/finals2000A.daily',
    ],
  });
  expect(dailyOf({ finals: [`${sources.url}/eop/finals2000A.all`] })).toMatchObject({
    isOptional: true,
    urls: [`${sources.url}/eop/finals2000A.daily`],
  });
  expect(dailyOf({ finals: [`${sources.url}/latest.txt`] })).toBeUndefined();
});

test('llrcv pull takes the daily file from beside the weekly one, and does not fail without it', async () => {
  const out = folderWith();
  const flags = sources.flags.map((flag) => flag.replace(/\/finals$/, '/finals2000A.all'));
  const again = () => llrcv(['pull', '--from', '2024-02', '--to', '2024-02', '--out', out, ...flags]);
  sources.files['finals2000A.all'] = sources.files.finals;
  expect(await again()).toMatchObject({ status: 0, stdout: '4 written, 0 unchanged, 4 not at EDC, 0 failed\n' });

  sources.files['finals2000A.daily'] = EOP_WRITERS.finals(model.eop.rows(60_360, 60_375));
  expect((await again()).stdout).toMatch(/^1 written/);
  sources.faults['finals2000A.daily'] = [403];
  expect(await again()).toMatchObject({ status: 0, stderr: expect.stringMatching(/warning: .*daily: .*status 403/) });
  expect(readFileSync(join(out, 'reference/finals2000A.daily'), 'utf8')).toBe(sources.files['finals2000A.daily']);
});

test('both trees are asked until 2023, and nglr1 from 2025', () => {
  expect(['2012-05', '2024-01', '2025-03'].map((each) => edcDownloads(each, sources.urls).length)).toEqual([10, 5, 6]);
  expect(edcDownloads('2012-05', sources.urls).at(-1).urls).toEqual([
    `${sources.url}/pub/slr/data/npt_crd/luna21/2012/luna21_201205.npt`,
  ]);
});

test('llrcv pull fills a folder that solve can use, a few files at a time, and writes nothing the second time', async () => {
  const out = folderWith();
  const args = ['pull', '--from', '2024-01', '--to', '2024-03', '--out', out, ...sources.flags];
  expect(await llrcv(args)).toMatchObject({ status: 0, stdout: '4 written, 0 unchanged, 14 not at EDC, 0 failed\n' });
  expect(sources.mostAtOnce).toBeLessThanOrEqual(3);
  expect(readFileSync(join(out, 'npt_crd_v2/apollo15/2024', NAME), 'utf8')).toBe(month);
  expect((await llrcv(args)).stdout).toMatch(/^0 written, 4 unchanged/);
  expect(
    (await llrcvJson(['solve', out, '--reference', join(out, 'reference'), '--method', 'night'])).solutions,
  ).toHaveLength(1);
});

test('llrcv pull with only a mirror of EDC asks nothing else, and a failure gives status 1', async () => {
  const out = folderWith();
  sources.faults['luna17_202402.np2'] = [403];
  expect(
    await llrcv(['pull', '--from', '2024-02', '--to', '2024-02', '--out', out, '--edc-url', sources.url]),
  ).toMatchObject({ status: 1, stderr: expect.stringContaining('Asking for 5 files') });
  expect(readdirSync(out)).toEqual(['npt_crd_v2']);
});

test('llrcv pull gives up after three months of which every file has failed', async () => {
  sources.faults['.np2'] = Array(99).fill(403);
  expect(
    await llrcv(['pull', '--from', '2024-01', '--to', '2024-12', '--out', folderWith(), '--edc-url', sources.url]),
  ).toMatchObject({ status: 1, stderr: expect.stringContaining('from 2024-04 on were not asked for') });
  expect(sources.requests).toHaveLength(15);
});

test('llrcv pull warns of a file that the source has lost, fails when most are lost, and keeps them', async () => {
  const out = folderWith();
  const again = () => llrcv(['pull', '--from', '2024-02', '--to', '2024-02', '--out', out, '--edc-url', sources.url]);
  sources.files['luna17_202402.np2'] = month;
  await again();
  delete sources.files[NAME];
  expect(await again()).toMatchObject({
    status: 0,
    stderr: expect.stringMatching(/warning: .*apollo15_202402.*no longer/),
  });
  sources.files = {};
  expect(await again()).toMatchObject({ status: 1, stderr: expect.stringContaining('2 of the 2 stored files') });
  expect(readFileSync(join(out, 'npt_crd_v2/apollo15/2024', NAME), 'utf8')).toBe(month);
});

test('a server that gives only a date is asked with that date', async () => {
  const date = 'Fri, 01 Mar 2024 00:00:00 GMT';
  const statuses = [];
  const server = createServer(({ headers }, response) => {
    statuses.push(headers['if-modified-since'] === date ? 304 : 200);
    response.writeHead(statuses.at(-1), { 'last-modified': date }).end(month);
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const downloads = [{ key: NAME, urls: [`http://127.0.0.1:${server.address().port}`], kind: 'normal points' }];
  const to = {
    receipts: {},
    read: async (key) => stored.get(key) ?? null,
    write: async (key, bytes) => void stored.set(key, bytes),
  };
  const result = async () => (await pull(downloads, to, { timeoutMs: 5000, retries: 0, firstDelayMs: 1 }))[0].result;
  expect([await result(), await result(), statuses]).toEqual(['written', 'unchanged', [200, 304]]);
  server.close();
});
