/**
 * Switches readers to a generation, and logs what that changes, once, without a transaction:
 *
 *   1. The changes against the served generation are stored inside the new one, where nobody sees them.
 *   2. One write switches to it, on condition that the same generation is still served, and marks the log as owed.
 *   3. The changes are copied into the log, under keys that step 1 fixed, and the mark is cleared.
 *
 * Whoever finds the mark does step 3 first. So no generation is replaced and swept before its changes are in the log.
 */
import type { Table } from '../shared/aws/table.js';
import { appendChanges, changeId } from '../shared/store/changes.js';
import { marksOf } from '../shared/store/contents.js';
import { attemptName } from '../shared/store/layout.js';
import { readList, writeLists, type Outgoing } from '../shared/store/log-state.js';
import { addNews } from '../shared/store/news.js';
import { getPeriod, markLogged, publish, type Published } from '../shared/store/periods.js';
import { logger } from '../shared/telemetry.js';
import { findChanges, type Candidate } from './find-changes.js';

/** Gives the generation that is then served. `contents` is null for a generation that is not whole. */
export async function switchGeneration(
  table: Table,
  next: Candidate,
  contents: Published | null,
): Promise<{ served: Published | undefined; isSwitched: boolean }> {
  const { period } = next;
  // Each failed switch means that the served revision has risen, so this ends.
  for (;;) {
    const served = (await getPeriod(table, period))?.published;
    if (served?.log?.isOwed) {
      const outbox = await readList(table, { period, generation: served.generation }, 'outbox', served.log.attempt);
      await writeLog(table, period, served, outbox);
    }
    if (!contents || (served && served.revision >= next.revision)) return { served, isSwitched: false };

    // The clocks of two functions can differ, and the log of a period must be in order.
    const time = new Date(Math.max(Date.now(), served?.log ? Date.parse(served.log.time) + 1 : 0)).toISOString();
    const { ledger, outbox } = await findChanges(table, next, served, time);
    const attempt = attemptName(next.revision);
    await writeLists(table, next, { ledger: [ledger], outbox }, attempt);
    const isReal = ({ simulated }: { simulated: boolean }): boolean => !simulated;
    const isFirst = next.passes.some(isReal) && !(served && (!served.passes || marksOf(served).some(isReal)));
    const news = (kind: string): number => outbox.filter(({ change, isNews }) => isNews && change.kind === kind).length;
    const published: Published = {
      ...contents,
      newSuspects: news('suspect-pass'),
      newDepartures: news('confirmed-departure'),
      log: { attempt, time, software: next.software, isFirst, isOwed: outbox.length > 0 },
    };
    if (!(await publish(table, period, published, served))) continue;
    if (outbox.length > 0) await writeLog(table, period, published, outbox);
    return { served: published, isSwitched: true };
  }
}

async function writeLog(table: Table, period: string, served: Published, outbox: readonly Outgoing[]): Promise<void> {
  const { time, isFirst } = served.log!;
  const news = outbox.filter(({ isNews }) => isNews).map(({ change }) => change);
  await appendChanges(
    table,
    period,
    outbox.map(({ change }) => change),
  );
  if (isFirst || news.length > 0) await addNews(table, { id: changeId(time, period, 0), isFirst, changes: news });
  await markLogged(table, period, served);
  for (const { kind, stations, night, after } of news) {
    if (kind === 'confirmed-departure') logger.warn('A confirmed departure from the IERS table', { night });
    if (kind === 'suspect-pass') logger.warn('A suspect pass', { station: stations[0], night, reason: after!.reason });
  }
}
