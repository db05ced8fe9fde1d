/** The members of a zip archive, by its central directory. Unlike fflate, this verifies each member's size and CRC. */
import { crc32, inflateRawSync } from 'node:zlib';
import { InputError } from '../../core/diagnostics.js';
import type { Entry } from './entry.js';

/** The signatures that start the records. */
const LOCAL_HEADER = Buffer.from('PK\x03\x04', 'latin1');
const CENTRAL_HEADER = Buffer.from('PK\x01\x02', 'latin1');
const DIRECTORY_END = Buffer.from('PK\x05\x06', 'latin1');
const DIRECTORY_END_64 = Buffer.from('PK\x06\x06', 'latin1');

const STORED = 0;
const DEFLATED = 8;
/** In the place of a number that stands in the zip64 records. */
const SEE_ZIP_64 = 0xffffffff;
const ZIP_64_FIELD_ID = 1;
const UNIX_LINK = 0o12;

interface CentralHeader {
  readonly name: string;
  readonly isLink: boolean;
  readonly isEncrypted: boolean;
  readonly method: number;
  readonly crc: number;
  readonly size: number;
  readonly packedSize: number;
  readonly localHeaderAt: number;
  readonly nextHeaderAt: number;
}

export function isZip(bytes: Buffer): boolean {
  return hasAt(bytes, 0, LOCAL_HEADER) || hasAt(bytes, 0, DIRECTORY_END);
}

export function* zipEntries(bytes: Buffer): Generator<Entry> {
  const directory = directoryOf(bytes);
  // The count has 16 bits, so the directory is walked to its end and the count only checked.
  let count = 0;
  for (let at = directory.start; hasAt(bytes, at, CENTRAL_HEADER); count++) {
    const header = centralHeaderAt(bytes, at);
    const { name, size, packedSize } = header;
    const kind = name.endsWith('/') ? 'folder' : header.isLink ? 'link' : 'file';
    // Members may share their packed bytes, so those count too.
    yield { name, kind, size: Math.max(size, packedSize), cutOff: false, read: () => contentOf(bytes, header) };
    at = header.nextHeaderAt;
  }
  if (count !== directory.count) throw damaged();
}

function directoryOf(bytes: Buffer): { start: number; count: number } {
  const end = bytes.lastIndexOf(DIRECTORY_END);
  if (end < 0) throw damaged();
  const start = uintAt(bytes, end + 16, 4);
  if (start !== SEE_ZIP_64) return { start, count: uintAt(bytes, end + 10, 2) };
  const end64 = uintAt(bytes, end - 12, 6);
  if (!hasAt(bytes, end64, DIRECTORY_END_64)) throw damaged();
  return { start: uintAt(bytes, end64 + 48, 6), count: uintAt(bytes, end64 + 32, 6) };
}

function centralHeaderAt(bytes: Buffer, at: number): CentralHeader {
  const nameEnd = at + 46 + uintAt(bytes, at + 28, 2);
  const extraEnd = nameEnd + uintAt(bytes, at + 30, 2);
  let zip64Field = nameEnd;
  while (zip64Field < extraEnd && uintAt(bytes, zip64Field, 2) !== ZIP_64_FIELD_ID)
    zip64Field += 4 + uintAt(bytes, zip64Field + 2, 2);

  // The zip64 field holds only the numbers that overflowed, in the order in which they are read below.
  let wideNumbersRead = 0;
  const numberAt = (offset: number): number => {
    const narrow = uintAt(bytes, at + offset, 4);
    const wideAt = zip64Field + 4 + 8 * wideNumbersRead;
    if (narrow !== SEE_ZIP_64 || wideAt >= extraEnd) return narrow;
    wideNumbersRead++;
    return uintAt(bytes, wideAt, 6);
  };
  return {
    name: bytes.toString('utf8', at + 46, nameEnd).replaceAll('\\', '/'),
    isLink: uintAt(bytes, at + 40, 2) >> 12 === UNIX_LINK,
    isEncrypted: (uintAt(bytes, at + 8, 2) & 1) === 1,
    method: uintAt(bytes, at + 10, 2),
    crc: uintAt(bytes, at + 16, 4),
    size: numberAt(24),
    packedSize: numberAt(20),
    localHeaderAt: numberAt(42),
    nextHeaderAt: extraEnd + uintAt(bytes, at + 32, 2),
  };
}

function contentOf(
  bytes: Buffer,
  { isEncrypted, method, crc, size, packedSize, localHeaderAt }: CentralHeader,
): Buffer {
  if (isEncrypted) throw new InputError('unsupported', 'the member is encrypted; unpack it first');
  if (method !== STORED && method !== DEFLATED)
    throw new InputError('unsupported', `the member is packed by zip method ${method}, not deflate; unpack it first`);
  const start = localHeaderAt + 30 + uintAt(bytes, localHeaderAt + 26, 2) + uintAt(bytes, localHeaderAt + 28, 2);
  const packed = bytes.subarray(start, start + packedSize);
  const plain = method === STORED ? packed : inflated(packed, size);
  if (plain?.length === size && crc32(plain) === crc) return plain;
  throw new InputError('unreadable', 'the member is damaged: it fails its checksum');
}

function inflated(packed: Buffer, size: number): Buffer | null {
  try {
    return inflateRawSync(packed, { maxOutputLength: Math.max(size, 1) });
  } catch {
    return null;
  }
}

function uintAt(bytes: Buffer, offset: number, length: 2 | 4 | 6): number {
  if (offset < 0 || offset + length > bytes.length) throw damaged();
  return bytes.readUIntLE(offset, length);
}

function hasAt(bytes: Buffer, offset: number, signature: Buffer): boolean {
  return bytes.subarray(offset, offset + signature.length).equals(signature);
}

function damaged(): InputError {
  return new InputError('unreadable', 'the zip archive is damaged or cut off');
}
