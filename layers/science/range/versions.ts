/** Decides which version of a point counts, where files overlap. The order of reading never matters. */
import { compareText, firstIndex, groupBy } from '../core/collections.js';
import { oneWayM, SECONDS_PER_DAY } from '../core/constants.js';
import type { Diagnostics } from '../core/diagnostics.js';
import { counted } from '../core/phrases.js';
import { fractionalMjd } from '../time/epoch.js';
import { contains, type Span } from '../time/span.js';
import type { IdentifiedPoint } from './identified-point.js';
import { MAX_BLOCK_S, type NormalPoint, type BlockExtent } from './normal-point.js';

/** Epochs or wavelengths this close are taken as equal. Stations give 532 or 532.1 nm for one laser. */
const SAME_EPOCH_S = 1e-4;
const SAME_COLOUR_NM = 5;
/** Above the rounding of CRD, which may end at 1 ps. */
export const SAME_RANGE_M = 0.0002;
/** A normal point spans minutes, so two within this time are probably copies. */
const NEARLY_SAME_EPOCH_S = 1;
/** Blocks that start this close are the same block, even if they are too short to overlap. */
const SAME_START_DAYS = 60 / SECONDS_PER_DAY;
const MAX_BLOCK_DAYS = MAX_BLOCK_S / SECONDS_PER_DAY;

/** This warning concerns two files, so it is in neither file's status. */
export const CONFLICTING_COPIES = 'conflicting-copies';

/** A point and its copy, which differ though no release flag says which is right. */
interface CopyConflict {
  readonly used: IdentifiedPoint;
  /** It is left out, unless the quantity is the epoch. */
  readonly other: NormalPoint;
  readonly quantity: string;
  /** The difference, if the quantity is the range. */
  readonly rangeM: number | null;
}

export interface Identified {
  /** In order of time. */
  readonly identifiedPoints: IdentifiedPoint[];
  /** The copies and earlier releases that are left out. */
  readonly repeats: number;
  readonly conflicts: CopyConflict[];
}

/** What is left out is counted and reported only within `reported`. */
export function currentVersions(all: IdentifiedPoint[], reported: Span, diagnostics: Diagnostics): Identified {
  const replacerOf = replacements(all.sort(inTimeOrder));
  const identifiedPoints: IdentifiedPoint[] = [];
  const replaced = new Map<IdentifiedPoint, IdentifiedPoint[]>();
  const conflicts: CopyConflict[] = [];
  let repeats = 0;
  for (const identified of all) {
    if (identified.point.withdrawal) continue;
    const replacer = replacerOf(identified);
    const copyAt = replacer ? -1 : indexOfCopy(identifiedPoints, identified);
    if (!replacer && copyAt < 0) {
      if (isNearCopy(identified, identifiedPoints.at(-1)) && contains(reported, identified.transmit))
        conflicts.push(warnOfNearCopy(identified, identifiedPoints.at(-1)!, diagnostics));
      identifiedPoints.push(identified);
      continue;
    }
    let discarded = identified;
    if (copyAt >= 0 && precedence(identified.point, identifiedPoints[copyAt]!.point) > 0) {
      discarded = identifiedPoints[copyAt]!;
      identifiedPoints[copyAt] = identified;
    }
    if (!contains(reported, identified.transmit)) continue;
    repeats++;
    if (!replacer) conflicts.push(...warnOfConflict(identifiedPoints[copyAt]!, discarded.point, diagnostics));
    else if (replaced.has(replacer)) replaced.get(replacer)!.push(identified);
    else replaced.set(replacer, [identified]);
  }
  for (const [{ point }, old] of replaced) {
    const message = `release ${point.release} replaces the earlier block: ${counted(old.length, 'point')} left out, the first at ${placeOf(old[0]!.point)}`;
    diagnostics.add('notice', 'replaced', point.source, message);
  }
  return {
    identifiedPoints: withColoursMarked(repeats > 0 ? identifiedPoints.sort(inTimeOrder) : identifiedPoints),
    repeats,
    conflicts,
  };
}

function inTimeOrder(a: IdentifiedPoint, b: IdentifiedPoint): number {
  return (
    a.tt - b.tt ||
    compareText(a.station.name, b.station.name) ||
    compareText(a.reflector.name, b.reflector.name) ||
    +a.point.simulated - +b.point.simulated ||
    precedence(b.point, a.point)
  );
}

/** Positive if `a` supersedes `b`. The order is total. */
function precedence(a: NormalPoint, b: NormalPoint): number {
  const baseName = ({ source }: NormalPoint): string => source.file.slice(source.file.lastIndexOf('/') + 1);
  return (
    a.release - b.release ||
    a.producedMjd - b.producedMjd ||
    compareText(baseName(a), baseName(b)) ||
    compareText(a.source.file, b.source.file) ||
    b.source.line - a.source.line
  );
}

function isSameStationAndReflector(a: IdentifiedPoint, b: IdentifiedPoint): boolean {
  return a.station === b.station && a.reflector === b.reflector && a.point.simulated === b.point.simulated;
}

function isSameColour(aNm: number, bNm: number): boolean {
  return Math.abs(aNm - bNm) < SAME_COLOUR_NM;
}

function apartM(a: NormalPoint, b: NormalPoint): number {
  return Math.abs(oneWayM(a.timeOfFlightS - b.timeOfFlightS));
}

function placeOf({ source }: NormalPoint): string {
  return `${source.file}:${source.line}`;
}

function extentOf({ session, transmit, wavelengthNm }: NormalPoint): BlockExtent {
  return session ?? { fromMjd: fractionalMjd(transmit), toMjd: fractionalMjd(transmit), wavelengthsNm: [wavelengthNm] };
}

/** Grasse sends each colour as a block of its own, over the same hours. */
function isSameBlock(a: BlockExtent, b: BlockExtent): boolean {
  const meet = (a.fromMjd < b.toMjd && b.fromMjd < a.toMjd) || Math.abs(a.fromMjd - b.fromMjd) < SAME_START_DAYS;
  if (!meet || a.wavelengthsNm.length === 0) return meet;
  return a.wavelengthsNm.some((aNm) => b.wavelengthsNm.some((bNm) => isSameColour(aNm, bNm)));
}

/** Gives, for a point whose block has a later release, the first point of that release. */
function replacements(all: readonly IdentifiedPoint[]): (identified: IdentifiedPoint) => IdentifiedPoint | undefined {
  const released = all.filter(({ point }) => point.release > 0);
  if (released.length === 0) return () => undefined;
  // Stored points each have a copy of their block's extent, so blocks are compared by value.
  const blockKey = ({ station, reflector, point }: IdentifiedPoint): string =>
    JSON.stringify([station.name, reflector.name, point.simulated, point.release, extentOf(point)]);
  const releases = [...groupBy(released, blockKey).values()]
    .map(([first]) => ({ first: first!, extent: extentOf(first!.point) }))
    .sort((a, b) => a.extent.fromMjd - b.extent.fromMjd);
  return (identified) => {
    const extent = extentOf(identified.point);
    let i = firstIndex(releases, (release) => release.extent.fromMjd >= extent.fromMjd - MAX_BLOCK_DAYS);
    for (; i < releases.length && releases[i]!.extent.fromMjd < extent.toMjd + SAME_START_DAYS; i++) {
      const { first, extent: later } = releases[i]!;
      if (
        first.point.release > identified.point.release &&
        isSameStationAndReflector(first, identified) &&
        isSameBlock(later, extent)
      )
        return first;
    }
    return undefined;
  };
}

function indexOfCopy(earlier: readonly IdentifiedPoint[], identified: IdentifiedPoint): number {
  for (let i = earlier.length - 1; i >= 0 && identified.tt - earlier[i]!.tt < SAME_EPOCH_S; i--) {
    const other = earlier[i]!;
    if (!isSameStationAndReflector(other, identified)) continue;
    // Air delays two colours differently, so the same range in a later release has only had its wavelength corrected.
    const isRelabelled =
      other.point.release !== identified.point.release && apartM(other.point, identified.point) <= SAME_RANGE_M;
    if (isRelabelled || isSameColour(other.wavelengthNm, identified.wavelengthNm)) return i;
  }
  return -1;
}

function isNearCopy(identified: IdentifiedPoint, before: IdentifiedPoint | undefined): boolean {
  return (
    before !== undefined &&
    identified.tt - before.tt < NEARLY_SAME_EPOCH_S &&
    isSameStationAndReflector(identified, before) &&
    isSameColour(identified.wavelengthNm, before.wavelengthNm) &&
    identified.point.source.file !== before.point.source.file
  );
}

function warnOfNearCopy(identified: IdentifiedPoint, before: IdentifiedPoint, diagnostics: Diagnostics): CopyConflict {
  const message = `this seems a copy of ${placeOf(before.point)}, but its epoch is ${(1000 * (identified.tt - before.tt)).toFixed(1)} ms later; no release flag decides, so both are used`;
  diagnostics.add('warning', CONFLICTING_COPIES, identified.point.source, message);
  return { used: identified, other: before.point, quantity: 'epoch', rangeM: null };
}

function warnOfConflict(identified: IdentifiedPoint, other: NormalPoint, diagnostics: Diagnostics): CopyConflict[] {
  const used = identified.point;
  const quantity = used.release === other.release && differingQuantity(used, other);
  if (!quantity) return [];
  const rangeM = quantity === 'range' ? apartM(used, other) : null;
  const difference = `${rangeM === null ? '' : `by ${(1000 * rangeM).toFixed(1)} mm `}in ${quantity}`;
  const why = used.producedMjd > other.producedMjd ? 'later production time' : 'later name or earlier line';
  const message = `this point and its copy at ${placeOf(other)} differ ${difference}; this one is used, by its ${why}`;
  diagnostics.add('warning', CONFLICTING_COPIES, used.source, message);
  return [{ used: identified, other, quantity, rangeM }];
}

/** What would change a residual by about a millimetre or more, or the point's weight. */
const WEATHER_TOLERANCES = [
  ['pressureHpa', 'pressure', 0.3],
  ['temperatureK', 'temperature', 3],
  ['humidityPercent', 'humidity', 15],
] as const;

function differingQuantity(a: NormalPoint, b: NormalPoint): string | null {
  const differ = (x: number | null | undefined, y: typeof x, tolerance: number): boolean =>
    Math.abs((x ?? 1e9) - (y ?? 1e9)) > tolerance;
  if (apartM(a, b) > SAME_RANGE_M) return 'range';
  const weather = WEATHER_TOLERANCES.find(([key, , tolerance]) =>
    differ(a.weather?.[key], b.weather?.[key], tolerance),
  );
  if (weather) return weather[1];
  if (a.refractionApplied !== b.refractionApplied || a.suspect !== b.suspect) return 'the flags of H4';
  // The two formats mean different things by a sigma.
  return a.format === b.format && differ(a.sigmaM, b.sigmaM, (a.sigmaM ?? 0) / 10) ? 'sigma' : null;
}

/** Of the colours at one epoch, all but the one of highest precedence are marked. */
function withColoursMarked(identifiedPoints: IdentifiedPoint[]): IdentifiedPoint[] {
  identifiedPoints.forEach((identified, at) => {
    for (let i = at - 1; i >= 0 && identified.tt - identifiedPoints[i]!.tt < SAME_EPOCH_S; i--) {
      if (!isSameStationAndReflector(identifiedPoints[i]!, identified)) continue;
      const lesser = precedence(identified.point, identifiedPoints[i]!.point) > 0 ? i : at;
      identifiedPoints[lesser] = { ...identifiedPoints[lesser]!, isSecondColour: true };
    }
  });
  return identifiedPoints;
}
