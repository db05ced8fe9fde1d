/** What was made of the ranges. */
import {
  DEFAULT_SETTINGS,
  iersEopSeries,
  iersSeries,
  passesCsv,
  pointsCsv,
  solutionsCsv,
  type Solution,
} from '../../layers/index.js';
import { nameOf } from '../shared/store/contents.js';
import { badParameter } from './http-problem.js';
import { decodeCursor, TIME_KEY } from './paging.js';
import {
  matchesName,
  matchesStation,
  order,
  paging,
  series,
  seriesOf,
  simulated,
  sites,
  span,
  spanOf,
} from './parameters.js';
import { CSV, found, limitOf, paged, servedModel } from './replies.js';
import { findSolution, listPasses, listResiduals, listSolutions, type Listing } from './result-queries.js';
import { json, route, type Route } from './route.js';
import { stationsOf, summaryOf } from './summary-queries.js';
import * as parameters from './parameters.js';
import * as schemas from './schemas.js';
import * as passSchemas from './station-schemas.js';

const PLAIN = 'text/plain';
const SOLUTION_KEY = /^(pair|window|night)-\d{8}T\d{9}Z-[0-9a-f]{12}$/;

interface ListQuery {
  readonly from?: string;
  readonly to?: string;
  readonly simulated?: boolean;
  readonly order: 'asc' | 'desc';
  readonly cursor?: string;
  readonly limit?: number;
  readonly format: string;
}

/** A cursor is good for one list in one order. */
function listingOf(name: string, query: ListQuery, key: RegExp): Listing & { list: string } {
  const descending = query.order === 'desc';
  const list = descending ? `${name} desc` : name;
  const after = decodeCursor(list, query.cursor, key);
  return { list, after, descending, span: spanOf(query), limit: limitOf(query), simulated: query.simulated };
}

export const RESULT_ROUTES: readonly Route[] = [
  route(
    {
      method: 'GET',
      path: '/solutions',
      summary: 'Solutions of one method, in order of time',
      answer: schemas.solutionPage,
      otherTypes: [CSV, PLAIN],
    },
    {
      ...series,
      ...span,
      ...sites,
      status: parameters.status,
      departure: parameters.departure,
      simulated,
      order,
      ...paging,
      format: parameters.solutionFormat,
    },
    async ({ query }, { table, models }) => {
      const { method, estimate } = seriesOf(query);
      if (estimate === 'ut1' && query.format === 'iers')
        throw badParameter('format', 'iers lists poles; use iers-eop, csv or json with estimate=ut1');
      const listing = listingOf(nameOf({ method, estimate }), query, SOLUTION_KEY);
      const page = await listSolutions(
        table,
        { method, estimate },
        listing,
        ({ stations, reflectors, status, departure }) =>
          matchesStation(query.station, stations) &&
          matchesName(query.reflector, reflectors) &&
          matchesName(query.status, [status]) &&
          matchesName(query.departure, departure ? [departure] : []),
        query.departure,
      );
      if (query.format === 'iers-eop') {
        const model = await servedModel(models);
        const write = (solutions: Solution[]): string => iersEopSeries(solutions, model, [], DEFAULT_SETTINGS);
        return paged('solutions', listing.list, page, { type: PLAIN, write });
      }
      const text = {
        json: undefined,
        csv: { type: CSV, write: solutionsCsv },
        iers: { type: PLAIN, write: (solutions: readonly Solution[]) => iersSeries(solutions, [], DEFAULT_SETTINGS) },
      }[query.format];
      return paged('solutions', listing.list, page, text);
    },
  ),
  route(
    { method: 'GET', path: '/solutions/{id}', summary: 'One solution', answer: schemas.solution },
    {},
    async ({ id }, { table }) => found(await findSolution(table, id), 'solution'),
  ),
  route(
    {
      method: 'GET',
      path: '/residuals',
      summary: 'The residuals of the normal points, in order of time',
      answer: schemas.pointPage,
      otherTypes: [CSV],
    },
    { ...span, ...sites, simulated, order, ...paging, format: parameters.tableFormat },
    async ({ query }, { table }) => {
      const listing = listingOf('points', query, TIME_KEY);
      const page = await listResiduals(
        table,
        listing,
        ({ station, reflector }) =>
          matchesStation(query.station, [station]) && matchesName(query.reflector, [reflector]),
      );
      return paged('points', listing.list, page, query.format === 'csv' ? { type: CSV, write: pointsCsv } : undefined);
    },
  ),
  route(
    {
      method: 'GET',
      path: '/summary',
      summary: 'Statistics of the solutions minus the IERS table, overall and by stations and reflector',
      answer: schemas.summary,
    },
    { ...series, ...span, simulated: parameters.oneKind },
    async ({ query }, { table }) => json(await summaryOf(table, seriesOf(query), spanOf(query), query.simulated)),
  ),
  route(
    {
      method: 'GET',
      path: '/passes',
      summary: "The biases and status of each station's passes, in order of time",
      answer: passSchemas.passPage,
      otherTypes: [CSV],
    },
    {
      ...span,
      station: sites.station,
      status: parameters.passStatus,
      simulated,
      order,
      ...paging,
      format: parameters.tableFormat,
    },
    async ({ query }, { table }) => {
      const listing = listingOf('passes', query, TIME_KEY);
      const page = await listPasses(
        table,
        listing,
        ({ station, status }) => matchesStation(query.station, [station]) && matchesName(query.status, [status]),
      );
      return paged('passes', listing.list, page, query.format === 'csv' ? { type: CSV, write: passesCsv } : undefined);
    },
  ),
  route(
    {
      method: 'GET',
      path: '/stations',
      summary: "Each station's last pass, recent bias and scatter, and share of suspect passes",
      answer: passSchemas.stationList,
    },
    { ...span, simulated: parameters.oneKind },
    async ({ query }, { table }) => json({ stations: await stationsOf(table, spanOf(query), query.simulated) }),
  ),
];
