/** What a visitor came for: the newest pole, the nightly series, each station's state, and when to range next. */
import { html } from 'htl';
import { compareText, sigmaMasOf, stationsToPlanFor, type StationState } from '../layers/browser.js';
import { accuracyTiles } from './accuracy.js';
import { noPoints, state, type Section } from './elements.js';
import { nightlyFigure } from './figures/nightly.js';
import { hasPole } from './figures/solution-marks.js';
import { filterLink } from './filters.js';
import { headline } from './headline.js';
import { opportunitiesSection } from './opportunities.js';
import { isServed, source, type Selection } from './source.js';
import { stationsSection } from './stations.js';

/** So that the overview costs the same whatever the archive's size. */
const MOST_NIGHTS = 120;
export const MOST_PASSES = 300;

export async function overview(
  stations: readonly StationState[],
  selection: Selection,
  loadsAll: boolean,
): Promise<Section[]> {
  const accepted = { ...selection, status: 'accepted' };
  const [nights, windows, pairs, passes, allStations] = await Promise.all([
    source.newest('night', accepted, loadsAll ? Infinity : MOST_NIGHTS),
    source.newest('window', accepted, 1),
    source.newest('pair', accepted, 1),
    source.newest('passes', selection, loadsAll ? Infinity : MOST_PASSES),
    source.stations({ from: '', to: '', simulated: selection.simulated }),
  ]);
  // No filter applies here, so that a calendar that a reader subscribes to has every active station.
  const planned = stationsToPlanFor(allStations.map((each) => each.lastPass));
  const opportunities = opportunitiesSection(planned, selection.station);
  const series = nights.items.filter(hasPole);
  // An event's pair and window share their epoch, and the better of them is shown.
  const latest = [...series.slice(-1), ...windows.items, ...pairs.items]
    .filter(hasPole)
    .sort((a, b) => compareText(b.epoch, a.epoch) || sigmaMasOf(a) - sigmaMasOf(b))[0];
  if (!latest && passes.items.length === 0) return [noPoints(selection, isServed), opportunities];

  return [
    latest
      ? headline('Newest pole', latest, accuracyTiles(series))
      : state(
          'status',
          'No accepted solution yet',
          'A solution needs at least five normal points that span more than an hour, or two stations that range to the same reflector at nearly the same time.',
        ),
    series.length > 0 && html`<div class="figures">${nightlyFigure(series)}</div>`,
    (nights.isCut || passes.isCut) &&
      html`<p class="note">
        The figures and statistics cover only the newest nights and passes. ${filterLink('Show all', { all: 'true' })},
        or choose a span of time.
      </p>`,
    stationsSection(
      stations.filter((each) => each.station === (selection.station || each.station)),
      passes.items,
    ),
    opportunities,
  ];
}
