import { distinctSorted } from '../../layers/index.js';
import type { Published, Tallies } from '../shared/store/periods.js';

/** The nights on which any solution from real ranges has a confirmed departure. */
export function departureNights(tallies: Tallies): string[] {
  const real = Object.values(tallies)
    .flatMap((groups) => groups ?? [])
    .filter(({ counts }) => counts.simulated === 0);
  return distinctSorted(real.flatMap((group) => group.departureNights ?? []));
}

/** A period that an earlier release published had no labels, so its first ones are no news. */
export function newDepartures(nights: readonly string[], before: Published | undefined): string[] {
  if (before && !before.departures) return [];
  return nights.filter((night) => !before?.departures?.includes(night));
}
