/** Tells the files that llrcv does not read, so that a message can name them. */
import { isInpopBinary } from './jpl-binary.js';
import { headOf, textKindOf } from './reference-kind.js';
import { isEarthPck } from './spice.js';

export interface OtherFormat {
  /** A whole cause, with what to do instead. */
  readonly cause: string;
  readonly isReference: boolean;
  /** It is published beside files that llrcv reads, and stands in for none of them, so a folder may hold it. */
  readonly isUnused?: true;
}

export const UNUSED_FILE = 'unused-file';

/* eslint-disable no-control-regex -- These are the formats' first bytes. */
const COMPRESSIONS = [
  [/^\x1f[\x9d\xa0]/, 'compress (.Z)'],
  [/^BZh[1-9][1\x17]/, 'bzip2 (.bz2)'],
  [/^\xfd7zXZ\0/, 'xz (.xz)'],
  [/^\x28\xb5\x2f\xfd/, 'Zstandard (.zst)'],
  [/^7z\xbc\xaf/, '7-Zip (.7z)'],
  [/^Rar!\x1a/, 'RAR (.rar)'],
] as const;

const GIVE_EOP = 'give 20 C04 or finals2000A.all';
const GIVE_LEAP_SECONDS = 'give Leap_Second.dat';

/** Each is told by one line among the first. The IERS gives its bulletins as CSV under the header of C04. */
const REFERENCE_FORMATS = [
  [/\bbulB\/x_pole/i, "the IERS's finals as CSV, whose offsets are in other units", 'give finals2000A.all'],
  [/^\d{5}[;,].*[;,]rapid[;,]/i, 'IERS Bulletin A as CSV', GIVE_EOP],
  [/^\d{5}[;,].*[;,](final|preliminary)[;,]/i, 'IERS Bulletin B as CSV', GIVE_EOP],
  [/^\d{5}[;,].*[;,]prediction[;,]/i, 'IERS Bulletin A as CSV', GIVE_EOP],
  [/^[\s*]*I ?E ?R ?S\s+B ?U ?L ?L ?E ?T ?I ?N\s*-?\s*A[\s*]*$/i, 'IERS Bulletin A', GIVE_EOP],
  [/^[\s*]*(IERS\s+)?B ?U ?L ?L ?E ?T ?I ?N\s+B\s+\d+/i, 'IERS Bulletin B', GIVE_EOP],
  [/^(BEGIN|NUM)[ _](OBSERVED|PREDICTED)|^DATE,MJD,X,Y,UT1-UTC/i, "CelesTrak's EOP", GIVE_EOP],
  [/^\d{4} \d\d \d\d \d{5}(\s+-?\d\.\d+){8}\s+\d+\s*$/, "CelesTrak's EOP", GIVE_EOP],
  [
    /^\$\$.*(ocean loading|RADI\s+TANG|COLUMN ORDER)|^(\s+0?\.\d{5}){11}\s*$/i,
    'ocean loading as BLQ',
    "put a station's six rows under oceanLoading in a JSON catalogue",
  ],
] as const;

const OTHER_SERIES = [
  [/<EOP[\s>]|iers\.org\/\d+\/schema\/iers/, "the IERS's EOP as XML", GIVE_EOP],
  [/^\s*\{?\s*"(EOP|timeSeries)"\s*:/, "the IERS's EOP as JSON", GIVE_EOP],
  [/^\s*EOP2(LBL)?\s*=|^\s*[$#].*\bEOP2\b/i, "JPL's EOP2", GIVE_EOP],
  [/^\s*EOP(LBL)?\s*=/i, "JPL's EOP file", GIVE_EOP],
  [/\bMJD\s+PM-X\s+PM-Y\s+UT1-TAI\b|^[#\s]*EOP\s*\(IERS\)\s*(\d\d\s*)?C\s?01\b/i, "the IERS's C01", GIVE_EOP],
  [/\bMJD\s+PM-X\s+PM-Y\b/i, "one analysis centre's series in the IERS's format", GIVE_EOP],
  [/^\s*(IERS\s+)?MJD\s+X-?P(ole)?\s+Y-?P(ole)?\s+UT1R?-?(UTC|TAI)\b/i, 'an IGS ERP file', GIVE_EOP],
  [/^%=IVS-EOP|^#\s*GETPAR_EOP/i, 'an IVS series of EOP', GIVE_EOP],
  [/^KPL\/PCK/, "NAIF's text PCK", `for the Earth, ${GIVE_EOP}, and for the Moon, a binary PCK`],
  [/^KPL\/LSK/, "NAIF's leap seconds kernel", GIVE_LEAP_SECONDS],
  [/^2272060800\s+10\b/, "NTP's leap-seconds.list", GIVE_LEAP_SECONDS],
  [/=JD 24\d{5}\.5\s+TAI-UTC=/, "USNO's tai-utc.dat", GIVE_LEAP_SECONDS],
] as const;

/** Stations keep these beside their ranges. */
const PREDICTION_FORMATS = [
  [/^\s*H1\s+CPF\s/i, "a prediction in the ILRS's format CPF"],
  [/^1 [ \d]{5}[UCS] .{8} \d\d[ \d]{3}\.\d{8} /, "a satellite's two-line elements"],
] as const;

export function otherBinaryFormatOf(bytes: Uint8Array): OtherFormat | null {
  const start = String.fromCharCode(...bytes.subarray(0, 8));
  const compression = COMPRESSIONS.find(([magic]) => magic.test(start))?.[1];
  if (compression)
    return {
      cause: `the file is packed with ${compression}, which is not supported; unpack it, or use gzip`,
      isReference: false,
    };
  if (isEarthPck(bytes)) return { cause: notRead("NAIF's Earth PCK", GIVE_EOP), isReference: true };
  if (!isInpopBinary(bytes)) return null;
  return {
    cause: notRead("INPOP's binary ephemeris", 'give its SPK and PCK, with its reflectors in --catalog'),
    isReference: true,
  };
}

export function otherTextFormatOf(content: string): OtherFormat | null {
  const head = headOf(content);
  const sinex = head.some((line) => /^%=SNX/i.test(line)) && otherSinexOf(content);
  if (sinex) return { cause: `this is ${sinex}, which llrcv does not apply`, isReference: true, isUnused: true };
  const [, prediction] = PREDICTION_FORMATS.find(([line]) => head.some((text) => line.test(text))) ?? [];
  if (prediction)
    return { cause: `this is ${prediction}, which llrcv does not use`, isReference: false, isUnused: true };
  const [, name, remedy] = REFERENCE_FORMATS.find(([line]) => head.some((text) => line.test(text))) ?? [];
  if (name) return { cause: notRead(name, remedy), isReference: true };
  // A table that llrcv reads may name these in its comments.
  const [, other, instead] = OTHER_SERIES.find(([line]) => head.some((text) => line.test(text))) ?? [];
  if (other && !textKindOf(content)) return { cause: notRead(other, instead), isReference: true };
  // A pass is a line of 99999, a header and its points, each a line of 52 to 55 digits.
  const isPass = (i: number): boolean =>
    [i, i + 1].every((at) => /^\d[\d ]{50,54}\s*$/.test(head[at] ?? '') && /\d{20}/.test(head[at]!));
  if (!head.some((_, i) => isPass(i))) return null;
  return {
    cause: notRead("the ILRS's old normal-point format, CSTG", 'give the ranges as CRD or MINI'),
    isReference: false,
  };
}

/** Names a whole SINEX file that has neither station positions nor eccentricities. */
function otherSinexOf(content: string): string | null {
  if (/\sSTAX\s|\+SITE\/ECCENTRICITY/i.test(content) || !/%ENDSNX/i.test(content)) return null;
  if (/\+(SOLUTION\/DATA_HANDLING|MODEL\/(RANGE|TIME)_BIAS)/i.test(content))
    return 'the ILRS data handling file, a list of biases and deleted data';
  return /\s[AT](LOG|EXP)_[ENHU]\s/i.test(content) ? 'a model of post-seismic deformation' : null;
}

function notRead(name: string, remedy: string): string {
  return `this is ${name}, which is not supported; ${remedy}`;
}

const COMPANION_NAMES = [
  [/^0*[_-]?(read_?-?me|changelog|citation|authors)|\.(md|rst)$/i, 'documentation'],
  [/^(licen[cs]e|copying|copyright|notice)/i, 'a licence'],
  [/^(md5|sha-?\d*|b2|check|ck)_?sums?|\.(md5|sha\d*)(sums?)?(\.txt)?$/i, 'a checksum list'],
  // Other systems write the colon as a private character, or as an underscore.
  [/^((eh)?thumbs\.db|desktop\.ini)$|[:\uf03a_]Zone\.Identifier(:\$DATA)?$|\.(lnk|url)$/i, 'a system file of Windows'],
  [/^Icon[\r\uf00d_?]?$|\.webloc$/, 'a system file of macOS'],
] as const;
/** A file of data could have such a name too, so its content must also have no table of numbers. */
const DESCRIPTION_NAME = /^(sources?|origin|provenance|credits?|acknowledge?ments?|manifest|about|info)(\.txt)?$/i;
const NUMBERS = /\d{20}|(\d\.\d+[\s,;]+-?){3}|\d\.\d{9}|^\s{0,9}[{%]/;
const CHECKSUM = /^([0-9a-f]{32,128}( [ *]?\S.*)?|(MD5|SHA-?\d+) ?\(.+\) ?= [0-9a-f]{32,128})\s*$/i;
const LICENCE = /permission is hereby granted|creative commons|general public licen[cs]e|apache licen[cs]e/i;

/** What a file is that comes with data and holds none. Prose has no form, so its name must tell. */
export function companionOf(name: string, content: string): string | null {
  const base = name.slice(name.lastIndexOf('/') + 1);
  const byName = COMPANION_NAMES.find(([pattern]) => pattern.test(base))?.[1];
  if (byName) return byName;
  if (DESCRIPTION_NAME.test(base) && !content.includes('\0') && !NUMBERS.test(content.slice(0, 65_536)))
    return 'documentation';
  const lines = content
    .slice(0, 4096)
    .split('\n')
    .slice(0, 10)
    .filter((line) => line.trim() !== '');
  if (lines.length > 0 && lines.every((line) => CHECKSUM.test(line) && /^\S*[a-f]/i.test(line)))
    return 'a checksum list';
  // Data may stand under a licence, and has numbers longer than any in prose.
  return LICENCE.test(content.slice(0, 1024)) && !/<html|\d{6}|\.\d{3}/i.test(content) ? 'a licence' : null;
}
