/** What a visitor came for: the newest values, the nightly series, each station's state, and when to range next. */
import { html } from 'htl';
import {
  compareText,
  sigmaMasOf,
  solutionsCsv,
  stationsToPlanFor,
  type Pass,
  type Solution,
  type StationState,
} from '../layers/browser.js';
import { accuracyTiles } from './accuracy.js';
import { changesSection } from './changes.js';
import { combinedSection } from './combined.js';
import { departuresSection, noSuchDeparture } from './departures.js';
import { folded, noPoints, saveButton, state, type Section } from './elements.js';
import { nightlyFigure } from './figures/nightly.js';
import { hasPole, isAccepted, type Solved } from './figures/solution-marks.js';
import { filterLink, type Filters } from './filters.js';
import { headline } from './headline.js';
import { oldTableBanner, unsolvedBanner } from './notices.js';
import { opportunitiesSection } from './opportunities.js';
import { outliersBanner } from './outliers.js';
import { solutionTable } from './solution-list.js';
import { isServed, source, type Newest, type Selection } from './source.js';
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
  const [allNights, windows, pairs, passes, allStations, combined] = await Promise.all([
    source.newest('night', selection, mostNights),
    source.newest('window', accepted, 1),
    // Pairs are not tested for a departure.
    departure ? { items: [] } : source.newest('pair', accepted, 1),
    source.newest('passes', selection, loadsAll ? Infinity : MOST_PASSES),
    source.stations({ from: '', to: '', simulated: selection.simulated }),
    source.combined(selection.simulated),
  ]);
  const [poles, ut1s, eops, allEops, eopWindows] = await Promise.all([
    departure ? source.newest('night', accepted, mostNights) : allNights,
    source.newest('night', { ...accepted, estimate: 'ut1' }, mostNights),
    source.newest('night', { ...accepted, estimate: 'eop' }, mostNights),
    source.newest('night', { ...accepted, estimate: 'eop', departure: '' }, mostNights),
    source.newest('window', { ...accepted, estimate: 'eop' }, 1),
  ]);
  // No filter applies here, so that a calendar that a reader subscribes to has every active station.
  const planned = stationsToPlanFor(allStations.map((each) => each.lastPass));
  const lastSections = [opportunitiesSection(planned, selection.station), changesSection(selection)];
  const oldTable = oldTableBanner(allNights.items, combined);
  const shown = (solutions: readonly Solution[]): Solution[] =>
    solutions.filter((each) => isShown(each, allEops.items));
  const tested = inOrder([...shown(allNights.items), ...allEops.items]);
  const series = inOrder([...shown(poles.items), ...eops.items]);
  const newest = leadingSolution([
    ...shown([...poles.items, ...windows.items, ...pairs.items]),
    ...eops.items,
    ...eopWindows.items,
  ]);
  if (!newest && passes.items.length === 0) return [oldTable, noPoints(selection, isServed), ...lastSections];

  const firstEpoch = poles.isCut ? poles.items[0]!.epoch : '';
  const nightly = inOrder([...series, ...shown(ut1s.items).filter(({ epoch }) => epoch >= firstEpoch)]);
  const title = newest?.estimate === 'eop' ? 'Newest Earth orientation' : 'Newest pole';
  // No filter applies to the combined table, so it makes way for what the reader has selected.
  const leadsWithTable =
    combined.nights.length > 0 && !(selection.from || selection.to || selection.station || departure);
  return [
    oldTable,
    await outliersBanner(passes, selection),
    // With these filters, the solutions and the passes are not of the same points.
    !(selection.station || departure) && unsolvedBanner(...overOneSpan(passes, bestOf(allNights, nightly))),
    // Solutions that are selected by their errors give no figure of accuracy.
    newest
      ? headline(title, newest, departure ? null : accuracyTiles(series.filter(hasPole)))
      : noSolution(departure, tested),
    leadsWithTable && combinedSection(combined),
    nightly.length > 0 && nightlySection(nightly, poles.isCut || passes.isCut),
    (newest || !departure) && departuresSection(tested, series),
    !leadsWithTable && combinedSection(combined),
    stationsSection(
      stations.filter((each) => each.station === (selection.station || each.station)),
      allStations,
      passes.items,
    ),
    ...lastSections,
  ];
}

function inOrder(solutions: readonly Solution[]): Solution[] {
  return solutions.toSorted((a, b) => compareText(a.epoch, b.epoch));
}

/** Holding an angle at a provisional value puts its error into the others, so a night's `eop` solution takes their place. */
function isShown(solution: Solution, eops: readonly Solution[]): boolean {
  return isAccepted(solution) && !(solution.provisional && eops.some((eop) => shareNight(eop, solution)));
}

function shareNight(a: Solution, b: Solution): boolean {
  return a.night === b.night && a.stations.some((station) => b.stations.includes(station));
}

/** A night whose pole is imprecise can still have another estimate that is accepted. */
function bestOf({ items, isCut }: Newest<Solution>, accepted: readonly Solution[]): Newest<Solution> {
  const best = (pole: Solution): Solution =>
    isAccepted(pole) ? pole : (accepted.find((other) => shareNight(other, pole)) ?? pole);
  return { items: items.map(best), isCut };
}

/** Of the newest night, the solution that the nightly figure shows. Without one, it is the most precise. */
function leadingSolution(solutions: readonly Solution[]): Solved | undefined {
  const rank = ({ method }: Solution): number => (method === 'night' ? 0 : 1);
  return solutions
    .filter(hasPole)
    .sort(
      (a, b) =>
        compareText(b.night, a.night) ||
        rank(a) - rank(b) ||
        compareText(b.epoch, a.epoch) ||
        sigmaMasOf(a) - sigmaMasOf(b),
    )[0];
}

/** Either list may be cut, and even in the middle of a night. */
function overOneSpan(passes: Newest<Pass>, nights: Newest<Solution>): [Pass[], Solution[]] {
  const cutAt = [passes, nights].map(({ items, isCut }) => (isCut ? items[0]!.night : '')).sort()[1]!;
  const isWhole = ({ night }: { night: string }): boolean => night > cutAt;
  return [passes.items.filter(isWhole), nights.items.filter(isWhole)];
}

function noSolution(departure: Filters['departure'], nights: readonly Solution[]): HTMLElement {
  if (departure) return noSuchDeparture(departure, nights);
  return state(
    'status',
    'No accepted solution yet',
    'A solution needs at least five normal points that span more than an hour, or two stations that range to the same reflector at nearly the same time.',
  );
}

function nightlySection(nights: readonly Solution[], isCut: boolean): HTMLElement {
  const name = `${nights[0]!.simulated ? 'SIMULATED-' : ''}nights.csv`;
  return html`<section id="nights">
    <div class="figures">${nightlyFigure(nights)}</div>
    <div class="actions">
      ${saveButton('Nightly values as CSV', name, 'text/csv', () => solutionsCsv(nights))}
      ${
        isCut
          ? html`<span class="note">
              The figures, the statistics and this file cover only the newest nights and passes.
              ${filterLink('Show all', { all: 'true' })}, or choose a span of time.
            </span>`
          : null
      }
    </div>
    ${folded('The nightly values as a table', solutionTable('Nights', nights))}
  </section>`;
}
