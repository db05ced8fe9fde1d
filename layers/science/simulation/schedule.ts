/** Decides who ranges to what, and when: nights like the real ones, with common view as rare as in the paper. */
import type { Reflector } from '../catalog/reflectors.js';
import type { Station } from '../catalog/stations.js';
import { MJD_J2000, SECONDS_PER_DAY } from '../core/constants.js';
import { InputError } from '../core/diagnostics.js';
import { solarSystemAt } from '../ephemeris/ephemeris.js';
import type { Model } from '../model/model.js';
import { mjdOfUnixMs } from '../time/epoch.js';
import type { TdbSeconds } from '../time/scales.js';
import type { Span } from '../time/span.js';
import { lunarDayAt, transitMjd } from '../visibility/lunar-day.js';
import { elongationDeg, lookoutOf, MIN_ELONGATION_DEG, roughlyUp } from '../visibility/visibility.js';
import type { Random } from './random.js';

export interface PlannedPoint {
  readonly mjd: number;
  readonly station: Station;
  readonly reflector: Reflector;
  readonly biasM?: number;
}

const EVENTS_PER_POINT = 0.02;
const TYPICAL_POINTS_PER_NIGHT = 8;
const MAX_POINTS_PER_NIGHT = 2000;
const MIN_ELEVATION_DEG = 25;
const HOUR_DAYS = 1 / 24;

/** Who leads a night, who may join in, and what they aim at: roughly the shares of the real archive. */
const HOSTS = { GRSM: 58, APOL: 26, WETL: 9, MATM: 7 };
const GUESTS: Record<keyof typeof HOSTS, Readonly<Record<string, number>>> = {
  GRSM: { MATM: 2, WETL: 1 },
  APOL: { MDOL: 1 },
  WETL: { GRSM: 1 },
  MATM: { GRSM: 1 },
};
const TARGETS = { apollo15: 52, apollo11: 15, apollo14: 14, luna21: 10, luna17: 9 };

/** A time when the Moon is well up for the host and the guest. */
interface PlannedNight {
  readonly host: Station;
  readonly guest: Station;
  readonly fromMjd: number;
  readonly toMjd: number;
}

/** One host a pass, so that nobody shares the Moon by accident. */
export function* schedule(points: number, span: Span, model: Model, random: Random): Generator<PlannedPoint[]> {
  const open = nightsIn(span, model, random);
  if (points > open.length * MAX_POINTS_PER_NIGHT) {
    throw new InputError(
      'span-too-short',
      `the span has ${open.length} nights with the Moon well up, too few for ${points} points`,
    );
  }
  const count = Math.min(open.length, Math.ceil(points / TYPICAL_POINTS_PER_NIGHT));
  let made = 0;
  let events = 0;
  for (let i = 0; i < count; i++) {
    const [first, next] = [i, i + 1].map((k) => Math.floor((k * open.length) / count)) as [number, number];
    const night = open[Math.floor(random.between(first, next))]!;
    const end = i === count - 1 ? points : Math.round(((i + 1 + random.between(-0.4, 0.4)) * points) / count);
    const planned = hostPoints(night, end - made, model, random);
    const wanted = Math.max(EVENTS_PER_POINT * end - events, events === 0 && i === count - 1 ? 1 : 0);
    // Passing up some chances lets the shortfall grow, so that other nights get several events, as real ones do.
    const isShared =
      wanted >= 1 && (i >= count - 3 || random.between(0, 1) < (night.guest.name === 'MDOL' ? 0.03 : 0.5));
    if (isShared) events += handToGuest(planned, night.guest, wanted, random);
    made = end;
    yield planned;
  }
}

function hostPoints(
  { host, fromMjd, toMjd }: PlannedNight,
  count: number,
  { catalog }: Model,
  random: Random,
): PlannedPoint[] {
  const stepDays = Math.min(random.between(0.15, 0.4) * HOUR_DAYS, (toMjd - fromMjd) / count);
  const startMjd = random.between(fromMjd, toMjd - count * stepDays);
  return Array.from({ length: count }, (_, i) => {
    const name = random.pick(TARGETS);
    const reflector = catalog.reflectors.find((candidate) => candidate.name === name) ?? catalog.reflectors[0]!;
    return { mjd: startMjd + (i + random.between(0.1, 0.9)) * stepDays, station: host, reflector };
  });
}

/** Gives points to the guest while that brings the number of events nearer `wanted`, and returns that number. */
function handToGuest(planned: PlannedPoint[], guest: Station, wanted: number, random: Random): number {
  let events = 0;
  for (let tries = 0; tries < 12 && events < wanted; tries++) {
    const i = Math.floor(random.between(0, planned.length));
    const point = planned[i]!;
    if (point.station === guest) continue;
    const near = planned.filter(
      (other) => other !== point && other.reflector === point.reflector && Math.abs(other.mjd - point.mjd) < HOUR_DAYS,
    );
    const gain = near.length - 2 * near.filter((other) => other.station === guest).length;
    if (gain <= 0 || gain > 2 * (wanted - events)) continue;
    planned[i] = { ...point, station: guest };
    events += gain;
  }
  return events;
}

function nightsIn(span: Span, { catalog, ephemeris }: Model, random: Random): PlannedNight[] {
  const firstMjd = mjdOfUnixMs(span.fromMs);
  const endMjd = mjdOfUnixMs(span.toMs);
  const skyAt = (mjd: number): ReturnType<typeof solarSystemAt> =>
    solarSystemAt(ephemeris, ((mjd - MJD_J2000) * SECONDS_PER_DAY) as TdbSeconds);
  const named = (name: string): Station =>
    catalog.stations.find((station) => station.name === name) ?? catalog.stations[0]!;
  const nights: PlannedNight[] = [];
  for (let lunarDay = lunarDayAt(firstMjd, 0); lunarDay <= lunarDayAt(endMjd, 0); lunarDay++) {
    const hostName = random.pick(HOSTS);
    const host = named(hostName);
    const guest = named(random.pick(GUESTS[hostName]));
    const middleMjd = transitMjd(lunarDay, lookoutOf(host).longitudeRad);
    const { moon, sunM } = skyAt(middleMjd);
    if (elongationDeg({ moonM: moon.position, sunM }) < MIN_ELONGATION_DEG) continue;
    const spans = [host, guest].map((station) =>
      roughlyUp(lookoutOf(station), middleMjd, moon.position, MIN_ELEVATION_DEG),
    );
    const fromMjd = Math.max(firstMjd, ...spans.map(([from]) => from));
    const toMjd = Math.min(endMjd, ...spans.map(([, to]) => to));
    if (toMjd - fromMjd > 2 * HOUR_DAYS) nights.push({ host, guest, fromMjd, toMjd });
  }
  return nights;
}
