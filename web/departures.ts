/** Solutions that differ from the IERS table by more than their errors allow, and how large a departure would have shown. */
import { html } from 'htl';
import { counted, fixed, isCheckedBySecondStation, median, type Departure, type Solution } from '../layers/browser.js';
import { state, type Section } from './elements.js';
import { filterLink } from './filters.js';
import { solutionTable } from './solution-list.js';

export const DEPARTURE_MEANINGS: Record<Departure, string> = {
  none: 'The solution agrees with the IERS table at the 99.9% level.',
  confirmed:
    'The solution differs from the IERS table, and no range bias or time bias of one station can explain this.',
  unconfirmed: 'The solution differs from the IERS table, but a fault at one station could explain this.',
};

const ANGLES = [
  ['xp', 'confirmableXpMas'],
  ['yp', 'confirmableYpMas'],
] as const;

/** Solutions that earlier releases stored have no sizes. For them, it takes only a second station. */
function couldConfirm(night: Solution): boolean {
  if (night.adjustment?.confirmableXpMas === undefined) return isCheckedBySecondStation(night);
  return night.departure === 'confirmed' || ANGLES.some(([, field]) => night.adjustment![field] !== null);
}

function sizesInWords(able: readonly Solution[]): string {
  const sizesBy = (pick: (sizesMas: number[]) => number): string =>
    ANGLES.flatMap(([name, field]) => {
      const sizesMas = able.flatMap(({ adjustment }) => adjustment?.[field] ?? []);
      return sizesMas.length > 0 ? `${fixed(pick(sizesMas), 1)} mas in ${name}` : [];
    }).join(' or ');
  const least = sizesBy((sizesMas) => Math.min(...sizesMas));
  if (!least) return '';
  return `, from about ${least}${able.length > 1 ? ' at best' : ''}${able.length > 2 ? `, and typically from ${sizesBy(median)}` : ''}`;
}

/** `nights` are accepted, and each was solved once. */
function reachInWords(nights: readonly Solution[]): string {
  const able = nights.filter(couldConfirm);
  if (able.length === 0) {
    const none = nights.length === 1 ? 'The one night could not' : `None of the ${nights.length} nights could`;
    return `${none} have confirmed one, because that takes two stations, each with enough ranges to check the other.`;
  }
  return `A confirmation takes two stations, and ${able.length} of ${counted(nights.length, 'night')} could have given one${sizesInWords(able)}.`;
}

function resultInWords(nights: readonly Solution[]): string {
  const confirmed = nights.filter(({ departure }) => departure === 'confirmed').length;
  return confirmed === 0
    ? 'No departure was confirmed.'
    : `A departure was confirmed on ${counted(confirmed, 'night')}.`;
}

/** `listed` are those of `nights` that the filter leaves. */
export function departuresSection(nights: readonly Solution[], listed: readonly Solution[]): Section {
  const departing = listed.filter(({ departure }) => departure === 'confirmed' || departure === 'unconfirmed');
  return (
    nights.length > 0 &&
    html`<section id="departures">
      <h2>Departures from the IERS table</h2>
      <p><b>${resultInWords(nights)}</b> ${reachInWords(nights)}</p>
      <p class="note">
        A night departs if it differs from the IERS table (ref) at the 99.9% level. That is confirmed if no range bias
        or time bias of one station can explain it.
      </p>
      ${departing.length > 0 ? solutionTable('Departures', departing) : null}
    </section>`
  );
}

/** That none was seen is a result. `nights` are all the accepted ones, whatever their departure. */
export function noSuchDeparture(departure: Departure, nights: readonly Solution[]): HTMLElement {
  const title = {
    confirmed: 'No departure from the IERS table was confirmed',
    unconfirmed: 'No solution has an unconfirmed departure from the IERS table',
    none: 'No solution is known to agree with the IERS table',
  }[departure];
  const reach = departure === 'confirmed' && nights.length > 0 ? reachInWords(nights) : '';
  const element = state('status', title, `${reach} Only the window and night methods are tested for a departure. `);
  element.lastElementChild!.append(filterLink('Show all solutions', { departure: '' }));
  return element;
}
