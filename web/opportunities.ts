/** When the stations can next range together. */
import { html } from 'htl';
import {
  bestFirst,
  compareText,
  groupBy,
  MS_PER_DAY,
  opportunitiesCalendar,
  OPPORTUNITY_COLUMNS,
  type Opportunity,
} from '../layers/browser.js';
import { apiUrl } from './api.js';
import { saveButton, state, table } from './elements.js';
import { timelineFigure } from './figures/timeline.js';
import { isServed, source } from './source.js';

const DAYS_AHEAD = 14;

/** It fills in by itself, so that the rest of the page does not wait for it or fail with it. */
export function opportunitiesSection(stations: readonly string[], station: string): HTMLElement {
  const section = html`<section id="opportunities"><h2>When to range together</h2></section>`;
  const calendar = (all: readonly Opportunity[]): HTMLElement =>
    isServed
      ? html`<a href=${apiUrl('opportunities', { stations: stations.join(','), format: 'ics' })}
          >Subscribe to the calendar of all stations</a
        >`
      : saveButton('Save the calendar of all stations', 'common-view.ics', 'text/calendar', () =>
          opportunitiesCalendar(all),
        );
  source.opportunities(stations).then(
    (all) =>
      section.append(
        ...contentOf(all.filter((each) => !station || each.stations.includes(station))),
        html`<div class="actions">${calendar(all)}</div>`,
      ),
    (error: Error) => section.append(state('alert', 'The opportunities could not be loaded', `${error.message}.`)),
  );
  return section;
}

function contentOf(opportunities: readonly Opportunity[]): HTMLElement[] {
  const span = { fromMs: Date.now(), toMs: Date.now() + DAYS_AHEAD * MS_PER_DAY };
  const next = opportunities.filter(
    ({ start, end, nearSun, sigmaXpMas }) =>
      Date.parse(end) > span.fromMs && Date.parse(start) < span.toMs && !nearSun && sigmaXpMas !== null,
  );
  if (next.length === 0) {
    const advice = `${isServed ? '' : 'A report covers only the weeks after it was written. '}Run "llrcv opportunities" to look further ahead.`;
    return [state('status', `No opportunity in the next ${DAYS_AHEAD} days`, advice)];
  }
  const bestOfEach = [...groupBy(bestFirst(next), ({ stations }) => stations.join('+')).values()]
    .map((own) => own[0]!)
    .sort((a, b) => compareText(a.best, b.best));
  return [
    html`<div class="figures">${timelineFigure(next, span)}</div>`,
    html`<h3>The best opportunity of each pair of stations</h3>`,
    table('Opportunities', bestOfEach, OPPORTUNITY_COLUMNS, /^(Best|Stations|Open|σ)/),
  ];
}
