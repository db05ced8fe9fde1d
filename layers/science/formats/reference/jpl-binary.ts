/** JPL's own binary ephemeris format, in either byte order. */
import { SECONDS_PER_DAY } from '../../core/constants.js';
import { InputError } from '../../core/diagnostics.js';
import type { Track } from '../../ephemeris/chebyshev.js';
import type { Ephemeris } from '../../ephemeris/ephemeris.js';
import { BinaryFile, damaged } from '../bytes/binary.js';
import { requireMassRatio } from './spice.js';

const JD_J2000 = 2_451_545;

/** Byte offsets in the header record. */
const SPAN = 2652;
const CONSTANT_COUNT = 2676;
const AU = 2680;
const MASS_RATIO = 2688;
const POINTERS = 2696;
const DE_NUMBER = 2840;
const LIBRATION_POINTER = 2844;
const MORE_NAMES = 2856;

/** Places in JPL's list of what a record holds. The planets come first, from Mercury at 0. */
const BARYCENTRE = 2;
const JUPITER = 4;
const MOON = 9;
const SUN = 10;
const NUTATIONS = 11;
const LIBRATIONS = 12;
const TT_MINUS_TDB = 14;

export interface JplEphemeris extends Ephemeris {
  readonly astronomicalUnitM: number;
  /** Any body, by its place in JPL's list, in metres. */
  readonly trackOf: (item: number) => Track;
}

/** The header's title is free text. The astronomical unit and the mass ratio, at their offsets, are not. */
function hasJplHeader(bytes: Uint8Array): boolean {
  if (bytes.length < MORE_NAMES) return false;
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  return [true, false].some(
    (littleEndian) =>
      Math.abs(view.getFloat64(AU, littleEndian) - 149_597_870) < 1000 &&
      Math.abs(view.getFloat64(MASS_RATIO, littleEndian) - 81.3) < 0.1,
  );
}

/** The title serves only so that a file with a damaged header is named as what it was. */
function isTitled(bytes: Uint8Array, title: RegExp): boolean {
  return title.test(String.fromCharCode(...bytes.subarray(0, 84))) && bytes.subarray(0, 4096).includes(0);
}

export function isJplBinary(bytes: Uint8Array): boolean {
  return hasJplHeader(bytes) || isTitled(bytes, /^JPL .*Ephemeris/i);
}

/** INPOP has JPL's header, with 100 for the DE number, but other records. */
export function isInpopBinary(bytes: Uint8Array): boolean {
  if (isTitled(bytes, /^\s*INPOP/i)) return true;
  return hasJplHeader(bytes) && [true, false].some((order) => new BinaryFile(bytes, order).int32(DE_NUMBER) === 100);
}

/** Where an item's coefficients start in a record, and how many there are. */
interface Pointer {
  readonly start: number;
  readonly order: number;
  readonly intervals: number;
  readonly size: number;
}

/** A header with over 400 constants has their further names at its end, and two more pointers after those. */
function pointersOf(file: BinaryFile): Pointer[] {
  const furtherNames = Math.max(file.int32(CONSTANT_COUNT) - 400, 0);
  const offsetOf = (item: number): number => {
    if (item < LIBRATIONS) return POINTERS + 12 * item;
    return item === LIBRATIONS ? LIBRATION_POINTER : MORE_NAMES + 6 * furtherNames + 12 * (item - 13);
  };
  return Array.from({ length: furtherNames > 0 ? 15 : 13 }, (_, item) => {
    const start = file.int32(offsetOf(item));
    const order = file.int32(offsetOf(item) + 4);
    const intervals = file.int32(offsetOf(item) + 8);
    const components = item === NUTATIONS ? 2 : item === TT_MINUS_TDB ? 1 : 3;
    return { start, order, intervals, size: order * intervals * components };
  });
}

export function readJplBinary(bytes: Uint8Array): JplEphemeris {
  const file = new BinaryFile(bytes, new BinaryFile(bytes, true).int32(DE_NUMBER) >>> 16 === 0);
  const pointers = pointersOf(file);
  const recordBytes = 8 * Math.max(...pointers.map(({ start, size }) => (size > 0 ? start - 1 + size : 0)));
  const records = Math.floor(bytes.length / recordBytes) - 2;
  const recordDays = file.double(SPAN + 16);
  if (recordBytes < MORE_NAMES || records < 1 || !(recordDays >= 1 && recordDays <= 1000))
    throw damaged('it holds no whole record');

  // An excerpt may keep the header of the whole, so the span is taken from the records.
  const startJd = file.double(2 * recordBytes);
  if (Math.abs(startJd) > 1e7 || file.double((records + 1) * recordBytes) !== startJd + (records - 1) * recordDays) {
    throw damaged('its records are not consecutive');
  }
  const trackOf = (item: number): Track => {
    const { start, order, intervals, size } = pointers[item]!;
    if (start < 3 || order < 1 || intervals < 1)
      throw new InputError('bad-ephemeris', `the file lacks item ${item + 1} of JPL's list of bodies and angles`);
    const unit = item === LIBRATIONS ? 1 : 1000;
    const coefficients = new Float64Array(size * records);
    for (let record = 0, at = 0; record < records; record++) {
      for (let k = 0; k < size; k++)
        coefficients[at++] = unit * file.double((record + 2) * recordBytes + 8 * (start - 1 + k));
    }
    const intervalS = (recordDays * SECONDS_PER_DAY) / intervals;
    return [{ startS: (startJd - JD_J2000) * SECONDS_PER_DAY, intervalS, order, coefficients }];
  };
  return {
    name: `DE${file.int32(DE_NUMBER)}`,
    earthMoonMassRatio: requireMassRatio(file.double(MASS_RATIO)),
    earthMoonBarycentre: trackOf(BARYCENTRE),
    moon: trackOf(MOON),
    sun: trackOf(SUN),
    jupiter: trackOf(JUPITER),
    librations: trackOf(LIBRATIONS),
    astronomicalUnitM: 1000 * file.double(AU),
    trackOf,
  };
}
