/** What one object in the bucket amounts to: its points by period, and the status that a user will read. */
import {
  checkAlone,
  Diagnostics,
  distinctSorted,
  fractionalMjd,
  groupBy,
  INCOMING_PREFIX,
  InputError,
  isOfOtherStation,
  monthsOf,
  placed,
  REACH_DAYS,
  readNormalPoints,
  requireWithinLimit,
  unixMsOfMjd,
  widen,
  type Diagnostic,
  type FileStatus,
  type Model,
  type NormalPoint,
} from '../../layers/index.js';
import { withStackAdvice } from '../shared/advice.js';
import type { StoredObject } from '../shared/aws/bucket.js';
import { readReferenceObject } from '../shared/model-store.js';

export interface Reading {
  readonly byPeriod: ReadonlyMap<string, readonly NormalPoint[]>;
  readonly status: FileStatus;
}

/** Enough to show every kind, and small enough for a page of 1,000 files to fit a response. */
const LISTED_PER_KIND = 3;
const MAX_MESSAGE_LENGTH = 300;

export function blankStatus(key: string): FileStatus {
  return {
    key,
    status: 'deleted',
    updatedAt: new Date().toISOString(),
    etag: null,
    versionId: null,
    content: null,
    points: 0,
    cause: null,
    diagnostics: [],
  };
}

/** `model` is an error while the reference files contradict each other. */
export function readObject(key: string, object: StoredObject | null, model: Model | InputError): Reading {
  if (!object) return { byPeriod: new Map(), status: blankStatus(key) };
  const diagnostics = new Diagnostics();
  let points: NormalPoint[] = [];
  let content: string | null = null;
  try {
    if (key.startsWith(INCOMING_PREFIX)) {
      requireWithinLimit(object.sizeBytes);
      points = readNormalPoints(object.bytes, key.slice(INCOMING_PREFIX.length), diagnostics, { found: true });
      if (points.length > 0) content = 'normal points';
      // The points are kept whatever the model says of them: a later table or catalogue may cover them.
      if (!(model instanceof InputError)) checkAlone(points, model, diagnostics);
    } else {
      content =
        distinctSorted(readReferenceObject(key, object, diagnostics).map(({ kind }) => kind)).join(', ') || null;
      if (model instanceof InputError) diagnostics.addCaught('error', model, { file: key });
    }
  } catch (error) {
    diagnostics.addCaught('error', error, { file: key });
  }
  const { etag, versionId } = object;
  const isRefused = (point: NormalPoint): boolean =>
    !(model instanceof InputError) && isOfOtherStation(point, model.catalog);
  const ranges = points.filter((point) => !point.withdrawal && !isRefused(point)).length;
  return {
    byPeriod: byPeriod(points),
    status: {
      ...blankStatus(key),
      etag,
      versionId,
      content,
      points: ranges,
      ...verdict(diagnostics.list(), ranges),
    },
  };
}

function verdict(found: readonly Diagnostic[], points: number): Pick<FileStatus, 'status' | 'cause' | 'diagnostics'> {
  const all = found.map((diagnostic) => ({ ...diagnostic, message: withStackAdvice(diagnostic.message) }));
  const errors = all.filter(({ severity }) => severity === 'error');
  const diagnostics = [...groupBy(all, ({ severity, code }) => `${severity} ${code}`).values()].flatMap((kind) =>
    kind.slice(0, LISTED_PER_KIND).map((diagnostic, i) => ({
      ...diagnostic,
      message: diagnostic.message.slice(0, MAX_MESSAGE_LENGTH),
      count: i < LISTED_PER_KIND - 1 ? diagnostic.count : kind.slice(i).reduce((total, { count }) => total + count, 0),
    })),
  );
  const cause = errors[0] ? placed(errors[0].file, errors[0].line, errors[0].message) : null;
  if (cause && points === 0) return { status: 'failed', cause, diagnostics };
  if (errors.some(({ code }) => code === 'outside-eop')) return { status: 'waiting', cause, diagnostics };
  return { status: all.some(({ severity }) => severity !== 'notice') ? 'warnings' : 'ok', cause, diagnostics };
}

/** A point near the end of a month goes into the next one too, so that each period can be solved from its own items. */
function byPeriod(points: readonly NormalPoint[]): Map<string, NormalPoint[]> {
  const periods = new Map<string, NormalPoint[]>();
  for (const [mjd, ofDay] of groupBy(points, (point) => Math.floor(fractionalMjd(point.transmit)))) {
    for (const period of monthsOf(widen({ fromMs: unixMsOfMjd(mjd), toMs: unixMsOfMjd(mjd + 1) }, REACH_DAYS))) {
      periods.set(period, (periods.get(period) ?? []).concat(ofDay));
    }
  }
  return periods;
}
