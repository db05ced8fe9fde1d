/** Unpacks gzip, tar and zip in memory, also when one is inside another. */
import { InputError } from '../../core/diagnostics.js';
import { isTar, tarEntries } from './tar.js';
import { gunzip, isGzip, MAX_FILE_BYTES, tooLarge } from './text.js';
import { isZip, zipEntries } from './zip.js';

const MAX_MEMBERS = 10_000;
/** Archives within archives. A gzip counts only where it holds another. */
const MAX_DEPTH = 3;
/** A damaged gzip does not say how much was unpacked in vain. */
const MAX_DAMAGED_GZIPS = 10;
const MAX_NAME_LENGTH = 300;

/** A member is named as a file in a folder is: `points.tar/2025/a.np2`. A plain file is its own only member. */
export type Member = { readonly name: string } & (
  { readonly bytes: Buffer; readonly cutOff: boolean } | { readonly fault: InputError } | { readonly isLink: true }
);

/** Throws if the whole is over a limit. Any other fault costs only the member that it is in. */
export function unpack(bytes: Uint8Array, name: string): Member[] {
  const unpacker = new Unpacker();
  unpacker.add(name, () => Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length), false, 0);
  return unpacker.members;
}

class Unpacker {
  readonly members: Member[] = [];
  private bytesLeft = MAX_FILE_BYTES;
  private entries = 0;
  private damagedGzips = 0;

  add(name: string, read: () => Buffer, cutOff: boolean, depth: number): void {
    try {
      this.open(name, read(), cutOff, depth);
    } catch (error) {
      if (!(error instanceof InputError) || error.code === 'too-large') throw error;
      this.members.push({ name, fault: error });
    }
  }

  private open(name: string, bytes: Buffer, cutOff: boolean, depth: number): void {
    if (isGzip(bytes)) {
      const inner = this.gunzipped(bytes);
      return this.open(name, inner.plain, cutOff || inner.cutOff, isGzip(inner.plain) ? deeper(depth) : depth);
    }
    const entries = isZip(bytes) ? zipEntries(bytes) : isTar(bytes) ? tarEntries(bytes) : null;
    if (!entries) return void this.members.push({ name, bytes, cutOff });

    const membersBefore = this.members.length;
    const innerDepth = deeper(depth);
    for (const entry of entries) {
      if (++this.entries > MAX_MEMBERS) throw overLimit(`${MAX_MEMBERS.toLocaleString('en')} members; split it`);
      const parts = entry.name.split('/').filter((part) => !/^\.{0,2}$/.test(part));
      // As in a folder, hidden entries do not count. A Mac adds one for each file.
      if (entry.kind === 'folder' || parts.some((part) => part.startsWith('.'))) continue;
      const member = `${name}/${parts.join('/').slice(-MAX_NAME_LENGTH)}`;
      if ((this.bytesLeft -= entry.size) < 0) throw tooLarge(' after unzipping');
      if (entry.kind === 'link') this.members.push({ name: member, isLink: true });
      else this.add(member, entry.read, entry.cutOff, innerDepth);
    }
    if (cutOff) throw new InputError('cut-off', 'the archive is cut off; members may be missing');
    if (this.members.length === membersBefore) throw new InputError('no-files', 'the archive holds no file');
  }

  private gunzipped(bytes: Buffer): ReturnType<typeof gunzip> {
    if (this.damagedGzips > MAX_DAMAGED_GZIPS) throw overLimit(`${MAX_DAMAGED_GZIPS} damaged gzip members`);
    this.damagedGzips++;
    const inner = gunzip(bytes, this.bytesLeft);
    this.damagedGzips--;
    this.bytesLeft -= inner.plain.length;
    return inner;
  }
}

function deeper(depth: number): number {
  if (depth < MAX_DEPTH) return depth + 1;
  throw overLimit(`${MAX_DEPTH} levels of nesting; unpack it first`);
}

function overLimit(limit: string): InputError {
  return new InputError('too-large', `the archive is over the limit of ${limit}`);
}
