/** The top of the page: the newest pole, and how accurate the solutions are. */
import { html } from 'htl';
import {
  counted,
  fixed,
  marksOf,
  pointsScreenedOut,
  pointsUsed,
  poleError,
  rounded,
  shortEpoch,
  type Solution,
} from '../layers/browser.js';
import { ageOf, button, marks } from './elements.js';
import type { Solved } from './figures/solution-marks.js';
import { changeFilters } from './filters.js';

function poleValue({ xpMas, ypMas, sigmaXpMas, sigmaYpMas }: Solved): HTMLElement {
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
  const { method, stations } = solution;
  const used = pointsUsed(solution);
  const screened = pointsScreenedOut(solution);
  const removed = screened > 0 ? ` Screening removed ${counted(screened, 'other point')}.` : '';
  return `The ${method} method used ${counted(used, 'normal point')} from ${stations.join(' and ')}.${removed}`;
}

/** An `eop` solution beside the IERS values that were its a priori values. */
function eopComparison(solution: Solved): HTMLElement {
  const angle = (axis: string, mas: number, sigmaMas: number, iersMas: number): HTMLElement =>
    row(
      html`<span><i>${axis}</i><sub>p</sub></span>`,
      `${fixed(mas, 2)}`,
      `± ${fixed(sigmaMas, 2)} mas`,
      `${fixed(iersMas, 2)} mas`,
      `${fixed(mas - iersMas, 2)} mas`,
    );
  const row = (name: Node | string, value: string, sigma: string, iers: string, difference: string): HTMLElement =>
    html`<tr>
      <th scope="row" class="text">${name}</th>
      <td><b>${value}</b> <small>${sigma}</small></td>
      <td>${iers}</td>
      <td>${difference}</td>
    </tr>`;
  const { ut1MinusUtcS, sigmaUt1S, referenceUt1MinusUtcS } = solution;
  const ms = (valueS: number | null): string => fixed(valueS, 3, 1000);
  return html`<table class="eop">
    <thead>
      <tr>
        <td></td>
        <th scope="col">This solution</th>
        <th scope="col">IERS table</th>
        <th scope="col">Difference</th>
      </tr>
    </thead>
    <tbody>
      ${angle('x', solution.xpMas, solution.sigmaXpMas, solution.referenceXpMas)}
      ${angle('y', solution.ypMas, solution.sigmaYpMas, solution.referenceYpMas)}
      ${row('UT1−UTC', ms(ut1MinusUtcS), `± ${ms(sigmaUt1S)} ms`, `${ms(referenceUt1MinusUtcS)} ms`, `${ms(ut1MinusUtcS! - referenceUt1MinusUtcS)} ms`)}
    </tbody>
  </table>`;
}

export function estimatedValues(solution: Solved): HTMLElement {
  return solution.estimate === 'eop' ? eopComparison(solution) : poleValue(solution);
}

function referenceInWords(solution: Solved): string {
  const series = solution.provenance.eop;
  if (solution.estimate === 'eop')
    return `Final C04 does not cover this night yet, so xp, yp and UT1 are estimated together, with the IERS table (${series}) as a priori values.`;
  return `The pole is ${rounded(poleError(solution)!.mas)} mas from the IERS value (${series}).`;
}

/** `accuracy` stands beside the solution. */
export function headline(title: string, newest: Solved, accuracy: HTMLElement | null): HTMLElement {
  return html`<section class="answer">
    <div>
      <h2>${title}, ${shortEpoch(newest.epoch)} UTC, <b>${ageOf(newest.epoch)}</b> ${marks(marksOf(newest))}</h2>
      ${estimatedValues(newest)}
      <p class="note">
        ${pointsInWords(newest)} ${referenceInWords(newest)}
        ${button('Details', () => changeFilters({ solution: newest.id }), 'link')}
      </p>
    </div>
    ${accuracy}
  </section>`;
}
