import pMap from 'p-map';
import {
  actionItems,
  counted,
  etagOf,
  INCOMING_PREFIX,
  REFERENCE_PREFIX,
  type Diagnostics,
  type FileAction,
  type FileStep,
} from '../../layers/commands.js';
import { findFiles, readBytes } from '../files.js';
import { tell } from '../output/terminal.js';
import type { StackClient } from './client.js';
import { isOutOfReach } from './records.js';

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
export interface WrittenFile {
  readonly key: string;
  readonly action: 'added' | 'replaced' | 'unchanged' | 'restored' | 'removed';
  /** Null for a removal. */
  readonly bytes: Uint8Array | null;
}

export interface FileChange extends WrittenFile {
  /** Null if the bucket has no such file. */
  readonly etagBefore: string | null;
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
      const etagBefore = present.get(key) ?? null;
      const action = etagBefore === null ? 'added' : etagBefore === etagOf(bytes) ? 'unchanged' : 'replaced';
      return [{ key, action, etagBefore, bytes }];
    } catch (error) {
      diagnostics.addCaught('error', error, {});
      return [];
    }
  });
}

/** Records the changes as one action, and then makes them. */
export async function applyChanges(
  client: StackClient,
  changes: readonly FileChange[],
  kind: FileAction['kind'],
): Promise<readonly FileChange[]> {
  const files = stepsOf(changes);
  if (files.length > 0)
    await client.records.put(...actionItems({ kind, files })).catch((error: Error) => {
      if (!isOutOfReach(error)) throw error;
      tell(`notice: "llrcv undo" will not know of this ${kind}, because it could not be recorded: ${error.message}`);
    });
  await writeChanges(client, changes);
  if (changes.length > 0) tell(doneLine(changes));
  return changes;
}

export async function writeChanges(client: StackClient, changes: readonly FileChange[]): Promise<void> {
  const writes = changes.filter(({ action }) => action !== 'unchanged');
  await pMap(writes, ({ key, bytes }) => (bytes ? client.put(key, bytes) : client.remove(key)), { concurrency: 4 });
}

export function stepsOf(changes: readonly FileChange[]): FileStep[] {
  return changes
    .filter(({ action }) => action !== 'unchanged')
    .map(({ key, etagBefore, bytes }) => ({ key, before: etagBefore, after: bytes && etagOf(bytes) }));
}

/** Each file's new ETag by its key. Null is a removal. */
export function etagsOf(files: readonly WrittenFile[]): Map<string, string | null> {
  return new Map(files.map(({ key, bytes }) => [key, bytes && etagOf(bytes)]));
}

export function doneLine(changes: readonly WrittenFile[]): string {
  const count = (wanted: FileChange['action']): number => changes.filter(({ action }) => action === wanted).length;
  if (count('removed') > 0) return `Removed ${counted(count('removed'), 'file')}; "llrcv undo" reverses this`;
  if (count('restored') > 0) return `Restored ${counted(count('restored'), 'file')}`;
  return [
    `Uploaded ${counted(count('added') + count('replaced'), 'file')}`,
    ...(count('replaced') > 0 ? [`${count('replaced')} replaced a file of the same name`] : []),
    ...(count('unchanged') > 0
      ? [`${count('unchanged')} ${count('unchanged') === 1 ? 'was' : 'were'} there already`]
      : []),
  ].join('; ');
}
