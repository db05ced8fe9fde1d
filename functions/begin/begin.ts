import { monthsOf, MS_PER_DAY, spanBetween, type RunRequest, type Span } from '../../layers/index.js';
import type { Table } from '../shared/aws/table.js';
import { REFERENCE_STEP, type RunState } from '../shared/messages.js';
import { createRun } from '../shared/store/runs.js';
import { getState } from '../shared/store/state.js';
import { EARLIEST_MS, olderMonthsDue } from './older-months.js';

export interface BeginEvent {
  readonly runId: string;
  readonly request: Partial<RunRequest> & { readonly time?: string };
}

/** Records the run, and lists what it is to download: the IERS files first, then each month. */
export async function begin(
  { runId, request }: BeginEvent,
  table: Table,
  lookbackDays: number,
): Promise<{ run: RunState; downloads: string[] }> {
  const now = new Date().toISOString();
  const { kind = 'catch-up', from = null, to = null, pull = false, time = now } = request;
  const run = { runId, kind, from, to, pull, time };
  await createRun(table, runId, run, now);
  if (!pull) return { run, downloads: [] };
  if (kind === 'tables') return { run, downloads: [REFERENCE_STEP] };

  const wanted = kind === 'nightly' ? await sinceLastPull(table, time, lookbackDays) : spanBetween(from, to);
  const span = { fromMs: Math.max(wanted.fromMs, EARLIEST_MS), toMs: Math.min(wanted.toMs, Date.parse(time) + 1) };
  const months = monthsOf(span);
  const older = kind === 'nightly' ? await olderMonthsDue(table, months[0]!, time) : [];
  return { run, downloads: [REFERENCE_STEP, ...months, ...older] };
}

/** Stations deliver up to 14 months late. Counting back from the last whole pull also covers every night that was missed. */
async function sinceLastPull(table: Table, time: string, lookbackDays: number): Promise<Span> {
  const lastMs = Math.min(Date.parse((await getState(table, 'pulledUntil')) ?? time), Date.parse(time));
  return { fromMs: lastMs - lookbackDays * MS_PER_DAY, toMs: Infinity };
}
