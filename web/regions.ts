/** Stations that solve their nights together. The accuracy differs much between regions, so each gets its own figure. */
import { compareText, groupBy, type Solution } from '../layers/browser.js';

const EUROPE = ['GRSM', 'MATM', 'WETL'];
const NAMES: Record<string, string> = { APOL: 'Apache Point', MDOL: 'McDonald' };

/** Outside Europe, a region is named after its stations. */
export function regionOf({ stations }: Solution): string {
  if (stations.every((station) => EUROPE.includes(station))) return 'Europe';
  return stations.map((station) => NAMES[station] ?? station).join(' + ');
}

/** Europe comes first, so that it always has the same place and colour. */
export function byRegion<T extends Solution>(solutions: readonly T[]): [region: string, solutions: T[]][] {
  const rank = (region: string): string => (region === 'Europe' ? '' : region);
  return [...groupBy(solutions, regionOf)].sort(([a], [b]) => compareText(rank(a), rank(b)));
}
