import { Annotations, Duration, RemovalPolicy, Stack } from 'aws-cdk-lib';
import type { RestApi } from 'aws-cdk-lib/aws-apigateway';
import {
  Alarm,
  ComparisonOperator,
  Metric,
  TreatMissingData,
  type CreateAlarmOptions,
} from 'aws-cdk-lib/aws-cloudwatch';
import { SnsAction } from 'aws-cdk-lib/aws-cloudwatch-actions';
import type { Schedule } from 'aws-cdk-lib/aws-events';
import { PolicyStatement, ServicePrincipal } from 'aws-cdk-lib/aws-iam';
import { Key } from 'aws-cdk-lib/aws-kms';
import { Topic, type ITopic } from 'aws-cdk-lib/aws-sns';
import { EmailSubscription } from 'aws-cdk-lib/aws-sns-subscriptions';
import type { IQueue } from 'aws-cdk-lib/aws-sqs';
import type { IStateMachine } from 'aws-cdk-lib/aws-stepfunctions';
import { Construct } from 'constructs';
import { METRICS_NAMESPACE, type MetricName } from '../functions/shared/metric-names.js';
import { FROZEN_AFTER_DAYS } from '../layers/sources/reach.js';
import { longestGapHours } from './schedule.js';

export interface AlarmProps {
  /** A topic of your own, instead of a new one. */
  readonly topic?: ITopic;
  readonly emails?: readonly string[];
  /** The use of the API at which ApiBusy goes off. By default 3,000, just under what one heavy route allows. */
  readonly requestsPerHour?: number;
}

interface Watched {
  readonly deadLetters: IQueue;
  readonly stateMachine: IStateMachine;
  readonly restApi: RestApi;
  readonly service: string;
  readonly schedule: Schedule | false;
}

/** The most that CloudWatch lets an alarm look back. */
const MAX_ALARM_HOURS = 7 * 24;
/** One pull may take this much longer than the one before. */
const PULL_SLACK_HOURS = 2;

/** Each alarm's name is a heading in the runbook, docs/reference/operations.md. */
export class Alarms extends Construct {
  readonly topic: ITopic;

  constructor(
    scope: Construct,
    id: string,
    { deadLetters, stateMachine, restApi, service, schedule }: Watched,
    props: AlarmProps,
  ) {
    super(scope, id);
    this.topic = props.topic ?? this.newTopic();
    for (const email of props.emails ?? []) this.topic.addSubscription(new EmailSubscription(email));

    this.alarm(
      'DeadLetters',
      'A file could not be processed in five tries.',
      deadLetters.metricApproximateNumberOfMessagesVisible(),
    );
    this.alarm('RunFailed', 'A run failed, in whole or in part.', stateMachine.metricFailed());
    this.alarm('RunTimedOut', 'A run was still going after six hours.', stateMachine.metricTimedOut());
    this.alarm('ApiFailing', 'The API could not answer five requests in five minutes.', restApi.metricServerError(), {
      threshold: 5,
    });
    const { requestsPerHour: threshold = 3000 } = props;
    if (!(threshold >= 1)) throw new Error(`requestsPerHour must be at least 1, not ${threshold}.`);
    this.alarm(
      'ApiBusy',
      `The API had ${threshold} requests in an hour.`,
      restApi.metricCount({ period: Duration.hours(1) }),
      { threshold },
    );
    if (!schedule) return;

    const own = (metricName: MetricName, statistic: string, period: Duration): Metric =>
      new Metric({ namespace: METRICS_NAMESPACE, metricName, dimensionsMap: { service }, statistic, period });
    this.alarm(
      'PullFailed',
      'A scheduled pull could not fetch every file, or its source seems to have moved.',
      own('PullFailed', 'Sum', Duration.minutes(5)),
    );
    const hours = longestGapHours(schedule) + PULL_SLACK_HOURS;
    if (hours <= MAX_ALARM_HOURS) {
      this.alarm(
        'PullMissed',
        `No scheduled pull has been whole for ${hours} hours.`,
        own('PullSucceeded', 'Sum', Duration.hours(1)),
        {
          comparisonOperator: ComparisonOperator.LESS_THAN_THRESHOLD,
          evaluationPeriods: hours,
          treatMissingData: TreatMissingData.BREACHING,
        },
      );
    } else {
      Annotations.of(this).addWarningV2(
        'llrcv:noPullMissed',
        `There is no PullMissed alarm: an alarm looks back seven days at most, and ${schedule.expressionString} is not known to pull that often.`,
      );
    }
    // The ages are measured at each pull, and hold until the next.
    const held = { treatMissingData: TreatMissingData.IGNORE };
    const dailyDays = 1 + FROZEN_AFTER_DAYS;
    this.alarm(
      'DailyEopStale',
      `The last observed day of finals2000A.daily is ${dailyDays} days old.`,
      own('DailyEopAgeDays', 'Maximum', Duration.hours(1)),
      { ...held, threshold: dailyDays },
    );
    this.alarm(
      'RapidEopStale',
      'The last observed EOP is 10 days old.',
      own('RapidEopAgeDays', 'Maximum', Duration.hours(1)),
      { ...held, threshold: 10 },
    );
    this.alarm(
      'FinalEopStale',
      'The last day of C04 is 60 days old.',
      own('FinalEopAgeDays', 'Maximum', Duration.hours(1)),
      { ...held, threshold: 60 },
    );
  }

  private alarm(name: string, meaning: string, metric: Metric, options: Partial<CreateAlarmOptions> = {}): void {
    new Alarm(this, name, {
      metric,
      alarmDescription: `${meaning} See "${name}" in docs/reference/operations.md of llrcv.`,
      threshold: 1,
      evaluationPeriods: 1,
      treatMissingData: TreatMissingData.NOT_BREACHING,
      ...options,
    }).addAlarmAction(new SnsAction(this.topic));
  }

  /** CloudWatch cannot publish to a topic under the AWS-managed key, nor to one whose own policy leaves it out. */
  private newTopic(): Topic {
    const fromAlarms = {
      principals: [new ServicePrincipal('cloudwatch.amazonaws.com')],
      conditions: { StringEquals: { 'aws:SourceAccount': Stack.of(this).account } },
    };
    const masterKey = new Key(this, 'Key', { enableKeyRotation: true, removalPolicy: RemovalPolicy.DESTROY });
    masterKey.addToResourcePolicy(
      new PolicyStatement({
        principals: fromAlarms.principals,
        actions: ['kms:Decrypt', 'kms:GenerateDataKey*'],
        resources: ['*'],
      }),
    );
    const topic = new Topic(this, 'Topic', { masterKey, enforceSSL: true });
    topic.addToResourcePolicy(
      new PolicyStatement({ ...fromAlarms, actions: ['sns:Publish'], resources: [topic.topicArn] }),
    );
    return topic;
  }
}
