/**
 * Brings the table in line with one key. A notification only says where to look: what counts is the object that is
 * there now. Repeats, late arrivals and deletions are then all the same case.
 */
import {
  distinctSorted,
  INCOMING_PREFIX,
  InputError,
  MAX_FILE_BYTES,
  sha256Of,
  VERSION,
  type Model,
} from '../../layers/index.js';
import type { Bucket } from '../shared/aws/bucket.js';
import type { Table } from '../shared/aws/table.js';
import { MAX_REFERENCE_BYTES, modelDigest } from '../shared/model-store.js';
import { commitFile, getFile, writeChunks, type FileRecord } from '../shared/store/files.js';
import { markPointsChanged } from '../shared/store/periods.js';
import { blankStatus, readObject } from './reading.js';

const MAX_ATTEMPTS = 5;

export async function syncFile(
  key: string,
  table: Table,
  bucket: Bucket,
  model: Model | InputError,
): Promise<FileRecord> {
  for (let attempt = 0; attempt < MAX_ATTEMPTS; attempt++) {
    // The record is read first and the commit depends on it, so a later commit always holds a later look at the bucket.
    const before = await getFile(table, key);
    const object = await bucket.get(key, key.startsWith(INCOMING_PREFIX) ? MAX_FILE_BYTES : MAX_REFERENCE_BYTES);
    const { byPeriod, status } = readObject(key, object, model);
    const revision = (before?.revision ?? 0) + 1;
    const isSame = before?.status.etag === status.etag && before.software === VERSION;
    const touched = [...(before?.unannounced ?? []), ...Object.keys(before?.chunks?.parts ?? {}), ...byPeriod.keys()];
    const origin = {
      sha256: object && sha256Of(object.bytes),
      versionId: status.versionId,
      isUploaded: before?.status.etag !== status.etag,
    };
    const record: FileRecord = {
      revision,
      status: isSame ? { ...status, updatedAt: before.status.updatedAt } : status,
      chunks: isSame ? before.chunks : { ...(await writeChunks(table, key, revision, byPeriod)), ...origin },
      software: VERSION,
      modelDigest: model instanceof InputError ? '' : modelDigest(model, [...byPeriod.keys()].sort()),
      unannounced: isSame ? before.unannounced : distinctSorted(touched),
    };
    if (!(await commitFile(table, record))) continue;
    await markPointsChanged(table, record.unannounced ?? []);
    return record;
  }
  throw new Error(`${key} changed during each of ${MAX_ATTEMPTS} reads.`);
}

/** If another writer has got in, it has taken over the periods that were to be told. */
export async function markAnnounced(table: Table, record: FileRecord): Promise<void> {
  await commitFile(table, { ...record, revision: record.revision + 1, unannounced: null });
}

/** Shows a user why a file is being retried. Its earlier points stay, and the blank `software` forces a fresh read. */
export async function recordFault(table: Table, key: string, cause: string, seen?: FileRecord | null): Promise<void> {
  // Given the record that the caller saw, this yields to any read that has got in since.
  const before = seen === undefined ? await getFile(table, key) : seen;
  await commitFile(table, {
    revision: (before?.revision ?? 0) + 1,
    status: {
      ...blankStatus(key),
      status: 'failed',
      cause: `the file could not be processed, and will be tried again: ${cause}`,
    },
    chunks: before?.chunks ?? null,
    software: '',
    modelDigest: '',
    unannounced: before?.unannounced ?? null,
  });
}
