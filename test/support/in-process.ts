/**
 * The functions' own code on an S3 and a DynamoDB, with the test in the place of SQS and Step Functions, so that it
 * decides the order of every request, and which of them fail.
 */
import { randomUUID } from 'node:crypto';
import { CreateTableCommand, DynamoDBClient } from '@aws-sdk/client-dynamodb';
import { CreateBucketCommand, DeleteObjectCommand, S3Client } from '@aws-sdk/client-s3';
import { answer } from '../../functions/api/router.js';
import { begin } from '../../functions/begin/begin.js';
import { fetchFiles } from '../../functions/fetch/fetch.js';
import { finish } from '../../functions/finish/finish.js';
import { match } from '../../functions/match/match.js';
import { PeriodInputs } from '../../functions/match/period-input.js';
import { parse } from '../../functions/parse/parse.js';
import { plan } from '../../functions/plan/plan.js';
import { publishPeriod } from '../../functions/publish/publish.js';
import { Bucket } from '../../functions/shared/aws/bucket.js';
import { Queue } from '../../functions/shared/aws/queue.js';
import { StateMachine } from '../../functions/shared/aws/state-machine.js';
import { Table } from '../../functions/shared/aws/table.js';
import { Topic } from '../../functions/shared/aws/topic.js';
import { ModelStore } from '../../functions/shared/model-store.js';
import { solve } from '../../functions/solve/solve.js';
import { DEFAULT_LOOKBACK_DAYS } from '../../infra/function-specs.js';
import { allPages } from '../../layers/service/api-reading.js';
import { emulatorAccess } from '../../layers/service/emulator-access.js';
import { memoryStores } from './memory-stores.js';
import { deleteStores } from './tidying.js';

export class Crash extends Error {}

export class World {
  /** Called with every request of a function's, and the function that sends it. */
  intercept = (_call, send) => send();
  /** Answers every request to S3 or DynamoDB, the test's own too. `send` asks the emulator. */
  store = (_call, send) => send();
  /** Notifications and executions that have yet to be taken up. */
  inbox = [];
  started = [];
  executions = new Map();
  /** What was published to the topic. */
  messages = [];
  /** Lets runs overlap, by telling each that the one before has ended. */
  overlapping = false;
  /** The addresses of an imitation of EDC and the IERS. Without them, a run pulls nothing. */
  urls = null;
  lookbackDays = DEFAULT_LOOKBACK_DAYS;

  /** Without an emulator's endpoint, its stores are in memory. */
  static async create(endpoint = undefined) {
    const world = Object.assign(new World(), {
      access: emulatorAccess(endpoint ?? 'http://127.0.0.1:1'),
      ...(!endpoint && { store: memoryStores() }),
      id: randomUUID().slice(0, 8),
    });
    world.own = world.servicesOf(null);
    world.s3 = world.#clientOf(null, 's3');
    world.dynamo = world.#clientOf(null, 'dynamodb');
    if (endpoint) await world.#createStores();
    return world;
  }

  async #createStores() {
    for (const { name } of [this.own.bucket, this.own.work])
      await this.s3.send(new CreateBucketCommand({ Bucket: name }));
    const key = (AttributeName, KeyType) => ({ AttributeName, KeyType });
    await this.dynamo.send(
      new CreateTableCommand({
        TableName: this.own.table.name,
        BillingMode: 'PAY_PER_REQUEST',
        AttributeDefinitions: ['pk', 'sk', 'order'].map((AttributeName) => ({ AttributeName, AttributeType: 'S' })),
        KeySchema: [key('pk', 'HASH'), key('sk', 'RANGE')],
        GlobalSecondaryIndexes: [
          {
            IndexName: 'recent',
            KeySchema: [key('pk', 'HASH'), key('order', 'RANGE')],
            Projection: { ProjectionType: 'ALL' },
          },
        ],
      }),
    );
  }

  destroy() {
    return deleteStores(this.access, [this.own.bucket.name, this.own.work.name], this.own.table.name);
  }

  #services = new Map();

  #through(by, service, command, input, send) {
    const action = command.replace(/^_|Command$/g, '');
    return by ? this.intercept({ by, service, action, input }, () => send(action)) : send(action);
  }

  #clientOf(by, service) {
    const client = service === 's3' ? new S3Client(this.access) : new DynamoDBClient(this.access);
    client.middlewareStack.add(
      (next, { commandName }) =>
        (args) =>
          this.#through(by, service, commandName, args.input, async (action) => {
            const result = await this.store({ service, action, input: args.input }, () => next(args));
            if (by === 'fetch' && args.input.Body) this.notify(args.input.Key);
            return result;
          }),
      { step: 'initialize', priority: 'high' },
    );
    return client;
  }

  /** Each function has clients of its own. Those of `null` are the test's, and are not intercepted. */
  servicesOf(by) {
    if (this.#services.has(by)) return this.#services.get(by);
    const standIn = (service) => ({
      send: (command) =>
        this.#through(by, service, command.constructor.name, command.input, async () =>
          this.#respond(by, command.input),
        ),
    });
    const s3 = this.#clientOf(by, 's3');
    const bucket = new Bucket(`data-${this.id}`, s3);
    const table = new Table(`table-${this.id}`, this.#clientOf(by, 'dynamodb'));
    this.#services.set(by, {
      table,
      inputs: new PeriodInputs(table),
      bucket,
      work: new Bucket(`work-${this.id}`, s3),
      models: new ModelStore(bucket),
      queue: new Queue('queue', standIn('sqs')),
      deadLetters: new Queue('dead-letters', standIn('sqs')),
      machine: new StateMachine('arn:stateMachine:m', standIn('states')),
      subscribers: { topic: new Topic('topic', standIn('sns')), pageUrl: 'https://example.org/v1/' },
      settleSeconds: 1,
      page: '',
    });
    return this.#services.get(by);
  }

  #respond(by, { Entries, name, input, executionArn, TopicArn, ...message }) {
    if (TopicArn) this.messages.push(message);
    if (Entries) this.inbox.push(...Entries.map((entry) => entry.MessageBody));
    if (name && this.executions.has(name)) throw Object.assign(new Error(), { name: 'ExecutionAlreadyExists' });
    if (name) this.start(JSON.parse(input), name);
    if (!executionArn) return {};
    const status = this.executions.get(executionArn.split(':').at(-1));
    if (!status) throw Object.assign(new Error(), { name: 'ExecutionDoesNotExist' });
    return { status: by === 'plan' && this.overlapping ? 'SUCCEEDED' : status };
  }

  start(request, runId = randomUUID()) {
    this.executions.set(runId, 'RUNNING');
    this.started.push({ runId, request });
    return runId;
  }

  notify(key) {
    this.inbox.push(JSON.stringify({ Records: [{ s3: { object: { key: encodeURIComponent(key) } } }] }));
  }

  /** Null deletes. */
  async put(key, content) {
    if (content === null) await this.s3.send(new DeleteObjectCommand({ Bucket: this.own.bucket.name, Key: key }));
    else await this.own.bucket.put(key, content);
    this.notify(key);
  }

  /** As SQS does: each message has a call of its own, and one that fails comes back. */
  async deliver(bodies) {
    const failed = [];
    for (const body of bodies)
      await parse({ Records: [{ body }] }, this.servicesOf('parse')).catch(() => failed.push(body));
    this.inbox.push(...failed);
    return failed;
  }

  /** As the state machine does: a step that crashes is tried again. */
  async step(by, work) {
    for (;;) {
      try {
        return await work(this.servicesOf(by));
      } catch (error) {
        if (!(error instanceof Crash)) throw error;
      }
    }
  }

  async run({ runId, request }) {
    const begun = await this.step('begin', ({ table }) => begin({ runId, request }, table, this.lookbackDays));
    const { run, downloads } = this.urls ? begun : { ...begun, downloads: [] };
    const settings = { urls: this.urls, patience: { timeoutMs: 5000, retries: 0, firstDelayMs: 1 } };
    for (const download of downloads)
      await this.step('fetch', ({ table, bucket }) =>
        fetchFiles({ runId, time: run.time, download }, table, bucket, settings),
      );
    let planned = { waits: 0, waitSeconds: 1 };
    while (planned.waitSeconds > 0) {
      planned = await this.step('plan', (services) => plan({ run, waits: planned.waits }, services));
      if (planned.waitSeconds > 0) await this.pause();
    }
    const tasks =
      planned.periods > 0
        ? JSON.parse(Buffer.from((await this.servicesOf('map').work.get(planned.periodsKey)).bytes).toString())
        : [];
    for (const task of tasks) await this.publish(await this.matchAndSolve(task));
    await this.step('finish', ({ table, models, subscribers }) =>
      finish({ runId, state: { run, downloads } }, table, models, subscribers),
    );
    this.executions.set(runId, 'SUCCEEDED');
    return tasks.map((task) => task.period);
  }

  /** What happens while a run waits. */
  async pause() {
    while (this.inbox.length > 0) await this.deliver(this.inbox.splice(0, 10));
  }

  async matchAndSolve(task) {
    const matched = await this.step('match', (services) => match(task, services));
    for (const batch of matched.batches)
      await this.step('solve', ({ table, work }) => solve({ ...matched, batch }, table, work));
    return matched;
  }

  publish(matched) {
    return this.step('publish', ({ table }) => publishPeriod(matched, table));
  }

  /** Works until idle, one thing at a time, and returns the periods that were solved. */
  async settle() {
    const periods = [];
    while (this.inbox.length + this.started.length > 0) {
      if (this.inbox.length > 0) await this.deliver(this.inbox.splice(0, 10));
      else periods.push(...(await this.run(this.started.shift())));
    }
    return periods;
  }

  /** Every item of a list, in pages of the query's `limit` if it has one. */
  all(path, query = {}, options = {}) {
    const name = path === '/residuals' ? 'points' : path.slice(1);
    return allPages(name, (paging) => this.api(path, { ...paging, ...query }, options));
  }

  async api(path, query = {}, { by = 'api', body = null } = {}) {
    const multiValueQueryStringParameters = Object.fromEntries(
      Object.entries(query).map(([name, value]) => [name, [value]]),
    );
    const reply = await answer(
      { httpMethod: body ? 'POST' : 'GET', resource: path, path, body, multiValueQueryStringParameters },
      this.servicesOf(by),
    );
    if (reply.statusCode >= 300) throw new Error(reply.body);
    return reply.headers['content-type'] === 'application/json' ? JSON.parse(reply.body) : reply.body;
  }
}
