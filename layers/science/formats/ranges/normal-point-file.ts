import { InputError, type Diagnostics } from '../../core/diagnostics.js';
import type { NormalPoint } from '../../range/normal-point.js';
import { unpack } from '../bytes/archive.js';
import { decodeText, forEachLine, requireShortLine, requireWithinLimit, seemsToBe } from '../bytes/text.js';
import { companionOf, otherBinaryFormatOf, otherTextFormatOf } from '../reference/other-formats.js';
import { binaryKindOf, textKindOf } from '../reference/reference-kind.js';
import { looksLikeCrd, readCrd } from './crd.js';
import { Faults, TOO_MANY_FAULTS } from './faults.js';
import { looksLikeMini, readMini } from './mini.js';

export interface ReadingOptions {
  /** The file was found in a folder, not asked for by name, so it may be a README or the like. */
  readonly found?: boolean;
}

/**
 * Reads CRD or MINI, told apart by content, or an archive of them. It never throws for bad input: every cause goes to
 * `diagnostics`.
 */
export function readNormalPoints(
  bytes: Uint8Array,
  file: string,
  diagnostics: Diagnostics,
  { found = false }: ReadingOptions = {},
): NormalPoint[] {
  const faults = new Faults(diagnostics);
  const lists: NormalPoint[][] = [];
  try {
    requireWithinLimit(bytes.length);
    for (const member of unpack(bytes, file)) {
      const place = { file: member.name };
      try {
        if ('fault' in member) throw member.fault;
        if ('isLink' in member) diagnostics.add('notice', 'not-data', place, 'passed over a link');
        else {
          if (member.cutOff)
            diagnostics.add(
              'warning',
              'cut-off',
              place,
              'the packed data is cut off, or other data follows it; what came before is read',
            );
          lists.push(readMember(member.bytes, member.name, found || member.name !== file, faults));
        }
      } catch (error) {
        if (error instanceof InputError && error.code === TOO_MANY_FAULTS) throw error;
        diagnostics.addCaught('error', error, place);
      }
    }
  } catch (error) {
    diagnostics.addCaught('error', error, { file });
    return [];
  }
  return lists.length === 1 ? lists[0]! : lists.flat();
}

function readMember(bytes: Uint8Array, file: string, found: boolean, faults: Faults): NormalPoint[] {
  const passOver = (code: string, what: string): NormalPoint[] => {
    faults.diagnostics.add('notice', code, { file }, `passed over ${what}`);
    return [];
  };
  const otherBinary = otherBinaryFormatOf(bytes);
  const content = otherBinary ? '' : decodeText(bytes);
  const companion = found && companionOf(file, content);
  // A README may quote records, but a file that starts with one is read whatever its name.
  if (companion && !readerOf(`${content.slice(0, 4096).trimStart().split('\n', 1)[0]}\n`))
    return passOver('not-data', companion);
  const read = readerOf(content);
  if (read) return read(content, file, faults);

  const other = otherBinary ?? otherTextFormatOf(content);
  if (other?.isReference && (found || other.isUnused))
    return passOver('reference-data', `reference data: ${other.cause}`);
  if (other?.isUnused) return passOver('not-data', `a file without ranges: ${other.cause}`);
  if (other) throw new InputError('unsupported', other.cause);
  const kind = binaryKindOf(bytes) ?? textKindOf(content);
  if (!kind)
    throw new InputError('unreadable', `no normal points: the file is ${seemsToBe(content)}${longLineIn(content)}`);
  const hint = 'to use it, give it with --reference, or put it under reference/ in the bucket';
  return passOver('reference-data', `reference data (${kind}); ${hint}`);
}

function readerOf(content: string): typeof readCrd | null {
  return looksLikeCrd(content) ? readCrd : looksLikeMini(content) ? readMini : null;
}

function longLineIn(content: string): string {
  try {
    forEachLine(content.slice(0, 1 << 20), requireShortLine);
    return '';
  } catch {
    return ', with a line over the limit of 4 KB';
  }
}
