/** The fits that the served solutions name. */
import * as z from 'zod';
import { compareText, fixedFitOf, type FitName, type FitRecord, type InputFile } from '../../layers/index.js';
import type { Table } from '../shared/aws/table.js';
import { readList } from '../shared/store/log-state.js';
import { allPeriods } from '../shared/store/periods.js';
import { readFit, readServed, type Generation } from '../shared/store/results.js';
import { HttpProblem } from './http-problem.js';
import { servedModel } from './replies.js';
import { json, route, type Route } from './route.js';
import { component, count, number, text } from './schemas.js';

const vector = z.tuple([number, number, number]);
const site = z.object({
  name: text,
  points: count,
  positionM: vector.describe("For a station, in the ITRF at 2020.0. For a reflector, on the Moon's principal axes."),
  offsetM: vector.describe('The adjusted position minus that of the catalogue.'),
  sigmaM: vector,
});
const fitName = {
  name: text.describe('The name that a solution gives in provenance.calibration.'),
  year: count
    .nullable()
    .describe('The year that the fit corrects. Null for a calibration that is the same in all years.'),
};

const biasBreak = z.object({
  station: text,
  previousNight: text.nullable().describe("The station's last night before the break. Null if the fit has none."),
  night: text.describe('Its first night after the break.'),
  biasM: number.describe('The range bias from that night to the next break. Zero where a bias has ended.'),
  sigmaBiasM: number,
});

const answer = component(
  'Calibration',
  z.object({
    ...fitName,
    ephemeris: text,
    span: z.object({ from: text, to: text }).describe('The span of the fitted ranges, including the embedded ones.'),
    points: count,
    stations: z.array(site),
    reflectors: z.array(site),
    calibration: z.looseObject({}).describe('The content of a calibration file.'),
    breaks: z.array(biasBreak).describe("The changes of the stations' range biases, in order of time."),
    files: z
      .array(
        z.object({
          key: text,
          sha256: text.nullable(),
          versionId: text.nullable().describe('The version in the bucket.'),
        }),
      )
      .describe("The reference files, and the files with real ranges in the fit's 24 months."),
    fits: z.array(z.object(fitName)).describe('All fits that are in use, in order of time.'),
  }),
);

const parameters = {
  name: z.string().max(100).optional().describe("A solution's provenance.calibration. The default is the newest fit."),
  year: z.coerce
    .number()
    .int()
    .min(1960)
    .max(2199)
    .optional()
    .describe('Selects the fit that corrects the nights of this year.'),
};

/** A read that meets a new generation without the fit starts again. */
const MAX_READS = 3;

type ServedFit = FitRecord & { readonly files: readonly InputFile[] };

async function fitWithFiles(table: Table, at: Generation, name: string): Promise<ServedFit | null> {
  const [fit, all] = await Promise.all([readFit(table, at, name), readList(table, at, 'files')]);
  const files = all.filter(({ fits }) => fits.includes(name));
  return fit && { ...fit, files: files.map(({ key, sha256, versionId }) => ({ key, sha256, versionId })) };
}

async function servedFit(
  table: Table,
  isWanted: (fit: FitName) => boolean,
): Promise<{ fit: ServedFit | null; fits: FitName[] }> {
  for (let read = 0; read < MAX_READS; read++) {
    const uses = (await allPeriods(table)).flatMap((period) =>
      (period.published?.fits ?? []).map((fit) => ({ fit, period })),
    );
    const fits = [...new Map(uses.map(({ fit }) => [fit.name, fit])).values()];
    fits.sort((a, b) => compareText(a.name, b.name));
    const wanted = uses.findLast(({ fit }) => isWanted(fit))?.fit.name;
    // The period that was published last has the reference files that hold for all.
    const timeOf = ({ period }: (typeof uses)[number]): string => period.published!.log?.time ?? '';
    const use = uses
      .filter(({ fit }) => fit.name === wanted)
      .sort((a, b) => compareText(timeOf(a), timeOf(b)))
      .at(-1);
    const fit = use ? await readServed(table, use.period, (at) => fitWithFiles(table, at, use.fit.name)) : null;
    if (fit || !use) return { fit, fits };
  }
  throw new Error(`The fits changed during each of ${MAX_READS} reads.`);
}

export const CALIBRATION_ROUTE: Route = route(
  { method: 'GET', path: '/calibration', summary: 'A calibration, with its adjusted stations and reflectors', answer },
  parameters,
  async ({ query }, { table, models }) => {
    const isWanted = ({ name, year }: FitName): boolean =>
      name === (query.name ?? name) && (year === null || year === (query.year ?? year));
    const { fit, fits } = await servedFit(table, isWanted);
    if (fit) return json({ breaks: [], ...fit, fits });

    // Until a real range is solved, there is only what the model itself knows.
    const model = await servedModel(models);
    const own = fixedFitOf(model);
    if (fits.length === 0 && isWanted(own)) return json({ ...own, files: models.filesOf(model), fits });
    throw new HttpProblem(404, 'No such fit is in use. Without parameters, this route lists those that are.');
  },
);
