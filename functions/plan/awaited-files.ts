/** A run waits for the parser for as long as that makes progress, and has it read again what is out of date. */
import { digest, VERSION, type Model } from '../../layers/index.js';
import { recordFault } from '../parse/sync-file.js';
import type { Bucket } from '../shared/aws/bucket.js';
import type { Queue } from '../shared/aws/queue.js';
import type { Table } from '../shared/aws/table.js';
import { faultMs, hasChanged, isUnread, knownFiles, type KnownFile } from '../shared/backlog.js';
import { RUN_TIMEOUT_S, type RunState } from '../shared/messages.js';
import { modelDigest } from '../shared/model-store.js';

/** What a run remembers from one pause to the next. */
export interface Waits {
  readonly count: number;
  readonly seconds: number;
  /** A fingerprint of the files that are awaited, and the pauses and seconds that had passed when it last changed. */
  readonly backlog: string;
  readonly changedAt: { readonly count: number; readonly seconds: number };
  readonly hasAskedToReread: boolean;
}

export const NO_WAITS: Waits = {
  count: 0,
  seconds: 0,
  backlog: '',
  changedAt: { count: 0, seconds: 0 },
  hasAskedToReread: false,
};

/** Longer than the parser needs to wake, and then to read a file at the size limit. */
const MAX_STALL_S = 300;
/** Files that never stop coming must still leave the run time to solve. */
const MAX_WAIT_S = RUN_TIMEOUT_S / 2;
/** After this many pauses without progress, an empty queue means that notifications were lost. */
const STALLS_BEFORE_ASKING = 3;

/** `model` is null while the reference files contradict each other. */
export async function awaitFiles(
  run: RunState,
  before: Waits,
  model: Model | null,
  { table, bucket, queue }: { table: Table; bucket: Bucket; queue: Queue },
): Promise<{ isReady: boolean; waits: Waits }> {
  const files = await knownFiles(table, bucket);
  const unread = files.filter(isUnread);
  const stale = files.filter((file) => !isUnread(file) && isStale(file, run, model));
  const awaited = [...unread, ...stale];
  const backlog = digest(JSON.stringify(awaited.map(({ key, record }) => [key, record?.revision])));
  const { count, seconds } = before;
  const changedAt = backlog === before.backlog ? before.changedAt : { count, seconds };
  const stalls = count - changedAt.count;
  const stalledS = seconds - changedAt.seconds;

  const givesUp = stalledS >= MAX_STALL_S;
  const isReady = awaited.length === 0 || givesUp || seconds >= MAX_WAIT_S;

  // Not while files arrive, since one of them may change the model again.
  const asks = !before.hasAskedToReread && stale.length > 0 && (unread.length === 0 || isReady);
  const seemLost = !isReady && stalls > 0 && stalls % STALLS_BEFORE_ASKING === 0 && (await queue.length()) === 0;
  await queue.announce((seemLost ? awaited : asks ? stale : []).map(({ key }) => key));

  // A file that kills the parser cannot say so itself. With a status, it holds up no later run.
  for (const { key, record } of givesUp ? unread.filter(hasChanged) : [])
    await recordFault(
      table,
      key,
      `the parser has not read it after ${Math.round(stalledS / 60)} minutes`,
      record ?? null,
    );
  return { isReady, waits: { count, seconds, backlog, changedAt, hasAskedToReread: before.hasAskedToReread || asks } };
}

/** Read by another release or with another model; or failed, which a run that was asked for tries once more. */
function isStale(file: KnownFile, run: RunState, model: Model | null): boolean {
  const failedMs = faultMs(file);
  if (failedMs !== null) return run.kind !== 'files' && failedMs <= Date.parse(run.time);
  if (!model || !file.object || !file.record) return false;
  const { software, chunks, modelDigest: readWith } = file.record;
  return software !== VERSION || readWith !== modelDigest(model, Object.keys(chunks?.parts ?? {}).sort());
}
