/** What upload, remove, restore and undo share: they change files, and with --wait they report what that did to the results. */
import { shortEpoch, type Diagnostics } from '../../layers/commands.js';
import type { FailOnOptions } from '../options.js';
import { concludeWith, failForSuspects } from '../output/diagnostics.js';
import { print } from '../output/terminal.js';
import type { ApiClient } from './api-client.js';
import { beginReport } from './change-report.js';
import { suspectPassesIn } from './suspect-passes.js';
import { etagsOf, type WrittenFile } from './uploads.js';
import { waitForFiles } from './waiting.js';

export interface ChangeOptions extends FailOnOptions {
  readonly wait?: boolean;
  readonly strict?: boolean;
}

export async function changeFiles(
  api: ApiClient,
  write: () => Promise<readonly WrittenFile[]>,
  diagnostics: Diagnostics,
  options: ChangeOptions,
): Promise<void> {
  const report = options.wait ? await beginReport(api) : null;
  const files = await write();
  if (!report || files.length === 0) return concludeWith(diagnostics.list(), options);

  await waitForFiles(api, etagsOf(files), diagnostics);
  const lines = await report(files, diagnostics);
  const namesSuspect = (): boolean => diagnostics.list().some(({ code }) => code === 'suspect-pass');
  // A script that sends a faulty file again must fail again.
  for (const { station, start, reason } of options.failOn && !namesSuspect() ? await suspectPassesIn(api, files) : [])
    diagnostics.add(
      'notice',
      'suspect-pass',
      {},
      `the pass of ${station} that starts at ${shortEpoch(start)} is still suspect: ${reason}`,
    );
  concludeWith(diagnostics.list(), options);
  print(lines);
  if (options.failOn && namesSuspect()) failForSuspects();
}
