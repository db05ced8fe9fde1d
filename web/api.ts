/** Requests to the API beside the page. */
import { askPatiently } from '../layers/browser.js';

type Query = Record<string, string>;

const requestsByRoute = new Map<string, number>();

/** Relative to the page, which sits under a stage path and may be asked for without its last slash. */
export function apiUrl(route: string, query: Query = {}): string {
  const given = new URLSearchParams(Object.entries(query).filter(([, value]) => value !== '')).toString();
  return `${location.pathname.replace(/\/?$/, '/')}${route}${given && `?${given}`}`;
}

function send(route: string, query: Query): Promise<Response> {
  requestsByRoute.set(route, (requestsByRoute.get(route) ?? 0) + 1);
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

/** The most requests that one route has had since the last call, retries included. Each route has its own throttle. */
export function takeRequestCount(): number {
  const most = Math.max(0, ...requestsByRoute.values());
  requestsByRoute.clear();
  return most;
}
