/** What the stack has done and is doing, and the way to make it do more. */
import * as z from 'zod';
import { FILE_STATES } from '../../layers/index.js';
import { createRun, getRun } from '../shared/store/runs.js';
import { newRunId } from '../shared/run-lock.js';
import { badParameter } from './http-problem.js';
import { decodeCursor, TIME_KEY } from './paging.js';
import { checked, paging, spanOf } from './parameters.js';
import { found, limitOf, paged } from './replies.js';
import { json, route, type Route } from './route.js';
import { findFile, findRun, listFiles, listRuns, statusOf } from './work-queries.js';
import * as parameters from './parameters.js';
import * as schemas from './schemas.js';

const MAX_KEY_BYTES = 1024;

const order = parameters.oneOf(['desc']).default('desc');
const key = z
  .string()
  .refine((text) => Buffer.byteLength(text) <= MAX_KEY_BYTES, 'is too long')
  .optional()
  .describe('Only the file with this key, such as incoming/a.np2.');

function parseBody(body: Buffer | null): unknown {
  try {
    return JSON.parse(String(body) || '{}');
  } catch {
    throw badParameter('body', 'is not valid JSON');
  }
}

export const WORK_ROUTES: readonly Route[] = [
  route(
    { method: 'GET', path: '/files', summary: 'Files and their statuses, newest first', answer: schemas.filePage },
    { status: parameters.oneOf(FILE_STATES).optional(), key, order, ...paging },
    async ({ query }, { table }) =>
      paged(
        'files',
        'files',
        query.key
          ? await findFile(table, query.key, query.status)
          : await listFiles(table, decodeCursor('files', query.cursor, TIME_KEY), limitOf(query), query.status),
      ),
  ),
  route(
    { method: 'GET', path: '/runs', summary: 'Runs, newest first', answer: schemas.runPage },
    { order, ...paging },
    async ({ query }, services) =>
      paged('runs', 'runs', await listRuns(services, decodeCursor('runs', query.cursor, TIME_KEY), limitOf(query))),
  ),
  route(
    { method: 'GET', path: '/runs/{id}', summary: 'One run, with its progress', answer: schemas.run },
    {},
    async ({ id }, services) => found(/^[\w-]{1,80}$/.test(id) ? await findRun(services, id) : null, 'run'),
  ),
  route(
    {
      method: 'POST',
      path: '/runs',
      summary: 'Starts a reprocessing',
      requestBody: parameters.runRequest,
      answer: schemas.run,
    },
    {},
    async ({ body }, services) => {
      const { from, to, pull, onlyOutdated } = checked(parameters.runRequest, parseBody(body));
      spanOf({ from, to });
      if (pull && !from) throw badParameter('from', 'is needed for a pull');
      const request = {
        kind: onlyOutdated ? 'catch-up' : 'reprocess',
        from: from ?? null,
        to: to ?? null,
        pull,
      } as const;
      const id = newRunId(request.kind);
      await services.machine.start(id, request);
      // The run records itself too, but the caller may ask for it before then.
      await createRun(services.table, id, request, new Date().toISOString());
      return { ...json(await getRun(services.table, id)), status: 202 };
    },
  ),
  route(
    { method: 'GET', path: '/status', summary: 'Whether the stack is idle, and what it holds', answer: schemas.status },
    {},
    async (_, services) => json(await statusOf(services)),
  ),
];
