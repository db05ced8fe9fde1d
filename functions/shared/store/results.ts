/** A period's solutions, residuals and passes, by generation. */
import {
  compareText,
  passKey,
  type Estimated,
  type FitRecord,
  type Pass,
  type Point,
  type Solution,
} from '../../../layers/index.js';
import type { Key, Reading, Table } from '../aws/table.js';
import { AFTER_ALL, revisionPrefix } from './layout.js';
import { MAX_BODY_BYTES, packed, packedParts, unpacked } from './packing.js';
import { getPeriod, type Period, type Published, type Tallies } from './periods.js';

export interface Generation {
  readonly period: string;
  readonly generation: string;
}

interface ResultItem extends Key {
  readonly body: Uint8Array;
}

type Kind = 'S' | 'U' | 'E' | 'P' | 'A' | 'F' | 'T' | 'L';
/** Both included. */
type Keys = readonly [low: string, high: string];

const KIND_OF_SOLUTION = { pole: 'S', ut1: 'U', eop: 'E' } as const;
/** Releases 0.1.0 and 0.2.0 stored their results without these fields. */
const LATER_SOLUTION_FIELDS = { correlationXpUt1: null, correlationYpUt1: null, departure: null };
const LATER_PASS_FIELDS = { timeBiasS: null, sigmaTimeBiasS: null };
export const ALL_KEYS: Keys = ['', AFTER_ALL];
const ITEMS_PER_CHUNK = 500;
const MAX_READS = 5;

export function keyOf({ period, generation }: Generation, kind: Kind, name: string): Key {
  return { pk: `RESULTS#${period}`, sk: `${generation}#${kind}#${name}` };
}

export async function* bodies<T>(
  table: Table,
  at: Generation,
  kind: Kind,
  [low, high]: Keys,
  reading: Reading = {},
): AsyncGenerator<T> {
  if (low > high) return;
  const { pk, sk } = keyOf(at, kind, low);
  for await (const { body } of table.query<ResultItem>(pk, { between: [sk, keyOf(at, kind, high).sk], ...reading }))
    yield unpacked<T>(body);
}

/** A list that is stored in chunks, each named after its last item. */
interface Chunked<T> {
  readonly kind: Kind;
  readonly keyOf: (item: T) => string;
}

const RESIDUALS: Chunked<Point> = { kind: 'P', keyOf: pointKey };
const PASSES: Chunked<Pass> = { kind: 'A', keyOf: passKey };

function writeChunked<T>(table: Table, at: Generation, list: Chunked<T>, items: readonly T[]): Promise<void> {
  const parts = packedParts(
    items.toSorted((a, b) => compareText(list.keyOf(a), list.keyOf(b))),
    ITEMS_PER_CHUNK,
  );
  return table.putAll(parts.map(({ last, body }) => ({ ...keyOf(at, list.kind, list.keyOf(last)), body })));
}

/** The chunks that hold the keys, and so some items beyond them. */
async function* readChunked<T>(
  table: Table,
  at: Generation,
  list: Chunked<T>,
  [low, high]: Keys,
  descending: boolean,
): AsyncGenerator<T> {
  // The chunk that holds the high key may be named after a later one.
  const end = async (): Promise<T[]> => {
    for await (const items of bodies<T[]>(table, at, list.kind, [high, AFTER_ALL], { pageSize: 1 }))
      return list.keyOf(items.at(-1)!) === high ? [] : items;
    return [];
  };
  // Keys begin with their month, so a high key of a later month has no chunk after it.
  if (descending && high.slice(0, at.period.length) <= at.period) yield* (await end()).toReversed();
  for await (const items of bodies<T[]>(table, at, list.kind, [low, descending ? high : AFTER_ALL], {
    pageSize: 4,
    descending,
  })) {
    yield* descending ? items.toReversed() : items;
    if (!descending && list.keyOf(items.at(-1)!) >= high) return;
  }
}

/** Unique, and in order of time. */
export function pointKey({ epoch, station, reflector, simulated, wavelengthNm }: Point): string {
  return `${epoch} ${station} ${reflector} ${+simulated} ${wavelengthNm}`;
}

export function writeResiduals(table: Table, at: Generation, points: readonly Point[]): Promise<void> {
  return writeChunked(table, at, RESIDUALS, points);
}

export function writePasses(table: Table, at: Generation, passes: readonly Pass[]): Promise<void> {
  return writeChunked(table, at, PASSES, passes);
}

export function writeFits(table: Table, at: Generation, fits: readonly FitRecord[]): Promise<void> {
  return table.putAll(fits.map((fit) => ({ ...keyOf(at, 'F', fit.name), body: packed(fit) })));
}

export async function readFit(table: Table, at: Generation, name: string): Promise<FitRecord | null> {
  const item = await table.get<ResultItem>(keyOf(at, 'F', name));
  return item && unpacked<FitRecord>(item.body);
}

export function writeBatch(
  table: Table,
  at: Generation,
  batch: number,
  solutions: readonly Solution[],
  tallies: Tallies,
): Promise<void> {
  const items = solutions.map((solution) => {
    const body = packed(solution);
    if (body.length > MAX_BODY_BYTES)
      throw new Error(`Solution ${solution.id} has ${solution.points.length} points, more than an item holds.`);
    return { ...keyOf(at, KIND_OF_SOLUTION[solution.estimate], solution.id), body };
  });
  return table.putAll([...items, { ...keyOf(at, 'T', String(batch).padStart(6, '0')), body: packed(tallies) }]);
}

export async function readTallies(table: Table, at: Generation): Promise<Tallies[]> {
  const all: Tallies[] = [];
  for await (const tallies of bodies<Tallies>(table, at, 'T', ALL_KEYS)) all.push(tallies);
  return all;
}

/** Ids sort by method, then by time. */
export async function* readSolutions(
  table: Table,
  at: Generation,
  estimate: Estimated,
  ids: Keys,
  reading?: Reading,
): AsyncGenerator<Solution> {
  for await (const solution of bodies<Solution>(table, at, KIND_OF_SOLUTION[estimate], ids, reading))
    yield 'departure' in solution ? solution : Object.assign(solution, LATER_SOLUTION_FIELDS);
}

export function readResiduals(table: Table, at: Generation, keys: Keys, descending: boolean): AsyncGenerator<Point> {
  return readChunked(table, at, RESIDUALS, keys, descending);
}

export async function* readPasses(
  table: Table,
  at: Generation,
  keys = ALL_KEYS,
  descending = false,
): AsyncGenerator<Pass> {
  for await (const pass of readChunked(table, at, PASSES, keys, descending))
    yield 'timeBiasS' in pass ? pass : { ...pass, ...LATER_PASS_FIELDS };
}

export async function allPasses(table: Table, at: Generation): Promise<Pass[]> {
  const passes: Pass[] = [];
  for await (const pass of readPasses(table, at)) passes.push(pass);
  return passes;
}

/**
 * Reads from the generation that is served. It may be replaced and swept during the read, which would leave a gap, so
 * the read counts only if the same generation is still served afterwards.
 */
export async function readServed<T>(
  table: Table,
  period: Period,
  read: (at: Generation) => Promise<T>,
): Promise<T | null> {
  let generation = period.published?.generation;
  for (let attempt = 0; generation && attempt < MAX_READS; attempt++) {
    const result = await read({ period: period.sk, generation });
    const served = (await getPeriod(table, period.sk))?.published?.generation;
    if (served === generation) return result;
    generation = served;
  }
  if (generation) throw new Error(`The results of ${period.sk} changed during each of ${MAX_READS} reads.`);
  return null;
}

/** Deletes every generation that can no longer be published. Those of later revisions may still be on their way. */
export async function sweep(table: Table, period: string, served: Published): Promise<void> {
  const ranges = [
    ['0', served.generation],
    [`${served.generation}${AFTER_ALL}`, revisionPrefix(served.revision + 1)],
  ] as const;
  for (const between of ranges)
    await table.deleteAll(await table.queryAll<Key>(`RESULTS#${period}`, { between, keysOnly: true }));
}
