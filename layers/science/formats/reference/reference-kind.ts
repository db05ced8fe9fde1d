/** Tells the kinds of reference data apart by their content. */
import { isJplBinary } from './jpl-binary.js';

export type ReferenceKind = 'EOP' | 'leap seconds' | 'ephemeris' | 'librations' | 'catalogue' | 'calibration';

export const CALIBRATION_FORMAT = 'llrcv-calibration';

export function binaryKindOf(bytes: Uint8Array): 'ephemeris' | 'librations' | null {
  const head = String.fromCharCode(...bytes.subarray(0, 8));
  if (head.startsWith('DAF/PCK')) return 'librations';
  return head.startsWith('DAF/SPK') || head.startsWith('NAIF/DAF') || isJplBinary(bytes) ? 'ephemeris' : null;
}

/** How a data row of each EOP layout starts. */
export const EOP_ROWS = {
  c04v20: /^\s*\d{4}\s+\d\d?\s+\d\d?\s+\d\d?\s+\d{5}\.\d+\s/,
  c04v14: /^\s*\d{4}\s+\d\d?\s+\d\d?\s+\d{5}\s+-?\d*\.\d/,
  finals: /^[ \d]{6} \d{5}\.\d\d [IP] /i,
  csv: /^(?=.*\bMJD\b)(?=.*[;,\t]).*\bx_pole\b/i,
} as const;

const LEAP_ROW = /^\s*\d{5}(\.0*)?\s+\d\d?\s+\d\d?\s+\d{4}\s+\d+\s*$/;

/** The lines at the start of a file, among which its first data row must stand. */
export function headOf(content: string): string[] {
  return content
    .slice(0, 65_536)
    .split('\n')
    .map((line) => line.slice(0, 512));
}

export function textKindOf(content: string): ReferenceKind | null {
  const start = content.slice(0, 65_536);
  if (start.trimStart().startsWith('{')) {
    if (content.includes(`"${CALIBRATION_FORMAT}"`)) return 'calibration';
    return /"(stations|reflectors|love|dataHandling)"\s*:/.test(start) ? 'catalogue' : null;
  }
  const head = headOf(start);
  if (head.some((line) => /^%=SNX/i.test(line))) return 'catalogue';
  if (head.some((line) => Object.values(EOP_ROWS).some((row) => row.test(line)))) return 'EOP';
  return head.some((line) => LEAP_ROW.test(line)) ? 'leap seconds' : null;
}
