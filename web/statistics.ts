/** The tables of statistics. */
import { html } from 'htl';
import { distinctSorted, percent, rounded, type Summary } from '../layers/browser.js';
import { button, table, type PageColumn } from './elements.js';
import { changeFilters } from './filters.js';

export const both = (x: number | null, y: number | null): string =>
  x === null ? '–' : `${rounded(x)} / ${rounded(y)}`;

export function methodsSection(summaries: readonly Summary[]): HTMLElement {
  return html`<section id="methods">
    <h2>The three methods</h2>
    <p class="note">
      <b>pair</b> is the method of the paper. It solves for the two coordinates from the two ranges of a common-view
      event. <b>window</b> also uses all other ranges near the event, by default within an hour. <b>night</b> uses a
      whole night, from one or more stations. The errors are solution minus IERS pole, given as x / y. In this table
      each solution has the same weight, as in the paper. Provisional solutions count too, and the Departure filter does
      not apply. A point that screening removed counts once for each solution.
    </p>
    ${table(
      'The three methods',
      summaries,
      [
        ['<Method', ({ method }) => button(method, () => changeFilters({ method }), 'link')],
        ['Accepted', (summary) => `${summary.accepted} of ${summary.solutions}`],
        ['Nights', (summary) => summary.nights],
        ['Points screened out', (summary) => summary.screenedPoints],
        ['Mean (mas)', (summary) => both(summary.meanXpMas, summary.meanYpMas)],
        ['RMS (mas)', (summary) => both(summary.rmsXpMas, summary.rmsYpMas)],
        ['WRMS (mas)', (summary) => both(summary.wrmsXpMas, summary.wrmsYpMas)],
        ['Error / σ', (summary) => both(summary.errorOverSigmaXp, summary.errorOverSigmaYp)],
        ['Within 150 mas', (summary) => percent(summary.shareWithin150Mas)],
        ['Closer than the IERS mean pole', (summary) => percent(summary.shareBeatingPrediction)],
      ],
      /^(Method|Accepted|RMS|Error)/,
    )}
  </section>`;
}

/** From the pairs, of which there is one to an event. */
export function eventsSection({ byStations, byStationsAndReflector: groups }: Summary): HTMLElement | null {
  if (groups.length === 0) return null;
  type Row = Summary['byStations'][number];
  const ofReflector = (reflector: string): PageColumn<Row> => [
    reflector,
    (row) => groups.find((group) => group.stations === row.stations && group.reflector === reflector)?.solutions ?? 0,
  ];
  const reflectors = distinctSorted(groups.map((group) => group.reflector!));
  return html`<section id="events">
    <h2>Common-view events by station pair and reflector</h2>
    ${table('Events', byStations, [['<Stations', (row) => row.stations], ...reflectors.map(ofReflector), ['All', (row) => row.solutions]])}
  </section>`;
}
