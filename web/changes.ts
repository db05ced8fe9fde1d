/** A stack's log of changes: its newest entries, and the history of one solution or pass. */
import { html } from 'htl';
import {
  changeDetail,
  changeLink,
  changeTitle,
  isCheckedBySecondStation,
  isOfKind,
  NIGHT_KINDS,
  shortEpoch,
  type Change,
} from '../layers/browser.js';
import { checkInWords } from './angles.js';
import { apiUrl } from './api.js';
import { state, type Section } from './elements.js';
import { linkTo } from './filters.js';
import { isServed, source, type Selection } from './source.js';

const RECENT = 8;

function detailOf(change: Change): HTMLElement {
  const solution = isOfKind(change, [...NIGHT_KINDS, 'confirmed-departure']) ? (change.after ?? change.before) : null;
  const check = solution && solution.ut1MinusUtcS !== null ? checkInWords(isCheckedBySecondStation(solution)) : '';
  return html`<p class="note">${changeDetail(change)} ${check}</p>`;
}

function entryOf(change: Change, { isLinked, isDetailed }: Record<'isLinked' | 'isDetailed', boolean>): HTMLElement {
  return html`<li>
    <span class="note">${shortEpoch(change.time).slice(0, 16)} UTC</span>
    <div>
      ${isLinked ? linkTo(changeTitle(change), changeLink(change)) : changeTitle(change)}
      ${isDetailed ? detailOf(change) : null}
    </div>
  </li>`;
}

/** A solution or a pass has its values behind its link. Points have no view of their own. */
function recentList(changes: readonly Change[]): HTMLElement {
  if (changes.length === 0) return html`<p>Nothing has changed yet.</p>`;
  const hasView = (change: Change): boolean => !changeLink(change).startsWith('?station=');
  return html`<ol class="changes">
    ${changes.map((change) => entryOf(change, { isLinked: hasView(change), isDetailed: !hasView(change) }))}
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
    (changes) => section.append(recentList(changes)),
    (error: Error) => section.append(state('alert', 'The changes could not be loaded', `${error.message}.`)),
  );
  return section;
}

/** `solution` is the id of the one that is open, if any. A night's id changes with its points, so others may occur. */
export function historySections(changes: readonly Change[], solution: string | null = null): Section[] {
  if (changes.length === 0) return [];
  const entries = changes.map((change) =>
    entryOf(change, { isLinked: change.solution !== solution, isDetailed: true }),
  );
  return [
    html`<h3>History</h3>`,
    html`<ol class="changes">
      ${entries}
    </ol>`,
  ];
}
