/** The emulators enforce no policy, so this holds the grants against the calls. */
import { expect, test } from 'vitest';
import { february, grasse, matera, shiftedEop } from '../support/small-files.js';
import { fetchFiles } from '../../functions/fetch/fetch.js';
import { recordFailure } from '../../functions/record-failure/record-failure.js';
import { FUNCTIONS } from '../../infra/function-specs.js';
import { crd, EVENING } from '../support/science.js';
import { startSources } from '../support/sources.js';
import { send, tokenFor } from '../support/station.js';
import { synthesized } from '../support/template.js';
import { useWorlds } from '../support/worlds.js';

const newWorld = useWorlds();

test('each function is granted exactly the calls that it makes', async () => {
  const world = await newWorld();
  const calls = Object.fromEntries(Object.keys(FUNCTIONS).map((name) => [name, new Set()]));
  world.intercept = ({ by, service, action: command, input }, send) => {
    const iamAction = { ListObjectsV2: 'ListBucket', SendMessageBatch: 'SendMessage' }[command] ?? command;
    // The API may write to the stations' folders alone.
    const folder =
      by === 'api' && input.Key?.startsWith?.('incoming/station-uploads/') ? 'stations' : input.Key?.split?.('/')[0];
    const bucket = input.Bucket?.startsWith('work') ? 'work' : (folder ?? 'bucket');
    const resource = {
      s3: bucket,
      dynamodb: input.IndexName ? 'index' : 'table',
      sqs: input.QueueUrl,
      sns: 'topic',
      states: input.executionArn ? 'execution' : 'machine',
    }[service];
    calls[by]?.add(`${service}:${iamAction} ${resource}`);
    return send();
  };
  const sources = await startSources({ 'apollo15_202402.np2': february, c04: shiftedEop });
  const settings = { urls: sources.urls, patience: { timeoutMs: 5000, retries: 0, firstDelayMs: 1 } };
  for (const download of ['reference', '2024-02'])
    await world.step('fetch', ({ table, bucket }) => fetchFiles({ runId: 'r', download }, table, bucket, settings));
  sources.close();
  await world.step('record-failure', ({ table }) => recordFailure({ runId: 'r', period: '2024-02', error: {} }, table));
  world.start({ kind: 'nightly', pull: true });
  for (const [key, content] of [
    ['incoming/a', grasse + matera],
    ['incoming/b', grasse],
  ]) {
    await world.put(key, content);
    await world.deliver(world.inbox.splice(0));
  }
  await world.settle();
  await world.put('incoming/b', matera);
  await send(world, await tokenFor(world, 'GRSM'), 'night', grasse);
  await world.put('incoming/faulty', crd('WETL', [EVENING], { simulated: false, errorsM: [3] }));
  await world.settle();
  // A notification that is lost, a run that was stopped, and one that never started.
  await Promise.all([world.put('incoming/c', grasse), world.put('incoming/d', grasse)]);
  await world.deliver(world.inbox.splice(0, 1));
  world.inbox.length = 0;
  const post = async () => (await world.api('/runs', {}, { body: '{}' })).id;
  world.executions.set(await post(), 'ABORTED').delete(await post());
  world.started.length = 1;
  await world.settle();
  for (const path of [
    '/solutions',
    '/residuals',
    '/summary',
    '/pole',
    '/changes',
    '/calibration',
    '/files',
    '/runs',
    '/status',
  ])
    await world.api(path);

  const { ofFunction } = synthesized();
  const names = [
    [/DeadLetters/, 'dead-letters'],
    [/ChangesTopic/, 'topic'],
    [/Queue/, 'queue'],
    [/\/index\/recent/, 'index'],
    [/Table/, 'table'],
    [/Work/, 'work'],
    [/incoming\/station-uploads\//, 'stations'],
    [/incoming\//, 'incoming'],
    [/reference\//, 'reference'],
    [/Data/, 'bucket'],
    [/:execution:/, 'execution'],
    [/:stateMachine:/, 'machine'],
  ];
  for (const name of Object.keys(FUNCTIONS)) {
    // Lambda itself writes the logs, and reads the queue for the parser.
    const isOwn = (iamAction) => !(name === 'parse' ? /^(logs|sqs):/ : /^logs:/).test(iamAction);
    const granted = ofFunction(name, 'IAM::Policy').PolicyDocument.Statement.flatMap(({ Action, Resource }) =>
      [Action]
        .flat()
        .filter(isOwn)
        .flatMap((each) =>
          [Resource].flat().map((arn) => `${each} ${names.find(([pattern]) => pattern.test(JSON.stringify(arn)))[1]}`),
        ),
    );
    // Whoever gets an object must be able to list its bucket, or S3 answers a missing one with 403.
    for (const [, place] of [...calls[name]].join().matchAll(/s3:GetObject (\w+)/g))
      calls[name].add(`s3:ListBucket ${place === 'work' ? 'work' : 'bucket'}`);
    expect(new Set(granted), name).toEqual(calls[name]);
  }
});
