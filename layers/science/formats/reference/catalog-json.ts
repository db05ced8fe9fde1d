/** The catalogue in which users add or correct stations and reflectors, and declare a station's known faults. */
import * as z from 'zod/mini';
import type { CatalogChanges } from '../../catalog/catalog.js';
import { isSameStation, stationCodeOf } from '../../catalog/station-names.js';
import { STATIONS } from '../../catalog/stations.js';
import { norm, type Vec3 } from '../../core/vector.js';
import { spanNamed, TIME_FORMS } from '../../time/span.js';
import { readJson, vec3Schema } from '../bytes/json.js';

function withLength(minM: number, maxM: number, message: string): z.ZodMiniType<Vec3> {
  return vec3Schema.check(z.refine((vector) => norm(vector) >= minM && norm(vector) <= maxM, message));
}

export function isOnEarth(positionM: Vec3): boolean {
  return Math.abs(norm(positionM) - 6.37e6) < 2e4;
}

const name = z.string().check(z.regex(/^[a-z0-9][\w-]{0,23}$/i, 'must be up to 24 letters, digits, - or _'));
const between = (min: number, max: number): z.ZodMiniNumber => z.number().check(z.gte(min), z.lte(max));
const blqRows = (limit: number): z.ZodMiniType<number[][]> =>
  z.array(z.array(between(-limit, limit)).check(z.length(11))).check(z.length(3));

/** Names have no blanks, so Apache Point goes by its code. */
const withoutBlank = (text: string): string => (text.includes(' ') ? stationCodeOf(text) : text);
const builtInPad = (text = ''): number | undefined => STATIONS.find((each) => isSameStation(each.name, text))?.pad;

const station = z
  .strictObject({
    pad: z.optional(z.int().check(z.gte(0))),
    name: z.optional(z.pipe(z.pipe(z.string(), z.transform(withoutBlank)), name)),
    positionM: vec3Schema.check(z.refine(isOnEarth, "must be on the Earth's surface, in metres")),
    velocityMPerYr: z.optional(withLength(0, 1, 'must be under 1 m a year')),
    epochMjd: z.optional(between(30_000, 99_999)),
    eccentricityM: z.optional(withLength(0, 1000, 'must be under 1 km')),
    oceanLoading: z.optional(z.strictObject({ amplitudesM: blqRows(0.5), phasesDeg: blqRows(360) })),
  })
  .check(z.refine((entry) => !entry.velocityMPerYr || entry.epochMjd !== undefined, 'a velocity needs epochMjd'))
  .check(
    z.refine(
      (entry) => (entry.pad ?? builtInPad(entry.name)) !== undefined,
      'needs a pad, or the name of a built-in station',
    ),
  );

/** A pad, a year or an MJD may be written as a number. */
const textOrNumber = z.pipe(z.union([z.string(), z.number()], 'must be text or a number'), z.transform(String));
const time = textOrNumber.check(z.refine((text) => spanNamed(text) !== null, `must be ${TIME_FORMS}`));

const dataHandlingEntry = z
  .strictObject({
    station: textOrNumber,
    from: time,
    to: z.optional(time),
    rangeBiasM: z.optional(between(-1e5, 1e5)),
    // The stack stores a point by its recorded epoch, so a correction must not move it far.
    timeBiasS: z.optional(between(-3600, 3600)),
    exclude: z.optional(z.literal(true, 'must be true, or left out')),
  })
  .check(
    z.refine(
      ({ rangeBiasM, timeBiasS, exclude }) => ((rangeBiasM ?? timeBiasS) === undefined) === Boolean(exclude),
      'needs either rangeBiasM, timeBiasS or both, or else "exclude": true',
    ),
    z.refine(
      ({ from, to }) => (spanNamed(from)?.fromMs ?? -Infinity) < (spanNamed(to ?? '')?.toMs ?? Infinity),
      'from is later than to',
    ),
  );

const catalog = z.strictObject({
  formatVersion: z.optional(z.literal(1, 'this release reads version 1')),
  ephemeris: z.optional(z.string()),
  love: z.optional(z.strictObject({ h2: between(0, 1), l2: between(0, 1) })),
  stations: z.optional(z.array(station)),
  dataHandling: z.optional(z.array(dataHandlingEntry)),
  reflectors: z.optional(
    z.array(
      z.strictObject({
        name,
        id: z.optional(z.int().check(z.gte(0))),
        positionM: withLength(1.72e6, 1.76e6, "must be on the Moon's surface, in metres"),
      }),
    ),
  ),
});

export function readCatalogJson(content: string, file: string): CatalogChanges {
  const { ephemeris, love, stations = [], reflectors = [], dataHandling } = readJson(content, catalog, 'bad-catalog');
  return {
    file,
    ephemeris: ephemeris?.toUpperCase(),
    love,
    dataHandling,
    stations: stations.map(({ pad, name, positionM, velocityMPerYr, epochMjd = 0, ...rest }) => ({
      ...rest,
      pad: pad ?? builtInPad(name)!,
      ...(name === undefined || pad === undefined ? {} : { name: name.toUpperCase() }),
      solutions: [{ fromMjd: 0, epochMjd, positionM, velocityMPerYr }],
    })),
    reflectors: reflectors.map((reflector) => ({ ...reflector, name: reflector.name.toLowerCase() })),
  };
}
