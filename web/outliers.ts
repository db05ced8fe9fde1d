/** Says, above everything else, where many points are outliers. */
import { html } from 'htl';
import { areMany, groupBy, outliersInWords, sum, type Pass, type Point } from '../layers/browser.js';
import { sentence } from './elements.js';
import { passLink } from './filters.js';
import { source, type Selection } from './source.js';

const NIGHTS_SHOWN = 3;

/** Whether the banner may have something to say of these points, which is seldom. */
export function hasManyOutliers(points: readonly Point[]): boolean {
  const isAffected = (own: readonly Point[]): boolean =>
    areMany(own.filter(({ outlier }) => outlier).length, own.length);
  return (
    points.some(({ warning }) => warning) || [...groupBy(points, ({ station }) => station).values()].some(isAffected)
  );
}

/** `isCut` says that the selection has earlier passes than these. */
export async function outliersBanner(
  { items, isCut }: { items: readonly Pass[]; isCut: boolean },
  selection: Selection,
): Promise<HTMLElement | null> {
  const stations = [...groupBy(items, (pass) => pass.station)].flatMap(([station, own]) => {
    const outliers = sum(own, (pass) => pass.outliers);
    const points = sum(own, (pass) => pass.points);
    const whose = `of ${station}${isCut ? ' in the newest passes' : ''}`;
    return own.length > 1 && areMany(outliers, points) ? outliersInWords(outliers, points, whose) : [];
  });
  const affected = items.filter(({ outliers, points }) => areMany(outliers, points));
  if (stations.length + affected.length === 0) return null;

  // Each point of such a pass has the warning, with its cause.
  const nights = await Promise.all(
    affected.slice(-NIGHTS_SHOWN).map(async (pass) => {
      const { station, start, end, night, outliers, points } = pass;
      const span = { from: `${start.slice(0, 16)}Z`, to: `${end.slice(0, 16)}Z` };
      const [point] = (await source.newest('points', { ...selection, station, ...span }, 1)).items;
      const warning = point?.warning ?? outliersInWords(outliers, points, `of ${station} on the night of ${night}`);
      return html`<li>${sentence(warning)} ${passLink('Open this pass', pass)}</li>`;
    }),
  );
  const earlier = affected.length - nights.length;
  return html`<div class="banner" id="outliers">
    <b>Many outliers.</b> No solution uses them. Treat a solution from the remaining points of such a night with
    caution.
    <ul>
      ${stations.map((text) => html`<li>${sentence(text)}</li>`)} ${nights.reverse()}
      ${earlier > 0 ? html`<li>The same holds for ${earlier} earlier ${earlier === 1 ? 'pass' : 'passes'}.</li>` : null}
    </ul>
  </div>`;
}
