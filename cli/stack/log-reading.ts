/** Reads a stack's log of changes through its API. */
import { allPages, groupBy, isOfKind, MS_PER_DAY, unixMsOf, type Change, type Pass } from '../../layers/commands.js';

export interface Api {
  call<T>(route: string): Promise<T>;
}

type Query = Record<string, string>;

const VERDICTS = ['suspect-pass', 'cleared-pass'] as const;
const RECENT_DAYS = 30;

export function all<T>(api: Api, name: 'files' | 'changes' | 'solutions', query: Query = {}): Promise<T[]> {
  return allPages(name, (paging) => api.call(`${name}?${new URLSearchParams({ ...query, ...paging }).toString()}`));
}

/** The first page. Null for a stack of a release without a log. */
export function newestChanges(api: Api, query: Query): Promise<Change[] | null> {
  return api.call<{ changes: Change[] }>(`changes?${new URLSearchParams(query).toString()}`).then(
    ({ changes }) => changes,
    (error: Error) => (error.message.includes('answered 404') ? null : Promise.reject(error)),
  );
}

/** The passes that have lately become suspect, and still are. The newest comes first. */
export async function recentSuspects(api: Api): Promise<Pass[]> {
  const from = new Date(Date.now() - RECENT_DAYS * MS_PER_DAY).toISOString();
  const changes = (await newestChanges(api, { kind: VERDICTS.join(), from, limit: '1000' })) ?? [];
  const byPass = groupBy(
    changes.filter((change) => isOfKind(change, VERDICTS)),
    ({ stations, night, simulated }) => `${stations[0]} ${night} ${simulated}`,
  );
  const suspects = [...byPass.values()].map(([last]) => last!).filter(({ kind }) => kind === 'suspect-pass');
  // A run publishes its months in any order.
  return [...groupBy(suspects, ({ run }) => run).values()].flatMap((ofRun) =>
    ofRun.map(({ after }) => after!).sort((a, b) => unixMsOf(b.start) - unixMsOf(a.start)),
  );
}
