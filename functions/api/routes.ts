import * as z from 'zod';
import { CALIBRATION_ROUTE } from './calibration-route.js';
import { CHANGE_ROUTE } from './change-route.js';
import { COMBINED_ROUTES } from './combined-routes.js';
import { MODEL_ROUTES } from './model-routes.js';
import { openApiDocument } from './openapi.js';
import { RESULT_ROUTES } from './result-routes.js';
import { json, route, type Route } from './route.js';
import { UPLOAD_ROUTE } from './upload-route.js';
import { WORK_ROUTES } from './work-routes.js';

export const ROUTES: readonly Route[] = [
  ...RESULT_ROUTES,
  ...COMBINED_ROUTES,
  CALIBRATION_ROUTE,
  CHANGE_ROUTE,
  ...MODEL_ROUTES,
  ...WORK_ROUTES,
  UPLOAD_ROUTE,
  route({ method: 'GET', path: '/openapi.json', summary: 'This document', otherTypes: ['application/json'] }, {}, () =>
    json(openApiDocument(ROUTES)),
  ),
  {
    method: 'GET',
    path: '/',
    summary: 'The web page, which takes its filters from the query string',
    otherTypes: ['text/html'],
    query: z.object({}),
    handle: (_, { page }) => Promise.resolve({ type: 'text/html', body: page }),
  },
];
