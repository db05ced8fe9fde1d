/** The options with which a report was written, so that its results can be reproduced. */
import { html } from 'htl';
import { settingsInWords } from '../layers/browser.js';
import { source } from './source.js';

export async function settingsSection(): Promise<HTMLElement | null> {
  const settings = await source.settings();
  if (!('calibration' in settings)) return null;
  return html`<section>
    <h2>The settings of this report</h2>
    <p class="note">These are the values of the options of "llrcv report" that the results depend on.</p>
    <p><code>${settingsInWords(settings)}</code></p>
  </section>`;
}
