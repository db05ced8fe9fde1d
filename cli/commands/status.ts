import { Command } from 'commander';
import { counted, type FileStatus, type Run, type StackStatus } from '../../layers/commands.js';
import { addStackOptions, examples, formatOption, type StackOptions } from '../options.js';
import { suspectLines } from '../output/change-tables.js';
import { fileLines, runLines, statusLines } from '../output/stack-tables.js';
import { print, printJson } from '../output/terminal.js';
import { recentSuspects } from '../stack/log-reading.js';
import { waitUntilIdle } from '../stack/waiting.js';

const FILES_SHOWN = 15;

export function statusCommand(): Command {
  return addStackOptions(
    new Command('status')
      .description(
        "show a stack's recent runs and suspect passes, its files with warnings or errors, and the months that were never fetched",
      )
      .addOption(formatOption(['table', 'json'])),
  )
    .addHelpText('after', examples('status', 'status --wait --stack llrcv --format json'))
    .action(async ({ stack, wait, format }: StackOptions & { format: 'table' | 'json' }) => {
      const { StackClient } = await import('../stack/client.js');
      const client = await StackClient.connect(stack);
      const status = wait ? await waitUntilIdle(client) : await client.call<StackStatus>('status');
      const [{ runs }, files, suspectPasses] = await Promise.all([
        client.call<{ runs: Run[] }>('runs?limit=5'),
        client.all<FileStatus>('files'),
        recentSuspects(client),
      ]);
      if (format === 'json') return printJson({ ...status, apiUrl: client.apiUrl, runs, files, suspectPasses });

      const present = files.filter((file) => file.status !== 'deleted');
      const withMessages = present
        .filter((file) => file.status !== 'ok')
        .sort((a, b) => +(b.status === 'failed') - +(a.status === 'failed'));
      print([
        ...statusLines(status),
        `${counted(present.length, 'file')} read; ${withMessages.length} with a warning or an error.`,
        `API: ${client.apiUrl}`,
      ]);
      if (runs.length > 0) print(['', ...runLines(runs)]);
      if (suspectPasses.length > 0) print(['', ...suspectLines(suspectPasses)]);
      if (withMessages.length > 0) print(['', ...fileLines(withMessages.slice(0, FILES_SHOWN))]);
      if (withMessages.length > FILES_SHOWN)
        print([`  … ${withMessages.length - FILES_SHOWN} more; --format json lists all`]);
    });
}
