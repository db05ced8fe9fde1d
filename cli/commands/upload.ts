import { Command } from 'commander';
import { Diagnostics } from '../../layers/commands.js';
import { addStackOptions, examples, referenceOption, type StackOptions } from '../options.js';

interface Options extends StackOptions {
  readonly reference?: string[];
  readonly strict?: boolean;
}

export function uploadCommand(): Command {
  const command = new Command('upload')
    .description("put files in a stack's bucket; a file of the same name is replaced")
    .argument('[paths...]', 'CRD or MINI files, or folders of them')
    .addOption(referenceOption())
    .option('--strict', 'with --wait, exit with status 1 if there is any warning');
  return addStackOptions(command)
    .addHelpText(
      'after',
      `${examples('upload ranges/ --wait', 'upload --reference calibration.json --stack llrcv')}\n\nWith --wait, the command ends with a list of what changed. Lost points, conflicts between files and new suspect passes are warnings.`,
    )
    .action(async (paths: string[], options: Options) => {
      if (paths.length === 0 && !options.reference) command.error('error: give files to upload, or --reference');
      const [{ StackClient }, { changesFor, uploadsFrom }, { changeFiles }] = await Promise.all([
        import('../stack/client.js'),
        import('../stack/uploads.js'),
        import('../stack/change-files.js'),
      ]);
      const client = await StackClient.connect(options.stack);
      const diagnostics = new Diagnostics();
      const changes = await changesFor(client, uploadsFrom(paths, options.reference ?? [], diagnostics), diagnostics);
      await changeFiles(client, changes, diagnostics, options);
    });
}
