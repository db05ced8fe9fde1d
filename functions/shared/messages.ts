/** What passes between the states of the workflow. A state holds 256 KB, so anything that grows travels as an S3 key. */
import type { FitName, RunRequest, SourceUrls, Patience } from '../../layers/index.js';

export interface RunState extends RunRequest {
  readonly runId: string;
  /** When the run was asked for. */
  readonly time: string;
}

export interface PeriodTask {
  readonly runId: string;
  readonly period: string;
}

export interface MatchedPeriod extends PeriodTask {
  readonly revision: number;
  readonly generation: string;
  /** Absent in a run that a release without a log began. */
  readonly software?: string;
  readonly modelDigest: string;
  readonly teachersDigest?: string;
  readonly fits?: readonly FitName[];
  readonly points: number;
  /** 0, 1, 2 and so on. */
  readonly batches: readonly number[];
  readonly warnings: readonly string[];
}

export interface BatchTask extends PeriodTask {
  readonly generation: string;
  readonly batch: number;
}

/** What a state's Catch hands on. */
export interface CaughtError {
  readonly Error?: string;
  readonly Cause?: string;
}

export interface PullSettings {
  readonly urls: SourceUrls;
  readonly patience: Patience;
  readonly lookbackDays: number;
}

/** The pull's step for the IERS files. The others are named by month. */
export const REFERENCE_STEP = 'reference';

export function pullStep(download: string): string {
  return `pull ${download}`;
}

export const RUN_TIMEOUT_S = 6 * 3600;

export function batchKey({ runId, period, generation, batch }: BatchTask): string {
  return `${runId}/${period}/${generation}/${batch}.json.gz`;
}

/** A Lambda's error arrives as JSON with its stack, of which a user needs only the message. */
export function causeOf({ Error: name = 'Error', Cause: cause = '' }: CaughtError): string {
  try {
    return (JSON.parse(cause) as { errorMessage?: string }).errorMessage ?? `${name}: ${cause}`;
  } catch {
    return cause ? `${name}: ${cause}` : name;
  }
}
