/** The log of changes, and the feed, messages and reports that are made from it. No range is an observation. */
import { createHash } from 'node:crypto';
import FeedParser from 'rss-parser';
import { describe, expect, test } from 'vitest';
import { beginReport } from '../../cli/stack/change-report.js';
import { recentSuspects } from '../../cli/stack/log-reading.js';
import { publishPeriod } from '../../functions/publish/publish.js';
import { allFiles } from '../../functions/shared/store/files.js';
import { getPeriod } from '../../functions/shared/store/periods.js';
import { allPasses, writePasses } from '../../functions/shared/store/results.js';
import { Diagnostics, loadModel, readReferenceFile } from '../../layers/library.js';
import { EOP_WRITERS, issueText } from '../support/eop-text.js';
import { Crash } from '../support/in-process.js';
import { expectLogToReplay } from '../support/replay-log.js';
import { analyze, crd, EVENING, every, model, withEop } from '../support/science.js';
import { useWorlds } from '../support/worlds.js';

const newWorld = useWorlds();

/** A pass that counts as real. */
const pass = (station, { from = EVENING, count = 8, minutes = 40, errorM = 0, truth = model } = {}) =>
  crd(station, every(minutes, count, from), { simulated: false, errorsM: Array(count).fill(errorM), truth });
const grasse = pass('GRSM');
const wettzell = pass('WETL');
const faulty = pass('MATM', { errorM: 3, count: 2 });
const departed = withEop((row) => ({ xpMas: row.xpMas + 12 }));
/** The Moon is up over Europe on each of these evenings. */
const EVENINGS = ['2023-12-24T19:00Z', '2024-01-22T19:00Z', EVENING, '2024-03-20T19:00Z'];

/** A station's ranges are fitted once it has three passes. */
const december = ['22', '23', '24']
  .map((day) => pass('GRSM', { from: `2023-12-${day}T18:00Z`, errorM: -0.02 }))
  .join('');

/** Returns the changes, oldest first. */
async function put(world, files) {
  const known = (await world.all('/changes')).length;
  for (const [name, content] of Object.entries(files))
    await world.put(name.startsWith('reference/') ? name : `incoming/${name}`, content);
  await world.settle();
  return (await world.all('/changes')).reverse().slice(known);
}

async function worldWith(files) {
  const world = await newWorld();
  await put(world, files);
  return world;
}

const kinds = (changes) => changes.map(({ kind }) => kind);
const attributesOf = ({ MessageAttributes }) => ['kind', 'station'].map((name) => MessageAttributes[name].StringValue);
const apiOf = (world) => ({
  call(route) {
    const { pathname, searchParams } = new URL(route, 'http://stack/');
    return world.api(pathname, Object.fromEntries(searchParams));
  },
});

test('a night keeps its history as its id changes, and after C04 has withdrawn it', async () => {
  const world = await worldWith({ 'reference/finals': issueText(60_355), grasse });
  const joint = async () => (await world.all('/solutions', { method: 'night', estimate: 'eop' }))[0];
  const first = await joint();
  await put(world, { wettzell: pass('WETL', { from: '2024-02-20T18:30Z' }) });
  const second = await joint();
  await put(world, { 'reference/c04': EOP_WRITERS.c04(model.eop.rows(60_330, 60_370)) });
  expect([second.id === first.id, await joint()]).toEqual([false, undefined]);

  const values = ({ id, xpMas, sigmaXpMas, ut1MinusUtcS }) => ({ id, xpMas, sigmaXpMas, ut1MinusUtcS });
  const runs = (await world.api('/runs')).runs.map(({ id }) => id);
  for (const { id } of [first, second])
    expect(await world.all('/changes', { solution: id, limit: '2' })).toMatchObject([
      { kind: 'withdrawn-night', before: values(second), after: null, files: ['reference/c04'], run: runs[0] },
      { kind: 'changed-night', before: values(first), after: values(second), files: ['incoming/wettzell'] },
      { kind: 'new-night', before: null, after: values(first), files: ['incoming/grasse'], run: runs[2] },
    ]);

  const all = (await expectLogToReplay(world)).reverse();
  const { time } = all.find(({ run }) => run === runs[1]);
  for (const [query, isWanted] of [
    [{}, () => true],
    [{ station: 'wetl' }, ({ stations }) => stations.includes('WETL')],
    [{ kind: 'new-pass,withdrawn-night' }, ({ kind }) => kind === 'new-pass' || kind === 'withdrawn-night'],
    [{ run: runs[1] }, ({ run }) => run === runs[1]],
    [{ from: time }, ({ run }) => run !== runs[2]],
    [{ to: time }, ({ run }) => run !== runs[0]],
    [{ night: '2024-02-20' }, () => true],
  ]) {
    expect(all.filter(isWanted).length).toBeGreaterThan(2);
    expect(await world.all('/changes', { ...query, limit: '2' })).toEqual(all.filter(isWanted));
  }
  for (const query of [{ kind: 'night' }, { solution: 'x' }, { night: '2024-02-30' }, { cursor: 'x' }])
    await expect(world.api('/changes', query)).rejects.toThrow(`"parameter":"${Object.keys(query)[0]}"`);

  world.start({ kind: 'reprocess' });
  expect(await put(world, { 'the same ranges from EDC': grasse })).toEqual([]);
});

test('small moves are not logged one by one, and do not add up unrecorded', async () => {
  const made = (errorM) => crd('GRSM', every(40, 8, EVENING), { errorsM: [errorM, errorM, errorM] });
  const world = await worldWith({ night: made(0) });
  const logged = [];
  for (let step = 1; step <= 6; step++) {
    logged.push(kinds(await put(world, { night: made(0.0005 * step) })).includes('changed-night'));
    await expectLogToReplay(world);
  }
  expect([logged[0], logged.includes(true)]).toEqual([false, true]);
});

test('a step that runs twice at once logs once, and the next run logs for one that died after its switch', async () => {
  const world = await newWorld();
  const solved = async (name, content) => {
    await world.put(`incoming/${name}`, content);
    await world.deliver(world.inbox.splice(0));
    return world.matchAndSolve({ runId: name, period: '2024-02' });
  };
  const matched = await solved('grasse', grasse);
  await Promise.all([world.publish(matched), world.publish(matched)]);
  await expectLogToReplay(world);

  const next = await solved('faulty', faulty);
  world.intercept = ({ input }, send) =>
    /"CHANGES"/.test(JSON.stringify(input)) ? Promise.reject(new Crash()) : send();
  await expect(publishPeriod(next, world.servicesOf('publish').table)).rejects.toThrow(Crash);
  world.intercept = (_, send) => send();
  expect(await world.all('/passes')).toHaveLength(2);
  expect(await world.api('/status')).toMatchObject({ outdatedPeriods: 1 });
  await world.settle();
  expect((await expectLogToReplay(world)).at(-1)).toMatchObject({ kind: 'suspect-pass', run: 'faulty' });
  await world.publish(next);
  await world.run({ runId: 'later', request: { kind: 'reprocess' } });
  expect(world.messages.map(attributesOf)).toEqual([['suspect-pass', 'MATM']]);
});

test('a feed library reads the feed, and names stay text in it and in the message', async () => {
  const name = '<img src=x onerror=alert(1)>]]>&amp;\nSubject: \u0007\uffff.np2';
  const shown = 'incoming/<img src=x onerror=alert(1)>]]>&amp;\\u000aSubject: \\u0007\\uffff.np2';
  const world = await worldWith({ grasse });
  await put(world, { [name]: faulty });
  const xml = await world.api('/changes', { format: 'atom' });
  const { items } = await new FeedParser().parseString(xml);
  expect(new Set(items.map(({ id }) => id)).size).toBe((await world.all('/changes')).length);
  expect(xml.match(/<(title|summary)[^>]*>/g).filter((tag) => !tag.includes('type="text"'))).toEqual([]);

  const entry = items.find(({ title }) => title === 'The pass of MATM on 2024-02-20 is suspect.');
  const [{ reason }] = await world.all('/passes', { status: 'suspect' });
  const summary = entry.summary;
  expect(summary).toContain(reason);
  expect(summary).toContain(shown);
  expect(xml).not.toContain('<img');
  expect(entry.link).toBe('./?pass=MATM-2024-02-20T19%3A00');
  expect(world.messages).toMatchObject([
    {
      Subject: `llrcv: ${entry.title}`,
      Message: `${entry.title} ${summary}\nhttps://example.org/v1/?pass=MATM-2024-02-20T19%3A00`,
    },
  ]);
  const empty = await world.api('/changes', { format: 'atom', station: '<b>\u0001' });
  expect((await new FeedParser().parseString(empty)).items).toEqual([]);
});

describe('the topic', () => {
  test('hears once of a real suspect pass and of a confirmed departure, and nothing of simulated ranges', async () => {
    const world = await worldWith({
      grasse: pass('GRSM', { truth: departed }),
      made: crd('MATM', [EVENING], { errorsM: [3] }),
    });
    world.messages.length = 0;
    await put(world, { wettzell: pass('WETL', { truth: departed }) });
    expect(world.messages.splice(0).map(attributesOf)).toEqual([['confirmed-departure', '["GRSM","WETL"]']]);
    await put(world, { faulty });
    await put(world, { faulty: pass('MATM', { errorM: 3, count: 3 }) });
    expect(world.messages.map(attributesOf)).toEqual([['suspect-pass', 'MATM']]);

    const real = async () => (await recentSuspects(apiOf(world))).filter(({ simulated }) => !simulated);
    expect(await real()).toMatchObject([{ station: 'MATM' }]);
    await put(world, { faulty: null });
    expect(await real()).toEqual([]);
  });

  test('hears nothing of a first load or a reprocessing, and of a late delivery in one message', async () => {
    const archive = (station) => EVENINGS.map((from) => pass(station, { from, errorM: 3, count: 2 })).join('');
    const world = await worldWith({ archive: archive('MATM') });
    expect(await world.all('/changes', { kind: 'suspect-pass' })).toHaveLength(4);
    await world.run({ runId: 'again', request: { kind: 'reprocess' } });
    expect(world.messages).toEqual([]);
    await put(world, { late: archive('WETL') });
    expect(world.messages.map(attributesOf)).toEqual([['suspect-pass', 'WETL']]);
    expect(world.messages[0].Message.match(/is suspect\./g)).toHaveLength(4);
  });

  test('gets a message that could not be sent, and the run says why it is late', async () => {
    const world = await worldWith({ grasse });
    world.intercept = ({ service }, send) => (service === 'sns' ? Promise.reject(new Error('SNS is down')) : send());
    await expect(put(world, { faulty })).rejects.toThrow('SNS is down');
    expect((await world.api('/runs')).runs[0].failures).toMatchObject([
      { cause: expect.stringContaining('SNS is down') },
    ]);
    world.intercept = (_, send) => send();
    await world.run({ runId: 'next', request: { kind: 'catch-up' } });
    expect(world.messages).toHaveLength(1);
  });

  test('hears nothing of the new verdicts of an upgrade, but hears of a file that comes with it', async () => {
    const world = await worldWith({
      grasse: pass('GRSM', { truth: departed }),
      wettzell: pass('WETL', { truth: departed }),
      faulty,
    });
    // As a release without a log would have left it, had it found no fault and no departure.
    const { table } = world.own;
    const { published, ...period } = await getPeriod(table, '2024-02');
    const at = { period: '2024-02', generation: published.generation };
    const passes = (await allPasses(table, at)).map((each) => ({ ...each, status: 'ok' }));
    await writePasses(table, at, passes);
    await table.put({ ...period, published: { ...published, log: undefined, departures: [], modelDigest: 'old' } });
    for (const { chunks, ...file } of await allFiles(table))
      await table.put({
        ...file,
        software: '0.0.0',
        modelDigest: 'old',
        chunks: { attempt: chunks.attempt, parts: chunks.parts },
      });
    for (const pk of ['CHANGES', 'CHANGES#2024-02', 'NEWS']) await table.deleteAll(await table.queryAll(pk));
    world.messages.length = 0;

    const changes = await put(world, { tonight: pass('WETL', { from: '2024-02-23T21:00Z', errorM: 3, count: 2 }) });
    expect(changes.filter(({ night }) => night === '2024-02-20')).toMatchObject([
      { kind: 'suspect-pass', before: { status: 'ok' } },
      { kind: 'changed-night', before: { estimate: 'pole' } },
      { kind: 'changed-night', before: { estimate: 'ut1' } },
      { kind: 'confirmed-departure' },
    ]);
    expect(world.messages.map(attributesOf)).toEqual([['suspect-pass', 'WETL']]);
  });
});

describe('the report of an upload', () => {
  async function reportOf(world, files, others = {}) {
    const [report, diagnostics] = [await beginReport(apiOf(world)), new Diagnostics()];
    await put(world, { ...files, ...others });
    const changed = Object.keys(files).map((name) => ({ key: `incoming/${name}`, action: 'added' }));
    const text = (await report(changed, diagnostics)).join('\n');
    return { text, warnings: diagnostics.list().map(({ file, message }) => `${file}: ${message}`) };
  }

  test("gives each pass its verdict and says why it has no solution, and leaves out another sender's", async () => {
    const world = await newWorld();
    const short = pass('WETL', { from: '2024-02-23T21:00Z', count: 5, minutes: 10 });
    const { text, warnings } = await reportOf(
      world,
      { tonight: grasse + short },
      { other: pass('MATM', { from: '2024-02-26T01:00Z', errorM: 3, count: 2 }) },
    );
    expect(text).toMatch(/Points: 13 gained[^]*GRSM +8 +0 +-?[\d.]+ .* ok\n.*WETL +5 .* ok\n {2}no solution/);
    expect(text).toContain('its usable points span 40 min, and a night needs more than 60 min');
    expect([text.includes('MATM'), warnings]).toEqual([false, []]);
  });

  test('counts a night of another month that the calibration moved, and shows its old value', async () => {
    const world = await worldWith({ grasse, wettzell });
    const xpMas = async () => (await world.all('/solutions', { method: 'night', from: '2024' }))[0].xpMas.toFixed(2);
    const before = await xpMas();
    const { text } = await reportOf(world, { december });
    expect(text).toMatch(new RegExp(`1 night moved[^]*2024-02-20 +GRSM\\+WETL +pole +${before} → ${await xpMas()}`));
  });

  test('warns of a conflict whichever file wins, and not of an equal copy or a later release', async () => {
    const made = (errorM) => crd('GRSM', every(10, 24, EVENING), { errorsM: Array(24).fill(errorM) });
    const world = await worldWith({ m: made(0) });
    const wet = made(0).replace(/^(20 \S+) +900\.00/gm, '$1 901.00');
    const released = made(0.01).replace(/^(H4(?: +\S+){13}) +0/gm, '$1 1');
    for (const [files, warning, line] of [
      [{ z: made(0) }, null, 'Points: no change'],
      [{ z: made(0.01) }, /^z: .* with m in 24 points, by up to 10.\d mm in range/, 'Conflicts: 24 points'],
      [{ z: null, a: made(0.01) }, /^m: .* with a in 24 points/, 'Conflicts: 24 points'],
      [{ a: wet }, /which differ in pressure/, 'Conflicts: 24 points'],
      [{ a: released }, null, '24 with a changed range'],
    ])
      expect(await reportOf(world, files)).toEqual({
        warnings: warning ? [expect.stringMatching(warning)] : [],
        text: expect.stringContaining(line),
      });
  });
});

test("a fit's files give the served night exactly, and the night's own files do not", async () => {
  const files = {
    'reference/c04': EOP_WRITERS.c04(model.eop.rows(60_290, 60_370).map((row) => ({ ...row, xpMas: row.xpMas + 1 }))),
    'reference/junk': 'junk',
    december,
    grasse,
    made: crd('MATM', [EVENING]),
    old: pass('GRSM', { from: '2015-04-28T19:00Z', count: 1 }),
  };
  const world = await worldWith(files);
  const [night] = await world.all('/solutions', { method: 'night', from: '2024' });
  const fit = await world.api('/calibration', { name: night.provenance.calibration });
  const names = ['reference/c04', 'december', 'grasse'];
  expect(fit.files.map(({ key, sha256 }) => [key.replace('incoming/', ''), sha256])).toEqual(
    names.map((name) => [name, createHash('sha256').update(files[name]).digest('hex')]),
  );
  const using = loadModel([readReferenceFile(Buffer.from(files['reference/c04']), 'c04')]);
  const solved = (ranges) => analyze(ranges, {}, using).solve('night').solutions.at(-1);
  expect(solved({ december, grasse })).toEqual(night);
  expect(solved({ grasse }).xpMas).not.toBe(night.xpMas);
});
