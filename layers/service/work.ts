/** What a stack says about its own work. The API serves these; the page and the command line read them. */
import type { Diagnostic } from '../science/core/diagnostics.js';

export const INCOMING_PREFIX = 'incoming/';
export const REFERENCE_PREFIX = 'reference/';

export const FILE_STATES = ['ok', 'warnings', 'waiting', 'failed', 'deleted'] as const;

export interface FileStatus {
  readonly key: string;
  /** `waiting` has points that no EOP table covers yet. `failed` gave nothing. */
  readonly status: (typeof FILE_STATES)[number];
  readonly updatedAt: string;
  readonly etag: string | null;
  readonly versionId: string | null;
  /** Such as "normal points" or "EOP". */
  readonly content: string | null;
  readonly points: number;
  readonly cause: string | null;
  readonly diagnostics: readonly Diagnostic[];
}

/** The version of a file that results were made from. */
export interface InputFile {
  readonly key: string;
  /** Null until a release that records it has read the file. */
  readonly sha256: string | null;
  readonly versionId: string | null;
}

export const RUN_KINDS = ['files', 'nightly', 'reprocess', 'catch-up', 'tables'] as const;
export const RUN_STATES = ['running', 'succeeded', 'failed'] as const;

export interface RunRequest {
  readonly kind: (typeof RUN_KINDS)[number];
  readonly from: string | null;
  readonly to: string | null;
  readonly pull: boolean;
}

export interface StepNote {
  /** A period (YYYY-MM), a download, or the run itself. */
  readonly step: string;
  readonly cause: string;
}

export interface RunProgress {
  readonly periodsDone: number;
  readonly periodsFailed: number;
  readonly solutions: number;
  readonly filesWritten: number;
  readonly filesUnchanged: number;
  readonly filesMissing: number;
  readonly filesFailed: number;
  readonly failures: readonly StepNote[];
  readonly warnings: readonly StepNote[];
}

export interface Run extends RunRequest, RunProgress {
  readonly id: string;
  readonly status: (typeof RUN_STATES)[number];
  readonly startedAt: string;
  readonly finishedAt: string | null;
  /** Null until the run has planned its work. */
  readonly periods: number | null;
}

export interface StackStatus {
  readonly software: string;
  /** No file is waiting to be read, and no run is under way. */
  readonly idle: boolean;
  readonly queuedFiles: number;
  readonly deadLetters: number;
  readonly activeRuns: number;
  readonly periods: number;
  /** Periods whose served results are older than their input. On an idle stack, these have failed. */
  readonly outdatedPeriods: number;
  readonly points: number;
  readonly solutions: number;
  /** Months (YYYY-MM) between the earliest and the latest that were pulled, which have never been fetched whole. */
  readonly unfetchedMonths?: readonly string[];
}

export const DEFAULT_STACK_NAME = 'llrcv';

/** Where a local stack is. `llrcv local` writes it to stack.json. */
export interface StackAddress {
  readonly endpoint: string;
  readonly bucket: string;
  readonly apiUrl: string;
  /** Releases before 0.4.0 did not write it. */
  readonly table?: string;
}
