/** A stack's API. It needs no AWS credentials unless a signer is given. */
import { allPages, askPatiently, SetupError } from '../../layers/commands.js';

export type Send = (url: string, init: RequestInit) => Promise<Response>;

const TIMEOUT_MS = 60_000;

export class ApiClient {
  /** It ends in a slash. */
  readonly apiUrl: string;

  constructor(
    apiUrl: string,
    private readonly send: Send = fetch,
  ) {
    this.apiUrl = apiUrl.replace(/\/*$/, '/');
  }

  /** With a body it is a POST. */
  call<T>(route: string, body?: object): Promise<T> {
    const init = body && {
      method: 'POST',
      body: JSON.stringify(body),
      headers: { 'content-type': 'application/json' },
    };
    return this.request(route, init);
  }

  /** Only a POST cannot be repeated safely. */
  request<T>(route: string, init: RequestInit = {}): Promise<T> {
    const attempt = (): Promise<Response> =>
      this.send(this.apiUrl + route, { ...init, signal: AbortSignal.timeout(TIMEOUT_MS) }).catch((error: Error) => {
        const { message } = error.cause instanceof Error ? error.cause : error;
        throw new SetupError(`The API at ${this.apiUrl} did not answer: ${message}`);
      });
    return askPatiently(attempt, init.method !== 'POST');
  }

  /** Every item of a paged route. */
  all<T>(route: 'solutions' | 'residuals' | 'passes' | 'files', query: Record<string, string> = {}): Promise<T[]> {
    const name = route === 'residuals' ? 'points' : route;
    return allPages(name, (paging) => this.call(`${route}?${new URLSearchParams({ ...query, ...paging }).toString()}`));
  }
}
