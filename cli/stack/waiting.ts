import { setTimeout as sleep } from 'node:timers/promises';
import {
  counted,
  runProgress,
  withOneOldEop,
  type Diagnostics,
  type FileStatus,
  type Run,
  type StackStatus,
} from '../../layers/commands.js';
import { tell } from '../output/terminal.js';
import type { ApiClient } from './api-client.js';

/** Polls slow down from the first to the second, since /status is a heavy route. */
const POLL_MS = { first: 400, last: 5000 };
const PROGRESS_EVERY_MS = 2000;
/** With no run under way and no file read for this long, the parser is stuck. */
const STALL_MS = 300_000;
/** The list of files comes from an index, which can lag the table. */
const INDEX_GRACE_MS = 30_000;

/** Shows progress until the stack is idle, or stuck on files that it does not read. */
export async function waitUntilIdle(client: ApiClient, signal?: AbortSignal): Promise<StackStatus> {
  const beganMs = Date.now();
  const pauseMs = (): number => Math.min(Math.max((Date.now() - beganMs) / 20, POLL_MS.first), POLL_MS.last);
  let shown = { line: '', atMs: 0 };
  let moved = { queuedFiles: 0, atMs: beganMs };
  for (let wasIdle = false; ; await sleep(pauseMs(), null, { signal })) {
    const status = await client.call<StackStatus>('status');
    // Someone else's upload can outdate a month during the request, so a month has failed only if seen so twice.
    if (status.idle && (wasIdle || status.outdatedPeriods === 0)) return status;
    wasIdle = status.idle;
    const { queuedFiles, activeRuns } = status;
    if (activeRuns > 0 || queuedFiles !== moved.queuedFiles) moved = { queuedFiles, atMs: Date.now() };
    if (Date.now() - moved.atMs > STALL_MS) return status;
    if (status.idle || Date.now() - shown.atMs < PROGRESS_EVERY_MS) continue;
    const { runs } = await client.call<{ runs: Run[] }>('runs?limit=5');
    const active = runs.filter((run) => run.status === 'running').map(runProgress);
    const line = `  ${[...(status.queuedFiles > 0 ? [`${counted(status.queuedFiles, 'file')} to read`] : []), ...new Set(active)].join('; ') || 'starting'}`;
    if (line !== shown.line) tell(line);
    shown = { line, atMs: Date.now() };
  }
}

/** Waits until the stack is idle and has read the given versions, then collects their messages. Null is a removal. */
export async function waitForFiles(
  client: ApiClient,
  etags: ReadonlyMap<string, string | null>,
  diagnostics: Diagnostics,
  signal?: AbortSignal,
): Promise<void> {
  const { outdatedPeriods } = await waitUntilIdle(client, signal);
  const listed = async (): Promise<FileStatus[]> =>
    (await client.all<FileStatus>('files')).filter(({ key, etag }) => etags.get(key) === etag);
  let files = await listed();
  for (const deadline = Date.now() + INDEX_GRACE_MS; files.length < etags.size && Date.now() < deadline;) {
    await sleep(PROGRESS_EVERY_MS, null, { signal });
    files = await listed();
  }

  diagnostics.include(withOneOldEop(files.flatMap((file) => file.diagnostics)));
  const read = new Set(files.map((file) => file.key));
  for (const file of etags.keys())
    if (!read.has(file))
      diagnostics.add(
        'error',
        'unread',
        { file },
        'the stack has not read this file yet; "llrcv status" shows what it is doing',
      );
  if (outdatedPeriods > 0)
    diagnostics.add(
      'error',
      'unsolved',
      {},
      `${counted(outdatedPeriods, 'month')} could not be solved; "llrcv status" gives the cause`,
    );
}
