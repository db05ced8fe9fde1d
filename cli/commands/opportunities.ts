import { Command } from 'commander';
import {
  bestFirst,
  compareText,
  DEFAULT_PLANNING,
  findOpportunities,
  groupBy,
  median,
  opportunitiesCalendar,
  opportunitiesCsv,
  OPPORTUNITY_COLUMNS,
  PLANNING_LIMITS,
  planningSpan,
  rounded,
  sigmaMasOf,
  type Opportunity,
} from '../../layers/commands.js';
import { modelFor } from '../input.js';
import {
  addReferenceOptions,
  addSpanOptions,
  examples,
  formatOption,
  numberFrom,
  wholeNumberFrom,
  type Format,
  type ReferenceOptions,
  type SpanOptions,
} from '../options.js';
import { table } from '../output/table.js';
import { print, printData, printJson, tell } from '../output/terminal.js';

interface Options extends SpanOptions, ReferenceOptions {
  readonly stations?: string[];
  readonly minElevation: number;
  readonly points: number;
  readonly format: Format | 'ics';
  readonly verbose?: boolean;
}

const SHOWN = 20;

export function opportunitiesCommand(): Command {
  const command = addSpanOptions(new Command('opportunities').description('find when stations can range together'))
    .option(
      '--stations <names>',
      'two or more stations, such as APOL,GRSM or Grasse,Wettzell (default: all stations of the catalogue)',
      (text, earlier: string[] = []) => [...earlier, ...text.split(',')],
    )
    .option(
      '--min-elevation <deg>',
      'the lowest elevation of the Moon at which both stations range',
      numberFrom(...PLANNING_LIMITS.minElevationDeg),
      DEFAULT_PLANNING.minElevationDeg,
    )
    .option(
      '--points <count>',
      'the number of normal points that both stations together obtain in a window',
      wholeNumberFrom(...PLANNING_LIMITS.points),
      DEFAULT_PLANNING.points,
    )
    .addOption(formatOption(['table', 'json', 'csv', 'ics']))
    .option('--verbose', 'show every row');
  return addReferenceOptions(command)
    .addHelpText(
      'after',
      `\nWithout --from and --to, the span starts today and lasts ${DEFAULT_PLANNING.days} days. It can be at most ${PLANNING_LIMITS.days} days.`,
    )
    .addHelpText(
      'after',
      examples(
        'opportunities --from 2027-01 --to 2027-03 --stations APOL,GRSM',
        'opportunities --from 2027 --to 2027 --stations GRSM,WETL --format ics > common-view.ics',
        'opportunities --catalog kunming.json --stations KUNL,GRSM,MATM',
      ),
    )
    .action(plan);
}

function plan(options: Options): void {
  const { stations, minElevation, points, format } = options;
  const span = planningSpan(options.from, options.to, Date.now());
  const { opportunities } = findOpportunities(modelFor(options), {
    span,
    stations,
    minElevationDeg: minElevation,
    points,
    forCalendar: format === 'ics',
  });
  if (format === 'json') printJson({ opportunities });
  else if (format === 'csv') printData(opportunitiesCsv(opportunities));
  else if (format === 'ics') printData(opportunitiesCalendar(opportunities));
  else if (opportunities.length > 0) print(linesOf(opportunities, options));
  if (opportunities.length === 0)
    tell(
      `No two of these stations have the Moon above ${minElevation}° together. Lengthen the span, or lower --min-elevation.`,
    );
}

function linesOf(opportunities: readonly Opportunity[], { minElevation, points, verbose }: Options): string[] {
  const ranked = bestFirst(opportunities);
  const pairs = [
    ...groupBy(
      ranked.filter(({ nearSun }) => !nearSun),
      ({ stations }) => stations.join('+'),
    ),
  ];
  const bestOfPairs = new Set(pairs.map(([, own]) => own[0]!).filter((each) => Number.isFinite(sigmaMasOf(each))));
  const markOf = (each: Opportunity): string =>
    !bestOfPairs.has(each) ? '' : each === ranked[0] ? 'best of all' : 'best of pair';
  const shown = opportunities
    .toSorted((a, b) => compareText(a.best, b.best))
    .filter((each, row) => verbose || row < SHOWN || bestOfPairs.has(each));
  const sigma = (mas: number): string => rounded(Number.isFinite(mas) ? mas : null);
  const hours = ({ start, end }: Opportunity): number => (Date.parse(end) - Date.parse(start)) / 3.6e6;
  return [
    `Common view with the Moon above ${minElevation}°, in order of time. The sigmas are for a window of ${points} points.`,
    '',
    ...table(shown, OPPORTUNITY_COLUMNS.toSpliced(-1, 0, ['<', markOf])),
    ...(shown.length < ranked.length
      ? [
          `  … ${ranked.length - shown.length} more after the first ${SHOWN}, none the best of its pair; add --verbose or --format csv for all`,
        ]
      : []),
    '',
    'Away from the Sun, with σ = √(σx² + σy²):',
    ...table(pairs, [
      ['<Stations', ([label]) => label],
      ['Opportunities', ([, own]) => own.length],
      ['Median hours', ([, own]) => median(own.map(hours)).toFixed(1)],
      ['Best σ (mas)', ([, own]) => sigma(sigmaMasOf(own[0]!))],
      ['Median σ (mas)', ([, own]) => sigma(median(own.map(sigmaMasOf)))],
    ]),
  ];
}
