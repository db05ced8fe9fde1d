import { Alias } from 'aws-cdk-lib/aws-kms';
import { SubscriptionFilter, Topic } from 'aws-cdk-lib/aws-sns';
import { EmailSubscription } from 'aws-cdk-lib/aws-sns-subscriptions';
import { Construct } from 'constructs';
import { groupBy } from '../layers/science/core/collections.js';

export interface Subscriber {
  readonly email: string;
  /** By default, all stations. */
  readonly station?: string;
}

/** Such as "a@example.org,b@example.org:GRSM". */
export function subscribersIn(list: string): Subscriber[] {
  return list.split(',').map((entry) => {
    const [, email, station] = /^([^\s:@]+@[^\s:@]+)(?::([^\s:]+))?$/.exec(entry.trim()) ?? [];
    if (email) return { email, station };
    throw new Error(`notifyEmail must list ADDRESS or ADDRESS:STATION, separated by commas, not "${entry}".`);
  });
}

/** The topic for suspect passes and confirmed departures. It is for scientists, as that of the alarms is for operators. */
export class Notifications extends Construct {
  readonly topic: Topic;

  constructor(scope: Construct, id: string, subscribers: readonly Subscriber[]) {
    super(scope, id);
    // A function, unlike an alarm, can publish under the key that AWS manages, which is free.
    const masterKey = Alias.fromAliasName(this, 'Key', 'alias/aws/sns');
    this.topic = new Topic(this, 'Topic', { masterKey, enforceSSL: true });
    // SNS keeps one subscription for each address.
    for (const [email, wishes] of groupBy(subscribers, (subscriber) => subscriber.email)) {
      const allowlist = wishes.flatMap(({ station }) => station?.toUpperCase() ?? []);
      const filterPolicy =
        allowlist.length === wishes.length ? { station: SubscriptionFilter.stringFilter({ allowlist }) } : undefined;
      this.topic.addSubscription(new EmailSubscription(email, { filterPolicy }));
    }
  }
}
