/** What upload, remove and restore share: they change files, and with --wait they report what that did to the results. */
import type { Diagnostics } from '../../layers/commands.js';
import { concludeWith } from '../output/diagnostics.js';
import { print } from '../output/terminal.js';
import { beginReport } from './change-report.js';
import type { StackClient } from './client.js';
import { applyChanges, type FileChange } from './uploads.js';
import { waitForFiles } from './waiting.js';

export interface ChangeOptions {
  readonly wait?: boolean;
  readonly strict?: boolean;
}

export async function changeFiles(
  client: StackClient,
  changes: readonly FileChange[],
  diagnostics: Diagnostics,
  options: ChangeOptions,
): Promise<void> {
  if (!options.wait || changes.length === 0) {
    await applyChanges(client, changes);
    return concludeWith(diagnostics.list(), options);
  }
  const report = await beginReport(client);
  await waitForFiles(client, await applyChanges(client, changes), diagnostics);
  const lines = await report(changes, diagnostics);
  concludeWith(diagnostics.list(), options);
  print(lines);
}
