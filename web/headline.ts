/** The top of the page: the newest pole, and how accurate the solutions are. */
import { html } from 'htl';
import {
  counted,
  fixed,
  marksOf,
  pointsUsed,
  poleError,
  rounded,
  shortEpoch,
  type Solution,
} from '../layers/browser.js';
import { ageOf, button, marks } from './elements.js';
import type { Solved } from './figures/solution-marks.js';
import { changeFilters } from './filters.js';

export function poleValue({ xpMas, ypMas, sigmaXpMas, sigmaYpMas }: Solved): HTMLElement {
  const leastMas = Math.min(sigmaXpMas, sigmaYpMas);
  const decimals = leastMas < 1 ? 2 : leastMas < 10 ? 1 : 0;
  const coordinate = (axis: string, mas: number, sigmaMas: number): HTMLElement => {
    return html`<span
      ><i>${axis}</i><sub>p</sub> = ${fixed(mas, decimals)} <small>± ${fixed(sigmaMas, decimals)} mas</small></span
    >`;
  };
  return html`<p class="pole">${coordinate('x', xpMas, sigmaXpMas)}${coordinate('y', ypMas, sigmaYpMas)}</p>`;
}

export function pointsInWords(solution: Solution): string {
  const { method, stations, points } = solution;
  const used = pointsUsed(solution);
  const screened = points.length - used;
  const removed = screened > 0 ? ` Screening removed ${counted(screened, 'other point')}.` : '';
  return `The ${method} method used ${counted(used, 'normal point')} from ${stations.join(' and ')}.${removed}`;
}

/** `accuracy` stands beside the solution. */
export function headline(title: string, newest: Solved, accuracy: HTMLElement | null): HTMLElement {
  return html`<section class="answer">
    <div>
      <h2>${title}, ${shortEpoch(newest.epoch)} UTC, <b>${ageOf(newest.epoch)}</b> ${marks(marksOf(newest))}</h2>
      ${poleValue(newest)}
      <p class="note">
        ${pointsInWords(newest)} The pole is ${rounded(poleError(newest)!.mas)} mas from the IERS value
        (${newest.provenance.eop}). ${button('Details', () => changeFilters({ solution: newest.id }), 'link')}
      </p>
    </div>
    ${accuracy}
  </section>`;
}
