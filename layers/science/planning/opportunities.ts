/** Finds when pairs of stations can range together, and the best moment of each such stretch. */
import type { Catalog } from '../catalog/catalog.js';
import { isSameStation } from '../catalog/station-names.js';
import { compareText, round } from '../core/collections.js';
import { RAD_PER_DEG } from '../core/constants.js';
import { InputError, quote } from '../core/diagnostics.js';
import type { Model } from '../model/model.js';
import { formatDate, mjdOfUnixMs, MS_PER_DAY, unixMsOfMjd } from '../time/epoch.js';
import { spanBetween, type Span } from '../time/span.js';
import { lunarDayAt, nightOf } from '../visibility/lunar-day.js';
import {
  elevationDeg,
  elongationDeg,
  lookoutOf,
  MIN_ELONGATION_DEG,
  moonUp,
  skyAt,
  type Lookout,
} from '../visibility/visibility.js';
import { forecast, watchDuring, type Watch } from './forecast.js';
import { sigmaMasOf, type Opportunity } from './opportunity.js';

export interface PlanningOptions {
  readonly span: Span;
  /** Names, observatories or pads, in any letter case. By default, all of the catalogue. */
  readonly stations?: readonly string[];
  readonly minElevationDeg?: number;
  /** In a window, of both stations together. */
  readonly points?: number;
  /**
   * A calendar event must be the same in every request. So opportunities are not cut at the ends of the span, and their
   * ids name any least elevation but the default.
   */
  readonly forCalendar?: boolean;
}

/** Nineteen in twenty of Grasse's points are this high, and a real window has about this many points. */
export const DEFAULT_PLANNING = { minElevationDeg: 20, points: 8, days: 30 } as const;
/** The last keeps an answer within Lambda's 6 MB: fifteen pairs for the longest span. */
export const PLANNING_LIMITS = { minElevationDeg: [0, 90], points: [2, 40], days: 400, pairDays: 6000 } as const;

/** The Sun's centre at sunrise and sunset, with refraction. */
const SUNRISE_DEG = -0.833;

/** Without `from` it starts on the day of `nowMs`, and without `to` it lasts the default number of days. */
export function planningSpan(from: string | undefined, to: string | undefined, nowMs: number): Span {
  const { fromMs, toMs } = spanBetween(from ?? formatDate(mjdOfUnixMs(nowMs)), to);
  return { fromMs, toMs: to === undefined ? fromMs + DEFAULT_PLANNING.days * MS_PER_DAY : toMs };
}

/** In order of their starts. Throws an InputError whose code says which option is at fault. */
export function findOpportunities(model: Model, options: PlanningOptions): { opportunities: Opportunity[] } {
  const { span, minElevationDeg = DEFAULT_PLANNING.minElevationDeg, points = DEFAULT_PLANNING.points } = options;
  const lookouts = lookoutsNamed(model.catalog, options.stations);
  requireWithinLimits(span, lookouts.length, minElevationDeg, points);

  const watches = new Map<string, Watch | null>();
  const watchOf = (lookout: Lookout, lunarDay: number): Watch | null => {
    const key = `${lookout.name} ${lunarDay}`;
    if (!watches.has(key)) {
      const up = moonUp(lookout, lunarDay, minElevationDeg, model);
      watches.set(key, up && watchDuring(up, lookout, model));
    }
    return watches.get(key)!;
  };
  const namesElevation = options.forCalendar && minElevationDeg !== DEFAULT_PLANNING.minElevationDeg;
  const idSuffix = namesElevation ? `-${minElevationDeg}deg` : '';
  const opportunities: Opportunity[] = [];
  for (const [first, second] of lookouts.flatMap((a, i) => lookouts.slice(i + 1).map((b) => [a, b] as const))) {
    const lunarDayOn = (unixMs: number): number => lunarDayAt(mjdOfUnixMs(unixMs), first.longitudeRad);
    for (let lunarDay = lunarDayOn(span.fromMs); lunarDay <= lunarDayOn(span.toMs); lunarDay++) {
      const own = watchOf(first, lunarDay);
      if (!own) continue;
      // Far-apart stations can share both the start and the end of a pass, or a pass that they number differently.
      for (const otherLunarDay of new Set(own.up.map((mjd) => lunarDayAt(mjd, second.longitudeRad)))) {
        const other = watchOf(second, otherLunarDay);
        const found = other && opportunityOf([own, other], options, points, model);
        const id = `${first.name}+${second.name}-${nightOf(lunarDay)}${idSuffix}`;
        if (found) opportunities.push({ id: otherLunarDay === lunarDay ? id : `${id}-b`, ...found });
      }
    }
  }
  return { opportunities: opportunities.sort((a, b) => compareText(a.start, b.start) || compareText(a.id, b.id)) };
}

function opportunityOf(
  watches: Watch[],
  { span, forCalendar }: PlanningOptions,
  points: number,
  model: Model,
): Omit<Opportunity, 'id'> | null {
  const riseMs = Math.max(...watches.map(({ up }) => 1000 * Math.ceil(unixMsOfMjd(up[0]) / 1000)));
  const setMs = Math.min(...watches.map(({ up }) => 1000 * Math.floor(unixMsOfMjd(up[1]) / 1000)));
  if (Math.max(riseMs, span.fromMs) >= Math.min(setMs, span.toMs)) return null;
  const startMs = forCalendar ? riseMs : Math.max(riseMs, span.fromMs);
  const endMs = forCalendar ? setMs : Math.min(setMs, span.toMs);

  const tried = new Map<number, ReturnType<typeof forecast>>();
  const bestMs = lowestIn(startMs, endMs, stepMsFor(points), (ms) => {
    if (!tried.has(ms)) tried.set(ms, forecast(watches, mjdOfUnixMs(ms), points, model));
    return sigmaMasOf(tried.get(ms)!.withoutFaults);
  });
  const { sigmaXpMas, sigmaYpMas } = tried.get(bestMs)!.sigmas();
  const sky = skyAt(mjdOfUnixMs(bestMs), model);
  return {
    stations: watches.map(({ lookout }) => lookout.name),
    start: new Date(startMs).toISOString(),
    end: new Date(endMs).toISOString(),
    best: new Date(bestMs).toISOString(),
    elevationsDeg: watches.map(({ lookout }) => round(elevationDeg(lookout, sky.moonM), 2)),
    daylight: watches.map(({ lookout }) => elevationDeg(lookout, sky.sunM) > SUNRISE_DEG),
    moonPhase: round((1 - Math.cos(elongationDeg(sky) * RAD_PER_DEG)) / 2, 2),
    elongationDeg: round(elongationDeg(sky), 1),
    nearSun: elongationDeg(sky) < MIN_ELONGATION_DEG,
    points,
    sigmaXpMas: sigmaXpMas && round(sigmaXpMas, 3),
    sigmaYpMas: sigmaYpMas && round(sigmaYpMas, 3),
  };
}

/** With few points the sigma turns sharply near a stretch's ends, where the two stations' times come apart. */
function stepMsFor(points: number): number {
  return 60_000 * (points < DEFAULT_PLANNING.points ? 20 : 120);
}

/** A grid, and the vertex of the parabola through its lowest three. A window's sigma is flat about its minimum. */
function lowestIn(fromMs: number, toMs: number, stepMs: number, valueAt: (unixMs: number) => number): number {
  const cells = Math.max(Math.ceil((toMs - fromMs) / stepMs), 3);
  const timeOf = (cell: number): number => {
    const ms = fromMs + ((cell + 0.5) / cells) * (toMs - fromMs);
    return Math.max(fromMs, 1000 * Math.floor(Math.min(ms, toMs - 1) / 1000));
  };
  const values = Array.from({ length: cells }, (_, cell) => valueAt(timeOf(cell)));
  const lowest = values.indexOf(Math.min(...values));
  const middle = Math.min(Math.max(lowest, 1), cells - 2);
  const [before, at, after] = values.slice(middle - 1) as [number, number, number];
  const curvature = before - 2 * at + after;
  const vertex = curvature > 0 ? middle + (before - after) / (2 * curvature) : 2 * lowest - middle;
  return Number.isFinite(vertex) && valueAt(timeOf(vertex)) < values[lowest]! ? timeOf(vertex) : timeOf(lowest);
}

function lookoutsNamed({ stations }: Catalog, names: readonly string[] | undefined): Lookout[] {
  const named = names?.map((name) => {
    const station =
      stations.find((each) => [each.name.toUpperCase(), `${each.pad}`].includes(name.trim().toUpperCase())) ??
      stations.find((each) => isSameStation(each.name, name));
    if (station) return station;
    const some = stations.slice(0, 12).map((each) => each.name);
    throw new InputError(
      'bad-stations',
      `unknown station ${quote(name)}; name some of ${some.join(', ')}${stations.length > 12 ? ', …' : ''}, or add it with a catalogue`,
    );
  });
  const chosen = [...new Set(named ?? stations)];
  if (chosen.length < 2) throw new InputError('bad-stations', 'common view needs two stations or more');
  return chosen.map(lookoutOf).sort((a, b) => compareText(a.name, b.name));
}

function requireWithinLimits(span: Span, stations: number, minElevationDeg: number, points: number): void {
  const days = Math.ceil((span.toMs - span.fromMs) / MS_PER_DAY);
  const pairs = (stations * (stations - 1)) / 2;
  const isWithin = (value: number, [min, max]: readonly [number, number]): boolean => value >= min && value <= max;
  if (!(days <= PLANNING_LIMITS.days)) {
    const length = Number.isFinite(days) ? `has ${days} days` : 'has no end';
    throw new InputError(
      'span-too-long',
      `the span ${length}, over the limit of ${PLANNING_LIMITS.days} days; ask for it in parts`,
    );
  }
  if (pairs * days > PLANNING_LIMITS.pairDays) {
    const message = `${pairs} pairs of stations times ${days} days is over the limit of ${PLANNING_LIMITS.pairDays}`;
    throw new InputError('bad-stations', `${message}; name fewer stations, or shorten the span`);
  }
  if (!isWithin(minElevationDeg, PLANNING_LIMITS.minElevationDeg))
    throw new InputError('bad-option', `minElevationDeg must be from ${PLANNING_LIMITS.minElevationDeg.join(' to ')}`);
  if (!Number.isInteger(points) || !isWithin(points, PLANNING_LIMITS.points))
    throw new InputError('bad-option', `points must be a whole number from ${PLANNING_LIMITS.points.join(' to ')}`);
}
