/** The members of a tar archive: v7, ustar, GNU and pax. The checksum of every header is verified. */
import { InputError } from '../../core/diagnostics.js';
import type { Entry } from './entry.js';
import { isPadding } from './text.js';

const BLOCK = 512;
/** Byte offsets in a header. */
const NAME = 0;
const SIZE = 124;
const CHECKSUM = 148;
const TYPE = 156;
const MAGIC = 257;
const PREFIX = 345;
/** Headers of no member: pax's global one, and GNU's long link name and volume label. */
const OTHER_HEADERS = ['g', 'K', 'V'];

export function isTar(bytes: Buffer): boolean {
  return (
    bytes.toString('latin1', MAGIC, MAGIC + 6) === 'ustar\0' || textAt(bytes, MAGIC, 8) === 'ustar  ' || isHeader(bytes)
  );
}

/** Throws where the archive is damaged or ends early, after the members before that place. */
export function* tarEntries(bytes: Buffer): Generator<Entry> {
  let longName: string | undefined;
  for (let at = 0; ;) {
    const header = bytes.subarray(at, at + BLOCK);
    if (header.length < BLOCK) throw new InputError('cut-off', 'the tar archive is cut off; members may be missing');
    if (header.every((byte) => byte === 0)) {
      // Archives that were joined go on after the blocks that end the first.
      while (at < bytes.length && bytes[at] === 0) at++;
      if (bytes.subarray(at).every(isPadding)) return;
      at -= at % BLOCK;
      continue;
    }
    const type = textAt(header, TYPE, 1);
    const size = type === 'V' ? 0 : octalAt(header, SIZE, 12);
    if (!isHeader(header) || Number.isNaN(size))
      throw new InputError('unreadable', `the tar archive is damaged at byte ${at}; the rest of it is lost`);
    const body = bytes.subarray(at + BLOCK, at + BLOCK + size);
    at += BLOCK * (1 + Math.ceil(size / BLOCK));

    if (type === 'L') longName = textAt(body, 0, 4096);
    else if (type === 'x') longName = /(?:^|\n)\d+ path=(.*)/.exec(body.toString('utf8', 0, 8192))?.[1];
    else if (!OTHER_HEADERS.includes(type)) {
      const prefix = textAt(header, MAGIC, 6) === 'ustar' ? textAt(header, PREFIX, 155) : '';
      const name = longName ?? `${prefix && `${prefix}/`}${textAt(header, NAME, 100)}`;
      longName = undefined;
      const kind = type === '5' || name.endsWith('/') ? 'folder' : /^[1-46]$/.test(type) ? 'link' : 'file';
      yield { name, kind, size: 0, cutOff: body.length < size, read: () => body };
    }
  }
}

function isHeader(bytes: Buffer): boolean {
  const stated = bytes.length < BLOCK ? NaN : octalAt(bytes, CHECKSUM, 8);
  let total = 0;
  for (let i = 0; i < BLOCK && !Number.isNaN(stated); i++) total += i >= CHECKSUM && i < TYPE ? 32 : bytes[i]!;
  // Text could match a sum by chance, but has no zero byte.
  return total === stated && bytes.subarray(0, BLOCK).includes(0);
}

function textAt(bytes: Buffer, offset: number, length: number): string {
  return bytes.toString('utf8', offset, offset + length).split('\0', 1)[0]!;
}

function octalAt(bytes: Buffer, offset: number, length: number): number {
  const digits = textAt(bytes, offset, length).trim();
  return /^[0-7]+$/.test(digits) ? parseInt(digits, 8) : NaN;
}
