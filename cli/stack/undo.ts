/** Reverses the last upload, removal or restoring that has not been undone. It only adds to the files' versions. */
import pMap from 'p-map';
import { actionItems, groupBy, SetupError, type Diagnostics, type FileAction } from '../../layers/commands.js';
import { tell } from '../output/terminal.js';
import type { StackClient } from './client.js';
import { stepsOf, writeChanges, type FileChange } from './uploads.js';

export async function lastAction(client: StackClient): Promise<FileAction> {
  const actions = await client.records.actions();
  const undone = new Set(actions.map(({ undid }) => undid));
  const last = actions.find(({ id, kind }) => kind !== 'undoing' && !undone.has(id));
  if (last) return last;
  throw new SetupError('There is no upload, removal or restoring left to undo. "llrcv restore" works on single files.');
}

export function actionInWords({ kind, station, time }: FileAction): string {
  return `the ${kind}${station ? ` by ${station}` : ''} of ${time.slice(0, 19).replace('T', ' ')} UTC`;
}

/** A file that has been changed since, by a pull for example, is left alone. */
export async function reversalOf(
  client: StackClient,
  { files }: FileAction,
  diagnostics: Diagnostics,
): Promise<FileChange[]> {
  const present = await client.list('');
  const versions = groupBy(await client.versions(''), ({ key }) => key);
  const refuse = (file: string, cause: string): [] => {
    diagnostics.add('error', 'not-undone', { file }, `${cause}, so the file is left as it is`);
    return [];
  };
  const changes = await pMap(
    files,
    async ({ key, before, after }): Promise<FileChange[]> => {
      const now = present.get(key) ?? null;
      if (now === before) return [];
      if (now !== after) return refuse(key, 'it has been changed since by a pull or directly in the bucket');
      if (before === null) return [{ key, action: 'removed', etagBefore: now, bytes: null }];
      const version = versions.get(key)?.find(({ etag }) => etag === before);
      if (!version) return refuse(key, 'the bucket no longer has its earlier version');
      return [{ key, action: 'restored', etagBefore: now, bytes: await client.get(key, version.versionId) }];
    },
    { concurrency: 4 },
  );
  return changes.flat();
}

/** It is recorded last, so that the next call finishes one that was interrupted, and does not go further back. */
export async function undo(
  client: StackClient,
  action: FileAction,
  changes: readonly FileChange[],
): Promise<readonly FileChange[]> {
  await writeChanges(client, changes);
  await client.records.put(...actionItems({ kind: 'undoing', undid: action.id, files: stepsOf(changes) }));
  tell(`Undid ${actionInWords(action)}${changes.length > 0 ? '' : '; no file had to be changed'}`);
  return changes;
}
