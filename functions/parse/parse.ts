import type { SQSEvent } from 'aws-lambda';
import { InputError, type Model } from '../../layers/index.js';
import type { Bucket } from '../shared/aws/bucket.js';
import { keysIn } from '../shared/aws/queue.js';
import type { StateMachine } from '../shared/aws/state-machine.js';
import type { Table } from '../shared/aws/table.js';
import { isOurs } from '../shared/backlog.js';
import type { ModelStore } from '../shared/model-store.js';
import { requestRun } from '../shared/run-lock.js';
import { logger, measure } from '../shared/telemetry.js';
import { markAnnounced, recordFault, syncFile } from './sync-file.js';

export interface ParseServices {
  readonly table: Table;
  readonly bucket: Bucket;
  readonly models: ModelStore;
  readonly machine: StateMachine;
}

/** Reads the file that a notification names, and asks for a run. If this throws, SQS delivers the message again. */
export async function parse(event: SQSEvent, { table, bucket, models, machine }: ParseServices): Promise<null> {
  for (const key of event.Records.flatMap(({ body }) => keysIn(body)).filter(isOurs)) {
    const record = await syncFile(key, table, bucket, await modelOrConflict(models)).catch(async (error: Error) => {
      await recordFault(table, key, error.message).catch((also: Error) =>
        logger.warn('The fault was not recorded', also),
      );
      throw error;
    });
    const { status, points, cause } = record.status;
    logger.info('Read a file', { key, status, points, cause });
    measure(status === 'failed' ? 'FilesFailed' : 'FilesRead', 1);
    if (!record.unannounced) continue;
    logger.info('Asked for a run', { runId: await requestRun(table, machine) });
    await markAnnounced(table, record);
  }
  return null;
}

function modelOrConflict(models: ModelStore): Promise<Model | InputError> {
  return models.current().catch((error: unknown) => {
    if (error instanceof InputError) return error;
    throw error;
  });
}
