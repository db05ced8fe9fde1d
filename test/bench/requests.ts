/** Counts the functions' requests for simulated archives, for a night and for a flood of the API, and prices them. */
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { App } from 'aws-cdk-lib';
import { Template } from 'aws-cdk-lib/assertions';
import pMap from 'p-map';
import { answer } from '../../functions/api/router.js';
import { ROUTES } from '../../functions/api/routes.js';
import { FUNCTIONS } from '../../infra/function-specs.js';
import { LlrcvStack } from '../../infra/index.js';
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
    // Each message is sent, received and deleted.
    tally.sqs += 3 * bodies.length;
    return pMap(bodies, (body) => billed('parse', () => World.prototype.deliver.call(world, [body])), {
      concurrency: 1,
    });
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
  '/combined': ['from=1973'],
  '/files': ['limit=1000'],
};

/** The template's methods that need no signature, each with its path and its throttle. */
function openMethods() {
  const { Resources } = Template.fromStack(new LlrcvStack(new App({ outdir: join(scratch, 'cdk') }), 'llrcv')).toJSON();
  const all = (type) =>
    Object.values(Resources).flatMap(({ Type, Properties }) => (Type === `AWS::${type}` ? Properties : []));
  const pathOf = ({ Ref }) =>
    Ref ? `${pathOf(Resources[Ref].Properties.ParentId)}/${Resources[Ref].Properties.PathPart}` : '';
  const [{ MethodSettings }] = all('ApiGateway::Stage');
  const rateOf = (path, method) =>
    MethodSettings.find(({ ResourcePath, HttpMethod }) => ResourcePath === path && HttpMethod === method)
      ?.ThrottlingRateLimit;
  return all('ApiGateway::Method')
    .filter(({ AuthorizationType }) => AuthorizationType === 'NONE')
    .map(({ ResourceId, HttpMethod: method }) => {
      const path = pathOf(ResourceId) || '/';
      return { path, method, perSecond: rateOf(`/${path.replaceAll('/', '~1')}`, method) ?? rateOf('/*', '*') };
    });
}

/** A day in which each method is called as often as the default throttle allows, without compression. */
async function flood(world) {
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
    return { query, bytes, work, transfer: (bytes / 1e9) * GATEWAY_PRICES.gbOut };
  };
  const dearestRead = async (resource) => {
    const [, name, part] = resource.split('/');
    const id = part && (await world.api(`/${name}`))[name][0].id;
    const path = resource === '/{proxy+}' ? '/openapi.json' : resource.replace('{id}', id);
    const costs = [];
    for (const query of ['', ...(GREEDY[path] ?? [])]) costs.push(await costOf(path, query));
    return costs.sort((a, b) => b.work + b.transfer - a.work - a.transfer)[0];
  };

  const methods = openMethods();
  const readable = ['/{proxy+}', ...ROUTES.filter(({ method }) => method === 'GET').map(({ path }) => path)];
  let total = 0;
  for (const path of new Set(methods.map((each) => each.path))) {
    const own = methods.filter((each) => each.path === path);
    const read = readable.includes(path) ? await dearestRead(path) : null;
    const dollarsEach = (method) => {
      const reads = method === 'GET' || (method === 'ANY' && !own.some((each) => each.method === 'GET'));
      if (read && (reads || method === 'HEAD')) return read.work + (reads ? read.transfer : 0);
      // A 204, a 401 or a 405.
      return GATEWAY_PRICES.request + PRICES.invocations;
    };
    const dollars = 86_400 * own.reduce((sum, { method, perSecond }) => sum + perSecond * dollarsEach(method), 0);
    report(
      `  ${path} ${read?.query ?? ''}`,
      `${((read?.bytes ?? 0) / 1e6).toFixed(2)} MB, $${dollars.toFixed(0)} a day`,
    );
    total += dollars;
  }
  const rates = [...new Set(methods.map(({ perSecond }) => perSecond))].map(
    (rate) => `${methods.filter(({ perSecond }) => perSecond === rate).length} methods at ${rate} a second`,
  );
  report(`A flood of ${rates.join(', ')}`, `$${total.toFixed(0)} a day`);
}
