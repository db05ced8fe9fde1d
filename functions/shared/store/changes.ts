/** The log of changes. Its items are never changed or deleted, and writing one again does no harm. */
import type { Change, Span } from '../../../layers/index.js';
import type { Key, Table } from '../aws/table.js';
import { AFTER_ALL } from './layout.js';
import { packedParts, unpacked } from './packing.js';

/** Of the entries' own fields. The log outlives releases, so a later one must read every earlier version. */
const LOG_VERSION = 1;
const CHANGES_PER_CHUNK = 200;
const CHUNKS_PER_READ = 100;

interface ChunkItem extends Key {
  readonly logVersion: number;
  readonly body: Uint8Array;
}

export const CHANGE_ID = /^\d{8}T\d{9}Z-\d{6}-\d{6}$/;

const stampOf = (time: string): string => time.replace(/[-:.]/g, '');

/** No two publications of a period have the same time. */
export function changeId(time: string, period: string, index: number): string {
  return `${stampOf(time)}-${stampOf(period)}-${String(index).padStart(6, '0')}`;
}

/** The changes of one publication, in order. Each chunk is stored by time and by period, and named after its first. */
export function appendChanges(table: Table, period: string, changes: readonly Change[]): Promise<void> {
  const parts = packedParts(changes.toReversed(), CHANGES_PER_CHUNK);
  return table.putAll(
    ['CHANGES', `CHANGES#${period}`].flatMap((pk) =>
      parts.map(({ last, body }): ChunkItem => ({ pk, sk: last.id, logVersion: LOG_VERSION, body })),
    ),
  );
}

function changesIn({ sk, logVersion, body }: ChunkItem): Change[] {
  if (logVersion === LOG_VERSION) return unpacked<Change[]>(body);
  throw new Error(`The changes at ${sk} have version ${logVersion}; this release reads ${LOG_VERSION}.`);
}

/** Newest first, from the chunk that holds the id `upTo`. */
export async function* readChanges(table: Table, { fromMs, toMs }: Span, upTo: string | null): AsyncGenerator<Change> {
  const bound = (ms: number, open: string): string =>
    Number.isFinite(ms) ? stampOf(new Date(ms).toISOString()) : open;
  const low = bound(fromMs, '0');
  const high = [bound(toMs, AFTER_ALL), upTo ?? AFTER_ALL].sort()[0]!;
  if (low > high) return;
  const range = { between: [low, high], descending: true, pageSize: CHUNKS_PER_READ } as const;
  for await (const item of table.query<ChunkItem>('CHANGES', range)) yield* changesIn(item);
}

/** All that was ever logged of some periods, newest first. */
export async function changesOfPeriods(table: Table, periods: readonly string[]): Promise<Change[]> {
  const items = await Promise.all(periods.map((period) => table.queryAll<ChunkItem>(`CHANGES#${period}`)));
  return items
    .flat()
    .flatMap(changesIn)
    .sort((a, b) => (a.id < b.id ? 1 : -1));
}
