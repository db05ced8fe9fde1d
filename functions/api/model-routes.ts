/** What follows from the model, whatever the ranges. */
import {
  findOpportunities,
  InputError,
  opportunitiesCalendar,
  opportunitiesCsv,
  planningSpan,
  polePath,
  type Model,
  type Opportunity,
} from '../../layers/index.js';
import { badParameter } from './http-problem.js';
import { inOrder, order, planning, span, spanOf } from './parameters.js';
import { CSV, servedModel } from './replies.js';
import { json, route, type Route } from './route.js';
import { opportunityList } from './station-schemas.js';
import * as schemas from './schemas.js';

const CALENDAR = 'text/calendar';

interface PlanningQuery {
  readonly from?: string;
  readonly to?: string;
  readonly stations?: string;
  readonly minElevation: number;
  readonly points: number;
  readonly format: string;
}

function opportunitiesFor(
  model: Model,
  { from, to, stations, minElevation, points, format }: PlanningQuery,
): Opportunity[] {
  try {
    return findOpportunities(model, {
      span: planningSpan(from, to, Date.now()),
      stations: stations?.split(','),
      minElevationDeg: minElevation,
      points,
      forCalendar: format === 'ics',
    }).opportunities;
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    throw badParameter({ 'bad-stations': 'stations', 'span-too-long': 'to' }[error.code] ?? 'from', error.message);
  }
}

export const MODEL_ROUTES: readonly Route[] = [
  route(
    {
      method: 'GET',
      path: '/pole',
      summary: 'The pole of the IERS table and the IERS mean pole, for each day',
      answer: schemas.polePath,
    },
    { ...span, order },
    async ({ query }, { models }) => {
      const days = spanOf(query);
      return json({ days: inOrder(polePath((await servedModel(models)).eop, days), query.order) });
    },
  ),
  route(
    {
      method: 'GET',
      path: '/opportunities',
      summary: 'When pairs of stations can range together, in order of time',
      answer: opportunityList,
      otherTypes: [CSV, CALENDAR],
    },
    { ...planning, order },
    async ({ query }, { models }) => {
      const opportunities = inOrder(opportunitiesFor(await servedModel(models), query), query.order);
      if (query.format === 'ics') return { type: CALENDAR, body: opportunitiesCalendar(opportunities) };
      return query.format === 'csv' ? { type: CSV, body: opportunitiesCsv(opportunities) } : json({ opportunities });
    },
  ),
];
