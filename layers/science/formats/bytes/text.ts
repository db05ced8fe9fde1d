/** The one place where bytes become lines of text, whatever their wrapping and encoding. */
import { constants, gunzipSync } from 'node:zlib';
import { firstIndex } from '../../core/collections.js';
import { InputError, quote } from '../../core/diagnostics.js';

export const MAX_FILE_BYTES = 64 * 1024 * 1024;
const MAX_LINE_LENGTH = 4096;

export function requireWithinLimit(sizeBytes: number): void {
  if (sizeBytes > MAX_FILE_BYTES) throw tooLarge('');
}

export function tooLarge(when: string): InputError {
  return new InputError('too-large', `the file is over the limit of 64 MB${when}; split it`);
}

/** Every line break becomes \n. */
export function decodeText(bytes: Uint8Array): string {
  requireWithinLimit(bytes.length);
  const content = decode(Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length));
  return content.includes('\r') ? withUnixBreaks(content) : content;
}

/** Unzips it too. For tables, where a missing end would go unnoticed. */
export function decodeWholeText(bytes: Uint8Array): string {
  if (!isGzip(bytes)) return decodeText(bytes);
  const { plain, cutOff } = gunzip(bytes, MAX_FILE_BYTES);
  if (cutOff) throw new InputError('cut-off', 'the gzip stream is cut off, or other data follows it');
  return decodeText(plain);
}

export function isGzip(bytes: Uint8Array): boolean {
  return bytes[0] === 0x1f && bytes[1] === 0x8b;
}

/** What a transfer or an editor may add at the end of a file: zeros, blanks, line breaks and DOS's end mark. */
export function isPadding(byte: number): boolean {
  return byte === 0 || byte === 9 || byte === 10 || byte === 13 || byte === 26 || byte === 32;
}

/** Bounds the search for the end of a gzip stream that other bytes follow. */
const MAX_TRAILING_BYTES = 65_536;

/** With `cutOff`, the stream stopped short or other data follows it, and `plain` is what came before. */
export function gunzip(bytes: Uint8Array, maxBytes: number): { plain: Buffer; cutOff: boolean } {
  const inflate = (length: number, finishFlush: number): Buffer | 'short' | 'trailing' => {
    try {
      return gunzipSync(bytes.subarray(0, length), { maxOutputLength: Math.max(maxBytes, 1), finishFlush });
    } catch (error) {
      const { code, message } = error as { code?: string; message: string };
      if (code === 'ERR_BUFFER_TOO_LARGE') throw tooLarge(' after unzipping');
      if (code === 'Z_BUF_ERROR') return 'short';
      // zlib takes whatever follows a whole stream for the header of another.
      if (message === 'incorrect header check') return 'trailing';
      throw damagedGzip();
    }
  };
  // A stream ends with the high byte of its size, which within our limit is never a blank or a line break.
  let length = bytes.length;
  while (length > 0 && bytes[length - 1] !== 0 && isPadding(bytes[length - 1]!)) length--;
  const whole = inflate(length, constants.Z_FINISH);
  if (typeof whole !== 'string') return { plain: whole, cutOff: false };

  if (whole === 'trailing') {
    const shortest = Math.max(length - MAX_TRAILING_BYTES, 0);
    const lengths = Array.from({ length: length - shortest }, (_, i) => shortest + i);
    length = shortest + firstIndex(lengths, (each) => inflate(each, constants.Z_SYNC_FLUSH) === 'trailing') - 1;
  }
  const plain = inflate(length, constants.Z_SYNC_FLUSH);
  if (typeof plain === 'string') throw damagedGzip();
  return { plain, cutOff: true };
}

function damagedGzip(): InputError {
  return new InputError('unreadable', 'the gzip data is damaged');
}

function decode(bytes: Buffer): string {
  const order = utf16Order(bytes);
  if (order) return new TextDecoder(order).decode(bytes.subarray(0, bytes.length & ~1));
  try {
    return new TextDecoder('utf-8', { fatal: true }).decode(bytes);
  } catch {
    // Data is ASCII, so the guess affects only titles and comments.
    return bytes.toString('latin1').replace(/^ï»¿/, '');
  }
}

function utf16Order(bytes: Buffer): 'utf-16le' | 'utf-16be' | null {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return 'utf-16le';
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return 'utf-16be';
  const isAscii = (low: number): boolean => [0, 2, 4, 6].every((i) => bytes[i + low] && bytes[i + 1 - low] === 0);
  return isAscii(0) ? 'utf-16le' : isAscii(1) ? 'utf-16be' : null;
}

/** In place on a buffer: a regular expression would hold every match of a file that is all line breaks. */
function withUnixBreaks(content: string): string {
  const bytes = Buffer.from(content);
  let length = 0;
  for (let i = 0; i < bytes.length; i++) {
    if (bytes[i] !== 13) bytes[length++] = bytes[i]!;
    else if (bytes[i + 1] !== 10) bytes[length++] = 10;
  }
  return bytes.toString('utf8', 0, length);
}

/** Visits the lines that are not empty. `ended` is false for a last line without a break, which may be cut off. */
export function forEachLine(content: string, visit: (text: string, line: number, ended: boolean) => void): void {
  for (let start = 0, line = 1; start < content.length; line++) {
    if (content.charCodeAt(start) === 10) {
      start++;
      continue;
    }
    const found = content.indexOf('\n', start);
    const end = found < 0 ? content.length : found;
    visit(content.slice(start, end), line, found >= 0);
    start = end + 1;
  }
}

/** Visits the lines of a table, and adds the line's number to an InputError that a visit throws. */
export function forEachTableLine(content: string, visit: (text: string, ended: boolean) => void): void {
  forEachLine(content, (text, line, ended) => {
    try {
      requireShortLine(text);
      visit(text, ended);
    } catch (error) {
      throw error instanceof InputError ? new InputError(error.code, error.message, { line }) : error;
    }
  });
}

export function requireShortLine(text: string): void {
  if (text.length <= MAX_LINE_LENGTH) return;
  throw new InputError('line-too-long', `the line has ${text.length} characters, over the limit of 4 KB`);
}

/** Restores fixed columns that an editor turned into tabs. */
export function expandTabs(text: string): string {
  if (!text.includes('\t')) return text;
  return text.split('\t').reduce((line, cell) => line.padEnd(8 * Math.floor(line.length / 8) + 8) + cell);
}

/** What a file with no readable data seems to be. */
export function seemsToBe(content: string): string {
  const head = content.slice(0, 4096);
  if (!/\S/.test(content)) return 'empty';
  if (/<(!doctype html|html|head|body)[\s>]/i.test(head)) return 'an HTML page, as servers send for a missing file';
  if (head.startsWith('PK\x03\x04')) return 'a zip archive';
  if (head.includes('\0')) return 'binary data';
  if (/^\s*[{[]/.test(head)) return 'JSON';
  return `text in another format, starting ${quote(head.trim().split('\n')[0])}`;
}

const DECIMAL = /^[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?$/i;

const POWERS_OF_TEN = Array.from({ length: 16 }, (_, power) => Number(`1e${power}`));

/**
 * NaN unless it is a plain decimal: `Number` alone would also take "", "0x10" and "Infinity". Up to 15 digits are an
 * exact integer, and one division by an exact power of ten then rounds as `Number` does, with no regular expression.
 */
function decimalOf(field: string): number {
  let digits = 0;
  let point = -1;
  let i = 0;
  for (; i < field.length && i < 15; i++) {
    const digit = field.charCodeAt(i) - 48;
    if (digit >= 0 && digit <= 9) digits = 10 * digits + digit;
    else if (digit === -2 && point < 0 && i > 0) point = i;
    else break;
  }
  if (i === field.length && i > 0) return point < 0 ? digits : digits / POWERS_OF_TEN[i - 1 - point]!;
  return DECIMAL.test(field) ? Number(field) : NaN;
}

/** A plain decimal number within bounds, or null. `faultOf` says why not. */
export function numberOrNull(field: string | undefined, min: number, max: number): number | null {
  const value = field === undefined ? NaN : decimalOf(field);
  return value >= min && value <= max ? value : null;
}

export function faultOf(field: string | undefined, name: string, min: number, max: number): string {
  if (!field) return `the ${name} is missing`;
  const value = decimalOf(field);
  const isWithin = value >= min && value <= max;
  const why = Number.isNaN(value) ? 'not a number' : isWithin ? 'not a whole number' : `outside ${min} to ${max}`;
  return `the ${name} is ${quote(field)}, ${why}`;
}

export function numberIn(field: string | undefined, name: string, min: number, max: number): number {
  const value = numberOrNull(field, min, max);
  if (value !== null) return value;
  throw new InputError('malformed-record', faultOf(field, name, min, max));
}

export function integerIn(field: string | undefined, name: string, min: number, max: number): number {
  const value = numberIn(field, name, min, max);
  if (Number.isInteger(value)) return value;
  throw new InputError('malformed-record', faultOf(field, name, min, max));
}
