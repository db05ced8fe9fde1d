import type { Table } from '../shared/aws/table.js';
import { causeOf, pullStep, type CaughtError } from '../shared/messages.js';
import { recordFirstPullFailed } from '../shared/store/pulls.js';
import { recordStep } from '../shared/store/runs.js';
import { logger } from '../shared/telemetry.js';

export interface FailureEvent {
  readonly runId: string;
  /** One of these two. */
  readonly period?: string;
  readonly download?: string;
  /** The time of the run. Only a download has it. */
  readonly time?: string;
  readonly error: CaughtError;
}

/** A failed period keeps its old results and stays outdated, so the next run takes it up again. */
export async function recordFailure(
  { runId, period, download, time = new Date().toISOString(), error }: FailureEvent,
  table: Table,
): Promise<null> {
  const step = period ?? pullStep(download!);
  const cause = causeOf(error);
  logger.error('A step failed after its retries', { step, cause });
  if (download) await recordFirstPullFailed(table, download, time);
  await recordStep(table, runId, step, { [period ? 'periodsFailed' : 'filesFailed']: 1, failures: [{ step, cause }] });
  return null;
}
