/** Each file's status, and its points by period. */
import {
  digest,
  distinctSorted,
  groupBy,
  type FileStatus,
  type InputFile,
  type NormalPoint,
} from '../../../layers/index.js';
import type { Key, Table } from '../aws/table.js';
import { attemptName } from './layout.js';
import { packedParts, unpacked } from './packing.js';

/** The version of the file that the points were read from. Releases before 0.4.0 did not record it. */
interface Origin extends Omit<InputFile, 'key'> {
  /** False if it was only read again. */
  readonly isUploaded: boolean;
}

export interface FilePoints {
  readonly file: InputFile & Origin;
  readonly points: readonly NormalPoint[];
}

/** Which chunks hold a file's points: their common name, and how many there are in each period. */
export interface Chunks extends Partial<Origin> {
  readonly attempt: string;
  readonly parts: Readonly<Record<string, number>>;
}

export interface FileRecord {
  /** Rises with every write, each of which is conditional on the one before. */
  readonly revision: number;
  readonly status: FileStatus;
  readonly chunks: Chunks | null;
  /** The release that read the file, and the reference data that its diagnostics were made with. */
  readonly software: string;
  readonly modelDigest: string;
  /** Periods that have yet to be told of a change. Null once they have been, and a run has been asked for. */
  readonly unannounced: readonly string[] | null;
}

interface ChunkItem extends Key {
  readonly key: string;
  readonly revision: number;
  readonly attempt: string;
  readonly body: Uint8Array;
}

const POINTS_PER_CHUNK = 4000;
const MAX_READS = 5;

export function getFile(table: Table, key: string): Promise<FileRecord | null> {
  return table.get<FileRecord>({ pk: 'FILE', sk: key });
}

export function allFiles(table: Table): Promise<FileRecord[]> {
  return table.queryAll<FileRecord>('FILE');
}

export function recentFiles(
  table: Table,
  before: string | null,
  pageSize: number,
): AsyncGenerator<FileRecord & { order: string }> {
  return table.recent('FILE', before, pageSize);
}

/** False if another writer has got in since the revision before `record`'s. */
export function commitFile(table: Table, record: FileRecord): Promise<boolean> {
  const { key, updatedAt } = record.status;
  const item = { ...record, pk: 'FILE', sk: key, order: `${updatedAt} ${digest(key)}` };
  const condition = record.revision === 1 ? 'attribute_not_exists(#pk)' : '#revision = :before';
  return table.put(item, { condition, values: { before: record.revision - 1 } });
}

/** The chunks count for nothing until a record of that revision, naming them, is committed. */
export async function writeChunks(
  table: Table,
  key: string,
  revision: number,
  byPeriod: ReadonlyMap<string, readonly NormalPoint[]>,
): Promise<Chunks> {
  const attempt = attemptName(revision);
  const parts: Record<string, number> = {};
  const items: ChunkItem[] = [];
  for (const [period, points] of byPeriod) {
    const bodies = packedParts(points, POINTS_PER_CHUNK);
    parts[period] = bodies.length;
    items.push(
      ...bodies.map(({ body }, part) => ({
        pk: `POINTS#${period}`,
        sk: `${digest(key)}#${attempt}#${part}`,
        key,
        revision,
        attempt,
        body,
      })),
    );
  }
  await table.putAll(items);
  return { attempt, parts };
}

/** The current points of a period, each file whole. Deletes the chunks that can never be current again. */
export async function readPoints(table: Table, period: string): Promise<FilePoints[]> {
  for (let read = 0; read < MAX_READS; read++) {
    const items = await table.queryAll<ChunkItem>(`POINTS#${period}`);
    const keys = distinctSorted(items.map((item) => item.key));
    const records = await table.getAll<FileRecord>(keys.map((sk) => ({ pk: 'FILE', sk })));
    const files = new Map(records.map((record) => [record.status.key, record]));
    const isCurrent = (item: ChunkItem): boolean => files.get(item.key)?.chunks?.attempt === item.attempt;
    const current = groupBy(items.filter(isCurrent), (item) => item.key);

    // A file that was replaced between the two reads has chunks that the first one missed.
    if (records.some(({ status, chunks }) => (chunks?.parts[period] ?? 0) !== (current.get(status.key)?.length ?? 0)))
      continue;
    await table.deleteAll(
      items.filter((item) => !isCurrent(item) && item.revision <= (files.get(item.key)?.revision ?? 0)),
    );
    return [...current].map(([key, parts]) => {
      const { sha256 = null, versionId = null, isUploaded = false } = files.get(key)!.chunks!;
      const points = parts.flatMap((item) => unpacked<NormalPoint[]>(item.body));
      return { file: { key, sha256, versionId, isUploaded }, points };
    });
  }
  throw new Error(`The files of ${period} changed during each of ${MAX_READS} reads.`);
}
