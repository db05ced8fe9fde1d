import { Command } from 'commander';
import { Diagnostics } from '../../layers/commands.js';
import { addStackOptions, examples, type StackOptions } from '../options.js';

export function removeCommand(): Command {
  return commandOnStoredFiles('remove', 'removalsOf')
    .description('take files out of a stack; their versions are kept, so "restore" can undo this')
    .addHelpText(
      'after',
      examples('remove grasse_202503.np2 --wait', 'remove reference/calibration.json --stack llrcv'),
    );
}

export function restoreCommand(): Command {
  return commandOnStoredFiles('restore', 'restorationsOf')
    .description('bring back the previous version of files that were replaced or removed')
    .addHelpText(
      'after',
      `${examples('restore grasse_202503.np2 --wait')}\n\nThe version that is replaced is kept too, so a second "restore" undoes the first.`,
    );
}

function commandOnStoredFiles(name: string, changesOf: 'removalsOf' | 'restorationsOf'): Command {
  const command = new Command(name).argument(
    '<names...>',
    'the names under which the files were uploaded; a name that ends in / is a whole folder',
  );
  return addStackOptions(command).action(async (names: string[], options: StackOptions) => {
    const [{ StackClient }, storedFiles, { changeFiles }] = await Promise.all([
      import('../stack/client.js'),
      import('../stack/stored-files.js'),
      import('../stack/change-files.js'),
    ]);
    const client = await StackClient.connect(options.stack);
    const diagnostics = new Diagnostics();
    await changeFiles(client, await storedFiles[changesOf](client, names, diagnostics), diagnostics, options);
  });
}
