/** Lists solutions, residuals and passes across periods. Every read is a query by key. */
import {
  contains,
  ESTIMATES,
  parseSolutionId,
  passKey,
  spanNamed,
  type Departure,
  type Pass,
  type PassMark,
  type Point,
  type Solution,
  type Span,
} from '../../layers/index.js';
import type { Table } from '../shared/aws/table.js';
import { marksOf, talliesOf, type Series } from '../shared/store/contents.js';
import { AFTER_ALL } from '../shared/store/layout.js';
import { getPeriod, periodsIn, type Period, type Published } from '../shared/store/periods.js';
import {
  pointKey,
  readPasses,
  readResiduals,
  readServed,
  readSolutions,
  type Generation,
} from '../shared/store/results.js';
import { Page } from './paging.js';

export interface Listing {
  readonly span: Span;
  /** The key of the last item of the page before. */
  readonly after: string | null;
  readonly descending: boolean;
  readonly limit: number;
  /** Both kinds, if it is left out. */
  readonly simulated?: boolean;
}

interface ItemSource<T> {
  /** False spares the month a read. */
  readonly mayHave: (published: Published) => boolean;
  /** At least the items whose keys lie from `low` to `high`. */
  readonly read: (at: Generation, low: string, high: string) => AsyncIterable<T>;
  readonly keyOf: (item: T) => string;
  readonly epochOf: (item: T) => string;
  /** How the keys of a time begin. */
  readonly keyAt: (unixMs: number) => string;
  readonly monthOf: (key: string) => string;
}

const PERIODS_PER_READ = 50;

/** Times beyond the year 9999 are written with a sign, which would sort first. */
function stamp(unixMs: number): string {
  return new Date(Math.min(Math.max(unixMs, 0), Date.UTC(9999, 0))).toISOString();
}

export function idAt({ method }: Series, unixMs: number): string {
  return `${method}-${stamp(unixMs).replace(/[-:.]/g, '')}`;
}

const BY_TIME = {
  keyAt: (unixMs: number): string => stamp(unixMs).slice(0, -1),
  monthOf: (key: string): string => key.slice(0, 7),
};

export function listSolutions(
  table: Table,
  series: Series,
  listing: Listing,
  isWanted: (solution: Solution) => boolean,
  departure?: Departure,
): Promise<Page<Solution>> {
  const { simulated, descending, limit } = listing;
  return list(table, listing, isWanted, {
    mayHave: (published) =>
      talliesOf(published, series).some(({ counts }) => {
        const isOfKind =
          simulated === undefined || (simulated ? counts.simulated > 0 : counts.simulated < counts.solutions);
        // Departures are rare, so a search for them reads only the months that have one.
        return isOfKind && (!departure || departure === 'none' || counts[`${departure}Departures`] > 0);
      }),
    read: (at, low, high) =>
      readSolutions(table, at, series.estimate, [low, high], { descending, pageSize: Math.max(limit + 2, 20) }),
    keyOf: (solution) => solution.id,
    epochOf: (solution) => solution.epoch,
    keyAt: (unixMs) => idAt(series, unixMs),
    monthOf: (id) => parseSolutionId(id)!.month,
  });
}

export function listResiduals(
  table: Table,
  listing: Listing,
  isWanted: (point: Point) => boolean,
): Promise<Page<Point>> {
  // A cursor of release 0.1.0 ends before the wavelength.
  const after = listing.after?.replace(/ [01]$/, `$& ${AFTER_ALL}`) ?? null;
  return list(table, { ...listing, after }, isWanted, {
    ...BY_TIME,
    mayHave: (published) => published.points > 0,
    read: (at, low, high) => readResiduals(table, at, [low, high], listing.descending),
    keyOf: pointKey,
    epochOf: (point) => point.epoch,
  });
}

export function listPasses(table: Table, listing: Listing, isWanted: (pass: PassMark) => boolean): Promise<Page<Pass>> {
  return list<Pass>(table, listing, isWanted, {
    ...BY_TIME,
    mayHave: (published) => marksOf(published).some((mark) => isOfKind(listing, mark) && isWanted(mark)),
    read: (at, low, high) => readPasses(table, at, [low, high], listing.descending),
    keyOf: passKey,
    epochOf: (pass) => pass.start,
  });
}

function isOfKind({ simulated }: Listing, item: { simulated: boolean }): boolean {
  return item.simulated === (simulated ?? item.simulated);
}

async function list<T extends { simulated: boolean }>(
  table: Table,
  listing: Listing,
  isWanted: (item: T) => boolean,
  source: ItemSource<T>,
): Promise<Page<T>> {
  const { span, after, descending, limit } = listing;
  const empty = new Page<T>(limit);
  let { fromMs, toMs } = span;
  let low = source.keyAt(fromMs);
  let high = source.keyAt(toMs) + AFTER_ALL;
  if (after !== null) {
    const month = spanNamed(source.monthOf(after)) ?? span;
    if (descending) {
      toMs = Math.min(toMs, month.toMs);
      if (after < high) high = after;
    } else {
      fromMs = Math.max(fromMs, month.fromMs);
      if (after > low) low = after;
    }
  }
  if (fromMs >= toMs) return empty;
  const isNew = (key: string): boolean => after === null || (descending ? key < after : key > after);

  const fill = async (page: Page<T>, at: Generation): Promise<Page<T>> => {
    for await (const item of source.read(at, low, high)) {
      const key = source.keyOf(item);
      const isListed = contains(span, source.epochOf(item)) && isOfKind(listing, item) && isWanted(item);
      if (isNew(key) && !page.offer(key, item, isListed)) break;
    }
    return page;
  };
  const fillFromMonths = async (read: (page: Page<T>, period: Period) => Promise<Page<T>>): Promise<Page<T>> => {
    let page = empty.copy();
    for await (const period of periodsIn(table, { fromMs, toMs }, { pageSize: PERIODS_PER_READ, descending })) {
      if (period.published && source.mayHave(period.published)) page = await read(page, period);
      if (page.resumeAfter) break;
    }
    return page;
  };

  // A generation is rarely replaced during a read, so all months are first checked together, which halves the calls.
  const used: Generation[] = [];
  const page = await fillFromMonths((draft, { sk, published }) => {
    used.push({ period: sk, generation: published!.generation });
    return fill(draft, used.at(-1)!);
  });
  if (await areServed(table, used)) return page;
  return fillFromMonths(async (draft, period) => (await readServed(table, period, (at) => fill(draft.copy(), at)))!);
}

async function areServed(table: Table, used: readonly Generation[]): Promise<boolean> {
  if (used.length === 0) return true;
  const months = used.map(({ period }) => period).sort();
  const span = { fromMs: spanNamed(months[0]!)!.fromMs, toMs: spanNamed(months.at(-1)!)!.toMs };
  const served = new Map<string, string | undefined>();
  for await (const { sk, published } of periodsIn(table, span)) served.set(sk, published?.generation);
  return used.every(({ period, generation }) => served.get(period) === generation);
}

/** An id does not say what was estimated, so the pole is tried first. */
export async function findSolution(table: Table, id: string): Promise<Solution | null> {
  const month = parseSolutionId(id)?.month;
  const period = month ? await getPeriod(table, month) : null;
  return (
    period &&
    readServed(table, period, async (at) => {
      for (const estimate of ESTIMATES)
        for await (const solution of readSolutions(table, at, estimate, [id, id])) return solution;
      return null;
    })
  );
}
