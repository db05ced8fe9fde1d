import type { RestApi } from 'aws-cdk-lib/aws-apigateway';
import type { ITable } from 'aws-cdk-lib/aws-dynamodb';
import { Rule, RuleTargetInput, Schedule } from 'aws-cdk-lib/aws-events';
import { LambdaFunction, SfnStateMachine } from 'aws-cdk-lib/aws-events-targets';
import type { IBucket } from 'aws-cdk-lib/aws-s3';
import type { ITopic } from 'aws-cdk-lib/aws-sns';
import type { IQueue } from 'aws-cdk-lib/aws-sqs';
import type { IStateMachine } from 'aws-cdk-lib/aws-stepfunctions';
import { Construct } from 'constructs';
import { DEFAULT_URLS, type SourceUrls } from '../layers/sources/addresses.js';
import { DEFAULT_PATIENCE, type Patience } from '../layers/sources/http.js';
import { Alarms, type AlarmProps } from './alarms.js';
import { Api, type Throttle } from './api.js';
import { DEFAULT_LOOKBACK_DAYS } from './function-specs.js';
import { Functions } from './functions.js';
import { Inbox } from './inbox.js';
import { Notifications, type Subscriber } from './notifications.js';
import { Storage } from './storage.js';
import { Workflow, workflowName } from './workflow.js';

export interface LlrcvProps {
  /**
   * When to pull from EDC and the IERS; by default, at 03:17 UTC. The IERS tables alone are also pulled at 18:47 UTC.
   * False to pull only when asked.
   */
  readonly schedule?: Schedule | false;
  /** How many periods are solved at once, from 1 to 100. By default 4. */
  readonly concurrency?: number;
  /** Where alarms go; false for no alarms. By default, to a new topic. */
  readonly alarms?: AlarmProps | false;
  /** Who gets an email about each new suspect pass and confirmed departure. */
  readonly notify?: readonly Subscriber[];
  /** Requires an IAM signature on every route, not only on POST /runs. */
  readonly privateApi?: boolean;
  /** How often each route may be called, by everyone together. This is what bounds the bill. */
  readonly throttle?: Throttle;
  readonly pull?: {
    readonly urls?: Partial<SourceUrls>;
    /** How long before the last whole pull a nightly one starts. By default 731, which is 24 months. */
    readonly lookbackDays?: number;
    readonly patience?: Partial<Patience>;
  };
  /** How long a run pauses while files are still arriving. By default 10. */
  readonly settleSeconds?: number;
  /** Copies the layer into each function too, for LocalStack, which stores layers but does not mount them. */
  readonly inlineLayer?: boolean;
}

/** Off the hour, when fewer others are asking. */
const NIGHTLY = Schedule.cron({ hour: '3', minute: '17' });
/** The IERS issues finals2000A at about 18:00 UTC, before Europe's night of ranging. */
const EVENING = Schedule.cron({ hour: '18', minute: '47' });

/** The whole service: files in a bucket become solutions behind an API. */
export class Llrcv extends Construct {
  readonly bucket: IBucket;
  readonly table: ITable;
  readonly deadLetters: IQueue;
  readonly stateMachine: IStateMachine;
  readonly api: RestApi;
  readonly alarmTopic: ITopic | undefined;
  /** Of new suspect passes and confirmed departures. */
  readonly changeTopic: ITopic;

  constructor(scope: Construct, id: string, props: LlrcvProps = {}) {
    super(scope, id);
    const { schedule = NIGHTLY, alarms = {}, pull = {} } = props;
    const concurrency = wholeNumber('concurrency', props.concurrency ?? 4, 1, 100);
    const stateMachineName = workflowName(this);

    const storage = new Storage(this, 'Storage');
    const inbox = new Inbox(this, 'Inbox', storage.bucket);
    this.changeTopic = new Notifications(this, 'Changes', props.notify ?? []).topic;
    const functions = new Functions(this, 'Functions', {
      storage,
      inbox,
      topic: this.changeTopic,
      stateMachineName,
      inlineLayer: props.inlineLayer ?? false,
      settleSeconds: wholeNumber('settleSeconds', props.settleSeconds ?? 10, 1, 60),
      pullSettings: {
        urls: { ...DEFAULT_URLS, ...pull.urls },
        patience: { ...DEFAULT_PATIENCE, ...pull.patience },
        lookbackDays: wholeNumber('lookbackDays', pull.lookbackDays ?? DEFAULT_LOOKBACK_DAYS, 1, 3650),
      },
    });
    inbox.deliverTo(functions.get('parse'));
    const { stateMachine } = new Workflow(this, 'Workflow', {
      functions,
      work: storage.work,
      stateMachineName,
      concurrency,
    });
    const { restApi } = new Api(this, 'Api', {
      handler: functions.get('api'),
      name: stateMachineName,
      isPrivate: props.privateApi ?? false,
      throttle: props.throttle ?? {},
    });
    functions.get('finish').addEnvironment('API_URL', restApi.url);

    new Rule(this, 'NightlyPull', {
      description: 'Pulls recent normal points from EDC, and Earth orientation from the IERS',
      enabled: schedule !== false,
      schedule: schedule || NIGHTLY,
      targets: [
        new SfnStateMachine(stateMachine, { input: RuleTargetInput.fromObject({ kind: 'nightly', pull: true }) }),
      ],
    });
    new Rule(this, 'TablesPull', {
      description: "Pulls the day's Earth orientation from the IERS",
      enabled: schedule !== false,
      schedule: EVENING,
      targets: [
        new SfnStateMachine(stateMachine, { input: RuleTargetInput.fromObject({ kind: 'tables', pull: true }) }),
      ],
    });
    new Rule(this, 'StoppedRuns', {
      description: 'Closes the record of a run that ended before its last step',
      eventPattern: {
        source: ['aws.states'],
        detailType: ['Step Functions Execution Status Change'],
        detail: { stateMachineArn: [stateMachine.stateMachineArn], status: ['ABORTED', 'TIMED_OUT', 'FAILED'] },
      },
      targets: [new LambdaFunction(functions.get('finish'))],
    });
    const watched = {
      deadLetters: inbox.deadLetters,
      stateMachine,
      restApi,
      service: functions.service,
      schedule,
    };
    this.alarmTopic = alarms ? new Alarms(this, 'Alarms', watched, alarms).topic : undefined;

    this.bucket = storage.bucket;
    this.table = storage.table;
    this.deadLetters = inbox.deadLetters;
    this.stateMachine = stateMachine;
    this.api = restApi;
  }
}

function wholeNumber(name: string, value: number, min: number, max: number): number {
  if (Number.isInteger(value) && value >= min && value <= max) return value;
  throw new Error(`${name} must be a whole number from ${min} to ${max}, not ${value}.`);
}
