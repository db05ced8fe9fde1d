/** One local stack, through runs that fail, a restart and updates. */
import { existsSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:net';
import { join } from 'node:path';
import { DynamoDBClient } from '@aws-sdk/client-dynamodb';
import { DescribeStateMachineCommand, SFNClient, StopExecutionCommand } from '@aws-sdk/client-sfn';
import { DeleteCommand, DynamoDBDocumentClient, PutCommand } from '@aws-sdk/lib-dynamodb';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { writeCalibration } from '../../layers/library.js';
import { folderWith } from '../support/cli.js';
import { crd, EVENING, every, model, MONTH_END } from '../support/science.js';
import { EXTERNAL, startStack } from '../support/stack.js';

const folder = folderWith({
  'a.np2': crd('GRSM', [EVENING]) + crd('WETL', ['2024-02-20T19:20Z']),
  'b.np2': crd('GRSM', every(20, 5, MONTH_END)) + crd('MATM', ['2023-11-01T00:05Z']),
});
let stack;

beforeAll(async () => void (stack = await startStack([folder], undefined, ['npm', 'start', '--'])));
afterAll(() => stack?.stop());

const expectEqual = () => stack.expectEqualToCommandLine([folder]);

test('one failed period does not stop the others, and running it again finishes the job', async () => {
  const dynamo = DynamoDBDocumentClient.from(new DynamoDBClient(stack.access));
  const [TableName, Key] = [stack.outputs.Table, { pk: 'POINTS#2023-11', sk: 'unreadable' }];
  await dynamo.send(new PutCommand({ TableName, Item: { ...Key, formatVersion: 99 } }));
  const reprocess = () => stack.llrcv(['reprocess', '--from', '2023', '--to', '2024-06', '--wait', '--format', 'json']);
  const failed = await stack.hurried(reprocess);
  expect([failed.status, JSON.parse(failed.stdout)]).toMatchObject([
    1,
    {
      status: 'failed',
      periods: 3,
      periodsDone: 2,
      periodsFailed: 1,
      failures: [{ step: '2023-11', cause: expect.stringContaining('has format 99') }],
    },
  ]);
  await expectEqual();

  await dynamo.send(new DeleteCommand({ TableName, Key }));
  expect(JSON.parse((await reprocess()).stdout)).toMatchObject({ status: 'succeeded', periodsDone: 3 });
  expect((await stack.idle()).outdatedPeriods).toBe(0);
});

test('reference files that contradict each other fail the run with the cause, and change nothing', async () => {
  await stack.client.put(
    'reference/other.json',
    Buffer.from(writeCalibration({ ...model.calibration, ephemeris: 'DE430' })),
  );
  await stack.hurried(stack.idle);
  const [run] = (await stack.client.call('runs')).runs;
  expect(run).toMatchObject({ status: 'failed', failures: [{ cause: expect.stringContaining('fitted on DE430') }] });
  await expectEqual();
  await stack.client.remove('reference/other.json');
  await stack.idle();
});

test('a run that is stopped from outside reads as failed, and leaves the stack idle', async () => {
  const { id } = await stack.client.call('runs', {});
  const executionArn = `${stack.outputs.StateMachineArn.replace(':stateMachine:', ':execution:')}:${id}`;
  await new SFNClient(stack.access).send(new StopExecutionCommand({ executionArn }));
  await stack.idle();
  expect(await stack.client.call(`runs/${id}`)).toMatchObject({
    status: 'failed',
    failures: [{ cause: expect.stringContaining('stopped') }],
  });
  expect((await stack.llrcv(['reprocess', '--only-outdated', '--wait'])).status).toBe(0);
});

test.skipIf(EXTERNAL)('it stops cleanly when npm gets SIGINT, and its state survives a restart', async () => {
  await stack.llrcv(['remove', 'b.np2', '--wait']);
  const before = await stack.client.all('solutions');
  expect(before).toHaveLength(1);
  expect(await stack.stop()).toBe(0);
  expect(stack.output.stderr).toMatch(/Stopping\n$/);
  expect(existsSync(join(stack.home, 'emulator.pid'))).toBe(false);
  await expect(stack.get('status')).rejects.toThrow();
  // Something else has taken its port meanwhile.
  const squatter = createServer().listen(Number(new URL(stack.endpoint).port), '127.0.0.1');
  stack = await startStack([], stack.home).finally(() => squatter.close());
  expect(stack.output.stderr).not.toMatch(/Deploying|Uploaded/);
  expect(await stack.client.all('solutions')).toEqual(before);
  expect((await stack.llrcv(['restore', 'b.np2'])).stderr).toBe('Restored 1 file\n');
  writeFileSync(join(folder, 'after.np2'), crd('WETL', ['2024-02-20T19:40Z']));
  await stack.llrcv(['upload', join(folder, 'after.np2'), '--wait']);
  await expectEqual();
});

test('a start with other options updates the stack, and the first can be had back', async () => {
  const startWith = async (concurrency) => {
    await stack.leave();
    stack = await startStack([folder, '--concurrency', concurrency], stack.home);
    const { definition } = await new SFNClient(stack.access).send(
      new DescribeStateMachineCommand({ stateMachineArn: stack.outputs.StateMachineArn }),
    );
    return [/Deploying|Updating/.exec(stack.output.stderr)?.[0], JSON.parse(definition).States.Periods.MaxConcurrency];
  };
  expect(await startWith('3')).toEqual(['Updating', 3]);
  expect(await startWith('2')).toEqual(['Updating', 2]);
  expect((await stack.llrcv(['reprocess', '--wait'])).stdout).toContain('3 of 3 months solved');
  await expectEqual();
}, 480_000);
