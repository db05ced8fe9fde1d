import { Argument, Command, Option } from 'commander';
import { addStackOptions, examples, type StackOptions } from '../options.js';

/** The AWS code is loaded only when a command runs. */
const storedFiles = (): Promise<typeof import('../stack/file-commands.js')> => import('../stack/file-commands.js');

const namesArgument = (folder: string): Argument =>
  new Argument('<names...>', `the names under which the files were uploaded; a name that ends in / is ${folder}`);
const dryRunOption = (): Option => new Option('--dry-run', 'list the files that would change, and change nothing');

export function removeCommand(): Command {
  return addStackOptions(new Command('remove').addArgument(namesArgument('a whole folder')))
    .description('take files out of a stack; their versions are kept, so "undo" and "restore" can bring them back')
    .addHelpText(
      'after',
      examples('remove grasse_202503.np2 --wait', 'remove reference/calibration.json --stack llrcv'),
    )
    .action(async (names: string[], options: StackOptions) => (await storedFiles()).remove(names, options));
}

export function restoreCommand(): Command {
  return addStackOptions(new Command('restore').addArgument(namesArgument("what a folder's latest removal took")))
    .description('bring back the previous version of files that were replaced or removed')
    .addOption(dryRunOption())
    .addHelpText(
      'after',
      `${examples('restore grasse_202503.np2 --wait', 'restore 2025/ --dry-run')}\n\nThe version that is replaced is kept too, so a second "restore" of a file undoes the first.`,
    )
    .action(async (names: string[], options: StackOptions) => (await storedFiles()).restore(names, options));
}

export function undoCommand(): Command {
  return addStackOptions(new Command('undo'))
    .description('reverse the last upload, removal or restoring as a whole: replaced files return, and new ones go')
    .addOption(dryRunOption())
    .addHelpText(
      'after',
      `${examples('undo --dry-run', 'undo --wait --stack llrcv')}\n\nStations' own uploads count too. Each further "undo" goes one step further back. No version is destroyed.`,
    )
    .action(async (options: StackOptions) => (await storedFiles()).undoLast(options));
}
