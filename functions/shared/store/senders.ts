/** Who may send files with a token, and the record of what was sent. */
import { timingSafeEqual } from 'node:crypto';
import { hashOfToken, stationOfToken, type ActionItem, type TokenRecord } from '../../../layers/index.js';
import type { Table } from '../aws/table.js';

/** Null unless this is a station's current token. It is read anew each time, so that revoking takes effect at once. */
export async function holderOf(table: Table, token: string): Promise<string | null> {
  const station = stationOfToken(token);
  const known = station && (await table.get<TokenRecord>({ pk: 'TOKEN', sk: station }))?.sha256;
  return known && timingSafeEqual(Buffer.from(known), Buffer.from(hashOfToken(token))) ? station : null;
}

export async function recordAction(table: Table, items: readonly ActionItem[]): Promise<void> {
  for (const item of items) await table.put(item);
}
