/** NAIF's SPK and binary PCK files, with segments of type 2 (Chebyshev positions). */
import { InputError } from '../../core/diagnostics.js';
import { norm } from '../../core/vector.js';
import { positionAt, seriesAt, type ChebyshevSeries, type Track } from '../../ephemeris/chebyshev.js';
import type { Orbits } from '../../ephemeris/ephemeris.js';
import { UNKNOWN_EPHEMERIS, type Librations, type Named } from '../../ephemeris/librations.js';
import { sumOfTracks } from '../../ephemeris/track-sum.js';
import { BinaryFile, damaged } from '../bytes/binary.js';

const RECORD_BYTES = 1024;
const J2000_FRAME = 1;
const CHEBYSHEV_TYPE = 2;

interface Segment {
  readonly name: string;
  /** The body and its centre in an SPK; the body's frame in a PCK. */
  readonly ids: readonly number[];
  readonly read: (unit: number) => ChebyshevSeries;
}

function segmentsOf(bytes: Uint8Array, idCount: number): Segment[] {
  const file = new BinaryFile(bytes, new BinaryFile(bytes, true).int32(8) === 2);
  if (file.int32(8) !== 2 || file.int32(12) !== idCount + 4) throw damaged('its summaries have the wrong size');
  const segments: Segment[] = [];
  const visited = new Set<number>();
  for (let record = file.int32(76); record !== 0; record = file.double((record - 1) * RECORD_BYTES)) {
    if (visited.has(record)) throw damaged('its summary records form a loop');
    visited.add(record);
    const base = (record - 1) * RECORD_BYTES;
    for (let i = 0; i < Math.min(file.double(base + 16), 25); i++) {
      const integers = Array.from({ length: idCount + 4 }, (_, k) => file.int32(base + 24 + 40 * i + 16 + 4 * k));
      const [frame, type, first, last] = integers.slice(idCount) as [number, number, number, number];
      const read = (unit: number): ChebyshevSeries => {
        if (frame === J2000_FRAME && type === CHEBYSHEV_TYPE) return seriesOf(file, 8 * (first - 1), 8 * last, unit);
        throw new InputError(
          'unsupported',
          `a segment has type ${type} in frame ${frame}; only type 2 in J2000 is read`,
        );
      };
      segments.push({ name: file.text(base + RECORD_BYTES + 40 * i, 40), ids: integers.slice(0, idCount), read });
    }
  }
  return segments;
}

function seriesOf(file: BinaryFile, start: number, end: number, unit: number): ChebyshevSeries {
  // A segment ends with its directory.
  const startS = file.double(end - 32);
  const intervalS = file.double(end - 24);
  const size = file.double(end - 16);
  const count = file.double(end - 8);
  const order = (size - 2) / 3;
  const isValid = Number.isInteger(order) && order > 0 && Number.isInteger(count) && count > 0 && intervalS >= 1;
  if (
    !isValid ||
    Math.abs(startS) + count * intervalS > 1e12 ||
    file.within(start, 0) + 8 * size * count + 32 !== end
  ) {
    throw damaged("a segment's directory does not match its size");
  }
  const coefficients = new Float64Array(3 * order * count);
  for (let interval = 0, at = 0; interval < count; interval++) {
    for (let k = 2; k < size; k++) coefficients[at++] = unit * file.double(start + 8 * (interval * size + k));
  }
  return { startS, intervalS, order, coefficients };
}

function deNameIn(texts: readonly string[]): string | null {
  const number = /(?:\bde|LE|\bXe)[-_ ]?0?(\d{3})/i.exec(texts.join(' '))?.[1];
  return number ? `DE${number}` : null;
}

/** A file's comments may mention any ephemeris of JPL's, so they count only for those of others. */
function nameOf(bytes: Uint8Array, segments: readonly Segment[], byFrame?: string): Named {
  const names = segments.map((segment) => segment.name);
  const start = String.fromCharCode(...bytes.subarray(16, 4 * RECORD_BYTES));
  const name = deNameIn(names) ?? byFrame ?? deNameIn([start.slice(0, 60)]);
  if (name) return { name };
  const other = /(INPOP|EPM)[-_ ]?(\d+[a-z]?)/i.exec(`${names.join(' ')} ${start}`);
  if (other) return { name: UNKNOWN_EPHEMERIS, otherName: other[1]!.toUpperCase() + other[2]!.toLowerCase() };
  // INPOP's files may bear nothing but a version, such as 2019.1213, as their internal name.
  const version = /^ *(20\d\d\.\d{4})/.exec(start)?.[1];
  return { name: UNKNOWN_EPHEMERIS, ...(version && { otherName: `version ${version}` }) };
}

export interface Spk extends Orbits, Named {
  /** The position of any body that the file holds, by NAIF id, in metres. */
  readonly trackOf: (body: number, centre: number) => Track;
}

/** NAIF's ids. */
const SOLAR_SYSTEM_BARYCENTRE = 0;
const EARTH_MOON_BARYCENTRE = 3;
const JUPITER_BARYCENTRE = 5;
const SUN = 10;
const MOON = 301;
const EARTH = 399;

/** DE440's. In a file without the Earth-Moon barycentre, any ratio leads back to the Earth that the file gives. */
const USUAL_MASS_RATIO = 81.300_568;

export function readSpk(bytes: Uint8Array): Spk {
  const segments = segmentsOf(bytes, 2);
  const segmentsFor = (body: number, centre: number): Segment[] =>
    segments.filter(({ ids }) => ids[0] === body && ids[1] === centre);
  const trackOf = (body: number, centre: number, unit = 1000): Track => {
    const links = chainOf(segments, body, centre);
    const track = sumOfTracks(
      links.map((link) => segmentsFor(link.body, link.centre).map((segment) => segment.read(link.sign * unit))),
    );
    if (track.length > 0) return track;
    throw new InputError(
      'bad-ephemeris',
      `the segments that lead from body ${centre} to ${body} have no time in common`,
    );
  };

  const hasBarycentre = segments.some(({ ids }) => ids.includes(EARTH_MOON_BARYCENTRE));
  const ratio = hasBarycentre
    ? massRatioOf(trackOf(MOON, EARTH_MOON_BARYCENTRE), trackOf(EARTH, EARTH_MOON_BARYCENTRE))
    : USUAL_MASS_RATIO;
  return {
    ...nameOf(bytes, segments),
    earthMoonMassRatio: ratio,
    earthMoonBarycentre: hasBarycentre
      ? trackOf(EARTH_MOON_BARYCENTRE, SOLAR_SYSTEM_BARYCENTRE)
      : sumOfTracks([trackOf(EARTH, SOLAR_SYSTEM_BARYCENTRE), trackOf(MOON, EARTH, 1000 / (1 + ratio))]),
    // In JPL's layout, scaling one track gives the geocentric Moon without the cost and the rounding of a sum.
    moon:
      segmentsFor(MOON, EARTH_MOON_BARYCENTRE).length > 0
        ? trackOf(MOON, EARTH_MOON_BARYCENTRE, 1000 * (1 + 1 / ratio))
        : trackOf(MOON, EARTH),
    sun: trackOf(SUN, SOLAR_SYSTEM_BARYCENTRE),
    jupiter: trackOf(JUPITER_BARYCENTRE, SOLAR_SYSTEM_BARYCENTRE),
    trackOf,
  };
}

/** The segments of one body about one centre, to be added or subtracted. */
interface Link {
  readonly body: number;
  readonly centre: number;
  readonly sign: 1 | -1;
}

/** The shortest chain of segments from a centre to a body, by a breadth-first search. */
function chainOf(segments: readonly Segment[], target: number, origin: number): Link[] {
  const chains = new Map<number, Link[]>([[origin, []]]);
  for (const [reached, chain] of chains) {
    if (reached === target) return chain;
    for (const { ids } of segments) {
      const [body, centre] = ids as [number, number];
      if (centre === reached && !chains.has(body)) chains.set(body, [...chain, { body, centre, sign: 1 }]);
      if (body === reached && !chains.has(centre)) chains.set(centre, [...chain, { body, centre, sign: -1 }]);
    }
  }
  throw new InputError(
    'bad-ephemeris',
    `the file has no segment for body ${target} about ${origin}, and no chain of segments joins them`,
  );
}

/** The Moon and the Earth lie on either side of their barycentre, at distances in the inverse ratio of their masses. */
function massRatioOf([moon]: Track, earthTrack: Track): number {
  const timeS = moon!.startS + moon!.intervalS / 2;
  const earth = seriesAt(earthTrack, timeS);
  return requireMassRatio(earth ? norm(positionAt(moon!, timeS)) / norm(positionAt(earth, timeS)) : NaN);
}

export function requireMassRatio(ratio: number): number {
  if (Math.abs(ratio - 81.3) < 0.01) return ratio;
  throw damaged(`it makes the Earth ${ratio} times as heavy as the Moon`);
}

/** NAIF's ids for the Moon's principal axes, where the segment's name does not tell the ephemeris. */
const PRINCIPAL_AXES: ReadonlyMap<number, string> = new Map([
  [31_006, 'DE421'],
  [31_008, 'DE440'],
]);

/** NAIF's id of the frame that turns with the Earth. */
const ITRF93 = 3000;

/** NAIF's files of the Earth's orientation have the format of those with the Moon's. */
export function isEarthPck(bytes: Uint8Array): boolean {
  if (!String.fromCharCode(...bytes.subarray(0, 8)).startsWith('DAF/PCK')) return false;
  try {
    const segments = segmentsOf(bytes, 1);
    return segments.length > 0 && segments.every(({ ids }) => ids[0] === ITRF93);
  } catch (error) {
    // `readPck` says what is wrong with it.
    if (error instanceof InputError) return false;
    throw error;
  }
}

export function readPck(bytes: Uint8Array): Librations {
  const segments = segmentsOf(bytes, 1).filter(({ ids }) => ids[0] !== ITRF93);
  if (segments.length === 0) throw new InputError('bad-ephemeris', 'the file has no orientation of the Moon');
  const named = nameOf(bytes, segments, PRINCIPAL_AXES.get(segments[0]!.ids[0]!));
  return { ...named, librations: segments.map((segment) => segment.read(1)) };
}
