/** Counts the functions' requests for simulated archives, for a night and for a flood of the API, and prices them. */
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { answer } from '../../functions/api/router.js';
import { HEAVY_PATHS, ratesOf } from '../../infra/api.js';
import { FUNCTIONS } from '../../infra/function-specs.js';
import { startEmulator } from '../../infra/local/emulator.js';
import { EOP_WRITERS, leapSecondText } from '../support/eop-text.js';
import { World } from '../support/in-process.js';
import { model } from '../support/science.js';
import { startSources } from '../support/sources.js';
import { archive, report, scratch } from './support.js';

/** List prices in us-east-1, in dollars, without the free tier. */
const PRICES = {
  invocations: 0.2e-6,
  gbSeconds: 13.3334e-6,
  transitions: 25e-6,
  writeUnits: 0.625e-6,
  readUnits: 0.125e-6,
  s3Puts: 5e-6,
  s3Gets: 0.4e-6,
  sqs: 0.4e-6,
};

const GATEWAY_PRICES = { request: 3.5e-6, gbOut: 0.09 };

/** Lambda is slower than this machine, above all in its small sizes, so each call is billed at no less than this. */
const MIN_BILLED_S = 0.5;

/** Roughly what DynamoDB counts: names and values, with binary data as bytes. */
function sizeOf(value) {
  if (value instanceof Uint8Array) return value.length;
  if (typeof value !== 'object' || value === null) return String(value).length;
  return Object.entries(value).reduce((total, [name, part]) => total + name.length + sizeOf(part), 0);
}

/** Returns the tally that the world's requests are added to from now on. */
function meter(world) {
  const tally = {
    requests: 0,
    largestItem: 0,
    largestState: 0,
    ...Object.fromEntries(Object.keys(PRICES).map((name) => [name, 0])),
  };
  world.intercept = async ({ service, action, input }, send) => {
    const result = await send();
    tally.requests++;
    if (service === 's3') tally[action === 'GetObject' ? 's3Gets' : 's3Puts']++;
    if (service === 'sqs') tally.sqs++;
    if (service !== 'dynamodb') return result;
    if (/Get|Query/.test(action))
      tally.readUnits += Math.max(Math.ceil(sizeOf({ ...result.output, $metadata: 0 }) / 4096), 1);
    else {
      for (const written of input.RequestItems ? Object.values(input.RequestItems).flat() : [input]) {
        // An update or a delete is billed by the size of the stored item, which the request does not show: 4 KB is assumed.
        const size = (written.Item ?? written.PutRequest) ? sizeOf(written.Item ?? written.PutRequest.Item) : 4096;
        tally.writeUnits += Math.ceil(size / 1024) * (written.Item?.order ? 2 : 1);
        tally.largestItem = Math.max(tally.largestItem, size);
      }
    }
    return result;
  };
  const billed = async (name, work) => {
    const began = performance.now();
    const result = await work();
    tally.invocations++;
    tally.gbSeconds +=
      (Math.max((performance.now() - began) / 1000, name === 'fetch' ? 10 : MIN_BILLED_S) * FUNCTIONS[name].memoryMb) /
      1024;
    tally.largestState = Math.max(tally.largestState, JSON.stringify(result ?? null).length);
    return result;
  };
  world.step = (name, work) => {
    // Its own state; for a period also its Map and its execution's start and end; for a run its other eight states.
    tally.transitions += 1 + ({ match: 3, begin: 8 }[name] ?? 0);
    return billed(name, () => World.prototype.step.call(world, name, work));
  };
  world.deliver = (bodies) => {
    tally.sqs += bodies.length + 2;
    return billed('parse', () => World.prototype.deliver.call(world, bodies));
  };
  return tally;
}

const dollarsOf = (tally) => Object.entries(PRICES).reduce((total, [name, price]) => total + price * tally[name], 0);

function show(label, tally, times = 1) {
  const dollars = times * dollarsOf(tally);
  report(label, `${times * tally.requests} requests, $${dollars.toFixed(3)}`);
  console.log(
    `  ${Object.keys(PRICES)
      .map((name) => `${name} ${Math.round(times * tally[name])}`)
      .join(', ')}`,
  );
}

export async function requests() {
  const emulator = await startEmulator({ home: join(scratch, 'requests'), progress: console.error });
  try {
    const tallies = [];
    for (const times of [10, 1]) {
      const { folder, points } = archive(times, { countsAsReal: true });
      const world = await World.create(emulator.endpoint);
      tallies[times] = meter(world);
      const files = Object.fromEntries(
        readdirSync(folder).map((name) => [name, readFileSync(join(folder, name), 'utf8')]),
      );
      for (const [name, text] of Object.entries(files))
        await world.put(`incoming/npt_crd_v2/${name.split('_')[0]}/${name.slice(-10, -6)}/${name}`, text);
      await world.settle();
      show(`First load, ${points} points`, tallies[times]);
      if (times === 1) await flood(await operate(world, files));
    }
    const growth = tallies[10].requests / tallies[1].requests;
    report('Ten times the points', `${growth.toFixed(2)}× the requests`, '10×', growth <= 10);
    const { largestItem, largestState } = tallies[10];
    report(
      '  largest item and state',
      `${(largestItem / 1024).toFixed(0)} KB and ${largestState} bytes`,
      '400 KB and 256 KB',
      largestItem < 400 * 1024 && largestState < 256 * 1024,
    );
  } finally {
    await emulator.stop();
  }
}

async function operate(world, files) {
  let tally = meter(world);
  world.start({ kind: 'reprocess' });
  await world.settle();
  show('Reprocessing 2012 to 2022', tally);

  // A busy night: the three EOP tables and the last month's five files have changed.
  const tables = (last) => ({
    c04: EOP_WRITERS.c04(model.eop.rows(41_317, last - 35)),
    finals: EOP_WRITERS.finals(model.eop.rows(41_684, last)),
    daily: EOP_WRITERS.finals(model.eop.rows(last - 90, last)),
  });
  const sources = await startSources({ ...files, ...tables(59_920), leap: leapSecondText(model.leapSeconds.steps) });
  world.urls = { ...sources.urls, finalsDaily: [`${sources.url}/daily`] };
  const night = async (day) => {
    sources.requests.length = sources.sent.length = 0;
    world.start({ kind: 'nightly', pull: true, time: `2022-12-${day}T03:17:00.000Z` });
    await world.settle();
  };
  await night(29);
  Object.assign(sources.files, tables(59_921));
  for (const name of Object.keys(files).filter((each) => each.includes('202212')))
    sources.files[name] = `00 again\n${files[name]}`;
  tally = meter(world);
  await night(30);
  sources.close();
  show('30 busy nights', tally, 30);
  report('  requests to the sources in one', `${sources.requests.length}, ${sources.sent.length} answered with a file`);
  return world;
}

/** The dearest requests known, beyond each route's plain one. */
const GREEDY = {
  '/solutions': ['limit=1000&method=night', 'limit=1000&method=pair', 'method=night&station=none'],
  '/residuals': ['limit=1000', 'station=none'],
  '/passes': ['limit=1000'],
  '/opportunities': ['from=2022&to=2023-02-04&minElevation=0&points=7'],
  '/files': ['limit=1000'],
};

/** A day in which each route is called as often as the default throttle allows, without compression. */
async function flood(world) {
  const { light, heavy } = ratesOf({});
  Object.assign(world.servicesOf('api'), { page: readFileSync('dist/page.html', 'utf8') });
  const costOf = async (path, query) => {
    const event = {
      httpMethod: 'GET',
      path,
      multiValueQueryStringParameters: Object.fromEntries(
        [...new URLSearchParams(query)].map(([name, value]) => [name, [value]]),
      ),
    };
    await answer(event, world.servicesOf('api'));
    const [tally, began] = [meter(world), performance.now()];
    const { statusCode, body } = await answer(event, world.servicesOf('api'));
    if (statusCode !== 200) throw new Error(`${path}?${query}: ${body}`);
    const gbSeconds = ((performance.now() - began) / 1000) * (FUNCTIONS.api.memoryMb / 1024);
    const work = dollarsOf({ ...tally, invocations: 1, gbSeconds }) + GATEWAY_PRICES.request;
    const bytes = Buffer.byteLength(body);
    // A heavy route's HEAD has an allowance of its own, and does the same work.
    const isHeavy = HEAVY_PATHS.includes(path);
    const each = (isHeavy ? 2 : 1) * work + (bytes / 1e9) * GATEWAY_PRICES.gbOut;
    return { query, bytes, dollars: each * 86_400 * (isHeavy ? heavy : light) };
  };
  const ids = ['solutions', 'runs'].map(async (name) => `/${name}/${(await world.api(`/${name}`))[name][0].id}`);
  let total = 0;
  for (const path of [...HEAVY_PATHS, '/', '/openapi.json', ...(await Promise.all(ids))]) {
    const costs = [];
    for (const query of ['', ...(GREEDY[path] ?? [])]) costs.push(await costOf(path, query));
    const { query, bytes, dollars } = costs.sort((a, b) => b.dollars - a.dollars)[0];
    report(`  ${path.slice(0, 20)} ${query}`, `${(bytes / 1e6).toFixed(2)} MB, $${dollars.toFixed(0)} a day`);
    total += dollars;
  }
  // The other methods of a heavy route get a 204 or a 405, at the light rate.
  total += HEAVY_PATHS.length * light * 86_400 * (GATEWAY_PRICES.request + PRICES.invocations);
  report('A flood of every route', `$${total.toFixed(0)} a day`);
}
