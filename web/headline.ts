/** The top of the page: the newest solution, and how accurate the solutions are. */
import { html } from 'htl';
import {
  counted,
  fixed,
  isCheckedBySecondStation,
  marksOf,
  pointsScreenedOut,
  pointsUsed,
  poleError,
  rounded,
  shortEpoch,
  type Solution,
} from '../layers/browser.js';
import { anglesOf, checkInWords, differenceOf, ESTIMATE_MEANINGS, UT1, type Angle, type Values } from './angles.js';
import { ageOf, button, marks } from './elements.js';
import type { Solved } from './figures/solution-marks.js';
import { changeFilters } from './filters.js';

function symbolOf(angle: Angle): Node | string {
  return angle === UT1 ? angle.name : html`<span><i>${angle.name[0]}</i><sub>p</sub></span>`;
}

function poleValue(values: Values): HTMLElement {
  const leastMas = Math.min(values.sigmaXpMas!, values.sigmaYpMas!);
  const decimals = leastMas < 1 ? 2 : leastMas < 10 ? 1 : 0;
  const coordinate = (angle: Angle): HTMLElement =>
    html`<span
      >${symbolOf(angle)} = ${fixed(angle.estimateOf(values), decimals)}
      <small>± ${fixed(angle.sigmaOf(values), decimals)} mas</small></span
    >`;
  return html`<p class="pole">${anglesOf(values).map(coordinate)}</p>`;
}

export function pointsInWords(solution: Solution): string {
  const { method, stations } = solution;
  const used = pointsUsed(solution);
  const screened = pointsScreenedOut(solution);
  const removed = screened > 0 ? ` Screening removed ${counted(screened, 'other point')}.` : '';
  return `The ${method} method used ${counted(used, 'normal point')} from ${stations.join(' and ')}.${removed}`;
}

function besideIers(values: Values): HTMLElement {
  const row = (angle: Angle): HTMLElement => {
    const withUnit = (value: number | null): string => `${fixed(value, angle.decimals)} ${angle.unit}`;
    return html`<tr>
      <th scope="row" class="text">${symbolOf(angle)}</th>
      <td>
        <b>${fixed(angle.estimateOf(values), angle.decimals)}</b> <small>± ${withUnit(angle.sigmaOf(values))}</small>
      </td>
      <td>${withUnit(angle.iersOf(values))}</td>
      <td>${withUnit(differenceOf(angle, values))}</td>
    </tr>`;
  };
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
      ${anglesOf(values).map(row)}
    </tbody>
  </table>`;
}

/** Null if nothing was solved. */
export function estimatedValues(values: Values): HTMLElement | null {
  if (values.ut1MinusUtcS !== null) return besideIers(values);
  return values.xpMas === null ? null : poleValue(values);
}

/** Also says whether a second station checked its UT1, if it has one. */
export function estimateInWords(solution: Pick<Solution, 'estimate' | 'stations' | 'status' | 'ut1MinusUtcS'>): string {
  const check = solution.ut1MinusUtcS === null ? '' : ` ${checkInWords(isCheckedBySecondStation(solution))}`;
  return `This is the estimate "${solution.estimate}": ${ESTIMATE_MEANINGS[solution.estimate]}.${check}`;
}

/** Empty under a final table, and for solutions that earlier releases stored. */
export function tableAgeInWords({ eopLastObservedDay, eopAgeDays }: Solution): string {
  if (!eopLastObservedDay) return '';
  const when = `${fixed(Math.abs(eopAgeDays!), 1)} days ${eopAgeDays! < 0 ? 'later' : 'earlier'}`;
  return `The table's last observed day is ${eopLastObservedDay}, ${when}.`;
}

function referenceInWords(solution: Solved): string {
  const series = solution.provenance.eop;
  if (solution.estimate === 'eop') return 'Final C04 does not cover this night yet.';
  return `The pole is ${rounded(poleError(solution)!.mas)} mas from the IERS value (${series}).`;
}

/** `accuracy` stands beside the solution. */
export function headline(title: string, newest: Solved, accuracy: HTMLElement | null): HTMLElement {
  return html`<section class="answer">
    <div>
      <h2>${title}, ${shortEpoch(newest.epoch)} UTC, <b>${ageOf(newest.epoch)}</b> ${marks(marksOf(newest))}</h2>
      ${estimatedValues(newest)}
      <p class="note">
        ${pointsInWords(newest)} ${estimateInWords(newest)} ${referenceInWords(newest)} ${tableAgeInWords(newest)}
        ${button('Details', () => changeFilters({ solution: newest.id }), 'link')}
      </p>
    </div>
    ${accuracy}
  </section>`;
}
