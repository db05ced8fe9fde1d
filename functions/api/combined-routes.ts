/** The IERS table, corrected by the stored nights. It is formed for each request, so it is never older than they are. */
import * as z from 'zod';
import {
  combine,
  combinedCsv,
  combinedFinals,
  combinedSpan,
  EOP_SERIES,
  predictedSpan,
  type CombinedTable,
  type Model,
  type Solution,
} from '../../layers/index.js';
import type { Table } from '../shared/aws/table.js';
import { HttpProblem } from './http-problem.js';
import { decodeCursor, encodeCursor } from './paging.js';
import { MAX_LIMIT, paging, span, spanOf, tableFormat, truth } from './parameters.js';
import { CSV, servedModel } from './replies.js';
import { listSolutions, type Listing } from './result-queries.js';
import { json, route, type Route } from './route.js';
import { component, count, flag, number, text, texts } from './schemas.js';

/** Lambda answers with at most 6 MB. This many days take 3.6 MB as JSON, and the file has 188 bytes a day. */
const DAYS_PER_PAGE = 10_000;
const MAX_FILE_BYTES = 5_900_000;

const orientation = {
  xpMas: number,
  ypMas: number,
  ut1MinusUtcS: number,
  sigmaXpMas: number,
  sigmaYpMas: number,
  sigmaUt1S: number,
  referenceXpMas: number.describe('The value of the IERS table.'),
  referenceYpMas: number,
  referenceUt1MinusUtcS: number,
};
const nightName = { id: text.describe('The id of its solution.'), night: text, epoch: text, stations: texts };

const answer = component<CombinedTable & { nextCursor: string | null }>(
  'CombinedTable',
  z.object({
    days: z.array(
      z.object({
        date: text.describe('The values are for 0h UTC.'),
        mjd: count,
        ...orientation,
        corrected: flag,
        series: z.enum(EOP_SERIES).describe('The series of the IERS table on this day.'),
      }),
    ),
    lastObservedDay: text.describe('Only the days after this date are corrected.'),
    nights: z
      .array(
        z.object({
          ...nightName,
          ...orientation,
          checkedBySecondStation: flag,
          faultProbability: number.describe('That one of its stations has a range or time bias, given all the nights.'),
        }),
      )
      .describe('The nights that were used, each with the values of its own solution.'),
    unusedNights: z.array(z.object({ ...nightName, reason: text })),
    simulated: flag,
    warnings: texts,
    nextCursor: text.nullable().describe(`Null unless the span has more than ${DAYS_PER_PAGE} days.`),
  }),
);

const whichNights = {
  checkedOnly: truth.describe('true uses only the nights that a second station checked.'),
  simulated: truth.describe('true uses the simulated nights in place of the real ones.'),
};

async function storedNights(table: Table, model: Model): Promise<Solution[]> {
  const nights: Solution[] = [];
  let after: string | null = null;
  do {
    const listing: Listing = { span: predictedSpan(model), after, descending: false, limit: MAX_LIMIT };
    const page = await listSolutions(table, { method: 'night', estimate: 'eop' }, listing, () => true);
    nights.push(...page.items);
    after = page.resumeAfter;
  } while (after !== null);
  return nights;
}

export const COMBINED_ROUTES: readonly Route[] = [
  route(
    {
      method: 'GET',
      path: '/combined',
      summary: 'The IERS table, with its predictions corrected by the nights since its last observed day',
      answer,
      otherTypes: [CSV],
    },
    { ...span, ...whichNights, cursor: paging.cursor, format: tableFormat },
    async ({ query }, { table, models }) => {
      const { from, to, checkedOnly, simulated } = query;
      spanOf(query);
      const resumeFrom = decodeCursor('combined', query.cursor, /^\d{4}-\d\d-\d\d$/);
      const model = await servedModel(models);
      const days = combinedSpan(model, from, to);
      const fromMs = Math.max(days.fromMs, resumeFrom ? Date.parse(resumeFrom) : -Infinity);
      const whole = combine(model, await storedNights(table, model), {
        span: { ...days, fromMs },
        checkedOnly,
        simulated,
      });
      const next = whole.days[DAYS_PER_PAGE];
      const nextCursor = next ? encodeCursor('combined', next.date) : null;
      const page = { ...whole, days: whole.days.slice(0, DAYS_PER_PAGE) };
      return {
        ...(query.format === 'csv' ? { type: CSV, body: combinedCsv(page) } : json({ ...page, nextCursor })),
        nextCursor,
      };
    },
  ),
  route(
    {
      method: 'GET',
      path: '/finals2000A.all',
      summary: "The combined table from 1973 on, as a file that can take the place of the IERS's",
      otherTypes: ['text/plain'],
    },
    whichNights,
    async ({ query }, { table, models }) => {
      const model = await servedModel(models);
      const body = combinedFinals(model, await storedNights(table, model), query);
      if (body.length <= MAX_FILE_BYTES) return { type: 'text/plain', body };
      throw new HttpProblem(409, 'The table has too many days for one reply. Use /combined or "llrcv combine".');
    },
  ),
];
