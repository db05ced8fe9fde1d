import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { Schedule } from 'aws-cdk-lib/aws-events';
import { Bucket } from 'aws-cdk-lib/aws-s3';
import { beforeAll, expect, test } from 'vitest';
import { node } from '../support/cli.js';
import { definitionOf, statesIn, synthesized } from '../support/template.js';

let stack;
beforeAll(() => void (stack = synthesized()));

const assetOf = ({ outdir }, { S3Key }) => join(outdir, `asset.${S3Key.replace('.zip', '')}`);

test('cdk-nag, which passed the stack, would fail an unsafe bucket beside it', () => {
  expect(() => synthesized({}, (scope) => new Bucket(scope, 'Unsafe'))).toThrow(
    /AwsSolutions-S10|[Vv]alidation failed/,
  );
});

test('data is kept unless the first deployment fails, and is versioned, recoverable, encrypted and private', () => {
  const [[table], buckets] = [stack.all('DynamoDB::Table'), stack.all('S3::Bucket')];
  for (const { DeletionPolicy, UpdateReplacePolicy } of [table, ...buckets, ...stack.all('Logs::LogGroup')])
    expect([DeletionPolicy, UpdateReplacePolicy]).toEqual(['RetainExceptOnCreate', 'Retain']);
  expect(table).toMatchObject({
    PointInTimeRecoverySpecification: { PointInTimeRecoveryEnabled: true },
    SSESpecification: { SSEEnabled: true },
  });
  expect(buckets[0].VersioningConfiguration).toEqual({ Status: 'Enabled' });
  for (const bucket of buckets)
    expect([Object.values(bucket.PublicAccessBlockConfiguration), bucket.BucketEncryption]).toEqual([
      [true, true, true, true],
      expect.any(Object),
    ]);
  const policies = ['S3::BucketPolicy', 'SQS::QueuePolicy', 'SNS::TopicPolicy'].flatMap(stack.all);
  expect(policies).toHaveLength(6);
  for (const { PolicyDocument } of policies)
    expect(PolicyDocument.Statement).toContainEqual(
      expect.objectContaining({ Effect: 'Deny', Condition: { Bool: { 'aws:SecureTransport': 'false' } } }),
    );
});

test('the stores keep their logical ids, since a new id would give an upgraded stack an empty one', () => {
  expect([...stack.all('S3::Bucket'), ...stack.all('DynamoDB::Table')].map(({ id }) => id)).toEqual([
    'ServiceStorageData25EF97ED',
    'ServiceStorageWork9E751293',
    'ServiceStorageTable4BD708F4',
  ]);
});

// The fixture lists the logical ids in the templates of all releases.
test('no method of the API is ever removed, since the stage would keep it live with its old authorization', () => {
  const released = readFileSync('test/fixtures/released-api-resources.txt', 'utf8').trim().split('\n');
  const declared = [...stack.all('ApiGateway::Method'), ...stack.all('ApiGateway::Resource')].map(({ id }) => id);
  expect(released).toContain('ServiceApiRestproxyGETF68F33A6');
  expect(released.filter((id) => !declared.includes(id))).toEqual([]);
});

test("the queue's visibility timeout exceeds its function's, and each file has a call of its own", () => {
  const queue = stack.all('SQS::Queue').find(({ RedrivePolicy }) => RedrivePolicy);
  expect(queue.VisibilityTimeout).toBeGreaterThanOrEqual(6 * stack.ofFunction('parse', 'Lambda::Function').Timeout);
  expect(stack.all('Lambda::EventSourceMapping')).toMatchObject([{ BatchSize: 1 }]);
});

test("the API's function ends before API Gateway's 29 s, and only POST needs IAM", () => {
  expect(stack.ofFunction('api', 'Lambda::Function').Timeout).toBeLessThan(29);
  expect(stack.all('ApiGateway::Method').filter((method) => method.AuthorizationType === 'AWS_IAM')).toMatchObject([
    { HttpMethod: 'POST' },
  ]);
});

test('periods reach a Distributed Map through S3, and no Map gathers results into its state', () => {
  const maps = statesIn(definitionOf(stack)).filter(({ Type }) => Type === 'Map');
  expect(maps.filter((map) => map.ItemReader)).toMatchObject([
    { MaxConcurrency: 4, ItemProcessor: { ProcessorConfig: { Mode: 'DISTRIBUTED' } } },
  ]);
  expect(maps.map(({ ResultPath, Catch }) => [ResultPath, Catch.length])).toEqual(Array(3).fill([null, 1]));
});

test('no role may scan the table, use a transaction, or act on every action of a service', () => {
  const actions = stack
    .all('IAM::Policy')
    .filter(({ id }) => id.includes('Functions'))
    .flatMap(({ PolicyDocument }) => PolicyDocument.Statement.flatMap(({ Action }) => Action));
  expect(actions).toContain('dynamodb:Query');
  expect(actions.filter((action) => /Scan|Transact|\*/.test(action))).toEqual([]);
  expect(stack.all('IAM::Role').filter((role) => role.ManagedPolicyArns)).toEqual([]);
});

test('there is no custom resource, which open LocalStack cannot deploy', () => {
  expect(Object.values(stack.Resources).filter(({ Type }) => /Custom/.test(Type))).toEqual([]);
});

test('every alarm notifies the topic, and has an entry in the runbook', () => {
  const runbook = readFileSync('docs/reference/operations.md', 'utf8');
  expect(stack.all('CloudWatch::Alarm')).toHaveLength(10);
  for (const { AlarmActions, AlarmDescription } of stack.all('CloudWatch::Alarm')) {
    expect(AlarmActions).toEqual([{ Ref: stack.all('SNS::Topic').find(({ id }) => id.includes('Alarms')).id }]);
    expect(runbook).toContain(`\n### ${/See "(\w+)"/.exec(AlarmDescription)[1]}\n`);
  }
});

const loadsHandler = (folder, NODE_PATH) => {
  const env = {
    ...stack.ofFunction('solve', 'Lambda::Function').Environment.Variables,
    AWS_REGION: 'us-east-1',
    NODE_PATH,
  };
  return node([join(folder, 'index.mjs')], { env });
};

test('a function holds no science, and finds the layer through NODE_PATH, as on AWS', async () => {
  const code = assetOf(stack, stack.ofFunction('solve', 'Lambda::Function').Code);
  const modules = join(assetOf(stack, stack.all('Lambda::LayerVersion')[0].Content), 'nodejs/node_modules');
  expect(existsSync(join(modules, 'llrcv-layer/embedded/ephemeris.bin'))).toBe(true);
  expect((await loadsHandler(code, '')).stderr).toContain("Cannot find module 'llrcv-layer'");
  expect(await loadsHandler(code, modules)).toMatchObject({ status: 0, stderr: '' });
});

test('the props set the schedule, concurrency, alarms, a private API and the packaging for LocalStack', async () => {
  const custom = synthesized({
    schedule: Schedule.cron({ hour: '5', minute: '0' }),
    concurrency: 9,
    alarms: false,
    privateApi: true,
    inlineLayer: true,
  });
  expect(custom.all('Events::Rule')[1]).toMatchObject({
    ScheduleExpression: 'cron(47 18 * * ? *)',
    State: 'ENABLED',
    Targets: [{ Input: '{"kind":"tables","pull":true}' }],
  });
  expect(custom.all('Events::Rule')[0]).toMatchObject({ ScheduleExpression: 'cron(0 5 * * ? *)', State: 'ENABLED' });
  expect(definitionOf(custom).States.Periods.MaxConcurrency).toBe(9);
  expect([...custom.all('CloudWatch::Alarm'), ...custom.all('SNS::Topic')]).toMatchObject([
    { id: expect.stringContaining('ChangesTopic') },
  ]);
  expect(new Set(custom.all('ApiGateway::Method').map((method) => method.AuthorizationType))).toEqual(
    new Set(['AWS_IAM']),
  );
  expect((await loadsHandler(assetOf(custom, custom.ofFunction('solve', 'Lambda::Function').Code), '')).status).toBe(0);
  expect(() => synthesized({ concurrency: 0 })).toThrow(/concurrency must be/);
});
