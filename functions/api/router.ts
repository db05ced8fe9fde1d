/** Finds a request's route, and gives every answer its headers. */
import type { APIGatewayProxyEvent, APIGatewayProxyResult } from 'aws-lambda';
import { digest, TOKEN_HEADER } from '../../layers/index.js';
import { pageAddressOf, type AddressedEvent } from '../shared/page-address.js';
import { logger } from '../shared/telemetry.js';
import { badParameter, HttpProblem } from './http-problem.js';
import type { ApiServices, Reply, Route } from './route.js';
import { ROUTES } from './routes.js';

export type HttpEvent = AddressedEvent &
  Pick<
    APIGatewayProxyEvent,
    'httpMethod' | 'resource' | 'path' | 'headers' | 'multiValueQueryStringParameters' | 'body' | 'isBase64Encoded'
  >;

/** Any site may read. None may start a run or send a file from a browser. */
const CORS_HEADERS = {
  'access-control-allow-origin': '*',
  'access-control-allow-methods': 'GET, HEAD',
  'access-control-allow-headers': 'if-none-match',
  'access-control-expose-headers': 'etag, link, x-next-cursor',
};

export async function answer(event: HttpEvent, services: ApiServices): Promise<APIGatewayProxyResult> {
  if (event.httpMethod === 'OPTIONS') return { statusCode: 204, headers: CORS_HEADERS, body: '' };
  const { status = 200, type, body, nextCursor } = await reply(event, services).catch(problemReply);
  logger.info('Answered', { method: event.httpMethod, path: event.path, status });
  const headers: Record<string, string> = {
    'content-type': type.startsWith('text/') ? `${type}; charset=utf-8` : type,
    'x-content-type-options': 'nosniff',
    'cache-control': 'no-cache',
    ...(['POST', 'PUT'].includes(event.httpMethod) ? {} : CORS_HEADERS),
  };
  if (nextCursor) {
    headers.link = `<?${new URLSearchParams({ ...queryOf(event), cursor: nextCursor }).toString()}>; rel="next"`;
    headers['x-next-cursor'] = nextCursor;
  }
  if (status === 401) headers['www-authenticate'] = TOKEN_HEADER;
  if (status === 405) {
    const methods = routesAt(event.path).routes.map(({ method }) => method);
    headers.allow = [...methods, ...(methods.includes('GET') ? ['HEAD'] : []), 'OPTIONS'].join(', ');
  }
  if (status === 200) {
    headers.etag = `"${digest(body, nextCursor ?? '')}"`;
    const known = headerOf(event, 'if-none-match');
    if (known === '*' || known?.includes(headers.etag)) return { statusCode: 304, headers, body: '' };
  }
  return { statusCode: status, headers, body: event.httpMethod === 'HEAD' ? '' : body };
}

function routesAt(requestPath: string): { routes: Route[]; id?: string } {
  const [, collection = '', id, ...rest] = requestPath
    .replace(/^\/+/, '/')
    .replace(/(.)\/$/, '$1')
    .split('/');
  const path = `/${collection}${id === undefined ? '' : '/{}'}`;
  return { routes: rest.length > 0 ? [] : ROUTES.filter((route) => route.path.replace(/{\w+}/, '{}') === path), id };
}

async function reply(event: HttpEvent, services: ApiServices): Promise<Reply> {
  const { routes, id } = routesAt(event.path);
  if (routes.length === 0) throw new HttpProblem(404, 'There is no such route. openapi.json lists them.');
  const route = routes.find(({ method }) => method === (event.httpMethod === 'HEAD' ? 'GET' : event.httpMethod));
  if (!route) throw new HttpProblem(405, `This route takes ${routes.map(({ method }) => method).join(' and ')}.`);
  // The gateway checks a signature, and applies a lower throttle, only on the route's own resource. Its catch-all lets any method through.
  if (route.method !== 'GET' && event.resource !== route.path)
    throw new HttpProblem(
      403,
      `Send this ${route.method === 'POST' ? 'as a signed request ' : ''}to exactly ${route.path}.`,
    );
  const header = (name: string): string | undefined => headerOf(event, name);
  return route.handle(
    { query: queryOf(event), pageUrl: pageAddressOf(event), id: id ?? '', body: bodyOf(event), header },
    services,
  );
}

function headerOf({ headers }: HttpEvent, name: string): string | undefined {
  return Object.entries(headers ?? {}).find(([given]) => given.toLowerCase() === name.toLowerCase())?.[1];
}

function bodyOf({ body, isBase64Encoded }: HttpEvent): Buffer | null {
  if (isBase64Encoded) return Buffer.from(body ?? '', 'base64');
  return body?.includes('\uFFFD') ? null : Buffer.from(body ?? '');
}

/** A parameter with no value counts as left out, as a form sends it. */
function queryOf({ multiValueQueryStringParameters }: HttpEvent): Record<string, string> {
  return Object.fromEntries(
    Object.entries(multiValueQueryStringParameters ?? {}).flatMap(([name, values = []]) => {
      if (values.length > 1) throw badParameter(name.slice(0, 64), 'is given more than once');
      return values[0] ? [[name, values[0]]] : [];
    }),
  );
}

function problemReply(error: unknown): Reply {
  if (!(error instanceof HttpProblem)) logger.error('A request failed', error as Error);
  const problem =
    error instanceof HttpProblem ? error : new HttpProblem(503, 'The store could not be read. Try again shortly.');
  return { status: problem.status, type: 'application/problem+json', body: JSON.stringify(problem) };
}
