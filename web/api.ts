/** Requests to the API beside the page. */
import { askPatiently } from '../layers/browser.js';

type Query = Record<string, string>;

let requests = 0;

/** Relative to the page, which sits under a stage path and may be asked for without its last slash. */
export function apiUrl(route: string, query: Query = {}): string {
  const given = new URLSearchParams(Object.entries(query).filter(([, value]) => value !== '')).toString();
  return `${location.pathname.replace(/\/?$/, '/')}${route}${given && `?${given}`}`;
}

function send(route: string, query: Query): Promise<Response> {
  requests++;
  return fetch(apiUrl(route, query), { cache: 'no-cache' });
}

export function get<T>(route: string, query: Query = {}): Promise<T> {
  return askPatiently<T>(() => send(route, query));
}

/** Null if the API has no such item. Any other failure is thrown. */
export function getIfPresent<T>(route: string): Promise<T | null> {
  return askPatiently<T | null>(async () => {
    const response = await send(route, {});
    return response.status === 404 ? new Response('null') : response;
  });
}

/** The requests since the last call, retries included. */
export function takeRequestCount(): number {
  const count = requests;
  requests = 0;
  return count;
}
