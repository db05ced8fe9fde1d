/** How far a copy of an IERS file reaches, which decides between mirrors, and between a mirror and the stored copy. */
import { EopTable } from '../science/earth/eop.js';
import { readReferenceFile } from '../science/formats/reference/reference-file.js';
import type { ReferenceKind } from '../science/formats/reference/reference-kind.js';
import { formatDate, mjdOfUnixMs } from '../science/time/epoch.js';

export interface Reach {
  /** For leap seconds, both are the day of the last one. */
  readonly lastObservedMjd: number;
  readonly lastMjd: number;
}

/** An issue appears on the evening of its last observed day, so it is up to a day older than the pause between issues. */
const DUE_AFTER_DAYS = 1;
/** An issue may also be a day or two late, as over a holiday. */
export const FROZEN_AFTER_DAYS = 3;

export function reachOf(bytes: Uint8Array, name: string, kind: ReferenceKind): Reach {
  const file = readReferenceFile(bytes, name, kind);
  if (file.kind === 'EOP') {
    const { lastObservedMjd, lastMjd } = EopTable.of(file.rows);
    return { lastObservedMjd, lastMjd };
  }
  const lastMjd = file.kind === 'leap seconds' ? file.leapSeconds.steps.at(-1)!.mjd : 0;
  return { lastObservedMjd: lastMjd, lastMjd };
}

/** Why `copy` is worse than `other`, or null if it is not. A stale or cut copy would take away days that are in use. */
export function shortfallOf(copy: Reach, other: Reach): string | null {
  if (lacksPredictions(copy, other)) return 'has no predictions';
  if (lacksPredictions(other, copy)) return null;
  return (copy.lastObservedMjd - other.lastObservedMjd || copy.lastMjd - other.lastMjd) < 0 ? 'ends earlier' : null;
}

function lacksPredictions(copy: Reach, other: Reach): boolean {
  return !hasPredictions(copy) && hasPredictions(other) && copy.lastMjd < other.lastMjd;
}

function hasPredictions({ lastObservedMjd, lastMjd }: Reach): boolean {
  return lastMjd > lastObservedMjd;
}

export function ageDaysOf({ lastObservedMjd }: Reach, nowMs: number): number {
  return mjdOfUnixMs(nowMs) - lastObservedMjd;
}

/** Whether no mirror can have a better copy of finals2000A. */
export function isCurrent(reach: Reach, issuedEveryDays: number, nowMs: number): boolean {
  return hasPredictions(reach) && ageDaysOf(reach, nowMs) <= issuedEveryDays + DUE_AFTER_DAYS;
}

export function signOfFreeze(reach: Reach, issuedEveryDays: number, nowMs: number): string | null {
  const ageDays = ageDaysOf(reach, nowMs);
  if (ageDays < issuedEveryDays + FROZEN_AFTER_DAYS) return null;
  const day = `${formatDate(reach.lastObservedMjd)}, ${Math.floor(ageDays)} days ago`;
  return `its last observed day is ${day}, and no mirror gave a better copy`;
}
