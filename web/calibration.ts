/** The fit behind the results, with its adjusted stations and reflectors. */
import { html } from 'htl';
import {
  counted,
  millimetres,
  SITE_COLUMNS,
  writeCalibration,
  type BiasBreak,
  type FitRecord,
} from '../layers/browser.js';
import { folded, saveButton, table } from './elements.js';
import { source, type Source } from './source.js';

/** Fits that earlier releases stored have no list of breaks, and a calibration file has none. */
function breaksView(breaks: FitRecord['breaks'], isAdaptive: boolean): HTMLElement | null {
  if (!breaks || (breaks.length === 0 && !isAdaptive)) return null;
  if (breaks.length === 0) return html`<p class="note">This fit found no break in the range bias of any station.</p>`;
  return html`<div id="breaks">
    <h3>Breaks in the stations' range biases</h3>
    <p class="note">A bias is constant from one break to the next, and llrcv takes it out of the station's ranges.</p>
    ${table<BiasBreak>('Breaks', breaks, [
      ['<Station', ({ station }) => station],
      ['<Night before', ({ previousNight }) => previousNight ?? '–'],
      ['<From the night of', ({ night }) => night],
      ['Bias (mm)', ({ biasM }) => millimetres(biasM)],
      ['±', ({ sigmaBiasM }) => millimetres(sigmaBiasM)],
    ])}
  </div>`;
}

function fitView({
  name,
  year,
  ephemeris,
  span,
  points,
  stations,
  reflectors,
  calibration,
  breaks,
}: FitRecord): HTMLElement {
  const use =
    year === null
      ? ''
      : `It is used for the ranges of ${year}. Each night is corrected with a version of this fit that leaves out that night and its neighbours.`;
  return html`<div>
    <p class="note">
      The calibration <code>${name}</code> was fitted to ${counted(points, 'normal point')} from ${span.from} to
      ${span.to}. ${use}
    </p>
    ${breaksView(breaks, year !== null)}
    ${folded(
      'The adjusted stations and reflectors',
      html`<div>
        <p class="note">These correspond to Tables 1 and 2 of the paper. Δ is the change from the catalogue.</p>
        <h3>Adjusted stations, in the ITRF at 2020.0</h3>
        ${table('Adjusted stations', stations, SITE_COLUMNS, /^(Name|Δ)/)}
        <h3>Adjusted reflectors, in the principal axes of ${ephemeris}</h3>
        ${table('Adjusted reflectors', reflectors, SITE_COLUMNS, /^(Name|Δ)/)}
      </div>`,
    )}
    <div class="actions">
      ${saveButton('Calibration file', 'calibration.json', 'application/json', () => writeCalibration(calibration))}
    </div>
  </div>`;
}

/** The year that the reader chose, which stays chosen when new results arrive. */
let chosenYear: FitRecord['year'] = null;

/** Null if no range was calibrated, or if the stack does not answer, which the results above then say. */
export async function calibrationSection(): Promise<HTMLElement | null> {
  const load = (name?: string): ReturnType<Source['fit']> =>
    source.fit(name).catch(() => ({ fit: undefined, fits: [] }));
  const { fit: newest, fits } = await load();
  if (!newest || fits.length === 0) return null;
  const chosen = fits.find(({ year }) => year !== null && year === chosenYear);
  const fit = (chosen && (await load(chosen.name)).fit) ?? newest;
  const view = html`<div>${fitView(fit)}</div>`;
  const choice = html<HTMLSelectElement>`<select>
    ${fits.map(({ name, year }) => html`<option value=${name} selected=${name === fit.name}>${year ?? 'all'}</option>`)}
  </select>`;
  const show = async (name: string): Promise<void> => {
    chosenYear = fits.find((each) => each.name === name)!.year;
    const other = await load(name);
    if (choice.value !== name) return;
    view.replaceChildren(other.fit ? fitView(other.fit) : 'This fit could not be loaded. Reload the page.');
  };
  choice.addEventListener('change', () => void show(choice.value));
  return html`<section>
    <h2>The calibration</h2>
    ${fits.length > 1 ? html`<label>For the nights of ${choice}</label>` : null} ${view}
  </section>`;
}
