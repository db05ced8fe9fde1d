/** Sends the news of the log to the topic: at most one message for each kind and station, however much has happened. */
import { changeDetail, changeLink, changeTitle, groupBy, type Change } from '../../layers/index.js';
import type { Table } from '../shared/aws/table.js';
import type { Message, Topic } from '../shared/aws/topic.js';
import { markTold, untoldNews } from '../shared/store/news.js';
import { openRuns } from '../shared/store/runs.js';

export interface Subscribers {
  readonly topic: Topic;
  readonly pageUrl: string;
}

/** A night's file can be the first of two months. More than that at once is an archive being loaded. */
const MAX_FIRST_PERIODS = 2;
const CHANGES_LISTED = 10;

/** It also sends what an earlier run left untold. If it dies between a message and the mark, that message goes twice. */
export async function tellSubscribers(table: Table, { topic, pageUrl }: Subscribers): Promise<void> {
  const news = await untoldNews(table);
  const firsts = news.filter(({ isFirst }) => isFirst).length;
  // The months of a long pull can reach the workflow a few at a time.
  const isLoading =
    firsts > MAX_FIRST_PERIODS ||
    (firsts > 0 && (await openRuns(table)).some(({ pull, kind }) => pull && kind !== 'nightly'));
  const changes = news.flatMap((each) => (isLoading && each.isFirst ? [] : each.changes));
  for (const group of groupBy(changes, ({ kind, stations }) => `${kind} ${stations.join()}`).values())
    await topic.publish(messageOf(group, pageUrl));
  await markTold(table, news);
}

/** Of changes of one kind at the same stations. */
function messageOf(changes: readonly Change[], pageUrl: string): Message {
  const latest = changes.toSorted((a, b) => Date.parse(b.night!) - Date.parse(a.night!));
  const { kind, stations } = latest[0]!;
  const others = changes.length - CHANGES_LISTED;
  const all = `${pageUrl}changes?${new URLSearchParams({ kind, station: stations[0]! }).toString()}`;
  return {
    subject: `llrcv: ${changeTitle(latest[0]!)}${changes.length > 1 ? ` There are ${changes.length} such nights.` : ''}`,
    text: [
      ...latest
        .slice(0, CHANGES_LISTED)
        .map((change) => `${changeTitle(change)} ${changeDetail(change)}\n${pageUrl}${changeLink(change)}`),
      ...(others > 0 ? [`There are ${others} more.\n${all}`] : []),
    ].join('\n\n'),
    attributes: { kind: [kind], station: stations.map((name) => name.toUpperCase()) },
  };
}
