/** A stack's log of changes: its newest entries, and the history of one solution or pass. */
import { html } from 'htl';
import { changeDetail, changeLink, changeTitle, shortEpoch, type Change } from '../layers/browser.js';
import { apiUrl } from './api.js';
import { state, type Section } from './elements.js';
import { linkTo } from './filters.js';
import { isServed, source, type Selection } from './source.js';

const RECENT = 5;

/** `hasLink` leaves out the links that would lead to what is open already. */
function changeList(changes: readonly Change[], hasLink: (change: Change) => boolean): HTMLElement {
  const entry = (change: Change): HTMLElement =>
    html`<li>
      <span class="note">${shortEpoch(change.time).slice(0, 16)} UTC</span>
      <div>
        ${hasLink(change) ? linkTo(changeTitle(change), changeLink(change)) : changeTitle(change)}
        <p class="note">${changeDetail(change)}</p>
      </div>
    </li>`;
  return html`<ol class="changes">
    ${changes.map(entry)}
  </ol>`;
}

/** It fills in by itself, so that the rest of the page does not wait for it or fail with it. */
export function changesSection({ station, simulated }: Selection): Section {
  if (!isServed) return null;
  const query = { station, simulated: String(simulated) };
  const section = html`<section id="changes">
    <h2>Recent changes${station && ` at ${station}`}</h2>
    <p class="note">
      A value changes when new ranges or a new IERS table arrive. To be told of it, subscribe to
      <a href=${apiUrl('changes', { ...query, format: 'atom' })}>the Atom feed</a>.
      <a href=${apiUrl('changes', query)}>The whole log</a> is available as JSON.
    </p>
  </section>`;
  source.changes({ ...query, limit: String(RECENT) }).then(
    (changes) =>
      section.append(changes.length > 0 ? changeList(changes, () => true) : html`<p>Nothing has changed yet.</p>`),
    (error: Error) => section.append(state('alert', 'The changes could not be loaded', `${error.message}.`)),
  );
  return section;
}

/** `solution` is the id of the one that is open, if any. A night's id changes with its points, so others may occur. */
export function historySections(changes: readonly Change[], solution: string | null = null): Section[] {
  if (changes.length === 0) return [];
  return [html`<h3>History</h3>`, changeList(changes, (change) => change.solution !== solution)];
}
