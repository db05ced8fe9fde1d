import { Command, Option } from 'commander';
import { Diagnostics } from '../../layers/commands.js';
import {
  addStackOptions,
  examples,
  failOnOption,
  referenceOption,
  url,
  type FailOnOptions,
  type StackOptions,
} from '../options.js';

interface Options extends StackOptions, FailOnOptions {
  readonly api?: string;
  readonly reference?: string[];
  readonly strict?: boolean;
}

export function uploadCommand(): Command {
  const command = new Command('upload')
    .description("put files in a stack's bucket; a file of the same name is replaced")
    .argument('[paths...]', 'CRD or MINI files, or folders of them')
    .addOption(referenceOption())
    .option('--strict', 'with --wait, exit with status 1 if there is any warning')
    .addOption(failOnOption('with --wait, '))
    .addOption(
      new Option(
        '--api <url>',
        "send the files through this API, with a station's token in LLRCV_TOKEN and no AWS credentials",
      )
        .argParser(url)
        .conflicts(['stack', 'reference']),
    );
  return addStackOptions(command)
    .addHelpText(
      'after',
      `${examples('upload ranges/ --wait', 'upload --reference calibration.json --stack llrcv', 'upload tonight.np2 --api $API --wait --fail-on suspect')}\n\nWith --wait, the command ends with a list of what changed. Lost points, conflicts between files and new suspect passes are warnings.`,
    )
    .action(async (paths: string[], options: Options) => {
      if (paths.length === 0 && !options.reference) command.error('error: give files to upload, or --reference');
      if (options.failOn && !options.wait) command.error('error: --fail-on needs --wait');
      const token = process.env.LLRCV_TOKEN?.trim() ?? '';
      if (options.api && !token) command.error("error: --api needs the station's token in the variable LLRCV_TOKEN");
      const [{ StackClient }, { StationSender }, { applyChanges, changesFor, uploadsFrom }, { changeFiles }] =
        await Promise.all([
          import('../stack/client.js'),
          import('../stack/station-sender.js'),
          import('../stack/uploads.js'),
          import('../stack/change-files.js'),
        ]);
      const diagnostics = new Diagnostics();
      const uploads = uploadsFrom(paths, options.reference ?? [], diagnostics);
      if (options.api) {
        const sender = new StationSender(options.api, token);
        return changeFiles(sender, () => sender.upload(uploads, diagnostics), diagnostics, options);
      }
      const client = await StackClient.connect(options.stack);
      const changes = await changesFor(client, uploads, diagnostics);
      await changeFiles(client, () => applyChanges(client, changes, 'upload'), diagnostics, options);
    });
}
