/** Reference data as it arrives: packed or not, with a README beside it, and in editions that are not wanted. */
import { inFile, InputError, type Diagnostics } from '../../core/diagnostics.js';
import { unpack } from '../bytes/archive.js';
import { decodeText } from '../bytes/text.js';
import { WRONG_EDITION } from './eop-editions.js';
import { companionOf, UNUSED_FILE } from './other-formats.js';
import { readReferenceFile, type ReferenceFile } from './reference-file.js';
import type { ReferenceKind } from './reference-kind.js';

export interface ReferenceSource {
  readonly bytes: Uint8Array;
  readonly name: string;
  /** It was found in a folder, not asked for by name. */
  readonly found: boolean;
}

/** Throws for a file that cannot be used. Of those that were only found, the harmless ones get a notice instead. */
export function readReferenceFiles(
  sources: Iterable<ReferenceSource>,
  diagnostics: Diagnostics,
  expected?: ReferenceKind,
): ReferenceFile[] {
  const files: ReferenceFile[] = [];
  const otherEditions: InputError[] = [];
  for (const { bytes, name, found } of sources) {
    const before = files.length;
    for (const member of inFile(name, () => unpack(bytes, name))) {
      const place = { file: member.name };
      if ('fault' in member) throw new InputError(member.fault.code, member.fault.message, place);
      if ('isLink' in member) {
        diagnostics.add('notice', 'not-data', place, 'passed over a link');
        continue;
      }
      if (member.cutOff) throw new InputError('cut-off', 'the packed data is cut off, or other data follows it', place);
      try {
        files.push(readReferenceFile(member.bytes, member.name, expected));
      } catch (error) {
        if (!(error instanceof InputError) || (!found && member.name === name)) throw error;
        const companion = companionOf(member.name, decodeText(member.bytes.subarray(0, 65_536)));
        if (companion) diagnostics.add('notice', 'not-data', place, `passed over ${companion}`);
        else if (error.code === UNUSED_FILE)
          diagnostics.add('notice', 'not-data', place, `passed over: ${error.message}`);
        else if (error.code === WRONG_EDITION) otherEditions.push(error);
        else throw error;
      }
    }
    if (!found && files.length === before)
      throw (
        otherEditions[0] ??
        new InputError('no-files', `the archive holds no ${expected ?? 'reference data'}`, { file: name })
      );
  }
  // Without another table, the results would rest on the embedded one, which is not what was asked for.
  if (otherEditions[0] && !files.some(({ kind }) => kind === 'EOP')) throw otherEditions[0];
  for (const { code, place, message } of otherEditions)
    diagnostics.add('notice', code, place, `passed over for another table: ${message.split(';')[0]}`);
  return files;
}
