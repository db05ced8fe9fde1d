/** The log as an Atom feed (RFC 4287). Titles and summaries are of the type text, so a reader shows no markup in them. */
import XmlBuilder from 'fast-xml-builder';
import { changeDetail, changeLink, changeTitle, inert, type Change } from '../../layers/index.js';

export const ATOM = 'application/atom+xml';

const builder = new XmlBuilder({
  ignoreAttributes: false,
  attributeNamePrefix: '@',
  suppressEmptyNode: true,
  format: true,
});
const plain = (text: string): object => ({ '@type': 'text', '#text': text });
const link = (rel: string, href: string): object => ({ '@rel': rel, '@href': href });

/** `filters` are the feed's query, without its paging. */
export function changeFeed(
  changes: readonly Change[],
  pageUrl: string,
  filters: Readonly<Record<string, string>>,
  nextCursor: string | null,
): string {
  const address = (query: Record<string, string> = {}): string =>
    `${pageUrl}changes?${new URLSearchParams({ ...filters, format: 'atom', ...query }).toString()}`;
  return builder.build({
    '?xml': { '@version': '1.0', '@encoding': 'utf-8' },
    feed: {
      '@xmlns': 'http://www.w3.org/2005/Atom',
      id: address(),
      title: plain(inert(['llrcv: changes', ...Object.entries(filters).map((pair) => pair.join(' '))].join(', '))),
      // Not the time of the request, which would change the ETag of a feed that has no entries.
      updated: changes[0]?.time ?? new Date(0).toISOString(),
      author: { name: 'llrcv' },
      link: [
        link('alternate', pageUrl),
        link('self', address()),
        ...(nextCursor ? [link('next', address({ cursor: nextCursor }))] : []),
      ],
      entry: changes.map((change) => ({
        id: `urn:llrcv:change:${change.id}:${change.run}`,
        title: plain(changeTitle(change)),
        summary: plain(changeDetail(change)),
        updated: change.time,
        link: link('alternate', pageUrl + changeLink(change)),
        category: [change.kind, ...change.stations].map((term) => ({ '@term': inert(term) })),
      })),
    },
  });
}
