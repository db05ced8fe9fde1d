/** Builds the model from what is embedded, and from the reference files that override it. */
import { catalogFor } from '../catalog/catalog.js';
import { LUNAR_FRAMES } from '../catalog/reflectors.js';
import { InputError } from '../core/diagnostics.js';
import { digest } from '../core/digest.js';
import type { EopTable } from '../earth/eop.js';
import type { Track } from '../ephemeris/chebyshev.js';
import type { Ephemeris } from '../ephemeris/ephemeris.js';
import { requireBelonging } from '../ephemeris/librations.js';
import type { ReferenceFile } from '../formats/reference/reference-file.js';
import { type ReferenceKind } from '../formats/reference/reference-kind.js';
import type { Calibration } from '../model/calibration.js';
import type { APriori } from '../model/a-priori.js';
import type { Model } from '../model/model.js';
import type { LeapSeconds } from '../time/leap-seconds.js';
import { eopFrom } from './eop-from.js';

export interface Embedded {
  readonly software: string;
  readonly leapSeconds: LeapSeconds;
  readonly eop: EopTable;
  readonly cip: Track;
  readonly ephemeris: Ephemeris;
  readonly calibration: Calibration;
  readonly knowledge: () => APriori;
}

/**
 * EOP files are merged with each other, and the embedded table serves the days that they lack. Catalogues apply one
 * after another. Of any other kind, the last file holds.
 */
export function modelFrom(embedded: Embedded, files: readonly ReferenceFile[]): Model {
  const all = <K extends ReferenceKind>(kind: K): Extract<ReferenceFile, { kind: K }>[] =>
    files.filter((file): file is Extract<ReferenceFile, { kind: K }> => file.kind === kind);
  const ephemeris = ephemerisFrom(embedded.ephemeris, all('ephemeris').at(-1), all('librations').at(-1));
  const catalog = catalogFor(
    ephemeris.name,
    all('catalogue').map((file) => file.changes),
  );
  const own = all('calibration').at(-1);
  if (own && own.calibration.ephemeris !== ephemeris.name) {
    const message = `this calibration was fitted on ${own.calibration.ephemeris}, and cannot be applied to ${ephemeris.name}`;
    throw new InputError('wrong-ephemeris', message, { file: own.file });
  }
  const leapSecondLists = all('leap seconds').map((file) => file.leapSeconds);
  return {
    software: embedded.software,
    ...eopFrom(embedded, all('EOP'), leapSecondLists),
    cip: embedded.cip,
    ephemeris,
    catalog,
    catalogName: all('catalogue').length > 0 ? `custom ${digest(JSON.stringify(catalog))}` : 'embedded',
    calibration: own?.calibration ?? embedded.calibration,
    calibrationIsEmbedded: !own,
    embeddedCalibration: embedded.calibration,
    knowledge: embedded.knowledge,
  };
}

function ephemerisFrom(
  embedded: Ephemeris,
  orbitsFile: Extract<ReferenceFile, { kind: 'ephemeris' }> | undefined,
  librationsFile: Extract<ReferenceFile, { kind: 'librations' }> | undefined,
): Ephemeris {
  const orbits = orbitsFile?.orbits ?? embedded;
  const own = orbits.librations ?? (orbits.name === embedded.name ? embedded.librations : null);
  if (librationsFile) requireBelonging(librationsFile.librations, orbits, own, librationsFile.file);
  const librations = librationsFile?.librations.librations ?? own;
  if (librations) return { ...orbits, librations };
  const catalogue = LUNAR_FRAMES.has(orbits.name) ? '' : ', and its reflectors and Love numbers with --catalog';
  throw new InputError(
    'no-librations',
    `an SPK has no librations; give the binary PCK of the same ephemeris with --librations${catalogue}`,
    { file: orbitsFile?.file },
  );
}
