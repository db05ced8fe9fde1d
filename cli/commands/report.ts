import { writeFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { Command } from 'commander';
import {
  byMethod,
  combine,
  counted,
  Diagnostics,
  findOpportunities,
  InputError,
  MS_PER_DAY,
  ofOneKind,
  PATH_MARGIN_DAYS,
  polePath,
  REPORT_DATA_SLOT,
  reportDataId,
  solveProblem,
  spanAround,
  stationStates,
  stationsToPlanFor,
  type Analysis,
  type Estimated,
  type Method,
  type Model,
  type Opportunity,
  type PageData,
  type Pass,
  type Solution,
} from '../../layers/commands.js';
import { builtPage } from '../built-page.js';
import { Input } from '../input.js';
import { addInputOptions, addSolveOptions, examples, type SolveOptions } from '../options.js';
import { tell } from '../output/terminal.js';

/** The page shows two weeks, and a report is read for some time after it is written. */
const PLANNED_DAYS = 90;
/** The default level takes twice as long, and saves little. */
const GZIP = { level: 4 };
/** What a stack solves beside the pole. */
const OTHER_ESTIMATES = { pair: [], window: ['eop'], night: ['ut1', 'eop'] } as const;

export function reportCommand(): Command {
  const command = new Command('report')
    .description('write the figures and tables as one offline page')
    .requiredOption('--out <file>', 'the HTML file to write');
  return addInputOptions(addSolveOptions(command))
    .addHelpText(
      'after',
      examples('report ranges/ --out report.html', 'report archive/ --from 2015 --to 2018 --out report.html'),
    )
    .action(report);
}

function report(paths: string[], options: SolveOptions & { out: string }): void {
  const input = new Input(paths, options);
  input.analyze((analysis) => {
    const points = analysis.residuals();
    const { passes } = analysis.passes();
    const solutions = byMethod((method) => [
      ...analysis.solve(method).solutions,
      ...OTHER_ESTIMATES[method].flatMap((estimate) => solutionsFor(analysis, method, estimate)),
    ]);
    const data: PageData = {
      ...solutions,
      points,
      passes,
      fits: analysis.fits(),
      days: points.length > 0 ? polePath(input.model.eop, spanAround(points, PATH_MARGIN_DAYS)) : [],
      combined: [false, true].map((simulated) => combine(input.model, solutions.night, { simulated })),
      diagnostics: analysis.diagnostics.list(),
      opportunities: comingOpportunities(input.model, passes),
      settings: input.settingsOf(analysis),
    };
    const elements = (Object.keys(data) as (keyof PageData)[]).map(
      (list) =>
        `<script type="application/gzip" id="${reportDataId(list)}">${gzipSync(JSON.stringify(data[list]), GZIP).toString('base64')}</script>`,
    );
    writeFileSync(options.out, builtPage().replace(REPORT_DATA_SLOT, elements.join('')));
    tell(
      `Wrote ${options.out}: ${counted(points.length, 'normal point')} and ${counted(data.pair.length + data.window.length + data.night.length, 'solution')}`,
    );
  });
}

/** The user did not ask for this estimate, so its absence needs no notice. */
function solutionsFor(analysis: Analysis, method: Method, estimate: Estimated): Solution[] {
  const settings = { ...analysis.settings, estimate };
  return analysis.problems(method, new Diagnostics(), estimate).map((problem) => solveProblem(problem, settings));
}

/** None if the user's ephemeris is an excerpt that has ended. */
function comingOpportunities(model: Model, passes: readonly Pass[]): Opportunity[] {
  const lastPasses = stationStates(ofOneKind(passes, (pass) => pass.simulated)).map((state) => state.lastPass);
  const fromMs = MS_PER_DAY * Math.floor(Date.now() / MS_PER_DAY);
  const span = { fromMs, toMs: fromMs + PLANNED_DAYS * MS_PER_DAY };
  try {
    return findOpportunities(model, { span, stations: stationsToPlanFor(lastPasses), forCalendar: true }).opportunities;
  } catch (error) {
    if (error instanceof InputError) return [];
    throw error;
  }
}
