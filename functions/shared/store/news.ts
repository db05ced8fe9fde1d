/** The changes that subscribers are to be told of. An item outlasts its message, so that a late step cannot repeat it. */
import type { Change } from '../../../layers/index.js';
import type { Table } from '../aws/table.js';
import { packed, unpacked } from './packing.js';

/** Of one publication. */
export interface News {
  readonly id: string;
  /** It brought the period's first real ranges. */
  readonly isFirst: boolean;
  readonly changes: readonly Change[];
}

const KEPT_S = 7 * 86_400;

export async function addNews(table: Table, news: News): Promise<void> {
  await table.put({ pk: 'NEWS', sk: news.id, body: packed(news) }, { condition: 'attribute_not_exists(#pk)' });
}

export async function untoldNews(table: Table): Promise<News[]> {
  const items = await table.queryAll<{ body?: Uint8Array }>('NEWS');
  return items.flatMap(({ body }) => (body ? unpacked<News>(body) : []));
}

export function markTold(table: Table, news: readonly News[]): Promise<void> {
  const expiresAtS = Math.floor(Date.now() / 1000) + KEPT_S;
  return table.putAll(news.map(({ id }) => ({ pk: 'NEWS', sk: id, expiresAtS })));
}
