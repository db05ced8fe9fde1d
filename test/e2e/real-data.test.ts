/** EDC's real files through the functions, the API and the page's first view. Without them, the API is tested on simulated files. */
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { Validator } from '@seriousme/openapi-schema-validator';
import Ajv from 'ajv/dist/2020.js';
import fc from 'fast-check';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { simulate, spanBetween, stationStates } from '../../layers/library.js';
import { chromiumPath } from '../support/browser-path.js';
import { shows, textOf, useBrowser } from '../support/browser.js';
import { folderWith, llrcv, llrcvJson } from '../support/cli.js';
import { dataFile, dataPath, hasData } from '../support/data.js';
import { EOP_WRITERS } from '../support/eop-text.js';
import { expectEqualToCommandLine } from '../support/equal-to-solve.js';
import { model } from '../support/science.js';
import { serve } from '../support/serving.js';
import { useWorlds } from '../support/worlds.js';

const simulatedFiles = () =>
  simulate(model, { points: 639, span: spanBetween('2025-01', '2026-02') }).map(({ name, text }) => [name, text]);
const RANGES = hasData ? dataPath('normal-points/edc') : folderWith(Object.fromEntries(simulatedFiles()));
const onRealRanges = test.skipIf(!hasData);

describe(hasData ? "EDC's real files" : 'simulated files', () => {
  const newWorld = useWorlds();
  let world, stack, openApi;
  const ajv = new Ajv({ strict: false });
  beforeAll(async () => {
    world = await newWorld();
    for (const name of readdirSync(RANGES)) await world.put(`incoming/${name}`, readFileSync(join(RANGES, name)));
    await world.settle();
    stack = await serve(world);
    openApi = await stack.client.call('openapi.json');
    ajv.addSchema(openApi, 'api');
  });
  afterAll(() => stack?.close());

  /** Fetches a route, and holds its answer to the OpenAPI document. */
  async function checked(route, init = undefined) {
    const response = await stack.get(route, init);
    const path = `/${route.split('?')[0].replace(/\/.+/, '/{id}')}`;
    const { content } = openApi.paths[path][init?.method?.toLowerCase() ?? 'get'].responses[response.status];
    const body = await response.json();
    expect(
      ajv.validate(`api${content[response.headers.get('content-type')].schema.$ref}`, body),
      ajv.errorsText(),
    ).toBe(true);
    return { status: response.status, body };
  }
  const bodyOf = async (route) => (await checked(route)).body;

  onRealRanges('the API serves the 140 events, equal to the command line by all three methods', async () => {
    expect(await stack.client.all('solutions', { method: 'pair' })).toHaveLength(140);
    await expectEqualToCommandLine(stack.client, [RANGES]);
  });

  test('passes, stations and UT1 are those of the command line', async () => {
    const { passes } = await llrcvJson(['passes', RANGES]);
    expect(await bodyOf('passes?limit=1000')).toEqual({ passes, nextCursor: null });
    expect(await bodyOf('stations')).toEqual({ stations: stationStates(passes) });
    expect(await (await stack.get('passes?format=csv')).text()).toBe(
      (await llrcv(['passes', RANGES, '--format', 'csv'])).stdout,
    );

    const { solutions, summary } = await llrcvJson(['solve', RANGES, '--method', 'night', '--estimate', 'ut1']);
    expect(solutions.length).toBeGreaterThan(20);
    expect((await bodyOf('solutions?estimate=ut1')).solutions).toEqual(solutions);
    expect(await bodyOf(`solutions/${solutions[0].id}`)).toEqual(solutions[0]);
    expect(await bodyOf('summary?method=night&estimate=ut1')).toEqual({ ...summary, input: undefined });
  });

  test('opportunities are those of the command line, in every format', async () => {
    const route = 'opportunities?from=2031-03&to=2031-03&stations=grsm,APOL&minElevation=25&points=12';
    const args = 'opportunities --from 2031-03 --to 2031-03 --stations grsm,APOL --min-elevation 25 --points 12'.split(
      ' ',
    );
    expect(await bodyOf(route)).toEqual(await llrcvJson(args));
    for (const [format, type] of [
      ['csv', 'text/csv'],
      ['ics', 'text/calendar'],
    ]) {
      const response = await stack.get(`${route}&format=${format}`);
      expect(response.headers.get('content-type')).toContain(type);
      expect(await response.text()).toBe((await llrcv([...args, '--format', format])).stdout);
    }
    expect((await bodyOf('opportunities')).opportunities[0].end > new Date(Date.now() - 864e5).toISOString()).toBe(
      true,
    );
  });

  onRealRanges('a solution can be found by its id, and traced', async () => {
    const [first] = (await bodyOf('solutions?limit=1')).solutions;
    expect(await bodyOf(`solutions/${first.id}`)).toEqual(first);
    expect(first.points[0].source).toEqual({ file: expect.stringMatching(/_202503\.np2$/), line: expect.any(Number) });
    expect(first.provenance).toMatchObject({
      software: expect.stringMatching(/^llrcv \d/),
      ephemeris: 'DE440',
      eop: '20 C04',
      calibration: expect.stringMatching(/^adaptive 2025-\w{16}$/),
    });
  });

  test('pages of any size add up to the whole, in order', async () => {
    for (const [name, route, limit, args] of [
      ['solutions', 'solutions?method=night&', 4, ['solve', '--method', 'night']],
      ['points', 'residuals?', 97, ['residuals']],
    ]) {
      const items = [];
      for (let cursor = ''; cursor !== null;) {
        const page = await bodyOf(`${route}limit=${limit}&cursor=${cursor}`);
        expect(page[name].length).toBe(page.nextCursor ? limit : page[name].length || 'an empty last page');
        items.push(...page[name]);
        cursor = page.nextCursor;
      }
      expect(items).toEqual((await llrcvJson([...args, RANGES]))[name]);
    }
    const first = await bodyOf('files?limit=50');
    const rest = await bodyOf(`files?cursor=${first.nextCursor}`);
    expect(new Set([...first.files, ...rest.files].map(({ key }) => key)).size).toBe(readdirSync(RANGES).length);
  });

  onRealRanges('filters take names in any case, and times in any form', async () => {
    const count = async (query) => (await bodyOf(`solutions?limit=1000&${query}`)).solutions.length;
    const queries = [
      'from=2025&to=2025',
      'from=2025-04',
      'to=2025-03-06',
      'from=60740&to=60740',
      'to=2025-03-06T16:00Z',
      'method=PAIR&reflector=Luna21',
      'station=wetl&status=Accepted',
      'station=APOL',
      'status=unsolvable',
    ];
    expect(await Promise.all(queries.map(count))).toEqual([140, 8, 7, 7, 2, 1, 140, 0, 0]);
    expect((await bodyOf('residuals?station=matm')).points).toHaveLength(14);
    const { summary } = await llrcvJson(['solve', RANGES, '--from', '2025-03-07', '--to', '2025-04-06T18:20']);
    expect(await bodyOf('summary?from=2025-03-07&to=2025-04-06T18:20')).toEqual({ ...summary, input: undefined });
  });

  onRealRanges('CSV and the IERS layout are those of the command line, and link to their next page', async () => {
    for (const format of ['csv', 'iers'])
      expect(await (await stack.get(`solutions?format=${format}`)).text()).toBe(
        (await llrcv(['solve', RANGES, '--format', format])).stdout,
      );
    const [, next] = /^<(.+)>; rel="next"$/.exec(
      (await stack.get('solutions?format=csv&limit=100')).headers.get('link'),
    );
    expect((await (await stack.get(`solutions${next}`)).text()).trim().split('\n')).toHaveLength(41);
  });

  test('the OpenAPI document is valid 3.1, and every other route follows it', async () => {
    expect(await new Validator().validate(structuredClone(openApi))).toEqual({ valid: true });
    const { runs } = await bodyOf('runs');
    expect(await bodyOf(`runs/${runs[0].id}`)).toMatchObject({ status: 'succeeded' });
    expect(await bodyOf('status')).toMatchObject({ idle: true, points: 639 });
    expect((await bodyOf('pole?from=2025-03&to=2025-03')).days).toHaveLength(31);
  });

  onRealRanges('the IERS layout has the real pole', async () => {
    expect(await (await stack.get('solutions?format=iers')).text()).toMatch(/^ 60740\.\d{5} +0\.06\d{4} +0\.33\d{4}/m);
  });

  test('reads have CORS and ETags', async () => {
    const { headers } = await stack.get('summary');
    expect(headers.get('access-control-allow-origin')).toBe('*');
    expect((await stack.get('summary', { headers: { 'if-none-match': headers.get('etag') } })).status).toBe(304);
    expect((await stack.get('summary?method=pair', { headers: { 'if-none-match': headers.get('etag') } })).status).toBe(
      200,
    );
  });

  test.each([
    ['solutions?from=2025-02-30', 'from'],
    ['residuals?to=soon', 'to'],
    ['summary?from=2026&to=2025', 'from'],
    ['solutions?limit=0', 'limit'],
    ['residuals?limit=1001', 'limit'],
    ['files?limit=1.5', 'limit'],
    ['solutions?method=best', 'method'],
    ['solutions?cursor=abc', 'cursor'],
    ['runs?cursor=%00', 'cursor'],
    ['solutions?staton=GRSM', 'staton'],
    ['passes?order=newest', 'order'],
    ['summary?simulated=1', 'simulated'],
    ['solutions?method=pair&estimate=ut1', 'estimate'],
    ['solutions?estimate=ut1&format=iers', 'format'],
    ['opportunities?from=2027&to=2028', 'to'],
    ['opportunities?from=2060', 'from'],
    ['opportunities?stations=GRSM,KUNL', 'stations'],
    ['opportunities?minElevation=high', 'minElevation'],
    ['solutions?limit=1&limit=2', 'limit'],
  ])('%s is a 400 that names %s', async (route, parameter) => {
    expect(await checked(route)).toMatchObject({
      status: 400,
      body: { parameter, detail: expect.stringContaining(parameter) },
    });
  });

  test('an unknown id or route is a 404, and a signed POST is checked like any request', async () => {
    for (const route of ['solutions/none', 'solutions/pair-20250399T000000000Z-000000000000', 'runs/none'])
      expect((await checked(route)).status).toBe(404);
    expect((await stack.get('nowhere')).status).toBe(404);
    await expect(stack.client.call('runs', { from: 'soon' })).rejects.toThrow(/400: from/);
    await expect(stack.client.call('runs', { pull: true })).rejects.toThrow(/400: from/);
  });

  test('no request makes a 500', async () => {
    const value = fc.oneof(
      fc.string({ unit: 'grapheme', maxLength: 8 }),
      fc.constantFrom(
        '0100',
        '1960',
        '9999',
        '9999-12-31T23:59:59.999-23:59',
        '00000',
        '99999.9',
        '2025-03',
        '1',
        '-1',
        '1e3',
        'pair',
        'csv',
        'x'.repeat(600),
      ),
    );
    const name = fc.constantFrom(
      'from',
      'to',
      'from',
      'to',
      'method',
      'limit',
      'cursor',
      'station',
      'status',
      'format',
      '__proto__',
    );
    const route = fc.constantFrom(
      'solutions',
      'residuals',
      'summary',
      'passes',
      'stations',
      'opportunities',
      'pole',
      'files',
      'runs',
      'solutions/pair-00000000T000000000Z-000000000000',
      'runs/%25%20%C3%A9',
    );
    const property = fc.asyncProperty(route, fc.array(fc.tuple(name, value), { maxLength: 2 }), async (path, query) => {
      const response = await stack.get(`${path}?${new URLSearchParams(query)}`);
      expect([200, 400, 404, 429], await response.text()).toContain(response.status);
    });
    await fc.assert(property, { seed: 10, numRuns: 300 });
  });

  describe.skipIf(!chromiumPath || !hasData)('the page', () => {
    const open = useBrowser();

    // This changes the stack, so it comes last.
    test('under a predicted table, it leads with the joint solution that the API serves', async () => {
      const reference = {
        c04: EOP_WRITERS.c04(model.eop.rows(59_900, 61_060)),
        finals: dataFile('eop/as-issued/finals2000A_2026-02-19.txt'),
      };
      for (const [name, content] of Object.entries(reference)) await world.put(`reference/${name}`, content);
      await world.settle();
      const [joint] = (await bodyOf('solutions?method=night&estimate=eop&order=desc')).solutions;
      const page = await open(`${stack.apiUrl}?departure=none`);
      expect(await textOf(page, '.answer')).toMatch(/^Newest Earth orientation, 2026-02-27 /);
      expect(await textOf(page, '.eop')).toContain(`xp ${joint.xpMas.toFixed(2)} ± ${joint.sigmaXpMas.toFixed(2)} mas`);
      await page.getByRole('combobox', { name: 'Departure' }).selectOption('confirmed');
      await shows(page, '.state', /No departure from the IERS table was confirmed\s*.*\d+ of \d+ nights could have/);
    });
  });
});
