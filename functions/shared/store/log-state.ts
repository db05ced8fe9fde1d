/** What a generation holds beside its results, so that the next one can be compared with it. */
import type { Change, Conflict, InputFile, LoggedSolution, Pass } from '../../../layers/index.js';
import type { Table } from '../aws/table.js';
import { packedParts } from './packing.js';
import { ALL_KEYS, bodies, keyOf, type Generation } from './results.js';

/** A file that a period's results depend on. */
export interface PeriodFile extends InputFile {
  /** The dates of its points in and near the period. */
  readonly days: readonly string[];
  /** The names of the fits that use it. */
  readonly fits: readonly string[];
  /** It arrived or changed under a release that keeps the log. */
  readonly isUploaded: boolean;
}

export interface StationConflict extends Conflict {
  readonly station: string;
  readonly simulated: boolean;
}

/** What the log last said of each night and pass. Comparing with this, small moves cannot add up unrecorded. */
export interface Ledger {
  readonly nights: readonly LoggedSolution[];
  readonly passes: readonly Pass[];
}

/** The changes of a publication, until they are in the log. */
export interface Outgoing {
  readonly change: Change;
  readonly isNews: boolean;
}

interface Lists {
  readonly files: PeriodFile;
  readonly conflicts: StationConflict;
  readonly ledger: Ledger;
  readonly outbox: Outgoing;
}

const ITEMS_PER_CHUNK = 2000;

/** Each `attempt` to publish a generation has lists of its own. Those that `match` writes belong to none. */
export function writeLists(
  table: Table,
  at: Generation,
  lists: { readonly [Name in keyof Lists]?: readonly Lists[Name][] },
  attempt = '',
): Promise<void> {
  return table.putAll(
    Object.entries<readonly unknown[]>(lists).flatMap(([name, items]) =>
      packedParts(items, ITEMS_PER_CHUNK).map(({ body }, part) => ({
        ...keyOf(at, 'L', `${name}#${attempt}#${String(part).padStart(6, '0')}`),
        body,
      })),
    ),
  );
}

export async function readList<Name extends keyof Lists>(
  table: Table,
  at: Generation,
  name: Name,
  attempt = '',
): Promise<Lists[Name][]> {
  const [low, high] = ALL_KEYS.map((end) => `${name}#${attempt}#${end}`) as [string, string];
  const items: Lists[Name][] = [];
  for await (const chunk of bodies<Lists[Name][]>(table, at, 'L', [low, high])) items.push(...chunk);
  return items;
}
