import { CfnOutput, Stack, type StackProps } from 'aws-cdk-lib';
import type { Construct } from 'constructs';
import { Llrcv, type LlrcvProps } from './llrcv.js';

export interface LlrcvStackProps extends StackProps, LlrcvProps {}

/** The service as a stack of its own, with the outputs that the command line looks for. */
export class LlrcvStack extends Stack {
  readonly service: Llrcv;

  constructor(scope: Construct, id: string, props: LlrcvStackProps = {}) {
    super(scope, id, { description: 'llrcv: polar motion from lunar laser ranging in common view', ...props });
    const { api, bucket, table, stateMachine, deadLetters, alarmTopic, changeTopic } = (this.service = new Llrcv(
      this,
      'Service',
      props,
    ));
    const outputs = {
      ApiUrl: api.url,
      ApiId: api.restApiId,
      Bucket: bucket.bucketName,
      Table: table.tableName,
      StateMachineArn: stateMachine.stateMachineArn,
      DeadLetterQueueArn: deadLetters.queueArn,
      ChangeTopicArn: changeTopic.topicArn,
      ...(alarmTopic && { AlarmTopicArn: alarmTopic.topicArn }),
    };
    for (const [name, value] of Object.entries(outputs)) new CfnOutput(this, name, { value });
  }
}
