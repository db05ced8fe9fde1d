/** Fetches files, and stores those that are valid and have changed. The same code fills a bucket or a folder. */
import pMap from 'p-map';
import { Diagnostics, InputError, placed } from '../science/core/diagnostics.js';
import { digest } from '../science/core/digest.js';
import { lazy } from '../science/core/lazy.js';
import { decodeWholeText, seemsToBe } from '../science/formats/bytes/text.js';
import { looksLikeCrd } from '../science/formats/ranges/crd.js';
import { readNormalPoints } from '../science/formats/ranges/normal-point-file.js';
import type { Download } from './addresses.js';
import { fetchFile, type Patience, type Validators } from './http.js';
import { isCurrent, reachOf, shortfallOf, signOfFreeze, type Reach } from './reach.js';

/** The server's names for a file, which hold only for this address and while the stored copy has this digest. */
export interface Receipt extends Validators {
  readonly url: string;
  readonly digest: string;
}

export interface Destination {
  /** By key, to ask conditionally. The pull brings them up to date. */
  readonly receipts?: Record<string, Receipt>;
  read(key: string): Promise<Uint8Array | null>;
  write(key: string, bytes: Uint8Array): Promise<void>;
}

export interface Outcome {
  readonly key: string;
  /** `skipped` is an optional file that could not be fetched. */
  readonly result: 'written' | 'unchanged' | 'missing' | 'skipped' | 'failed';
  /** Whether there was a copy before. If the file is missing now, the copy stays. */
  readonly wasStored: boolean;
  readonly cause: string | null;
  /** Of the copy of finals2000A that is stored after the pull, and what to say if it is no longer renewed. */
  readonly reach?: Reach;
  readonly frozen?: string;
}

/** EDC is a shared academic service. */
const CONCURRENT_DOWNLOADS = 3;

/** A source's failure is an outcome. Only the destination's is thrown. */
export function pull(
  downloads: readonly Download[],
  to: Destination,
  patience: Patience,
  onOutcome?: (outcome: Outcome) => void,
  nowMs = Date.now(),
): Promise<Outcome[]> {
  const one = async (download: Download): Promise<Outcome> => {
    const stored = await to.read(download.key);
    const outcome = {
      key: download.key,
      wasStored: stored !== null,
      ...(await pullOne(download, stored, to, patience, nowMs)),
    };
    onOutcome?.(outcome);
    return outcome;
  };
  return pMap(downloads, one, { concurrency: CONCURRENT_DOWNLOADS });
}

/** What a user should know of a stored copy that is no longer refreshed. */
export function warningOf(outcome: Outcome): string | null {
  if (isGone(outcome)) return 'the source no longer has this file; the stored copy is kept';
  return outcome.result === 'skipped' && outcome.wasStored
    ? `this optional file could not be refreshed; the stored copy is kept (${outcome.cause})`
    : (outcome.frozen ?? null);
}

export function isGone({ result, wasStored }: Outcome): boolean {
  return result === 'missing' && wasStored;
}

/** Stations withdraw a file now and then, but not most of them. Null if the source shows no sign of a move. */
export function signOfMove(gone: number, held: number): string | null {
  if (gone <= held / 2) return null;
  return `the source no longer has ${gone} of the ${held} stored files that it was asked for; it may have moved`;
}

interface Copy {
  readonly bytes: Uint8Array;
  readonly receipt: Receipt;
  readonly isStored: boolean;
  /** Null for normal points. */
  readonly reach: Reach | null;
}

async function pullOne(
  download: Download,
  stored: Uint8Array | null,
  to: Destination,
  patience: Patience,
  nowMs: number,
): Promise<Omit<Outcome, 'key' | 'wasStored'>> {
  const { key, urls, isOptional, issuedEveryDays } = download;
  const { receipts = {} } = to;
  const receipt = stored && receipts[key]?.digest === digest(stored) ? receipts[key] : undefined;
  const held = stored && { bytes: stored, receipt, reach: lazy(() => storedReachOf(stored, download)) };
  const causes: string[] = [];
  let best: Copy | undefined;
  for (const url of urls) {
    try {
      const copy = await copyAt(url, download, held, patience);
      if (!copy) return { result: 'missing', cause: null };
      if (!best?.reach || shortfallOf(best.reach, copy.reach!)) best = copy;
    } catch (error) {
      causes.push(
        placed(url, error instanceof InputError ? (error.place.line ?? null) : null, (error as Error).message),
      );
    }
    if (best && (!issuedEveryDays || (best.reach && isCurrent(best.reach, issuedEveryDays, nowMs)))) break;
  }
  const reach = issuedEveryDays ? (best?.reach ?? held?.reach() ?? undefined) : undefined;
  if (!best) return { result: isOptional ? 'skipped' : 'failed', cause: causes.join('; '), ...(reach && { reach }) };

  if (!best.isStored) await to.write(key, best.bytes);
  receipts[key] = best.receipt;
  const freeze = reach && signOfFreeze(reach, issuedEveryDays!, nowMs);
  return {
    result: best.isStored ? 'unchanged' : 'written',
    cause: null,
    ...(reach && { reach }),
    ...(freeze && { frozen: [freeze, ...causes].join('; ') }),
  };
}

/** Null for a month that EDC does not have. Throws for a copy that must not replace the stored one. */
async function copyAt(
  url: string,
  { kind }: Download,
  held: { bytes: Uint8Array; receipt: Receipt | undefined; reach: () => Reach | null } | null,
  patience: Patience,
): Promise<Copy | null> {
  const answer = await fetchFile(url, patience, held?.receipt?.url === url ? held.receipt : undefined);
  if (answer === 'not modified')
    return { bytes: held!.bytes, receipt: held!.receipt!, isStored: true, reach: held!.reach() };
  if (kind === 'normal points' && (answer === 'not found' || isNotFoundPage(answer.bytes))) return null;
  if (answer === 'not found') throw new Error('status 404');

  const { bytes, ...validators } = answer;
  const isStored = held !== null && bytes.equals(held.bytes);
  const copy = { bytes, receipt: { url, digest: digest(bytes), ...validators }, isStored };
  if (kind === 'normal points') {
    if (!isStored) requireValidCrd(bytes, held !== null);
    return { ...copy, reach: null };
  }
  const heldReach = held?.reach();
  const reach = isStored && heldReach ? heldReach : reachOf(bytes, url, kind);
  const shortfall = heldReach && shortfallOf(reach, heldReach);
  if (shortfall) throw new Error(`the stored copy is kept, because the new one ${shortfall}`);
  return { ...copy, reach };
}

/** Any table may replace one that cannot be read. */
function storedReachOf(bytes: Uint8Array, { key, kind }: Download): Reach | null {
  try {
    return kind === 'normal points' ? null : reachOf(bytes, key, kind);
  } catch (error) {
    if (error instanceof InputError) return null;
    throw error;
  }
}

/** EDC sends this with status 200. Any other page, such as one for maintenance, is a failure. */
function isNotFoundPage(bytes: Buffer): boolean {
  const start = bytes.toString('latin1', 0, 8192);
  return bytes.length === 0 || (/<html/i.test(start) && /not\s+found/i.test(start));
}

/** A cut-off file is better than none, since its whole blocks count, but it never replaces one. */
function requireValidCrd(bytes: Buffer, replaces: boolean): void {
  const content = decodeWholeText(bytes);
  if (!looksLikeCrd(content) || /^\s*</.test(content))
    throw new Error(`the answer is not CRD, but ${seemsToBe(content)}`);
  if (!replaces) return;
  const diagnostics = new Diagnostics();
  readNormalPoints(bytes, '', diagnostics);
  const fault = diagnostics.list().find(({ code }) => code === 'cut-off' || code === 'unreadable');
  if (fault)
    throw new Error(
      `the stored copy is kept, because the new one is ${fault.code === 'cut-off' ? 'cut off' : 'unusable'}`,
    );
}
