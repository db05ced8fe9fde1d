/** Loads the reference data that ships with llrcv. Every bundle has the folder `embedded` beside it. */
import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { gunzipSync } from 'node:zlib';
import { EopTable } from '../science/earth/eop.js';
import type { Track } from '../science/ephemeris/chebyshev.js';
import type { Ephemeris } from '../science/ephemeris/ephemeris.js';
import { readCalibration } from '../science/formats/reference/calibration-file.js';
import type { ReferenceFile } from '../science/formats/reference/reference-file.js';
import type { APriori } from '../science/model/a-priori.js';
import type { Model } from '../science/model/model.js';
import { modelFrom, type Embedded } from '../science/pipeline/model-from.js';
import { LeapSeconds, type LeapStep } from '../science/time/leap-seconds.js';
import { unpack } from './pack.js';
import { VERSION } from './version.js';

export interface EphemerisPack {
  readonly source: string;
  readonly ephemeris: Ephemeris;
  readonly cip: Track;
}

export interface EopPack {
  readonly source: string;
  readonly leapSteps: readonly LeapStep[];
  readonly firstMjd: number;
  readonly cells: Int32Array;
}

export function embeddedPath(name: string): string {
  return fileURLToPath(new URL(`embedded/${name}`, import.meta.url));
}

let embedded: Embedded | undefined;

function loadEmbedded(): Embedded {
  if (embedded) return embedded;
  const { ephemeris, cip } = unpack<EphemerisPack>(readFileSync(embeddedPath('ephemeris.bin')));
  const { leapSteps, firstMjd, cells } = unpack<EopPack>(readFileSync(embeddedPath('eop.bin')));
  const calibration = readCalibration(readFileSync(embeddedPath('calibration.json'), 'utf8'));
  let aPriori: APriori | undefined;
  return (embedded = {
    software: `llrcv ${VERSION}`,
    leapSeconds: new LeapSeconds(leapSteps),
    eop: new EopTable(firstMjd, cells),
    cip,
    ephemeris,
    calibration,
    knowledge: () =>
      (aPriori ??= { ...unpack<APriori>(gunzipSync(readFileSync(embeddedPath('a-priori.bin.gz')))), calibration }),
  });
}

/** The embedded model, with any reference files in place of its parts. */
export function loadModel(files: readonly ReferenceFile[] = []): Model {
  return modelFrom(loadEmbedded(), files);
}
