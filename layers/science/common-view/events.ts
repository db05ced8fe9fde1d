/** Finds common-view events: two points from different stations, close in time, on one reflector. */
import { groupBy } from '../core/collections.js';
import type { Equation } from './equation.js';
import type { Settings } from './settings.js';

/** In order of time. */
type CommonViewEvent = readonly [Equation, Equation];

export const MAX_EVENTS_PER_DAY = 100_000;

export interface Matches {
  readonly events: CommonViewEvent[];
  /** The first point of each day that was refused for having too many events. */
  readonly refused: Equation[];
}

/** `equations` are in order of time. An event belongs to the day of its first point. */
export function matchEvents(
  equations: readonly Equation[],
  { maxSeparationS, pairing }: Pick<Settings, 'maxSeparationS' | 'pairing'>,
): Matches {
  const lists = [...groupBy(nearOtherStation(equations, maxSeparationS), (equation) => equation.reflector).values()];

  // Counting first costs one step a point, so a day with billions of events is refused as fast as any.
  const counts = new Map<number, number>();
  for (const list of lists) countEvents(list, maxSeparationS, counts);
  const isRefused = ({ transmit }: Equation): boolean => (counts.get(transmit.mjd) ?? 0) > MAX_EVENTS_PER_DAY;

  const events: CommonViewEvent[] = [];
  for (const list of lists) {
    const nextOther = nextFromOtherStation(list);
    list.forEach((first, i) => {
      if (!((list[nextOther[i]!]?.timeS ?? Infinity) - first.timeS < maxSeparationS) || isRefused(first)) return;
      for (let j = i + 1; j < list.length && list[j]!.timeS - first.timeS < maxSeparationS;) {
        if (list[j]!.station === first.station) j = nextOther[j]!;
        else events.push([first, list[j++]!]);
      }
    });
  }
  const refused = equations.filter(
    (equation, i) => equation.transmit.mjd !== equations[i - 1]?.transmit.mjd && isRefused(equation),
  );
  return { events: pairing === 'nearest' ? nearestOnly(events) : events, refused };
}

/** Few points have another station's point within reach, and only those can be in an event. */
function nearOtherStation(equations: readonly Equation[], reachS: number): Equation[] {
  const nextOther = nextFromOtherStation(equations);
  let previousOtherS = -Infinity;
  return equations.filter(({ station, timeS }, i) => {
    if (i > 0 && equations[i - 1]!.station !== station) previousOtherS = equations[i - 1]!.timeS;
    return timeS - previousOtherS < reachS || (equations[nextOther[i]!]?.timeS ?? Infinity) - timeS < reachS;
  });
}

/** For each point, the index of the next one that is from another station. */
function nextFromOtherStation(list: readonly Equation[]): Int32Array {
  const next = new Int32Array(list.length).fill(list.length);
  for (let i = list.length - 2; i >= 0; i--) next[i] = list[i + 1]!.station === list[i]!.station ? next[i + 1]! : i + 1;
  return next;
}

function countEvents(list: readonly Equation[], maxSeparationS: number, counts: Map<number, number>): void {
  const inReach = new Map<string, number>();
  let end = 0;
  list.forEach(({ timeS, station, transmit }, i) => {
    for (; end < list.length && list[end]!.timeS - timeS < maxSeparationS; end++) {
      inReach.set(list[end]!.station, (inReach.get(list[end]!.station) ?? 0) + 1);
    }
    const own = inReach.get(station)!;
    if (end - i > own) counts.set(transmit.mjd, (counts.get(transmit.mjd) ?? 0) + end - i - own);
    inReach.set(station, own - 1);
  });
}

function nearestOnly(events: readonly CommonViewEvent[]): CommonViewEvent[] {
  const taken = new Set<Equation>();
  return events
    .toSorted(([a, b], [c, d]) => b.timeS - a.timeS - (d.timeS - c.timeS))
    .filter(([first, second]) => !taken.has(first) && !taken.has(second) && taken.add(first).add(second));
}
