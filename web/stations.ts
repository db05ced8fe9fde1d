/** Each station's state, and its passes. */
import { html } from 'htl';
import {
  length,
  PASS_COLUMNS,
  passesCsv,
  percent,
  RECENT_PASSES,
  shortEpoch,
  type Pass,
  type StationState,
} from '../layers/browser.js';
import { ageOf, facts, marks, pagedTable, saveButton } from './elements.js';
import { passesFigure } from './figures/passes.js';
import { passLink } from './filters.js';
import { mmWithSigma, timeBiasInWords } from './pass-detail.js';

const SUSPECTS_SHOWN = 5;

function card(state: StationState): HTMLElement {
  const { station, lastPass } = state;
  const lengthOrDash = (valueM: number | null): string => (valueM === null ? '–' : length(valueM));
  return html`<li class=${lastPass.status}>
    <h3>${station} ${marks([lastPass.status])} <small>${ageOf(lastPass.end)}</small></h3>
    ${facts({
      'Last pass': passLink(lastPass.start.slice(0, 10), lastPass),
      'Its range bias': mmWithSigma(lastPass.biasM, lastPass.sigmaBiasM),
      'Its time bias': timeBiasInWords(lastPass),
      'Recent bias': lengthOrDash(state.recentBiasM),
      'Recent scatter': lengthOrDash(state.recentScatterM),
      'Suspect passes': `${state.suspectPasses} of ${state.passes} (${percent(state.suspectShare)})`,
    })}
  </li>`;
}

function suspectsList(passes: readonly Pass[]): HTMLElement[] {
  const suspects = passes
    .filter(({ status }) => status === 'suspect')
    .slice(-SUSPECTS_SHOWN)
    .reverse();
  if (suspects.length === 0) return [];
  return [
    html`<h3>The newest suspect passes</h3>`,
    html`<ul class="suspects">
      ${suspects.map((pass) => html`<li><b>${passLink(`${pass.station}, ${pass.start.slice(0, 10)}`, pass)}:</b> ${pass.reason}.</li>`)}
    </ul>`,
  ];
}

export function stationsSection(stations: readonly StationState[], passes: readonly Pass[]): HTMLElement | null {
  if (passes.length === 0) return null;
  return html`<section id="stations">
    <h2>The stations</h2>
    <p class="note">
      A pass holds the ranges of one station between moonrise and moonset. Each pass is compared with the range model.
      The recent bias and scatter are medians of the last ${RECENT_PASSES} passes.
    </p>
    <ul class="cards">
      ${stations.map(card)}
    </ul>
    <div class="figures">${passesFigure(passes)}</div>
    ${suspectsList(passes)}
    <h3>All passes</h3>
    <p class="note">Select the start of a pass to see its residuals against time.</p>
    ${pagedTable('Passes', passes, [
      ['<Start (UTC)', (pass) => passLink(shortEpoch(pass.start).slice(0, 16), pass)],
      ...PASS_COLUMNS.slice(1),
    ])}
    <div class="actions">${saveButton('Passes as CSV', 'passes.csv', 'text/csv', () => passesCsv(passes))}</div>
  </section>`;
}
