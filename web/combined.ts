/** The IERS table, corrected by the nights since its last observed day. */
import { html } from 'htl';
import { combinedCsv, counted, type CombinedTable } from '../layers/browser.js';
import { apiUrl } from './api.js';
import { ageOf, marks, saveButton, sentence } from './elements.js';
import { combinedFigure } from './figures/combined.js';
import { isServed } from './source.js';

/** The file begins in 1973, which is too much for a report to hold. */
function fileLink({ simulated }: CombinedTable): HTMLElement {
  if (!isServed)
    return html`<span>For a file that other programs load, run <code>llrcv combine --format finals2000A</code>.</span>`;
  const name = simulated ? 'SIMULATED-finals2000A.all' : 'finals2000A.all';
  const address = apiUrl('finals2000A.all', { simulated: simulated ? 'true' : '' });
  return html`<span
    ><a href=${address} download=${name}>${name}</a> has the layout that astropy and Skyfield load.</span
  >`;
}

export function combinedSection(table: CombinedTable): HTMLElement {
  const { nights, unusedNights, lastObservedDay, simulated } = table;
  const heading = html`<h2>The combined table ${marks(simulated ? ['simulated'] : [])}</h2>`;
  const observed = html`<span
    >The IERS's observed values end on ${lastObservedDay}, ${ageOf(`${lastObservedDay}T00:00:00Z`)}.</span
  >`;
  const unused = unusedNights.map(
    ({ night, stations, reason }) => `the night of ${night} (${stations.join('+')}) is not used: ${reason}`,
  );
  // Without a night, the first warning says what the text here says.
  const remarks = [...table.warnings.slice(nights.length > 0 ? 0 : 1), ...unused];
  const remarkList =
    remarks.length > 0
      ? html`<ul class="note">
          ${remarks.map((text) => html`<li>${sentence(text)}</li>`)}
        </ul>`
      : null;
  if (nights.length === 0)
    return html`<section id="combined">
      ${heading}
      <p class="note">
        ${observed} There is no usable night since then, so the combined table has the IERS's own predictions.
        ${fileLink(table)}
      </p>
      ${remarkList}
    </section>`;
  const csvName = `${simulated ? 'SIMULATED-' : ''}combined.csv`;
  return html`<section id="combined">
    ${heading}
    <p class="note">
      ${observed} The combined table corrects the predictions for the later days by ${counted(nights.length, 'night')},
      whatever the filters. ${fileLink(table)}
    </p>
    <div class="figures">${combinedFigure(table)}</div>
    ${remarkList}
    <div class="actions">${saveButton('Combined table as CSV', csvName, 'text/csv', () => combinedCsv(table))}</div>
  </section>`;
}
