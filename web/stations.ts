/** Each station's state, and its passes. */
import { html } from 'htl';
import {
  appliedInWords,
  length,
  MS_PER_DAY,
  PASS_COLUMNS,
  passesCsv,
  percent,
  RECENT_PASSES,
  shortEpoch,
  unixMsOf,
  type Pass,
  type StationState,
} from '../layers/browser.js';
import { ageOf, facts, marks, pagedTable, saveButton } from './elements.js';
import { passesFigure } from './figures/passes.js';
import { passLink } from './filters.js';
import { mmWithSigma, timeBiasInWords } from './pass-detail.js';

const SUSPECTS_SHOWN = 5;

/** Stations pause around each new Moon, and their ranges can take some weeks to arrive. */
const SILENT_DAYS = 60;

/** `state` is of the span that is shown, and `newest` is the station's last pass of all. */
function card(state: StationState, newest: Pass): HTMLElement {
  const { station, lastPass } = state;
  const lengthOrDash = (valueM: number | null): string => (valueM === null ? '–' : length(valueM));
  const status = Date.now() - unixMsOf(newest.end) > SILENT_DAYS * MS_PER_DAY ? 'silent' : newest.status;
  const link = passLink(lastPass.start.slice(0, 10), lastPass);
  return html`<li class=${status}>
    <h3>${station} ${marks([status])} <small>${ageOf(newest.end)}</small></h3>
    ${facts({
      'Last pass': html`<span>${link}, ${lastPass.status}</span>`,
      'Its range bias': mmWithSigma(lastPass.biasM, lastPass.sigmaBiasM),
      'Its time bias': timeBiasInWords(lastPass),
      ...(appliedInWords(lastPass) && { 'Bias applied': appliedInWords(lastPass) }),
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

export function stationsSection(
  stations: readonly StationState[],
  ofAllTime: readonly StationState[],
  passes: readonly Pass[],
): HTMLElement | null {
  if (passes.length === 0) return null;
  const newestOf = (state: StationState): Pass =>
    (ofAllTime.find(({ station }) => station === state.station) ?? state).lastPass;
  return html`<section id="stations">
    <h2>The stations</h2>
    <p class="note">
      A pass holds the ranges of one station between moonrise and moonset. Each pass is compared with the range model.
      The recent bias and scatter are medians of the last ${RECENT_PASSES} passes. A station is silent if it has had no
      pass here for ${SILENT_DAYS} days.
    </p>
    <ul class="cards">
      ${stations.map((state) => card(state, newestOf(state)))}
    </ul>
    <div class="figures">${passesFigure(passes)}</div>
    ${suspectsList(passes)}
    <h3>All passes</h3>
    <p class="note">Select the start of a pass to see its residuals against time.</p>
    ${pagedTable(
      'Passes',
      passes,
      [['<Start (UTC)', (pass) => passLink(shortEpoch(pass.start).slice(0, 16), pass)], ...PASS_COLUMNS.slice(1)],
      /^(Start|Station|Bias|Status)/,
    )}
    <div class="actions">${saveButton('Passes as CSV', 'passes.csv', 'text/csv', () => passesCsv(passes))}</div>
  </section>`;
}
