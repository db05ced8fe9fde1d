/** A station's token, and what it may send with it. The API and the command line both follow these rules. */
import { createHash, randomBytes } from 'node:crypto';

export const TOKEN_HEADER = 'X-Station-Token';
/** Files that are sent with the same value in this header are one upload to `llrcv undo`. */
export const UPLOAD_ID_HEADER = 'X-Upload-Id';

/** In base64, this still fits the 6 MB that Lambda takes in one request. */
export const MAX_UPLOAD_MB = 4;
export const MAX_UPLOAD_BYTES = MAX_UPLOAD_MB * 1024 * 1024;
export const UPLOAD_TOO_LARGE = `the file is over the limit of ${MAX_UPLOAD_MB} MB for a station's upload; compress it, or send it in parts`;
const MAX_NAME_LENGTH = 200;

/** The table's item for a station. A token has 256 random bits, so a plain hash keeps it secret. */
export interface TokenRecord {
  readonly pk: 'TOKEN';
  /** The station. */
  readonly sk: string;
  /** Null once the token is revoked. */
  readonly sha256: string | null;
  readonly changedAt: string;
}

export interface UploadReceipt {
  readonly station: string;
  readonly key: string;
  readonly etag: string;
  readonly action: 'added' | 'replaced' | 'unchanged';
  /** Where to read the outcome. */
  readonly links: { readonly file: string; readonly passes: string; readonly changes: string };
}

/** It begins with its station, by which its hash is looked up. */
export function newToken(station: string): string {
  return `${station}.${randomBytes(32).toString('hex')}`;
}

/** Null for what cannot be a token. */
export function stationOfToken(token: string): string | null {
  return /^([\w-]{1,24})\.[0-9a-f]{64}$/.exec(token)?.[1] ?? null;
}

export function hashOfToken(token: string): string {
  return createHash('sha256').update(token).digest('hex');
}

/** Null for a name that stays within its folder, also when the bucket is copied to a disk. */
export function faultOfUploadName(name: string): string | null {
  if (name === '' || name.length > MAX_NAME_LENGTH) return `must have 1 to ${MAX_NAME_LENGTH} characters`;
  if (name.startsWith('.')) return 'must not begin with a dot';
  return /[/\\\p{Cc}]/u.test(name) ? 'must not hold a slash, a backslash or a control character' : null;
}

/** An object's ETag, for a bucket under S3's own keys and an upload in one part. */
export function etagOf(bytes: Uint8Array): string {
  return createHash('md5').update(bytes).digest('hex');
}
