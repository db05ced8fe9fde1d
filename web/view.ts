/** Chooses between real and simulated ranges, and between the two views. */
import { html } from 'htl';
import { distinctSorted, spanBetween, type StationState } from '../layers/browser.js';
import type { Section } from './elements.js';
import { filterLink, type Filters } from './filters.js';
import { exclusionsNote, unmodelledBanner } from './notices.js';
import { overview } from './overview.js';
import { paperView } from './paper.js';
import { source } from './source.js';

const POINTS_TO_FIND_STATIONS = 1000;

export interface View {
  readonly simulated: boolean;
  readonly stations: readonly string[];
  readonly sections: readonly Section[];
}

/** The stations that have real ranges, or those that have simulated ones. */
interface Dataset {
  readonly simulated: boolean;
  readonly states: readonly StationState[];
  readonly stations: readonly string[];
}

async function datasetsIn({ from, to }: Filters): Promise<Dataset[]> {
  const loadBoth = (load: (simulated: boolean) => Promise<Dataset>): Promise<Dataset[]> =>
    Promise.all([false, true].map(load));
  const datasets = await loadBoth(async (simulated) => {
    const states = await source.stations({ from, to, simulated });
    return { simulated, states, stations: states.map(({ station }) => station) };
  });
  if (datasets.some(({ stations }) => stations.length > 0)) return datasets;
  // Results of release 0.1.0 have no passes until they are solved again, so the points must name the stations.
  return loadBoth(async (simulated) => {
    const { items } = await source.newest('points', { from, to, station: '', simulated }, POINTS_TO_FIND_STATIONS);
    return { simulated, states: [], stations: distinctSorted(items.map(({ station }) => station)) };
  });
}

function simulationNote(simulated: boolean, hasOther: boolean): HTMLElement | null {
  const other = hasOther
    ? filterLink(`Show the ${simulated ? 'real' : 'simulated'} ones`, { simulated: simulated ? 'false' : 'true' })
    : null;
  if (simulated)
    return html`<p class="banner">
      <b>Simulated.</b> All these ranges were computed from the range model. They are not observations. ${other}
    </p>`;
  return other && html`<p class="note kind">Simulated ranges are left out. ${other}</p>`;
}

export async function viewFor(filters: Filters): Promise<View> {
  const { method, from, to, station, departure } = filters;
  spanBetween(from || null, to || null);
  // Real and simulated ranges never share the page. By default it shows the real ones, if there are any.
  const datasets = await datasetsIn(filters);
  const present = datasets.filter(({ stations }) => stations.length > 0);
  const { simulated, states, stations } =
    datasets.find((dataset) => String(dataset.simulated) === filters.simulated) ?? present[0] ?? datasets[0]!;
  const hasOther = present.some((dataset) => dataset.simulated !== simulated);
  const selection = { from, to, station, simulated };
  const loadsAll = filters.all === 'true';
  const [sections, input] = await Promise.all([
    method ? paperView(method, selection, departure, loadsAll) : overview(states, selection, departure, loadsAll),
    source.input(),
  ]);
  return {
    simulated,
    stations,
    sections: [simulationNote(simulated, hasOther), unmodelledBanner(input), exclusionsNote(input), ...sections],
  };
}
