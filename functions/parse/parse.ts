import { BatchProcessor, EventType, processPartialResponse } from '@aws-lambda-powertools/batch';
import type { SQSBatchResponse, SQSEvent, SQSRecord } from 'aws-lambda';
import pMap from 'p-map';
import { InputError } from '../../layers/index.js';
import type { Bucket } from '../shared/aws/bucket.js';
import { keysIn, type Queue } from '../shared/aws/queue.js';
import type { StateMachine } from '../shared/aws/state-machine.js';
import type { Table } from '../shared/aws/table.js';
import { isOurs } from '../shared/backlog.js';
import type { ModelStore } from '../shared/model-store.js';
import type { FileRecord } from '../shared/store/files.js';
import { logger, measure } from '../shared/telemetry.js';
import { requestRun } from '../shared/run-lock.js';
import { markAnnounced, recordFault, syncFile } from './sync-file.js';

export interface ParseServices {
  readonly table: Table;
  readonly bucket: Bucket;
  readonly models: ModelStore;
  readonly queue: Queue;
  readonly machine: StateMachine;
}

/** A file is begun only while there is time for one at the size limit. */
export const TIME_FOR_A_FILE_S = 150;

/** Reads the files that a batch of notifications names, then asks for one run. Only the messages that failed return. */
export async function parse(
  event: SQSEvent,
  { table, bucket, models, queue, machine }: ParseServices,
  remainingMs: () => number,
): Promise<SQSBatchResponse> {
  // A batch that comes back may crash the parser again. A run then sends each of its files by itself.
  if (event.Records.some(({ attributes }) => Number(attributes?.ApproximateReceiveCount) > 1))
    await requestRun(table, machine);
  const model = await models.current().catch((error: unknown) => {
    if (error instanceof InputError) return error;
    throw error;
  });
  const sync = async (key: string): Promise<FileRecord> => {
    try {
      const record = await syncFile(key, table, bucket, model);
      const { status, points, cause } = record.status;
      logger.info('Read a file', { key, status, points, cause });
      measure(status === 'failed' ? 'FilesFailed' : 'FilesRead', 1);
      return record;
    } catch (error) {
      await recordFault(table, key, (error as Error).message).catch((also: Error) =>
        logger.warn('The fault was not recorded', also),
      );
      throw error;
    }
  };

  const synced = new Map<string, Promise<FileRecord>>();
  const changed = new Set<FileRecord>();
  const putOff = new Set<string>();
  const handle = async ({ messageId, body }: SQSRecord): Promise<void> => {
    try {
      for (const key of keysIn(body).filter(isOurs)) {
        const hasTime = synced.size === 0 || remainingMs() > 1000 * TIME_FOR_A_FILE_S;
        if (hasTime && !synced.has(key)) synced.set(key, sync(key));
        const record = await synced.get(key);
        if (!record) putOff.add(key);
        else if (record.unannounced) changed.add(record);
      }
    } catch (error) {
      logger.error('A message failed', { messageId, body, error: error as Error });
      throw error;
    }
  };
  // One at a time, so that memory need only hold one file at the size limit.
  const response = await processPartialResponse(event, handle, new BatchProcessor(EventType.SQS), {
    processInParallel: false,
    throwOnFullBatchFailure: false,
  });

  if (changed.size > 0) logger.info('Asked for a run', { runId: await requestRun(table, machine) });
  await pMap(changed, (record) => markAnnounced(table, record), { concurrency: 8 });
  // As new messages: handed back as failures, they would use up their five tries without being tried.
  await queue.announce([...putOff]);
  return response;
}
