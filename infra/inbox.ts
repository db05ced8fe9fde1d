import { Duration, Stack } from 'aws-cdk-lib';
import { PolicyStatement, ServicePrincipal } from 'aws-cdk-lib/aws-iam';
import type { IFunction } from 'aws-cdk-lib/aws-lambda';
import { SqsEventSource } from 'aws-cdk-lib/aws-lambda-event-sources';
import type { Bucket, CfnBucket } from 'aws-cdk-lib/aws-s3';
import { Queue, QueueEncryption } from 'aws-cdk-lib/aws-sqs';
import { Construct } from 'constructs';
import { FUNCTIONS } from './function-specs.js';

/** The queue through which the bucket's changes reach the parser. */
export class Inbox extends Construct {
  readonly queue: Queue;
  readonly deadLetters: Queue;

  constructor(scope: Construct, id: string, bucket: Bucket) {
    super(scope, id);
    const secured = { encryption: QueueEncryption.SQS_MANAGED, enforceSSL: true };
    this.deadLetters = new Queue(this, 'DeadLetters', { ...secured, retentionPeriod: Duration.days(14) });
    this.queue = new Queue(this, 'Queue', {
      ...secured,
      // Lambda advises this factor, so that it can retry a throttled message meanwhile.
      visibilityTimeout: Duration.seconds(6 * FUNCTIONS.parse.timeoutS),
      deadLetterQueue: { queue: this.deadLetters, maxReceiveCount: 5 },
    });

    // `addEventNotification` needs a custom resource, which open LocalStack lacks. Set directly, the bucket must wait
    // for the policy, so the policy cannot name the bucket: it names the account.
    const { policyDependable } = this.queue.addToResourcePolicy(
      new PolicyStatement({
        principals: [new ServicePrincipal('s3.amazonaws.com')],
        actions: ['sqs:SendMessage'],
        resources: [this.queue.queueArn],
        conditions: { StringEquals: { 'aws:SourceAccount': Stack.of(this).account } },
      }),
    );
    const resource = bucket.node.defaultChild as CfnBucket;
    resource.notificationConfiguration = {
      queueConfigurations: ['s3:ObjectCreated:*', 's3:ObjectRemoved:*'].map((event) => ({
        event,
        queue: this.queue.queueArn,
      })),
    };
    resource.node.addDependency(policyDependable!);
  }

  /**
   * One file a call, so that a file which crashes the parser takes no other with it. And to as few parsers at once as
   * Lambda allows, since a new account may run only ten functions in all.
   */
  deliverTo(parser: IFunction): void {
    parser.addEventSource(new SqsEventSource(this.queue, { batchSize: 1, maxConcurrency: 2 }));
  }
}
