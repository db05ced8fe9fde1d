/** Where the page's data comes from: the API beside it, or the report file itself. */
import {
  contains,
  DEFAULT_SETTINGS,
  METHODS,
  ofOneKind,
  reportDataId,
  spanBetween,
  stationStates,
  sum,
  summarize,
  tallyByGroup,
  type Change,
  type CombinedTable,
  type Departure,
  type Estimated,
  type FileStatus,
  type FitName,
  type FitRecord,
  type Method,
  type Opportunity,
  type PageData,
  type Pass,
  type Point,
  type PoleDay,
  type SettingsRecord,
  type Solution,
  type SolverSettings,
  type Span,
  type StationState,
  type Summary,
} from '../layers/browser.js';
import { get, getIfPresent } from './api.js';
import { inputRecordOf, type InputRecord } from './input-record.js';

type List = Method | 'points' | 'passes';
type Item<L extends List> = PageData[L][number];

/** Empty text means all. */
export interface Selection {
  readonly from: string;
  readonly to: string;
  readonly station: string;
  readonly simulated: boolean;
  /** The rest select among solutions only. The estimate is the pole by default. */
  readonly status?: string;
  readonly estimate?: Estimated;
  readonly departure?: Departure | '';
}

/** The end of a list, in order of time, and whether it has earlier items. */
export interface Newest<T> {
  readonly items: readonly T[];
  readonly isCut: boolean;
}

export interface Source {
  newest<L extends List>(list: L, selection: Selection, most: number): Promise<Newest<Item<L>>>;
  stations(selection: Omit<Selection, 'station'>): Promise<readonly StationState[]>;
  solution(id: string): Promise<Solution | undefined>;
  /** Of the estimate `pole`. */
  summary(method: Method, selection: Selection): Promise<Summary>;
  days(span: Span): Promise<readonly PoleDay[]>;
  /** From the last observed day on. */
  combined(simulated: boolean): Promise<CombinedTable>;
  input(): Promise<InputRecord>;
  /** Newest first, by the filters of the API. A report has no log. */
  changes(query: Record<string, string>): Promise<readonly Change[]>;
  /** The fit of that name, or the newest, and all that are in use. */
  fit(name?: string): Promise<{ fit: FitRecord | undefined; fits: readonly FitName[] }>;
  /** From today on. A report has those of the weeks after it was written. */
  opportunities(stations: readonly string[]): Promise<readonly Opportunity[]>;
  /** A stack always solves with the default settings. A report also records its choice of calibration. */
  settings(): Promise<SolverSettings | SettingsRecord>;
  /** Empties the cache, when the stack has new results. */
  forgetResults(): void;
}

const MAX_LIMIT = 1000;
const ROUTES = { points: ['residuals', 'points'], passes: ['passes', 'passes'] } as const;

/** Switching views asks for some of the same again. A failure is not kept. */
function cached<T>(cache: Map<string, Promise<unknown>>, key: string, load: () => Promise<T>): Promise<T> {
  if (!cache.has(key)) cache.set(key, load());
  cache.get(key)!.catch(() => cache.delete(key));
  return cache.get(key) as Promise<T>;
}

async function summaryFromList(method: Method, selection: Selection): Promise<Summary> {
  return summarize(method, tallyByGroup((await source.newest(method, selection, Infinity)).items));
}

function apiSource(): Source {
  const answers = new Map<string, Promise<unknown>>();
  const plans = new Map<string, Promise<unknown>>();
  const ask = <T>(route: string, query: Record<string, string> = {}): Promise<T> =>
    cached(answers, JSON.stringify([route, query]), () => get<T>(route, query));
  return {
    async newest<L extends List>(list: L, { simulated, ...selection }: Selection, most: number) {
      const [route, name] = ROUTES[list as keyof typeof ROUTES] ?? ['solutions', 'solutions'];
      const query = {
        ...selection,
        ...(!(list in ROUTES) && { method: list }),
        simulated: String(simulated),
        order: 'desc',
      };
      const items: Item<L>[] = [];
      let cursor: string | null = '';
      while (cursor !== null && items.length < most) {
        const limit = String(Math.min(most - items.length, MAX_LIMIT));
        const page: Record<typeof name, Item<L>[]> & { nextCursor: string | null } = await ask(route, {
          ...query,
          limit,
          cursor,
        });
        items.push(...page[name]);
        cursor = page.nextCursor;
      }
      return { items: items.reverse(), isCut: cursor !== null };
    },
    stations: async ({ from, to, simulated }) =>
      (await ask<{ stations: StationState[] }>('stations', { from, to, simulated: String(simulated) })).stations,
    async solution(id) {
      // Other text, such as "..", would lead to another route.
      if (!/^[\w-]{1,100}$/.test(id)) return undefined;
      return (await cached(answers, id, () => getIfPresent<Solution>(`solutions/${id}`))) ?? undefined;
    },
    summary(method, selection) {
      const { from, to, station, simulated } = selection;
      // The stack keeps statistics by month, which cost far less than the solutions, but not by station.
      if (station) return summaryFromList(method, selection);
      return ask<Summary>('summary', { method, from, to, simulated: String(simulated) });
    },
    combined: (simulated) => ask('combined', { simulated: String(simulated) }),
    async input() {
      const { files } = await ask<{ files: FileStatus[] }>('files', { limit: String(MAX_LIMIT) });
      return inputRecordOf(
        files.flatMap(({ diagnostics }) => diagnostics),
        () => sum(files, ({ points }) => points),
      );
    },
    changes: async (query) => (await ask<{ changes: Change[] }>('changes', query)).changes,
    async days({ fromMs, toMs }) {
      const query = { from: new Date(fromMs).toISOString(), to: new Date(toMs).toISOString() };
      return (await ask<{ days: PoleDay[] }>('pole', query)).days;
    },
    async fit(name = '') {
      const fit = await ask<FitRecord & { fits: FitName[] }>('calibration', { name });
      return { fit, fits: fit.fits };
    },
    async opportunities(stations) {
      // They do not depend on the results, and are kept for the day.
      const key = `${new Date().toISOString().slice(0, 10)} ${stations.join()}`;
      const load = (): Promise<{ opportunities: Opportunity[] }> => get('opportunities', { stations: stations.join() });
      return (await cached(plans, key, load)).opportunities;
    },
    settings: () => Promise.resolve(DEFAULT_SETTINGS),
    forgetResults: () => answers.clear(),
  };
}

function reportSource(): Source {
  const lists = new Map<string, Promise<unknown>>();
  const unpacked = <L extends keyof PageData>(list: L): Promise<PageData[L]> =>
    cached(lists, list, () => {
      const text = atob(document.getElementById(reportDataId(list))!.textContent);
      const zipped = new Uint8Array(text.length);
      for (let i = 0; i < text.length; i++) zipped[i] = text.charCodeAt(i);
      const stream = new Blob([zipped]).stream().pipeThrough(new DecompressionStream('gzip'));
      return new Response(stream).json() as Promise<PageData[L]>;
    });
  const newest = async <L extends List>(list: L, selection: Selection, most: number): Promise<Newest<Item<L>>> => {
    const { from, to, station, simulated, status, estimate = 'pole', departure } = selection;
    const span = spanBetween(from || null, to || null);
    const isWanted = (item: Solution | Point | Pass): boolean =>
      contains(span, 'epoch' in item ? item.epoch : item.start) &&
      (!station || ('station' in item ? item.station === station : item.stations.includes(station))) &&
      (!status || ('status' in item && item.status === status)) &&
      (!('estimate' in item) || (item.estimate === estimate && (!departure || item.departure === departure)));
    const all = ofOneKind<Item<L>>(await unpacked(list), (item) => item.simulated, simulated).filter(isWanted);
    return { items: all.slice(-most), isCut: all.length > most };
  };
  return {
    newest,
    stations: async (selection) =>
      stationStates((await newest('passes', { ...selection, station: '' }, Infinity)).items),
    async solution(id) {
      const method = METHODS.find((each) => id.startsWith(each));
      return method && (await unpacked(method)).find((solution) => solution.id === id);
    },
    summary: summaryFromList,
    combined: async (simulated) => (await unpacked('combined')).find((table) => table.simulated === simulated)!,
    async input() {
      const modelled = sum(await unpacked('passes'), ({ points }) => points);
      return inputRecordOf(await unpacked('diagnostics'), (unmodelled) => modelled + unmodelled);
    },
    changes: () => Promise.resolve([]),
    days: async (span) => (await unpacked('days')).filter((day) => contains(span, day.date)),
    async fit(name) {
      const fits = await unpacked('fits');
      return { fit: fits.findLast((fit) => fit.name === (name ?? fit.name)), fits };
    },
    opportunities: () => unpacked('opportunities'),
    settings: () => unpacked('settings'),
    forgetResults: () => lists.clear(),
  };
}

export const isServed = document.getElementById(reportDataId('points')) === null;

export const source: Source = isServed ? apiSource() : reportSource();
