import { Bucket } from '../shared/aws/bucket.js';
import { Table } from '../shared/aws/table.js';
import { Topic } from '../shared/aws/topic.js';
import { setting } from '../shared/environment.js';
import { ModelStore } from '../shared/model-store.js';
import { pageAddress } from '../shared/page-address.js';
import { closeStoppedRun } from '../shared/store/runs.js';
import { lambda } from '../shared/telemetry.js';
import { finish, type FinishEvent } from './finish.js';

const table = new Table(setting('TABLE_NAME'));
const bucket = new Bucket(setting('DATA_BUCKET'));
const models = new ModelStore(bucket);
const subscribers = { topic: new Topic(setting('TOPIC_ARN')), pageUrl: pageAddress(setting('API_URL')) };

/** From EventBridge, for an execution that may have ended before its last step. */
interface StatusChange {
  readonly detail: { readonly name: string };
}

export const handler = lambda<FinishEvent | StatusChange, unknown>((event) =>
  'detail' in event ? closeStoppedRun(table, event.detail.name) : finish(event, table, models, subscribers),
);
