/** Solutions that differ from the IERS table by more than their errors allow. */
import { html } from 'htl';
import type { Departure, Solution } from '../layers/browser.js';
import { state, type Section } from './elements.js';
import { solutionTable } from './solution-list.js';

export const DEPARTURE_MEANINGS: Record<Departure, string> = {
  none: 'The solution agrees with the IERS table at the 99.9% level.',
  confirmed:
    'The solution differs from the IERS table, and no range bias or time bias of one station can explain this.',
  unconfirmed: 'The solution differs from the IERS table, but a fault at one station could explain this.',
};

export function departuresSection(nights: readonly Solution[]): Section {
  const departing = nights.filter(({ departure }) => departure === 'confirmed' || departure === 'unconfirmed');
  return (
    departing.length > 0 &&
    html`<section id="departures">
      <h2>Departures from the IERS table</h2>
      <p class="note">
        These nights differ from the IERS table (ref) at the 99.9% level. A departure is confirmed if no range bias or
        time bias of one station can explain it. Otherwise it is unconfirmed.
      </p>
      ${solutionTable('Departures', departing)}
    </section>`
  );
}

export function noSuchDeparture(departure: Departure): HTMLElement {
  return state(
    'status',
    `No accepted solution has the departure "${departure}"`,
    'Only the window and night methods are tested for a departure from the IERS table. Choose "all" under Departure to see every solution.',
  );
}
