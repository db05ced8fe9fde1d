/** What a visitor came for: the newest pole, the nightly series, each station's state, and when to range next. */
import { html } from 'htl';
import { compareText, sigmaMasOf, stationsToPlanFor, type Solution, type StationState } from '../layers/browser.js';
import { accuracyTiles } from './accuracy.js';
import { departuresSection, noSuchDeparture } from './departures.js';
import { noPoints, state, type Section } from './elements.js';
import { nightlyFigure } from './figures/nightly.js';
import { hasPole, type Solved } from './figures/solution-marks.js';
import { filterLink, type Filters } from './filters.js';
import { headline } from './headline.js';
import { opportunitiesSection } from './opportunities.js';
import { solutionTable } from './solution-list.js';
import { isServed, source, type Selection } from './source.js';
import { stationsSection } from './stations.js';

/** So that the overview costs the same whatever the archive's size. */
const MOST_NIGHTS = 120;
export const MOST_PASSES = 300;

export async function overview(
  stations: readonly StationState[],
  selection: Selection,
  departure: Filters['departure'],
  loadsAll: boolean,
): Promise<Section[]> {
  const accepted = { ...selection, status: 'accepted', departure };
  const mostNights = loadsAll ? Infinity : MOST_NIGHTS;
  const [nights, windows, pairs, passes, allStations] = await Promise.all([
    source.newest('night', accepted, mostNights),
    source.newest('window', accepted, 1),
    // Pairs are not tested for a departure.
    departure ? { items: [] } : source.newest('pair', accepted, 1),
    source.newest('passes', selection, loadsAll ? Infinity : MOST_PASSES),
    source.stations({ from: '', to: '', simulated: selection.simulated }),
  ]);
  const [eopNights, eopWindows] = await Promise.all([
    source.newest('night', { ...accepted, estimate: 'eop' }, mostNights),
    source.newest('window', { ...accepted, estimate: 'eop' }, 1),
  ]);
  // No filter applies here, so that a calendar that a reader subscribes to has every active station.
  const planned = stationsToPlanFor(allStations.map((each) => each.lastPass));
  const opportunities = opportunitiesSection(planned, selection.station);
  const series = nights.items.filter(hasPole);
  const newest = leadingSolution(
    [...series.slice(-1), ...windows.items, ...pairs.items],
    [...eopNights.items, ...eopWindows.items],
  );
  if (!newest && passes.items.length === 0) return [noPoints(selection, isServed), opportunities];

  const title = newest?.estimate === 'eop' ? 'Newest Earth orientation' : 'Newest pole';
  return [
    // Solutions that are selected by their errors give no figure of accuracy.
    newest ? headline(title, newest, departure ? null : accuracyTiles(series)) : noSolution(departure),
    series.length > 0 && html`<div class="figures">${nightlyFigure(series)}</div>`,
    (nights.isCut || passes.isCut) &&
      html`<p class="note">
        The figures and statistics cover only the newest nights and passes. ${filterLink('Show all', { all: 'true' })},
        or choose a span of time.
      </p>`,
    provisionalSection(eopNights.items),
    departuresSection(series),
    stationsSection(
      stations.filter((each) => each.station === (selection.station || each.station)),
      passes.items,
    ),
    opportunities,
  ];
}

/** The newest pole or, if its night is provisional, the most precise `eop` solution of that night. */
function leadingSolution(poles: readonly Solution[], eops: readonly Solution[]): Solved | undefined {
  const bySigma = (a: Solved, b: Solved): number => sigmaMasOf(a) - sigmaMasOf(b);
  // An event's pair and window share their epoch, and the better of them is shown.
  const [pole] = poles.filter(hasPole).sort((a, b) => compareText(b.epoch, a.epoch) || bySigma(a, b));
  const [eop] = eops.filter(hasPole).sort((a, b) => compareText(b.night, a.night) || bySigma(a, b));
  return eop && (!pole || eop.night >= pole.night) ? eop : pole;
}

function noSolution(departure: Filters['departure']): HTMLElement {
  if (departure) return noSuchDeparture(departure);
  return state(
    'status',
    'No accepted solution yet',
    'A solution needs at least five normal points that span more than an hour, or two stations that range to the same reflector at nearly the same time.',
  );
}

function provisionalSection(eopNights: readonly Solution[]): Section {
  return (
    eopNights.length > 0 &&
    html`<section id="provisional">
      <h2>Nights that C04 does not cover yet</h2>
      <p class="note">
        For these nights, xp, yp and UT1 are estimated together. The reference (ref) is the rapid or predicted IERS
        table, which is also the a priori value. These solutions count in no figure of accuracy.
      </p>
      ${solutionTable('Provisional nights', eopNights)}
    </section>`
  );
}
