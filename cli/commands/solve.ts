import { Command } from 'commander';
import {
  DEFAULT_SETTINGS,
  DEPARTURES,
  ESTIMATES,
  iersEopSeries,
  iersSeries,
  METHODS,
  solutionsCsv,
  summarize,
  tallyByGroup,
  whyNoSolutions,
  type Departure,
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
import {
  optimismNote,
  inputLine,
  solutionTable,
  stationWarningLines,
  summaryLines,
  warningLines,
} from '../output/science-tables.js';
import { hintUnless } from '../output/table.js';
import { print, printData, printJson, tell } from '../output/terminal.js';

interface Options extends SolveOptions, StationOptions {
  readonly method: Method;
  readonly estimate: Estimated;
  readonly departure?: Departure;
  readonly details?: boolean;
  readonly format: Format | 'iers' | 'iers-eop';
}

export function solveCommand(): Command {
  const command = new Command('solve')
    .description('solve for the pole, and compare it with the IERS series')
    .addOption(
      choice(
        '--method <method>',
        '"pair" uses the two points of a common-view event, "window" uses all points near the event, and "night" uses a whole night',
        METHODS,
        DEFAULT_SETTINGS.method,
      ),
    )
    .addOption(
      choice(
        '--estimate <what>',
        '"pole" holds UT1 fixed, and "ut1" holds the pole fixed; "eop" estimates xp, yp and UT1 on days for which the IERS has only rapid or predicted values',
        ESTIMATES,
      ),
    )
    .addOption(
      choice(
        '--departure <label>',
        'list only the solutions with this departure from the IERS table',
        DEPARTURES,
      ).default(undefined),
    )
    .option('--details', "add each point's range rate and error components to the JSON, to check a solution")
    .addOption(stationOption('solutions that include this station'))
    .addOption(formatOption(['table', 'json', 'csv', 'iers', 'iers-eop']));
  return addInputOptions(addSolveOptions(command))
    .addHelpText(
      'after',
      examples(
        'solve ranges/',
        'solve ranges/ --method pair --calibration none',
        'solve tonight.np2 --method night --estimate eop --eop finals2000A.daily',
        'solve ranges/ --method night --from 2025-03 --format iers-eop > pole.txt',
      ),
    )
    .action(solve);
}

function solve(paths: string[], options: Options, command: Command): void {
  const { method, estimate, departure, details, format } = options;
  if (details && format !== 'json') command.error('error: --details needs --format json');
  if (format === 'iers' && estimate === 'ut1')
    command.error('error: --format iers lists poles; use iers-eop, csv or json with --estimate ut1');
  if (method === 'pair' && estimate === 'eop') command.error('error: --estimate eop needs --method window or night');
  if (method === 'pair' && departure) command.error('error: pairs have no departure; use --method window or night');
  const source = new Input(paths, options);
  source.analyze(
    (analysis) => {
      const all = analysis.solve(method);
      const solutions = source
        .ofStation(all.solutions, (solution) => solution.stations)
        .filter((solution) => !departure || solution.departure === departure);
      const summary = summarize(method, tallyByGroup(solutions), all.summary.simulated > 0);
      const settings = source.settingsOf(analysis);
      const input = analysis.inputSummary();
      if (format === 'json') printJson({ solutions, summary: { ...summary, input }, settings });
      else if (format === 'csv') printData(solutionsCsv(solutions));
      else if (format === 'iers') printData(iersSeries(solutions, input.warnings, settings));
      else if (format === 'iers-eop') printData(iersEopSeries(solutions, source.model, input.warnings, settings));
      else if (solutions.length === 0) print([...warningLines(input), inputLine(input)]);
      else
        print([
          ...summaryLines(summary),
          ...(summary.solutions === 0 ? ['The real ranges give none. Those below are SIMULATED.'] : []),
          ...warningLines(input),
          ...stationWarningLines(solutions, hintUnless(options.verbose)),
          ...optimismNote(solutions),
          '',
          `From ${inputLine(input, solutions)}`,
          '',
          ...solutionTable(solutions, hintUnless(options.verbose)),
        ]);
      if (departure && solutions.length === 0 && all.solutions.length > 0)
        tell(`No solution has the departure "${departure}".`);
      if (all.solutions.length === 0) tell(whyNoSolutions(input, analysis.usable(), { ...analysis.settings, method }));
    },
    { estimate, details },
  );
}
