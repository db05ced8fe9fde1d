/** The commands, and the exit status that each kind of error gives. */
import { Command, CommanderError } from 'commander';
import { InputError, SetupError, VERSION } from '../layers/commands.js';
import { calibrateCommand } from './commands/calibrate.js';
import { combineCommand } from './commands/combine.js';
import { localCommand } from './commands/local.js';
import { opportunitiesCommand } from './commands/opportunities.js';
import { passesCommand } from './commands/passes.js';
import { pullCommand } from './commands/pull.js';
import { removeCommand, restoreCommand, undoCommand } from './commands/remove-restore.js';
import { reportCommand } from './commands/report.js';
import { reprocessCommand } from './commands/reprocess.js';
import { residualsCommand } from './commands/residuals.js';
import { simulateCommand } from './commands/simulate.js';
import { solveCommand } from './commands/solve.js';
import { statusCommand } from './commands/status.js';
import { tokenCommand } from './commands/token.js';
import { uploadCommand } from './commands/upload.js';
import { examples } from './options.js';
import { EXIT, tell } from './output/terminal.js';

/** Input errors that come of options that do not go together, not of a bad file. */
const USAGE_CODES = [
  'bad-time',
  'bad-stations',
  'span-too-short',
  'span-too-long',
  'unknown-ephemeris',
  'wrong-ephemeris',
  'no-librations',
];

const COMMANDS = [
  solveCommand,
  combineCommand,
  residualsCommand,
  passesCommand,
  opportunitiesCommand,
  calibrateCommand,
  reportCommand,
  simulateCommand,
  pullCommand,
  localCommand,
  uploadCommand,
  removeCommand,
  restoreCommand,
  undoCommand,
  tokenCommand,
  reprocessCommand,
  statusCommand,
];

function programOf(): Command {
  const program = new Command('llrcv')
    .description("The Earth's pole from lunar laser ranging in common view.")
    .version(VERSION)
    .exitOverride()
    .showHelpAfterError('Add --help for the options and examples.')
    .addHelpText(
      'after',
      examples('simulate --out sample', 'solve sample', 'report sample --out report.html', 'local sample'),
    )
    .addHelpText(
      'after',
      '\nThe exit status is 0 on success, 1 if the command failed or could not use some input, and 2 for wrong usage.',
    );
  for (const command of COMMANDS) program.addCommand(command().copyInheritedSettings(program));
  return program;
}

export async function run(args: readonly string[]): Promise<void> {
  try {
    await programOf().parseAsync(args, { from: 'user' });
  } catch (error) {
    if (error instanceof CommanderError) {
      process.exitCode = error.exitCode === 0 ? EXIT.done : EXIT.usage;
    } else if (error instanceof InputError) {
      tell(`error: ${error.describe()}`);
      process.exitCode = USAGE_CODES.includes(error.code) ? EXIT.usage : EXIT.failed;
    } else if (
      error instanceof SetupError ||
      (error instanceof Error && ('syscall' in error || '$metadata' in error))
    ) {
      tell(...`error: ${error.message}`.split('\n'));
      process.exitCode = EXIT.failed;
    } else {
      throw error;
    }
  }
}
