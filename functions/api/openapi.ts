import * as z from 'zod';
import { MAX_UPLOAD_MB, TOKEN_HEADER, UPLOAD_ID_HEADER, VERSION } from '../../layers/index.js';
import type { Route } from './route.js';
import { components, problem } from './schemas.js';

const uri = (id: string): string => `#/components/schemas/${id}`;
const refTo = (schema: z.ZodType): object => ({ $ref: uri(components.get(schema)!.id) });

const FILE_BODY = { required: true, description: 'CRD or MINI, or an archive of them.', content: { '*/*': {} } };
const UPLOAD_ID = {
  name: UPLOAD_ID_HEADER,
  in: 'header',
  description: 'Files that are sent with the same value are one upload to "llrcv undo".',
  schema: { type: 'string' },
};

/** Inside a document, a schema takes its dialect and address from its place. */
function embedded(schema: z.core.JSONSchema.BaseSchema): z.core.JSONSchema.BaseSchema {
  return { ...schema, $schema: undefined, $id: undefined };
}

export function openApiDocument(routes: readonly Route[]): object {
  const paths: Record<string, Record<string, object>> = {};
  for (const route of routes) (paths[route.path] ??= {})[route.method.toLowerCase()] = operationOf(route);
  const { schemas } = z.toJSONSchema(components, { uri });
  return {
    openapi: '3.1.0',
    info: {
      title: 'llrcv',
      version: VERSION,
      description: "The Earth's pole from lunar laser ranging in common view.",
      license: { name: 'MIT', identifier: 'MIT' },
    },
    servers: [{ url: '.' }],
    paths,
    components: {
      schemas: Object.fromEntries(Object.entries(schemas).map(([id, schema]) => [id, embedded(schema)])),
      securitySchemes: {
        iam: {
          type: 'apiKey',
          in: 'header',
          name: 'Authorization',
          description: 'AWS Signature Version 4, for execute-api.',
        },
        stationToken: { type: 'apiKey', in: 'header', name: TOKEN_HEADER, description: 'From "llrcv token STATION".' },
      },
    },
  };
}

function operationOf({ method, path, summary, query, requestBody, answer, otherTypes = [] }: Route): object {
  const failure = (description: string): object => ({
    description,
    content: { 'application/problem+json': { schema: refTo(problem) } },
  });
  const content = {
    ...Object.fromEntries(otherTypes.map((type) => [type, {}])),
    ...(answer && { 'application/json': { schema: refTo(answer) } }),
  };
  const isPaged = 'cursor' in query.shape;
  const headers = isPaged
    ? { Link: { description: 'The next page, as rel="next", if there is one.', schema: { type: 'string' } } }
    : undefined;
  const inPath = /{(\w+)}/.exec(path)?.[1];
  const outcomes = {
    GET: {
      200: { description: summary, headers, content },
      304: { description: 'The ETag in If-None-Match still holds.' },
    },
    POST: {
      202: { description: 'The run has started.', content },
      403: failure('The request is not signed, or not allowed.'),
    },
    PUT: {
      202: { description: 'The file is stored, and will be read.', content },
      401: failure('The token is missing, wrong or revoked.'),
      413: failure(`The file is over ${MAX_UPLOAD_MB} MB.`),
      415: failure('The gateway has damaged a binary file that had no Content-Type.'),
    },
  };
  return {
    operationId:
      method.toLowerCase() + (path.replace(/\W+(\w)?/g, (_, letter: string = '') => letter.toUpperCase()) || 'Page'),
    summary,
    security: { GET: [], POST: [{ iam: [] }], PUT: [{ stationToken: [] }] }[method],
    parameters: [
      ...(inPath ? [{ name: inPath, in: 'path', required: true, schema: { type: 'string' } }] : []),
      ...(method === 'PUT' ? [UPLOAD_ID] : []),
      ...Object.entries(z.toJSONSchema(query).properties ?? {}).map(([name, schema]) => ({
        name,
        in: 'query',
        schema,
      })),
    ],
    requestBody:
      method === 'PUT'
        ? FILE_BODY
        : requestBody && {
            content: { 'application/json': { schema: embedded(z.toJSONSchema(requestBody, { io: 'input' })) } },
          },
    responses: {
      ...outcomes[method],
      400: failure('A parameter is wrong. The answer names it.'),
      ...(inPath === 'id' && { 404: failure('There is no such id.') }),
      429: failure('Too many requests.'),
      default: failure('The request cannot be answered now.'),
    },
  };
}
