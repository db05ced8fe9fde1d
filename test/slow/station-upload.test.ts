/** A station's night through a running stack, from its token to the undoing. The ranges are made up, but count as real. */
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { request } from 'node:http';
import { join } from 'node:path';
import { json } from 'node:stream/consumers';
import { gzipSync } from 'node:zlib';
import { DynamoDBClient, ScanCommand } from '@aws-sdk/client-dynamodb';
import { SNSClient, SubscribeCommand } from '@aws-sdk/client-sns';
import { CreateQueueCommand, GetQueueAttributesCommand, ReceiveMessageCommand, SQSClient } from '@aws-sdk/client-sqs';
import FeedParser from 'rss-parser';
import { afterAll, beforeAll, expect, test, vi } from 'vitest';
import { MAX_UPLOAD_BYTES } from '../../layers/service/station-upload.js';
import { tar } from '../support/archives.js';
import { folderWith, llrcv } from '../support/cli.js';
import { crd, EVENING, every } from '../support/science.js';
import { EXTERNAL, startStack } from '../support/stack.js';

const FOLDER = 'incoming/station-uploads/GRSM/';
const night = (station, from, errorM = 0) =>
  crd(station, every(20, 8, from), { simulated: false, errorsM: Array(8).fill(errorM) });
const others = night('WETL', '2024-02-20T19:05Z') + night('MATM', '2024-02-20T19:12Z');
const [good, faulty] = [night('GRSM', EVENING), night('GRSM', EVENING, 2)];
let stack, token;

beforeAll(async () => void (stack = await startStack([folderWith({ 'others.np2': others })])));
afterAll(async () => {
  vi.unstubAllEnvs();
  await stack?.stop();
});

/** As `curl -T` sends it: with no Content-Type, and only when the server says to go on. */
async function put(name, content, given = token) {
  const sending = request(`${stack.apiUrl}uploads/${encodeURIComponent(name)}`, {
    method: 'PUT',
    headers: {
      'X-Station-Token': given,
      'Content-Length': Buffer.byteLength(content),
      Expect: '100-continue',
    },
  });
  const [response] = await once(
    sending.on('continue', () => sending.end(content)),
    'response',
  );
  return { ...(await json(response)), status: response.statusCode };
}

/** Returns the function that takes the queue's messages. */
async function subscribe() {
  const sqs = new SQSClient({ ...stack.access, useQueueUrlAsEndpoint: false });
  const { QueueUrl } = await sqs.send(new CreateQueueCommand({ QueueName: `${stack.name}-subscriber` }));
  const { Attributes } = await sqs.send(new GetQueueAttributesCommand({ QueueUrl, AttributeNames: ['QueueArn'] }));
  await new SNSClient(stack.access).send(
    new SubscribeCommand({
      TopicArn: stack.outputs.ChangeTopicArn,
      Protocol: 'sqs',
      Endpoint: Attributes.QueueArn,
      Attributes: { FilterPolicy: JSON.stringify({ station: ['GRSM'], kind: ['suspect-pass'] }) },
    }),
  );
  const command = new ReceiveMessageCommand({ QueueUrl, WaitTimeSeconds: 10, MaxNumberOfMessages: 10 });
  return async () => ((await sqs.send(command)).Messages ?? []).map(({ Body }) => JSON.parse(Body).Message);
}

const solutions = () =>
  Promise.all(['pair', 'window', 'night'].map((method) => stack.client.all('solutions', { method })));
const stored = async (prefix) => Object.fromEntries(await stack.client.list(prefix));

test('a token is printed alone, for a known station only', async () => {
  expect((await put('a', good, `GRSM.${'0'.repeat(64)}`)).status).toBe(401);
  expect(await stack.llrcv(['token', 'GRMS'])).toMatchObject({ status: 2, stdout: '' });
  const { status, stdout } = await stack.llrcv(['token', 'grsm']);
  expect([status, stdout]).toEqual([0, expect.stringMatching(/^\S{64,}\n$/)]);
  token = stdout.trim();
});

test('a faulty night by plain HTTP reaches the feed and a subscriber, and undo gives the earlier solutions back', async () => {
  const [before, messages] = [await solutions(), await subscribe()];
  expect(before.flat().length).toBeGreaterThan(10);

  const { status, key, etag, links } = await put('to night+.np2', faulty);
  expect([status, key]).toEqual([202, `${FOLDER}to night+.np2`]);
  await stack.idle();
  expect((await (await fetch(links.file)).json()).files).toMatchObject([{ etag, points: 8 }]);
  const feed = await new FeedParser().parseString(await (await fetch(`${links.changes}&format=atom`)).text());
  expect(feed.items.map(({ title }) => title)).toContainEqual(expect.stringMatching(/GRSM.*suspect/));
  expect(await messages()).toEqual([expect.stringMatching(/GRSM.*suspect/)]);

  // Within the gate, the ranges also change the solutions.
  expect((await put('to night+.np2', night('GRSM', EVENING, 0.03))).action).toBe('replaced');
  await stack.idle();
  expect(await solutions()).not.toEqual(before);

  expect((await stack.llrcv(['undo', '--dry-run'])).stdout).toBe(`would restore ${key}\n`);
  expect(await stack.llrcv(['undo'])).toMatchObject({ status: 0, stderr: expect.stringContaining('upload by GRSM') });
  expect(await stored(FOLDER)).toEqual({ [key]: etag });
  expect(await stack.llrcv(['undo', '--wait'])).toMatchObject({
    status: 0,
    stdout: expect.stringContaining(`remove ${key}`),
  });
  expect(await solutions()).toEqual(before);
  expect(await stack.client.versions(key)).toHaveLength(3);
});

test('a compressed file arrives byte for byte, and one past the limit is refused', async () => {
  const packed = gzipSync(tar({ 'notes/README': 'Ranges will follow.' }));
  const { key } = await put('a.tgz', packed);
  expect(Buffer.from(await stack.client.get(key))).toEqual(packed);
  expect((await put('large', Buffer.alloc(MAX_UPLOAD_BYTES + 1, 'a'))).status).toBe(413);
});

test('upload --api --fail-on suspect fails for a suspect pass, also when it is sent again, and not for a warning', async () => {
  vi.stubEnv('LLRCV_TOKEN', token);
  const upload = (files) =>
    llrcv(['upload', folderWith(files), '--api', stack.apiUrl.slice(0, -1), '--wait', '--fail-on', 'suspect'], {
      home: folderWith(),
    });
  const earlier = await stored(FOLDER);
  const files = { 'tonight.np2': faulty, 'logs/README': 'Cloudy.' };
  for (const when of ['now', 'still'])
    expect(await upload(files)).toMatchObject({
      status: 1,
      stderr: expect.stringMatching(`GRSM .* is ${when} suspect`),
    });
  expect(await upload({ 'tonight.np2': crd('GRSM', every(20, 6, EVENING), { simulated: false }) })).toMatchObject({
    status: 0,
    stderr: expect.stringMatching(/warning: .*lost 2 points/),
  });

  // Both files of the first upload go in one step.
  for (const lines of [1, 2]) expect((await stack.llrcv(['undo'])).stdout.trim().split('\n')).toHaveLength(lines);
  expect(await stored(FOLDER)).toEqual(earlier);
});

test('restore brings back only what the latest removal of a folder took, and a second call does nothing', async () => {
  const upload = (text) => stack.llrcv(['upload', folderWith({ 'f/a.md': text, 'f/b.md': text, 'f/old.md': text })]);
  await upload('first');
  await upload('second');
  await stack.llrcv(['remove', 'f/old.md']);
  const kept = await stored('incoming/f/');
  await stack.llrcv(['remove', 'f/']);

  expect((await stack.llrcv(['restore', 'f/', '--dry-run'])).stdout).toMatch(
    /^(would restore incoming\/f\/[ab].md\n){2}$/,
  );
  expect(await stored('incoming/f/')).toEqual({});
  for (const stdout of ['restore incoming/f/a.md\nrestore incoming/f/b.md\n', '']) {
    expect(await stack.llrcv(['restore', 'f/'])).toMatchObject({ status: 0, stdout });
    expect(await stored('incoming/f/')).toEqual(kept);
  }
});

test('undo reverses a restoring and a removal, and leaves a file that was changed in another way', async () => {
  await stack.client.put('incoming/f/b.md', Buffer.from('from elsewhere'));
  expect(await stack.llrcv(['undo'])).toMatchObject({
    status: 1,
    stdout: 'remove incoming/f/a.md\n',
    stderr: expect.stringMatching(/f\/b.md: it has been changed since/),
  });
  expect((await stack.llrcv(['undo'])).stdout).toBe('restore incoming/f/a.md\n');
  const textOf = async (name) => String(Buffer.from(await stack.client.get(`incoming/f/${name}`)));
  expect([await textOf('a.md'), await textOf('b.md')]).toEqual(['second', 'from elsewhere']);
});

test('a new token ends the old one, --revoke ends both, and neither the table nor a log holds one', async () => {
  const tokens = [token, (await stack.llrcv(['token', 'GRSM'])).stdout.trim()];
  const statuses = () => Promise.all(tokens.map(async (each) => (await put('README', 'Hello.', each)).status));
  expect(await statuses()).toEqual([401, 202]);
  expect(await stack.llrcv(['token', 'GRSM', '--revoke'])).toMatchObject({ status: 0, stdout: '' });
  expect(await statuses()).toEqual([401, 401]);
  await stack.idle();

  const { Items } = await new DynamoDBClient(stack.access).send(new ScanCommand({ TableName: stack.table }));
  const kept = [
    JSON.stringify(Items),
    await functionLogs(),
    EXTERNAL ? '' : readFileSync(join(stack.home, 'emulator.log'), 'utf8'),
  ].join();
  expect(kept).toMatch(/"TOKEN"[^]*Received a file/);
  for (const each of tokens) expect(kept).not.toContain(each.slice(-64));
});

/** The emulators check no signature, so this needs no client of CloudWatch Logs. */
async function functionLogs() {
  const call = async (action, input) => {
    const headers = {
      'content-type': 'application/x-amz-json-1.1',
      'x-amz-target': `Logs_20140328.${action}`,
      authorization: 'AWS4-HMAC-SHA256 Credential=test/20240101/us-east-1/logs/aws4_request',
    };
    return (await fetch(stack.endpoint, { method: 'POST', headers, body: JSON.stringify(input) })).json();
  };
  const { logGroups } = await call('DescribeLogGroups', {});
  const ofApi = logGroups.filter(({ logGroupName }) => /Functionsapi/i.test(logGroupName));
  return JSON.stringify(await Promise.all(ofApi.map(({ logGroupName }) => call('FilterLogEvents', { logGroupName }))));
}
