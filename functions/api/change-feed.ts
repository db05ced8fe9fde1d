/** The log as an Atom feed (RFC 4287). Titles and summaries are of the type text, so a reader shows no markup in them. */
import { generateAtomFeed } from 'feedsmith';
import { changeDetail, changeLink, changeTitle, inert, type Change } from '../../layers/index.js';

export const ATOM = 'application/atom+xml';

/** `filters` are the feed's query, without its paging. */
export function changeFeed(
  changes: readonly Change[],
  pageUrl: string,
  filters: Readonly<Record<string, string>>,
  nextCursor: string | null,
): string {
  const address = (query: Record<string, string>): string =>
    `${pageUrl}changes?${new URLSearchParams({ ...filters, format: 'atom', ...query }).toString()}`;
  const plain = (value: string): { value: string; type: 'text' } => ({ value, type: 'text' });
  return generateAtomFeed({
    id: address({}),
    title: plain(inert(['llrcv: changes', ...Object.entries(filters).map((pair) => pair.join(' '))].join(', '))),
    // Not the time of the request, which would change the ETag of a feed that has no entries.
    updated: new Date(changes[0]?.time ?? 0),
    authors: [{ name: 'llrcv' }],
    links: [
      { rel: 'alternate', href: pageUrl },
      { rel: 'self', href: address({}) },
      ...(nextCursor ? [{ rel: 'next', href: address({ cursor: nextCursor }) }] : []),
    ],
    entries: changes.map((change) => ({
      id: `urn:llrcv:change:${change.id}:${change.run}`,
      title: plain(changeTitle(change)),
      summary: plain(changeDetail(change)),
      updated: new Date(change.time),
      links: [{ rel: 'alternate', href: pageUrl + changeLink(change) }],
      categories: [change.kind, ...change.stations].map((term) => ({ term: inert(term) })),
    })),
  });
}
