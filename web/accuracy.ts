/** How accurate the solutions are, for each region. */
import { html } from 'htl';
import { counted, rounded, summarize, tallyByGroup } from '../layers/browser.js';
import { isAccepted, type Solved } from './figures/solution-marks.js';
import { byRegion } from './regions.js';

function tile(region: string, solutions: readonly Solved[]): HTMLElement {
  const { nights, equalNights } = summarize(solutions[0]!.method, tallyByGroup(solutions));
  return html`<div>
    <dt>${region}, ${counted(nights, 'night')}</dt>
    <dd>${rounded(equalNights.rmsMas)} mas RMS</dd>
    <dd class="note">Error/σ ${rounded(equalNights.errorOverSigmaXp)} / ${rounded(equalNights.errorOverSigmaYp)}</dd>
  </div>`;
}

/** Only final C04 is good enough to measure an error against, so provisional solutions do not count. */
export function accuracyTiles(solutions: readonly Solved[]): HTMLElement | null {
  const final = solutions.filter((solution) => isAccepted(solution) && !solution.provisional);
  if (final.length === 0) return null;
  return html`<div class="accuracy">
    <dl class="tiles">${byRegion(final).map(([region, own]) => tile(region, own))}</dl>
    <p class="note">
      The errors are those of the ${final[0]!.method} method against final IERS C04, and each night has the same weight.
      Error/σ (x / y) should be near 1.
    </p>
  </div>`;
}
