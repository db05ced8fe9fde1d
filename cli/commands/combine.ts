import { Command } from 'commander';
import {
  combine,
  COMBINED_DAY_COLUMNS,
  COMBINED_NIGHT_COLUMNS,
  combinedCsv,
  combinedFinals,
  combinedSpan,
  counted,
  predictedSpan,
  type CombinedTable,
} from '../../layers/commands.js';
import { Input } from '../input.js';
import { addInputOptions, examples, formatOption, maxSigmaOption, type Format, type InputOptions } from '../options.js';
import { hintUnless, shortTable, table } from '../output/table.js';
import { print, printData, printJson, tell } from '../output/terminal.js';

interface Options extends InputOptions {
  readonly maxSigma: number;
  readonly checkedOnly?: boolean;
  readonly simulated?: boolean;
  readonly format: Format | 'finals2000A';
}

export function combineCommand(): Command {
  const command = new Command('combine')
    .description('give the IERS table, with its predictions corrected by the nights since its last observed day')
    .option('--checked-only', 'use only the nights that a second station checked')
    .option('--simulated', 'use the simulated ranges in place of the real ones')
    .addOption(maxSigmaOption())
    .addOption(formatOption(['table', 'json', 'csv', 'finals2000A']));
  return addInputOptions(command)
    .addHelpText('after', '\n--from and --to select the days that are listed. All nights are used in any case.')
    .addHelpText(
      'after',
      examples(
        'combine ranges/ --eop finals2000A.daily',
        'combine ranges/ --eop finals2000A.daily --checked-only --format csv',
        'combine ranges/ --eop finals2000A.daily --format finals2000A > combined.all',
      ),
    )
    .action(combineNights);
}

function combineNights(paths: string[], options: Options): void {
  const { format, from, to, checkedOnly, simulated } = options;
  const input = new Input(paths, options);
  const { model } = input;
  input.analyze(
    (analysis) => {
      const { solutions } = analysis.solve('night');
      const combined = combine(model, solutions, { span: combinedSpan(model, from, to), checkedOnly, simulated });
      for (const warning of combined.warnings) analysis.diagnostics.add('warning', 'combined-table', {}, warning);
      if (format === 'finals2000A') printData(combinedFinals(model, solutions, { checkedOnly, simulated }));
      else if (format === 'json') printJson({ ...combined });
      else if (format === 'csv') printData(combinedCsv(combined));
      else print(combinedLines(combined, hintUnless(options.verbose)));
      if (format === 'finals2000A' && (from ?? to)) tell('A finals2000A file is always whole, whatever the span.');
      else if (combined.days.length === 0) tell('The table has no day in this span.');
    },
    { estimate: 'eop', span: predictedSpan(model) },
  );
}

function combinedLines(
  { days, lastObservedDay, nights, unusedNights, simulated }: CombinedTable,
  hint: string | null,
): string[] {
  const source =
    nights.length > 0
      ? `corrected by ${counted(nights.length, simulated ? 'SIMULATED night' : 'night')}`
      : 'not corrected';
  const isUnchecked = nights.some((night) => !night.checkedBySecondStation);
  return [
    `The IERS table, last observed on ${lastObservedDay}, ${source}`,
    ...(nights.length > 0 ? ['', ...table(nights, COMBINED_NIGHT_COLUMNS)] : []),
    ...(isUnchecked
      ? ["Where no second station checked a night, a clock's error can pass for UT1. See --checked-only."]
      : []),
    ...unusedNights.map(
      ({ night, stations, reason }) => `Not used: ${night} (${stations.join('+')}), because ${reason}`,
    ),
    '',
    ...shortTable(days, COMBINED_DAY_COLUMNS, hint),
  ];
}
