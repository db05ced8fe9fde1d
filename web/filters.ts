/** The page's state, which lives in its URL so that a view can be shared. */
import { html } from 'htl';
import { DEPARTURES, METHODS, stationCodeOf, type Departure, type Method, type Pass } from '../layers/browser.js';

/** Empty means all, or the default. */
export interface Filters {
  /** The paper's figures are of one method. Without one, the page shows the overview. */
  readonly method: Method | '';
  readonly from: string;
  readonly to: string;
  readonly station: string;
  readonly departure: Departure | '';
  readonly simulated: 'true' | 'false' | '';
  /** Lifts the limit on how much is loaded. */
  readonly all: 'true' | '';
  /** The id of the solution whose detail is open. */
  readonly solution: string;
  /** The pass whose detail is open: its station and any minute of it, such as MATM-2025-07-15T23:50. */
  readonly pass: string;
}

export const NO_DETAIL = { solution: '', pass: '' } as const;

export function passId({ station, start }: Pick<Pass, 'station' | 'start'>): string {
  return `${station}-${start.slice(0, 16)}`;
}

export function readFilters(): Filters {
  const query = new URLSearchParams(location.search);
  const given = (name: string): string => query.get(name)?.trim() ?? '';
  const oneOf = <T extends string>(name: string, values: readonly T[]): T | '' =>
    values.find((value) => value === given(name).toLowerCase()) ?? '';
  return {
    method: oneOf('method', METHODS),
    from: given('from'),
    to: given('to'),
    station: stationCodeOf(given('station')),
    departure: oneOf('departure', DEPARTURES),
    simulated: oneOf('simulated', ['true', 'false']),
    all: oneOf('all', ['true']),
    solution: given('solution'),
    pass: given('pass').toUpperCase(),
  };
}

/** Any change closes the detail that is open. */
export function queryWith(changes: Partial<Filters>): string {
  const entries = Object.entries({ ...readFilters(), ...NO_DETAIL, ...changes }).filter(([, value]) => value !== '');
  return `?${new URLSearchParams(entries).toString()}`;
}

export function changeFilters(changes: Partial<Filters>): void {
  history.pushState(null, '', queryWith(changes));
  dispatchEvent(new PopStateEvent('popstate'));
}

/** A real link, so that it can be copied or opened in a new tab, but followed without a reload. */
export function filterLink(label: string, changes: Partial<Filters>): HTMLAnchorElement {
  const link = html<HTMLAnchorElement>`<a href=${queryWith(changes)}>${label}</a>`;
  link.addEventListener('click', (event) => {
    if (event.ctrlKey || event.metaKey || event.shiftKey) return;
    event.preventDefault();
    changeFilters(changes);
  });
  return link;
}

/** The page's own view of an address that the feed gives too, such as "?solution=ID". */
export function linkTo(label: string, query: string): HTMLAnchorElement {
  return filterLink(label, Object.fromEntries(new URLSearchParams(query)));
}

export function passLink(label: string, pass: Pick<Pass, 'station' | 'start'>): HTMLAnchorElement {
  return filterLink(label, { pass: passId(pass) });
}
