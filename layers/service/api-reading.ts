/** What the command line and the page both do with the API's answers. */
import pRetry, { AbortError } from 'p-retry';
import { SetupError } from './setup-error.js';

/** The pauses add up to 6 s or more, in which busy functions come free, and to 20 s or more for a throttle. */
const RETRIES = { failed: 5, throttled: 9 };

/**
 * The JSON that `send` gets. A throttled request is sent again, and so is one that failed if it `isRepeatable`: a
 * function that Lambda throttles shows as a 500.
 */
export function askPatiently<T>(send: () => Promise<Response>, isRepeatable = true): Promise<T> {
  const attempt = async (count: number): Promise<T> => {
    const mayRepeat = isRepeatable && count <= RETRIES.failed;
    const response = await send().catch((error: Error) => Promise.reject(mayRepeat ? error : new AbortError(error)));
    if (response.ok) return (await response.json()) as T;
    const refusal = new SetupError(await refusalOf(response));
    throw response.status === 429 || (response.status >= 500 && mayRepeat) ? refusal : new AbortError(refusal);
  };
  return pRetry(attempt, { retries: RETRIES.throttled, minTimeout: 200, maxTimeout: 4000, randomize: true });
}

/** Why the API refused, from its problem document if it sent one. */
async function refusalOf(response: Response): Promise<string> {
  const { detail = response.statusText } = (await response.json().catch(() => ({}))) as { detail?: string };
  return `The API answered ${response.status}: ${detail}`;
}

/** Every item of a paged list. `fetchPage` is to add the paging parameters to its query. */
export async function allPages<T>(
  name: 'solutions' | 'points' | 'passes' | 'files' | 'changes',
  fetchPage: (paging: Record<string, string>) => Promise<unknown>,
  onPage?: (items: number) => void,
): Promise<T[]> {
  const items: T[] = [];
  let cursor: string | null = null;
  do {
    const page = (await fetchPage({ limit: '1000', ...(cursor && { cursor }) })) as Record<typeof name, T[]> & {
      nextCursor: string | null;
    };
    items.push(...page[name]);
    onPage?.(page[name].length);
    cursor = page.nextCursor;
  } while (cursor !== null);
  return items;
}
