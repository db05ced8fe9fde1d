/** The commands that work on the files that a stack holds. */
import { Diagnostics } from '../../layers/commands.js';
import type { StackOptions } from '../options.js';
import { concludeWith } from '../output/diagnostics.js';
import { print, tell } from '../output/terminal.js';
import { changeFiles } from './change-files.js';
import { StackClient } from './client.js';
import { removalsOf, restorationsOf } from './stored-files.js';
import { actionInWords, lastAction, reversalOf, undo } from './undo.js';
import { applyChanges, type FileChange } from './uploads.js';

interface Options extends StackOptions {
  readonly dryRun?: boolean;
}

export async function remove(names: readonly string[], options: Options): Promise<void> {
  const [client, diagnostics] = [await StackClient.connect(options.stack), new Diagnostics()];
  const changes = await removalsOf(client, names, diagnostics);
  await changeFiles(client, () => applyChanges(client, changes, 'removal'), diagnostics, options);
}

export async function restore(names: readonly string[], options: Options): Promise<void> {
  const [client, diagnostics] = [await StackClient.connect(options.stack), new Diagnostics()];
  const changes = await restorationsOf(client, names, diagnostics);
  list(changes, options);
  if (options.dryRun) return concludeWith(diagnostics.list(), {});
  await changeFiles(client, () => applyChanges(client, changes, 'restoring'), diagnostics, options);
}

export async function undoLast(options: Options): Promise<void> {
  const [client, diagnostics] = [await StackClient.connect(options.stack), new Diagnostics()];
  const action = await lastAction(client);
  const changes = await reversalOf(client, action, diagnostics);
  if (options.dryRun) tell(`This would undo ${actionInWords(action)}`);
  list(changes, options);
  if (options.dryRun) return concludeWith(diagnostics.list(), {});
  await changeFiles(client, () => undo(client, action, changes), diagnostics, options);
}

function list(changes: readonly FileChange[], { dryRun }: Options): void {
  const lines = changes.map(({ key, bytes }) => `${dryRun ? 'would ' : ''}${bytes ? 'restore' : 'remove'} ${key}`);
  if (lines.length > 0) print(lines);
}
