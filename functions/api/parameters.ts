/** The API's parameters. The same schemas check requests and describe them in the OpenAPI document. */
import * as z from 'zod';
import {
  DEFAULT_PLANNING,
  DEPARTURES,
  ESTIMATES,
  isSameStation,
  METHODS,
  PASS_STATES,
  PLANNING_LIMITS,
  spanBetween,
  spanNamed,
  STATUSES,
  TIME_FORMS,
  type Estimated,
  type Method,
  type Span,
} from '../../layers/index.js';
import { SERIES, type Series } from '../shared/store/contents.js';
import { badParameter } from './http-problem.js';

export const MAX_LIMIT = 1000;

export function oneOf<const T extends readonly [string, ...string[]]>(values: T): z.ZodType<T[number]> {
  return z.preprocess((value) => String(value).toLowerCase(), z.enum(values, `must be one of ${values.join(', ')}`));
}

function time(end: string): z.ZodOptional<z.ZodString> {
  return z
    .string(`must be text: ${TIME_FORMS}`)
    .refine((text) => spanNamed(text) !== null, `must be ${TIME_FORMS}`)
    .optional()
    .describe(`The ${end}, included: ${TIME_FORMS}.`);
}

const name = (example: string): z.ZodOptional<z.ZodString> =>
  z.string().max(64, 'is too long').optional().describe(`A name such as ${example}, in any letter case.`);
const limitRule = `must be a whole number from 1 to ${MAX_LIMIT}`;

export const span = { from: time('start'), to: time('end') };
export const series = {
  method: oneOf(METHODS).optional().describe('By default window, or night with estimate=ut1.'),
  estimate: oneOf(ESTIMATES)
    .default('pole')
    .describe('ut1 is served for nights. eop is served for windows and nights, until C04 covers them.'),
};
export const order = oneOf(['asc', 'desc']).default('asc').describe('The order in time. desc gives the newest first.');
export const truth = z
  .preprocess(
    (value) =>
      new Map([
        ['true', true],
        ['false', false],
      ]).get(String(value).toLowerCase()) ?? value,
    z.boolean('must be true or false'),
  )
  .optional();
export const simulated = truth.describe('true selects simulated results, and false real ones. The default is both.');
export const oneKind = truth.describe(
  'true selects simulated results, and false real ones. The default is the real ones, if there are any.',
);
export const passStatus = oneOf(PASS_STATES).optional();
export const status = oneOf(STATUSES).optional();
export const departure = oneOf(DEPARTURES)
  .optional()
  .describe('Selects solutions by their departure from the IERS table. It does not apply to pairs.');
export const sites = { station: name('GRSM or Grasse'), reflector: name('apollo15') };
export const paging = {
  limit: z.coerce
    .number(limitRule)
    .int(limitRule)
    .min(1, limitRule)
    .max(MAX_LIMIT, limitRule)
    .optional()
    .describe('The size of a page. By default it is 100 for JSON, and 1000 for other formats.'),
  cursor: z.string().max(512, 'is too long').optional().describe('The nextCursor of the page before.'),
};
export const solutionFormat = oneOf(['json', 'csv', 'iers', 'iers-eop']).default('json');
export const tableFormat = oneOf(['json', 'csv']).default('json');

function within([min, max]: readonly [number, number], what: string): z.ZodCoercedNumber {
  const rule = `must be ${what} from ${min} to ${max}`;
  return z.coerce.number(rule).min(min, rule).max(max, rule);
}

export const planning = {
  from: time('start (by default today)'),
  to: time(`end (by default after ${DEFAULT_PLANNING.days} days, and at most after ${PLANNING_LIMITS.days})`),
  stations: z
    .string()
    .max(512, 'is too long')
    .optional()
    .describe(
      'Two or more stations, such as APOL,GRSM or Grasse,Wettzell. The default is all stations of the catalogue.',
    ),
  minElevation: within(PLANNING_LIMITS.minElevationDeg, 'degrees')
    .default(DEFAULT_PLANNING.minElevationDeg)
    .describe('The lowest elevation of the Moon at both stations, in degrees.'),
  points: within(PLANNING_LIMITS.points, 'a number')
    .int('must be a whole number')
    .default(DEFAULT_PLANNING.points)
    .describe('The number of normal points in a window, counting both stations.'),
  format: oneOf(['json', 'csv', 'ics']).default('json'),
};

export const runRequest = z.strictObject({
  ...span,
  pull: z
    .boolean('must be true or false')
    .default(false)
    .describe('First fetch the span from EDC, and the EOP from the IERS.'),
  onlyOutdated: z
    .boolean('must be true or false')
    .default(false)
    .describe('Solve only the months that failed, or whose ranges or reference data have changed.'),
});

/** An unknown parameter is refused: a misspelt filter would otherwise return everything, as if it had matched. */
export function checked<T>(schema: z.ZodType<T>, given: unknown): T {
  const result = schema.safeParse(given);
  if (result.success) return result.data;
  const issue = result.error.issues[0]!;
  if (issue.code === 'unrecognized_keys')
    throw badParameter(issue.keys[0]!.slice(0, 64), 'is not a parameter of this route');
  throw badParameter(String(issue.path[0] ?? 'body'), issue.message);
}

export function spanOf({ from, to }: { from?: string; to?: string }): Span {
  try {
    return spanBetween(from, to);
  } catch {
    throw badParameter('from', 'is later than to');
  }
}

export function matchesName(wanted: string | undefined, names: readonly string[]): boolean {
  return wanted === undefined || names.some((candidate) => candidate.toLowerCase() === wanted.toLowerCase());
}

export function matchesStation(wanted: string | undefined, names: readonly string[]): boolean {
  return wanted === undefined || names.some((candidate) => isSameStation(candidate, wanted));
}

export function seriesOf({ method, estimate }: { method?: Method; estimate: Estimated }): Series {
  const methods = SERIES.filter((each) => each.estimate === estimate).map((each) => each.method);
  const chosen = method ?? (methods.includes('window') ? 'window' : 'night');
  if (methods.includes(chosen)) return { method: chosen, estimate };
  throw badParameter('estimate', `${estimate} is served for method=${methods.join(' or ')} only`);
}

export function inOrder<T>(ascending: readonly T[], wanted: 'asc' | 'desc'): readonly T[] {
  return wanted === 'desc' ? ascending.toReversed() : ascending;
}
