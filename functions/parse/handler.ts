import type { SQSEvent } from 'aws-lambda';
import { Bucket } from '../shared/aws/bucket.js';
import { StateMachine } from '../shared/aws/state-machine.js';
import { Table } from '../shared/aws/table.js';
import { setting } from '../shared/environment.js';
import { ModelStore } from '../shared/model-store.js';
import { lambda } from '../shared/telemetry.js';
import { parse } from './parse.js';

const table = new Table(setting('TABLE_NAME'));
const bucket = new Bucket(setting('DATA_BUCKET'));
const models = new ModelStore(bucket);
const machine = new StateMachine(setting('STATE_MACHINE_ARN'));

export const handler = lambda((event: SQSEvent) => parse(event, { table, bucket, models, machine }));
