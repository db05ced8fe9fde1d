import { Command } from 'commander';
import {
  DEFAULT_SETTINGS,
  ESTIMATES,
  iersSeries,
  METHODS,
  solutionsCsv,
  summarize,
  tallyByGroup,
  whyNoSolutions,
  type Estimated,
  type Method,
} from '../../layers/commands.js';
import { Input } from '../input.js';
import {
  addInputOptions,
  addSolveOptions,
  choice,
  examples,
  formatOption,
  stationOption,
  type Format,
  type SolveOptions,
  type StationOptions,
} from '../options.js';
import { flatteryNote, inputLine, solutionTable, summaryLines, warningLines } from '../output/science-tables.js';
import { hintUnless } from '../output/table.js';
import { print, printData, printJson, tell } from '../output/terminal.js';

interface Options extends SolveOptions, StationOptions {
  readonly method: Method;
  readonly estimate: Estimated;
  readonly format: Format | 'iers';
}

export function solveCommand(): Command {
  const command = new Command('solve')
    .description('solve for the pole, and compare it with the IERS series')
    .addOption(
      choice(
        '--method <method>',
        'pair uses the two points of a common-view event, window all points near it, and night a whole night',
        METHODS,
        DEFAULT_SETTINGS.method,
      ),
    )
    .addOption(choice('--estimate <what>', 'estimate the pole with UT1 fixed, or UT1 with the pole fixed', ESTIMATES))
    .addOption(stationOption('solutions that include this station'))
    .addOption(formatOption(['table', 'json', 'csv', 'iers']));
  return addInputOptions(addSolveOptions(command))
    .addHelpText(
      'after',
      examples(
        'solve ranges/',
        'solve ranges/ --method pair --calibration none',
        'solve ranges/ --method night --from 2025-03 --format iers > pole.txt',
      ),
    )
    .action(solve);
}

function solve(paths: string[], options: Options, command: Command): void {
  const { method, estimate, format } = options;
  if (format === 'iers' && estimate === 'ut1')
    command.error('error: --format iers lists poles; use csv or json with --estimate ut1');
  const source = new Input(paths, options);
  source.analyze(
    (analysis) => {
      const all = analysis.solve(method);
      const solutions = source.ofStation(all.solutions, (solution) => solution.stations);
      const summary = summarize(method, tallyByGroup(solutions), all.summary.simulated > 0);
      const settings = source.settingsOf(analysis);
      const input = analysis.inputSummary();
      if (format === 'json') printJson({ solutions, summary: { ...summary, input }, settings });
      else if (format === 'csv') printData(solutionsCsv(solutions));
      else if (format === 'iers') printData(iersSeries(solutions, input.warnings, settings));
      else if (solutions.length === 0) print([...warningLines(input), inputLine(input)]);
      else
        print([
          ...summaryLines(summary),
          ...(summary.solutions === 0 ? ['The real ranges give none. Those below are SIMULATED.'] : []),
          ...warningLines(input),
          ...flatteryNote(solutions),
          '',
          `From ${inputLine(input)}`,
          '',
          ...solutionTable(solutions, hintUnless(options.verbose)),
        ]);
      if (all.solutions.length === 0) tell(whyNoSolutions(input, analysis.usable(), { ...analysis.settings, method }));
    },
    { estimate },
  );
}
