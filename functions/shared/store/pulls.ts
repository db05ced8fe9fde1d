/** For each month, and for the IERS files: how the last pull went, and how to ask conditionally next time. */
import { monthsOf, spanBetween, type Receipt } from '../../../layers/index.js';
import type { Table } from '../aws/table.js';
import { REFERENCE_STEP, RUN_TIMEOUT_S } from '../messages.js';

export interface PullRecord {
  /** A month, or the IERS files. */
  readonly sk: string;
  /** The time of the run. */
  readonly triedAt: string;
  /** Whether the last pull had no failure, and whether any earlier one had none. Release 0.2.0 stored only the first. */
  readonly isWhole: boolean;
  readonly wasWhole?: boolean;
  readonly receipts: Readonly<Record<string, Receipt>>;
}

export function getPull(table: Table, download: string): Promise<PullRecord | null> {
  return table.get<PullRecord>({ pk: 'PULL', sk: download });
}

/** By month, in order of time. */
export async function monthlyPulls(table: Table): Promise<Map<string, PullRecord>> {
  const records = await table.queryAll<PullRecord>('PULL');
  return new Map(records.filter(({ sk }) => sk !== REFERENCE_STEP).map((record) => [record.sk, record]));
}

export async function recordPull(table: Table, record: PullRecord): Promise<void> {
  await table.put({ pk: 'PULL', ...record });
}

/** For a pull that crashed. Without any record, the nightly pull would not know that the month is wanted. */
export async function recordFirstPullFailed(table: Table, download: string, triedAt: string): Promise<void> {
  const record: PullRecord = { sk: download, triedAt, isWhole: false, receipts: {} };
  await table.put({ pk: 'PULL', ...record }, { condition: 'attribute_not_exists(#pk)' });
}

export async function getFailedMonths(table: Table, runId: string): Promise<string[]> {
  return (await table.get<{ months: string[] }>({ pk: `PULL#${runId}`, sk: 'outage' }))?.months ?? [];
}

export async function recordFailedMonths(table: Table, runId: string, months: readonly string[]): Promise<void> {
  const expiresAtS = Math.floor(Date.now() / 1000) + RUN_TIMEOUT_S;
  await table.put({ pk: `PULL#${runId}`, sk: 'outage', months, expiresAtS });
}

export function wasEverWhole({ isWhole, wasWhole = false }: PullRecord): boolean {
  return isWhole || wasWhole;
}

/** Between the earliest and the latest month that were ever pulled, those that no pull has fetched without a failure. */
export async function unfetchedMonths(table: Table): Promise<string[]> {
  const pulls = await monthlyPulls(table);
  const pulled = [...pulls.keys()];
  if (pulled.length === 0) return [];
  return monthsOf(spanBetween(pulled[0], pulled.at(-1))).filter((month) => {
    const record = pulls.get(month);
    return !record || !wasEverWhole(record);
  });
}
