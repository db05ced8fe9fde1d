/** What the parser has yet to do, from the bucket and the table. Both read consistently, as the queue's counts do not. */
import { INCOMING_PREFIX, REFERENCE_PREFIX } from '../../layers/index.js';
import { isFolder, type Bucket, type ListedObject } from './aws/bucket.js';
import type { Table } from './aws/table.js';
import { allFiles, type FileRecord } from './store/files.js';

/** A key that the bucket or the table knows. */
export interface KnownFile {
  readonly key: string;
  readonly object: ListedObject | undefined;
  readonly record: FileRecord | undefined;
}

export function isOurs(key: string): boolean {
  return !isFolder(key) && (key.startsWith(INCOMING_PREFIX) || key.startsWith(REFERENCE_PREFIX));
}

/** The bucket comes first, so that a file which is read meanwhile is not missed. */
export async function knownFiles(table: Table, bucket: Bucket): Promise<KnownFile[]> {
  const objects = new Map((await bucket.list('')).map((object) => [object.key, object]));
  const records = new Map((await allFiles(table)).map((record) => [record.status.key, record]));
  return [...new Set([...objects.keys(), ...records.keys()])]
    .filter(isOurs)
    .map((key) => ({ key, object: objects.get(key), record: records.get(key) }));
}

/** When the last try to read the file met a fault; null if it did not. */
export function faultMs({ record }: KnownFile): number | null {
  return record?.software === '' ? Date.parse(record.status.updatedAt) : null;
}

/** Whether a change has yet to reach a run. A file that met a fault has been tried, and its status says so. */
export function isUnread(file: KnownFile): boolean {
  const failedMs = faultMs(file);
  if (failedMs !== null) return (file.object?.modifiedMs ?? 0) > failedMs;
  return hasChanged(file) || file.record!.unannounced !== null;
}

export function hasChanged({ object, record }: KnownFile): boolean {
  return (object?.etag ?? null) !== record?.status.etag;
}
