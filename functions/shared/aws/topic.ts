import { PublishCommand, SNSClient, type MessageAttributeValue } from '@aws-sdk/client-sns';
import { CLIENT_OPTIONS } from '../environment.js';

export interface Message {
  readonly subject: string;
  readonly text: string;
  /** A subscription's filter matches an attribute if it matches any of its values. */
  readonly attributes: Readonly<Record<string, readonly string[]>>;
}

const MAX_SUBJECT_LENGTH = 99;

export class Topic {
  constructor(
    private readonly arn: string,
    private readonly client = new SNSClient(CLIENT_OPTIONS),
  ) {}

  async publish({ subject, text, attributes }: Message): Promise<void> {
    const valueOf = (values: readonly string[]): MessageAttributeValue =>
      values.length === 1
        ? { DataType: 'String', StringValue: values[0] }
        : { DataType: 'String.Array', StringValue: JSON.stringify(values) };
    await this.client.send(
      new PublishCommand({
        TopicArn: this.arn,
        // It becomes the header of an email.
        Subject: subject.replace(/[^ -~]/g, '?').slice(0, MAX_SUBJECT_LENGTH),
        Message: text,
        MessageAttributes: Object.fromEntries(Object.entries(attributes).map(([name, all]) => [name, valueOf(all)])),
      }),
    );
  }
}
