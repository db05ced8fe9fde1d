/** Fetches files, and stores those that are valid and have changed. The same code fills a bucket or a folder. */
import pMap from 'p-map';
import { Diagnostics, InputError, placed } from '../science/core/diagnostics.js';
import { digest } from '../science/core/digest.js';
import { EopTable } from '../science/earth/eop.js';
import { decodeWholeText, seemsToBe } from '../science/formats/bytes/text.js';
import { looksLikeCrd } from '../science/formats/ranges/crd.js';
import { readNormalPoints } from '../science/formats/ranges/normal-point-file.js';
import { readReferenceFile, type ReferenceFile } from '../science/formats/reference/reference-file.js';
import type { Download } from './addresses.js';
import { fetchFile, type Answer, type Patience, type Validators } from './http.js';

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
}

/** EDC is a shared academic service. */
const CONCURRENT_DOWNLOADS = 3;

/** A source's failure is an outcome. Only the destination's is thrown. */
export function pull(
  downloads: readonly Download[],
  to: Destination,
  patience: Patience,
  onOutcome?: (outcome: Outcome) => void,
): Promise<Outcome[]> {
  const one = async (download: Download): Promise<Outcome> => {
    const stored = await to.read(download.key);
    const outcome = {
      key: download.key,
      wasStored: stored !== null,
      ...(await pullOne(download, stored, to, patience)),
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
    : null;
}

export function isGone({ result, wasStored }: Outcome): boolean {
  return result === 'missing' && wasStored;
}

/** Stations withdraw a file now and then, but not most of them. Null if the source shows no sign of a move. */
export function signOfMove(gone: number, held: number): string | null {
  if (gone <= held / 2) return null;
  return `the source no longer has ${gone} of the ${held} stored files that it was asked for; it may have moved`;
}

async function pullOne(
  { key, urls, kind, isOptional }: Download,
  stored: Uint8Array | null,
  to: Destination,
  patience: Patience,
): Promise<Pick<Outcome, 'result' | 'cause'>> {
  const { receipts = {} } = to;
  const receipt = stored && receipts[key]?.digest === digest(stored) ? receipts[key] : undefined;
  const causes: string[] = [];
  for (const url of urls) {
    let answer: Answer;
    let isSame: boolean;
    try {
      answer = await fetchFile(url, patience, receipt?.url === url ? receipt : undefined);
      if (answer === 'not modified') return { result: 'unchanged', cause: null };
      if (kind === 'normal points' && (answer === 'not found' || isNotFoundPage(answer.bytes)))
        return { result: 'missing', cause: null };
      if (answer === 'not found') throw new Error('status 404');
      isSame = stored !== null && answer.bytes.equals(stored);
      if (!isSame && kind === 'normal points') requireValidCrd(answer.bytes, stored !== null);
      if (!isSame && kind !== 'normal points') requireNoLess(readReferenceFile(answer.bytes, url, kind), stored);
    } catch (error) {
      causes.push(
        placed(url, error instanceof InputError ? (error.place.line ?? null) : null, (error as Error).message),
      );
      continue;
    }
    const { bytes, ...validators } = answer;
    if (!isSame) await to.write(key, bytes);
    receipts[key] = { url, digest: digest(bytes), ...validators };
    return { result: isSame ? 'unchanged' : 'written', cause: null };
  }
  return { result: isOptional ? 'skipped' : 'failed', cause: causes.join('; ') };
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

/** A stale mirror, or a table cut at the end of a line, would take away days that are already solved. */
function requireNoLess(fresh: ReferenceFile, stored: Uint8Array | null): void {
  let old: ReferenceFile;
  try {
    if (!stored) return;
    old = readReferenceFile(stored, '', fresh.kind);
  } catch {
    return;
  }
  if (lastDay(fresh) < lastDay(old)) throw new Error('the stored copy is kept, because the new one ends earlier');
}

function lastDay(file: ReferenceFile): number {
  if (file.kind === 'leap seconds') return file.leapSeconds.steps.at(-1)!.mjd;
  return file.kind === 'EOP' ? EopTable.of(file.rows).lastObservedMjd : 0;
}
