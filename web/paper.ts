/** The paper's figures and statistics, for one method. */
import { html } from 'htl';
import {
  byMethod,
  counted,
  distinctSorted,
  METHODS,
  MS_PER_DAY,
  PATH_MARGIN_DAYS,
  spanAround,
  unixMsOf,
  type CombinedDay,
  type Method,
  type Point,
  type Solution,
} from '../layers/browser.js';
import { accuracyTiles } from './accuracy.js';
import { noSuchDeparture } from './departures.js';
import { noPoints, state, type Section } from './elements.js';
import { errorAgainstPrecisionFigure, errorScatterFigure } from './figures/errors.js';
import { precisionFigure, residualsFigure } from './figures/points.js';
import { closeUpFigure, poleOverTimeFigure, polePathFigure } from './figures/pole.js';
import { hasPole, isAccepted } from './figures/solution-marks.js';
import { filterLink, type Filters } from './filters.js';
import { headline } from './headline.js';
import { oldTableBanner } from './notices.js';
import { hasManyOutliers, outliersBanner } from './outliers.js';
import { MOST_PASSES } from './overview.js';
import { paperNumbersSection } from './paper-numbers.js';
import { solutionList } from './solution-list.js';
import { isServed, source, type Selection } from './source.js';
import { eventsSection, methodsSection } from './statistics.js';

/** More than the paper's archive has. */
const MOST_POINTS = 12_000;
/** So few solutions cost little, even if the limit on the points then leaves some of them out. */
const FEW_SOLUTIONS = 1000;

export async function paperView(
  method: Method,
  selection: Selection,
  departure: Filters['departure'],
  loadsAll: boolean,
): Promise<Section[]> {
  const [{ items: points, isCut }] = await Promise.all([
    source.newest('points', selection, loadsAll ? Infinity : MOST_POINTS),
    prefetchSolutions(method, selection),
  ]);
  if (points.length === 0) return [noPoints(selection, isServed)];

  const within = isCut ? { ...selection, from: points[0]!.epoch } : selection;
  const [days, predictions, outliers, { items: all }, ...statistics] = await Promise.all([
    source.days(spanAround(points, PATH_MARGIN_DAYS)),
    predictionsFor(points),
    hasManyOutliers(points) &&
      source
        .newest('passes', selection, loadsAll ? Infinity : MOST_PASSES)
        .then((passes) => outliersBanner(passes, selection)),
    source.newest(method, within, Infinity),
    ...METHODS.map((each) => source.summary(each, within)),
  ]);
  const summaries = byMethod((each) => statistics[METHODS.indexOf(each)]!);
  const path = { days, predictions };
  // Solutions that are selected by their errors give no figure of accuracy, so the statistics ignore this filter.
  const selected = all.filter((solution) => !departure || solution.departure === departure);
  const solved = selected.filter(hasPole);
  const latest = solved.findLast(isAccepted);

  return [
    oldTableBanner(all),
    outliers,
    isCut &&
      html`<p class="banner">
        These figures cover only the newest ${counted(points.length, 'point')}, from ${points[0]!.epoch.slice(0, 10)}
        on. ${filterLink('Load all', { all: 'true' })}, or choose a span of time.
      </p>`,
    latest
      ? headline(`Newest pole by the ${method} method`, latest, departure ? null : accuracyTiles(solved))
      : noSolutions(method, departure, selected.length, all),
    paperNumbersSection(points, summaries.pair, summaries.night),
    html`<section id="paper">
      <h2>The figures of the paper, drawn from these ranges</h2>
      <p class="note">${methodInWords(method)} ${calibrationInWords(all)}</p>
      <div class="figures">
        ${poleOverTimeFigure(solved, path)}${residualsFigure(points)}${precisionFigure(points)}
        ${solved.length > 0 ? [errorAgainstPrecisionFigure(solved), errorScatterFigure(solved)] : null}
      </div>
    </section>`,
    eventsSection(summaries.pair),
    methodsSection(METHODS.map((each) => summaries[each])),
    latest &&
      html`<div class="figures">
        ${polePathFigure(solved, path)}
        ${closeUpFigure(
          'latest-night',
          `The newest night, ${latest.night}`,
          solved.filter((solution) => solution.night === latest.night),
        )}
      </div>`,
    selected.length > 0 && solutionList(selected, points, await source.settings()),
  ];
}

/** Fills the cache while the points load, which saves half the wait unless they turn out to be too many. */
async function prefetchSolutions(method: Method, selection: Selection): Promise<void> {
  if (selection.station) return;
  const { solutions } = await source.summary(method, selection);
  if (solutions > FEW_SOLUTIONS) return;
  await source.newest(method, selection, Infinity);
  await Promise.all(METHODS.map((each) => source.summary(each, selection)));
}

/** They begin on the last observed day, so that their line joins that of the observed days. */
async function predictionsFor(points: readonly Point[]): Promise<CombinedDay[]> {
  const last = points.findLast(({ provisional }) => provisional);
  if (!last) return [];
  const { days } = await source.combined(last.simulated);
  const needed = days.filter(({ date }) => Date.parse(date) < unixMsOf(last.epoch) + MS_PER_DAY);
  return needed.length > 1 ? needed : [];
}

function methodInWords(method: Method): string {
  if (method === 'pair') return 'These figures use the pair method, as the paper does.';
  return `These figures use the ${method} method, while the paper uses the pair method.`;
}

/** The first word of a calibration's name is its kind. The rest is its year and fingerprint. */
function calibrationInWords(solutions: readonly Solution[]): string {
  const kinds = distinctSorted(solutions.map(({ provenance }) => provenance.calibration.split(' ')[0]!));
  const applied = kinds.filter((kind) => kind !== 'none');
  if (kinds.length === 0) return '';
  if (applied.length === 0) return 'No calibration is applied to these ranges.';
  const which = applied.length < kinds.length ? 'Some of the ranges' : 'The ranges';
  return `${which} are corrected with the ${applied.join(' and the ')} calibration, which fits more terms than the paper does. For the figures without a calibration, run "llrcv report --calibration none".`;
}

function noSolutions(
  method: Method,
  departure: Filters['departure'],
  rejected: number,
  all: readonly Solution[],
): HTMLElement {
  if (departure && rejected === 0) return noSuchDeparture(departure, method === 'night' ? all.filter(isAccepted) : []);
  const advise = (advice: string): HTMLElement =>
    state('status', `No accepted solution by the ${method} method`, advice);
  if (rejected > 0)
    return advise('Select a solution in the table below to see why it was not accepted, or try another method.');
  if (method === 'night')
    return advise(
      'A night needs at least five normal points that span more than an hour. Widen the span of time, or try another method.',
    );
  return advise(
    'No two stations ranged to the same reflector close enough in time (by default, within an hour). Widen the span of time, or choose the night method, which needs only one station.',
  );
}
