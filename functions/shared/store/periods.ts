/** Each period's revision, and the one generation of results that readers see. */
import pMap from 'p-map';
import { monthOf, spanNamed, type FitName, type GroupTally, type Method, type Span } from '../../../layers/index.js';
import type { Reading, Table } from '../aws/table.js';
import { AFTER_ALL } from './layout.js';

/** By the name of each series that is served. Earlier releases served fewer series. */
export type Tallies = Readonly<Partial<Record<string, readonly GroupTally[]>>>;

export interface Published {
  /** The revision that was read before the input was. */
  readonly revision: number;
  readonly generation: string;
  readonly modelDigest: string;
  /** Of the input months of its adaptive calibration. Stored items have it under this name. */
  readonly teachersDigest?: string;
  readonly fits?: readonly FitName[];
  readonly points: number;
  readonly solutions: Readonly<Record<Method, number>>;
  /** Packed Tallies, so that a summary of years reads one item a month. */
  readonly tallies: Uint8Array;
  /** Packed PassMarks, for the same reason. */
  readonly passes?: Uint8Array;
  /** How many suspect passes arrived with this generation. */
  readonly newSuspects?: number;
  /** The nights whose real ranges have a confirmed departure, and how many of them the generation before lacked. */
  readonly departures?: readonly string[];
  readonly newDepartures?: number;
  /** Absent if a release without a log published it. */
  readonly log?: LogState;
}

interface LogState {
  /** Names the generation's ledger and outbox. */
  readonly attempt: string;
  readonly time: string;
  /** Of the results. Without it, the generation does not list its files. */
  readonly software?: string;
  /** It brought the period's first real ranges. */
  readonly isFirst: boolean;
  /** Its changes may not be in the log yet. */
  readonly isOwed: boolean;
}

export interface Period {
  readonly sk: string;
  /** Rises after every change to the period's input. */
  readonly revision: number;
  /** Rises only when its points change, and so tells the periods whose calibration is fitted to it. */
  readonly pointsRevision?: number;
  readonly published?: Published;
}

export function isOutdated({ revision, published }: Period): boolean {
  return revision !== published?.revision || published.log?.isOwed === true;
}

export function overlaps({ sk }: Period, { fromMs, toMs }: Span): boolean {
  const month = spanNamed(sk)!;
  return month.toMs > fromMs && month.fromMs < toMs;
}

export function getPeriod(table: Table, period: string): Promise<Period | null> {
  return table.get<Period>({ pk: 'PERIOD', sk: period });
}

export function allPeriods(table: Table): Promise<Period[]> {
  return table.queryAll<Period>('PERIOD');
}

export function periodsIn(table: Table, { fromMs, toMs }: Span, reading: Reading = {}): AsyncGenerator<Period> {
  const from = Number.isFinite(fromMs) ? monthOf(fromMs) : '0';
  const to = Number.isFinite(toMs) ? monthOf(toMs - 1) : AFTER_ALL;
  return table.query<Period>('PERIOD', { between: [from, to], ...reading });
}

export function markOutdated(table: Table, periods: readonly string[]): Promise<void> {
  return raise(table, periods, ['revision']);
}

export function markPointsChanged(table: Table, periods: readonly string[]): Promise<void> {
  return raise(table, periods, ['revision', 'pointsRevision']);
}

async function raise(table: Table, periods: readonly string[], counters: readonly (keyof Period)[]): Promise<void> {
  const assignments = counters.map((name) => `#${name} = if_not_exists(#${name}, :zero) + :one`).join(', ');
  await pMap(periods, (sk) => table.update({ pk: 'PERIOD', sk }, assignments, { values: { zero: 0, one: 1 } }), {
    concurrency: 8,
  });
}

/** Switches readers to a generation in one write. False if `replaced` is no longer the one that is served. */
export function publish(table: Table, period: string, published: Published, replaced?: Published): Promise<boolean> {
  return table.update({ pk: 'PERIOD', sk: period }, '#published = :published', {
    condition: replaced ? '#published.#generation = :replaced' : 'attribute_not_exists(#published)',
    values: { published, replaced: replaced?.generation },
  });
}

export async function markLogged(table: Table, period: string, { generation }: Published): Promise<void> {
  await table.update({ pk: 'PERIOD', sk: period }, '#published.#log.#isOwed = :no', {
    condition: '#published.#generation = :generation',
    values: { no: false, generation },
  });
}
