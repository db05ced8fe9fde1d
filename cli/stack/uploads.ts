import pMap from 'p-map';
import { counted, INCOMING_PREFIX, REFERENCE_PREFIX, type Diagnostics } from '../../layers/commands.js';
import { findFiles, readBytes } from '../files.js';
import { tell } from '../output/terminal.js';
import { etagOf, type StackClient } from './client.js';

export interface Upload {
  readonly key: string;
  readonly read: () => Uint8Array;
}

/** Reference files come first, so that the points are read with them. */
export function uploadsFrom(
  paths: readonly string[],
  referencePaths: readonly string[],
  diagnostics: Diagnostics,
): Upload[] {
  const under = (prefix: string, given: readonly string[]): Upload[] =>
    findFiles(given, diagnostics).map(({ name, path }) => ({
      key: prefix + name,
      read: () => readBytes(path, { limited: prefix === INCOMING_PREFIX }),
    }));
  return [...under(REFERENCE_PREFIX, referencePaths), ...under(INCOMING_PREFIX, paths)];
}

/** A file's new content, which may be what the bucket holds already. */
export interface FileChange {
  readonly key: string;
  readonly action: 'added' | 'replaced' | 'unchanged' | 'restored' | 'removed';
  /** Null for a removal. */
  readonly bytes: Uint8Array | null;
}

export async function changesFor(
  client: StackClient,
  uploads: readonly Upload[],
  diagnostics: Diagnostics,
): Promise<FileChange[]> {
  const present = await client.list('');
  return uploads.flatMap(({ key, read }): FileChange[] => {
    try {
      const bytes = read();
      const action = !present.has(key) ? 'added' : present.get(key) === etagOf(bytes) ? 'unchanged' : 'replaced';
      return [{ key, action, bytes }];
    } catch (error) {
      diagnostics.addCaught('error', error, {});
      return [];
    }
  });
}

/** Writes to the bucket, and returns each file's new ETag by its key. */
export async function applyChanges(
  client: StackClient,
  changes: readonly FileChange[],
): Promise<Map<string, string | null>> {
  const writes = changes.filter(({ action }) => action !== 'unchanged');
  await pMap(writes, ({ key, bytes }) => (bytes ? client.put(key, bytes) : client.remove(key)), { concurrency: 4 });
  if (changes.length > 0) tell(doneLine(changes));
  return new Map(changes.map(({ key, bytes }) => [key, bytes && etagOf(bytes)]));
}

function doneLine(changes: readonly FileChange[]): string {
  const count = (wanted: FileChange['action']): number => changes.filter(({ action }) => action === wanted).length;
  if (count('removed') > 0) return `Removed ${counted(count('removed'), 'file')}; "llrcv restore" can undo this`;
  if (count('restored') > 0) return `Restored ${counted(count('restored'), 'file')}`;
  return [
    `Uploaded ${counted(count('added') + count('replaced'), 'file')}`,
    ...(count('replaced') > 0 ? [`${count('replaced')} replaced a file of the same name`] : []),
    ...(count('unchanged') > 0
      ? [`${count('unchanged')} ${count('unchanged') === 1 ? 'was' : 'were'} there already`]
      : []),
  ].join('; ');
}
