/** The model that the stack solves with: the embedded one, with the files in the bucket's reference/ folder on top. */
import {
  Diagnostics,
  digest,
  InputError,
  loadModel,
  mjdOfUnixMs,
  REACH_DAYS,
  readReferenceFiles,
  REFERENCE_PREFIX,
  sha256Of,
  spanNamed,
  widen,
  type InputFile,
  type Model,
  type ReferenceFile,
} from '../../layers/index.js';
import type { Bucket, StoredObject } from './aws/bucket.js';

/** Room for JPL's whole DE440, which has 114 MB. */
export const MAX_REFERENCE_BYTES = 128 * 1024 * 1024;

export function readReferenceObject(
  key: string,
  { bytes, sizeBytes }: StoredObject,
  notices: Diagnostics,
): ReferenceFile[] {
  if (sizeBytes <= MAX_REFERENCE_BYTES) return readReferenceFiles([{ bytes, name: key, found: true }], notices);
  throw new InputError('too-large', 'the file is over the limit of 128 MB for reference data', { file: key });
}

interface ReadObject {
  readonly origin: InputFile;
  /** Empty for a file that cannot be read. */
  readonly files: ReferenceFile[];
}

export class ModelStore {
  /** By key and ETag, so that a warm function pays for one listing a call. */
  private files = new Map<string, ReadObject>();
  private readonly origins = new WeakMap<Model, InputFile[]>();
  private built: { readonly stamp: string; readonly model: Model } | null = null;

  constructor(private readonly bucket: Bucket) {}

  /**
   * An unreadable file is left out, and its own status says why. Files that contradict each other throw an InputError:
   * no choice between them is safe.
   */
  async current(): Promise<Model> {
    const files = new Map<string, ReadObject>();
    for (const { key, etag } of await this.bucket.list(REFERENCE_PREFIX)) {
      const known = this.files.get(`${etag} ${key}`);
      const object = known === undefined ? await this.bucket.get(key, MAX_REFERENCE_BYTES) : null;
      if (object)
        files.set(`${object.etag} ${key}`, {
          origin: { key, sha256: sha256Of(object.bytes), versionId: object.versionId },
          files: orNone(key, object),
        });
      else if (known !== undefined) files.set(`${etag} ${key}`, known);
    }
    this.files = files;
    const stamp = [...files.keys()].join('\n');
    if (this.built?.stamp !== stamp) {
      const used = [...files.values()].filter((read) => read.files.length > 0);
      this.built = { stamp, model: loadModel(used.flatMap((read) => read.files)) };
      this.origins.set(
        this.built.model,
        used.map(({ origin }) => origin),
      );
    }
    return this.built.model;
  }

  /** The reference files that a model of this store was made from. */
  filesOf(model: Model): InputFile[] {
    return this.origins.get(model)!;
  }
}

function orNone(key: string, object: StoredObject): ReferenceFile[] {
  try {
    return readReferenceObject(key, object, new Diagnostics());
  } catch (error) {
    if (error instanceof InputError) return [];
    throw error;
  }
}

const timeless = new WeakMap<Model, string>();

/** A fingerprint of all that the results of some periods depend on, beside their points. */
export function modelDigest(model: Model, periods: readonly string[]): string {
  if (!timeless.has(model)) {
    const { software, ephemeris, catalogName, calibration, calibrationIsEmbedded } = model;
    const tracks = [ephemeris.moon, ephemeris.librations]
      .flat()
      .flatMap((series) => [String(series.startS), series.coefficients]);
    timeless.set(
      model,
      digest(software, ephemeris.name, catalogName, JSON.stringify([calibration, calibrationIsEmbedded]), ...tracks),
    );
  }
  const dated = periods.map((period) => {
    const { fromMs, toMs } = widen(spanNamed(period)!, REACH_DAYS);
    const fromMjd = mjdOfUnixMs(fromMs);
    const toMjd = mjdOfUnixMs(toMs);
    return `${model.eop.digestOf(fromMjd, toMjd)} ${model.leapSeconds.digestUpTo(toMjd)}`;
  });
  return digest(timeless.get(model)!, ...dated);
}
