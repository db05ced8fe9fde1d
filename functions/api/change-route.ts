/** The log of changes. */
import * as z from 'zod';
import {
  CHANGE_KINDS,
  contains,
  isOfKind,
  isSameNight,
  monthsOf,
  NIGHT_KINDS,
  spanNamed,
  widen,
  type Change,
  type Span,
} from '../../layers/index.js';
import type { Table } from '../shared/aws/table.js';
import { CHANGE_ID, changesOfPeriods, readChanges } from '../shared/store/changes.js';
import { getRun } from '../shared/store/runs.js';
import { ATOM, changeFeed } from './change-feed.js';
import { changePage } from './change-schemas.js';
import { decodeCursor, encodeCursor, Page } from './paging.js';
import { matchesStation, oneOf, paging, simulated, sites, span, spanOf } from './parameters.js';
import { limitOf, paged } from './replies.js';
import { route, type Route } from './route.js';

const SOLUTION_ID = /^(?:pair|window|night)-(\d{4})(\d\d)(\d\d)T\d{9}Z-[0-9a-f]{12}$/;
const KIND = `(${CHANGE_KINDS.join('|')})`;
/** The clocks of two functions differ by less than this. */
const CLOCK_SLACK_MS = 60_000;

const filters = {
  station: sites.station,
  kind: z
    .string()
    .toLowerCase()
    .regex(new RegExp(`^${KIND}(,${KIND})*$`), `must be one of ${CHANGE_KINDS.join(', ')}, or several with commas`)
    .optional()
    .describe('A kind of change, or several with commas between them.'),
  run: z
    .string()
    .regex(/^[\w-]{1,80}$/, 'must be the id of a run')
    .optional()
    .describe('The id of the run that published the changes.'),
  solution: z
    .string()
    .regex(SOLUTION_ID, 'must be the id of a solution')
    .optional()
    .describe("The id of a night's solution, even a withdrawn one. Its history includes the night's other ids."),
  night: z
    .string()
    .refine((text) => /^\d{4}-\d\d-\d\d$/.test(text) && spanNamed(text) !== null, 'must be a date, such as 2025-03-06')
    .optional()
    .describe('The night whose solutions and passes changed.'),
  simulated,
  ...span,
};
type Filters = z.output<z.ZodObject<typeof filters>>;

/** A night's solutions and passes lie within a day of its date, and of each other. */
function changesAround(table: Table, date: string): Promise<Change[]> {
  const day = spanNamed(date);
  return changesOfPeriods(table, day ? monthsOf(widen(day, 1)) : []);
}

async function historyOf(table: Table, id: string): Promise<Change[]> {
  const around = await changesAround(table, SOLUTION_ID.exec(id)!.slice(1).join('-'));
  const ofSolutions = around.filter((change) => isOfKind(change, [...NIGHT_KINDS, 'confirmed-departure']));
  const versions = ofSolutions.flatMap(({ before, after }) => [before, after]).filter((each) => each?.id === id);
  return ofSolutions.filter(({ before, after }) =>
    [before, after].some((other) => other && versions.some((version) => isSameNight(version!, other))),
  );
}

/** Newest first. It reads as little of the log as the filters allow, and may give more than they select. */
async function candidates(
  table: Table,
  { solution, night, run: runId }: Filters,
  times: Span,
  upTo: string | null,
): Promise<Iterable<Change> | AsyncIterable<Change>> {
  if (solution) return historyOf(table, solution);
  if (night) return changesAround(table, night);
  const run = runId ? await getRun(table, runId) : null;
  const fromMs = run ? Math.max(times.fromMs, Date.parse(run.startedAt) - CLOCK_SLACK_MS) : times.fromMs;
  // The steps of a run that was stopped can outlast it.
  const endMs = run?.status === 'succeeded' ? Date.parse(run.finishedAt!) + CLOCK_SLACK_MS : Infinity;
  return readChanges(table, { fromMs, toMs: Math.min(times.toMs, endMs) }, upTo);
}

export const CHANGE_ROUTE: Route = route(
  {
    method: 'GET',
    path: '/changes',
    summary: 'What has changed in the results, newest first. from and to select by the time of the change',
    answer: changePage,
    otherTypes: [ATOM],
  },
  { ...filters, order: oneOf(['desc']).default('desc'), ...paging, format: oneOf(['json', 'atom']).default('json') },
  async ({ query, pageUrl }, { table }) => {
    const times = spanOf(query);
    const last = decodeCursor('changes', query.cursor, CHANGE_ID);
    const kinds = query.kind?.split(',');
    const isWanted = (change: Change): boolean =>
      contains(times, change.time) &&
      matchesStation(query.station, change.stations) &&
      (kinds?.includes(change.kind) ?? true) &&
      (['run', 'night', 'simulated'] as const).every((name) => change[name] === (query[name] ?? change[name]));
    const page = new Page<Change>(limitOf({ limit: query.limit }));
    for await (const change of await candidates(table, query, times, last))
      if ((last === null || change.id < last) && !page.offer(change.id, change, isWanted(change))) break;

    if (query.format === 'json') return paged('changes', 'changes', page);
    const given = Object.entries(query).flatMap(([name, value]) =>
      name in filters ? [[name, String(value)] as const] : [],
    );
    const next = page.resumeAfter && encodeCursor('changes', page.resumeAfter);
    const write = (changes: Change[]): string => changeFeed(changes, pageUrl, Object.fromEntries(given), next);
    return paged('changes', 'changes', page, { type: ATOM, write });
  },
);
