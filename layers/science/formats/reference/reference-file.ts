/** A reference file takes the place of one part of the embedded model. */
import { type CatalogChanges } from '../../catalog/catalog.js';
import { inFile, InputError } from '../../core/diagnostics.js';
import { type EopRow } from '../../earth/eop.js';
import type { Ephemeris, Orbits } from '../../ephemeris/ephemeris.js';
import { type Librations } from '../../ephemeris/librations.js';
import type { Calibration } from '../../model/calibration.js';
import type { LeapSeconds } from '../../time/leap-seconds.js';
import { decodeWholeText, seemsToBe } from '../bytes/text.js';
import { readCalibration } from './calibration-file.js';
import { readCatalogJson } from './catalog-json.js';
import { readEop } from './eop-file.js';
import { readJplBinary } from './jpl-binary.js';
import { readLeapSeconds } from './leap-seconds-file.js';
import { otherBinaryFormatOf, otherTextFormatOf, UNUSED_FILE } from './other-formats.js';
import { binaryKindOf, textKindOf, type ReferenceKind } from './reference-kind.js';
import { readSinex } from './sinex.js';
import { readPck, readSpk } from './spice.js';

export type ReferenceFile = { readonly file: string } & (
  | { readonly kind: 'EOP'; readonly rows: readonly EopRow[] }
  | { readonly kind: 'leap seconds'; readonly leapSeconds: LeapSeconds }
  | { readonly kind: 'ephemeris'; readonly orbits: Orbits & Partial<Ephemeris> }
  | { readonly kind: 'librations'; readonly librations: Librations }
  | { readonly kind: 'catalogue'; readonly changes: CatalogChanges }
  | { readonly kind: 'calibration'; readonly calibration: Calibration }
);

/** Reads any kind of reference data, told by its content. With `expected`, any other kind is an error. */
export function readReferenceFile(bytes: Uint8Array, file: string, expected?: ReferenceKind): ReferenceFile {
  return inFile(file, (): ReferenceFile => {
    const binaryKind = binaryKindOf(bytes);
    const otherBinary = otherBinaryFormatOf(bytes);
    const content = binaryKind || otherBinary ? '' : decodeWholeText(bytes);
    const other = otherBinary ?? otherTextFormatOf(content);
    if (other) throw new InputError(other.isUnused ? UNUSED_FILE : 'unsupported', other.cause);
    const isJson = /^\s*\{/.test(content);
    const takesJson = expected === 'catalogue' || expected === 'calibration';
    const kind = binaryKind ?? textKindOf(content) ?? (isJson && takesJson ? expected : null);
    if (!kind)
      throw new InputError('unreadable', `not a file of ${expected ?? 'reference data'}: it is ${seemsToBe(content)}`);
    if (kind !== (expected ?? kind)) throw new InputError('unreadable', `not a file of ${expected}: it holds ${kind}`);
    switch (kind) {
      case 'EOP':
        return { file, kind, rows: readEop(content) };
      case 'leap seconds':
        return { file, kind, leapSeconds: readLeapSeconds(content) };
      case 'ephemeris':
        return {
          file,
          kind,
          orbits: /^(DAF|NAI)/.test(String.fromCharCode(...bytes.subarray(0, 3)))
            ? readSpk(bytes)
            : readJplBinary(bytes),
        };
      case 'librations':
        return { file, kind, librations: readPck(bytes) };
      case 'catalogue':
        return { file, kind, changes: isJson ? readCatalogJson(content, file) : readSinex(content, file) };
      case 'calibration':
        return { file, kind, calibration: readCalibration(content) };
    }
  });
}
