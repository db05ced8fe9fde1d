import { Command } from 'commander';
import { addSourceOptions, examples, referenceOption, url, wholeNumberFrom } from '../options.js';
import type { LocalOptions } from '../stack/local-session.js';

export function localCommand(): Command {
  const command = new Command('local')
    .description('run the whole stack on this machine, in an emulator, and serve it until interrupted')
    .argument('[paths...]', 'files or folders to upload; if a new stack gets none, it starts with a simulated sample')
    .option('--once', 'exit after printing the solutions, instead of serving them')
    .option('--verbose', 'print the tables of the solutions too, as --once does')
    .option(
      '--port <port>',
      "the emulator's port on 127.0.0.1; by default the last one used, or a free one",
      wholeNumberFrom(0, 65_535),
    )
    .option('--endpoint <url>', 'use a running LocalStack instead of starting the emulator', url)
    .addOption(referenceOption())
    .option('--concurrency <months>', 'how many months are solved at once', wholeNumberFrom(1, 100), 2);
  return addSourceOptions(command)
    .addHelpText(
      'after',
      `${examples('local', 'local ranges/ --port 4566', 'local --endpoint http://127.0.0.1:4566 --once')}\n\nThe stack's state is kept in the folder $LLRCV_HOME, by default .llrcv/.`,
    )
    .action(async (paths: string[], options: LocalOptions) => {
      const { runLocally } = await import('../stack/local-session.js');
      await runLocally(paths, options);
    });
}
