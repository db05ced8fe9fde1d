import { Command } from 'commander';
import { spanBetween, type Run } from '../../layers/commands.js';
import {
  addSpanOptions,
  addStackOptions,
  examples,
  formatOption,
  type SpanOptions,
  type StackOptions,
} from '../options.js';
import { runLines } from '../output/stack-tables.js';
import { EXIT, print, printJson } from '../output/terminal.js';
import { waitUntilIdle } from '../stack/waiting.js';

interface Options extends SpanOptions, StackOptions {
  readonly pull?: boolean;
  readonly onlyOutdated?: boolean;
  readonly format: 'table' | 'json';
}

export function reprocessCommand(): Command {
  const command = addSpanOptions(
    new Command('reprocess').description('make a stack solve a span of time again; by default, all months'),
  )
    .option('--pull', "first download the span's ranges from EDC, and the EOP from the IERS")
    .option('--only-outdated', 'solve only the months that failed, or whose ranges or reference data have changed')
    .addOption(formatOption(['table', 'json']));
  return addStackOptions(command)
    .addHelpText('after', examples('reprocess --from 2012 --pull --wait', 'reprocess --only-outdated --stack llrcv'))
    .action(async ({ from, to, pull, onlyOutdated, stack, wait, format }: Options) => {
      spanBetween(from, to);
      if (pull && !from) command.error('error: --pull needs --from, which gives the first month to download');
      const { StackClient } = await import('../stack/client.js');
      const client = await StackClient.connect(stack);
      let run = await client.call<Run>('runs', { from, to, pull, onlyOutdated });
      while (wait && run.status === 'running') {
        await waitUntilIdle(client);
        run = await client.call<Run>(`runs/${run.id}`);
      }
      if (format === 'json') printJson({ ...run });
      else print(runLines([run]));
      if (run.status === 'failed') process.exitCode = EXIT.failed;
    });
}
