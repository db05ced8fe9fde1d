/** What a station's token allows, and what it does not. No range is an observation. */
import { gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { beforeEach, expect, test } from 'vitest';
import { MAX_UPLOAD_BYTES, newToken } from '../../layers/service/station-upload.js';
import { tar, zip } from '../support/archives.js';
import { expectEqualToSolve } from '../support/equal-to-solve.js';
import { crd, EVENING, every } from '../support/science.js';
import { send, tokenFor } from '../support/station.js';
import { useWorlds } from '../support/worlds.js';

const newWorld = useWorlds();
const FOLDER = 'incoming/station-uploads/GRSM/';
const WETTZELL_TIMES = every(20, 2, '2024-02-20T19:05Z');
const [grasse, wettzell] = [crd('GRSM', every(20, 3, EVENING)), crd('WETL', WETTZELL_TIMES)];
const asRelease1 = (text) => text.replace(/^(H4(?: \S+){13}) 0/gm, '$1 1');
let world, token;

beforeEach(async () => {
  world = await newWorld();
  token = await tokenFor(world, 'GRSM');
});

const keys = async () => (await world.own.bucket.list('')).map(({ key }) => key);

test('only the current token of a station is taken, and nothing is stored without it', async () => {
  const earlier = token;
  token = await tokenFor(world, 'GRSM');
  await tokenFor(world, 'WETL');
  const { sha256 } = await world.own.table.get({ pk: 'TOKEN', sk: 'GRSM' });
  const wrong = [null, '', earlier, token.replace('GRSM', 'WETL'), newToken('MATM'), `GRSM.${sha256}`, `${token}0`];
  for (const each of wrong) expect((await send(world, each, 'a', grasse)).status, each).toBe(401);
  expect([await keys(), await world.own.table.queryAll('ACTION')]).toEqual([[], []]);
  expect(await send(world, token, 'a', grasse)).toMatchObject({ status: 202, key: `${FOLDER}a`, action: 'added' });
});

test("whatever the name, a file is refused or lies directly in the station's folder", async () => {
  const piece = fc.constantFrom('..', '.', '/', '%2F', '%2e', '%252F', '%5C', '%00', '%', 'WETL', 'a', ' ', 'é', '<b>');
  const isAnswered = async (pieces) =>
    void expect([202, 400, 404]).toContain((await send(world, token, pieces.join(''), grasse)).status);
  await fc.assert(fc.asyncProperty(fc.array(piece, { maxLength: 5 }), isAnswered), { seed: 28, numRuns: 300 });
  expect((await keys()).length).toBeGreaterThan(10);
  expect((await keys()).filter((key) => !new RegExp(`^${FOLDER}[^./\\\\\0][^/\\\\\0]*$`).test(key))).toEqual([]);
  expect(await send(world, token, '..%2FWETL%2Fa', grasse)).toMatchObject({ status: 400, parameter: 'name' });
});

test('a body that is empty, too large or damaged is refused, and so is a way round the throttle', async () => {
  const replies = [
    await send(world, token, 'a', ''),
    await send(world, token, 'a', Buffer.alloc(MAX_UPLOAD_BYTES + 1)),
    await send(world, token, 'a', '', { body: String(gzipSync(grasse)), isBase64Encoded: false }),
    await send(world, token, 'a/', grasse, { resource: '/{proxy+}' }),
  ];
  expect([replies.map(({ status }) => status), await keys()]).toEqual([[400, 413, 415, 403], []]);
  expect((await send(world, token, 'a', Buffer.alloc(MAX_UPLOAD_BYTES))).status).toBe(202);
});

const corrected = asRelease1(crd('WETL', WETTZELL_TIMES, { errorsM: [0.1, 0.1] }));
test.each([
  ['a higher release', grasse + corrected],
  ['a withdrawal', grasse + corrected.replace(/^11 .*\n/gm, '')],
  ['a tar file', gzipSync(tar({ own: grasse, '../../WETL/other': corrected }))],
  ['nested archives', zip({ own: grasse, 'inner.tar': tar({ 'station-uploads/WETL/other': corrected }) })],
])("%s cannot touch another station's ranges, and the file's status says why", async (_, content) => {
  await world.put('incoming/wettzell', wettzell);
  const { key } = await send(world, token, 'night', content);
  await world.settle();
  expect((await world.api('/residuals')).points).toMatchObject(
    ['GRSM', 'WETL', 'GRSM', 'WETL', 'GRSM'].map((station) => ({ station, residualM: expect.closeTo(0, 3) })),
  );
  expect((await world.api('/files', { key })).files).toMatchObject([
    { status: 'warnings', points: 3, cause: expect.stringMatching(/WETL is not used: a file sent by GRSM/) },
  ]);
  await expectEqualToSolve(world, { 'incoming/wettzell': wettzell, [key]: content });
});

test("a file of another station's ranges alone has failed, and the same ranges from EDC count once", async () => {
  await send(world, token, 'other', wettzell);
  await send(world, token, 'own', grasse);
  await world.put('incoming/npt_crd_v2/apollo15/2024/apollo15_202402.np2', grasse);
  await world.settle();
  expect((await world.api('/files', { status: 'failed' })).files).toMatchObject([{ key: `${FOLDER}other`, points: 0 }]);
  expect((await world.api('/residuals')).points).toMatchObject(Array(3).fill({ station: 'GRSM' }));
});
