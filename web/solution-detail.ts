/** One solution, with its normal points, geometry and provenance. */
import { html } from 'htl';
import {
  fixed,
  groupBy,
  isOfKind,
  marksOf,
  NIGHT_KINDS,
  POINT_COLUMNS,
  rounded,
  shortEpoch,
  type Change,
  type Solution,
} from '../layers/browser.js';
import { adjustmentSections } from './adjustment.js';
import { historySections } from './changes.js';
import { DEPARTURE_MEANINGS } from './departures.js';
import { facts, sentence, table, type Detail } from './elements.js';
import { geometryFigure } from './figures/geometry.js';
import { closeUpFigure } from './figures/pole.js';
import { hasPole } from './figures/solution-marks.js';
import { filterLink, passLink } from './filters.js';
import { estimatedValues, estimateInWords, pointsInWords, tableAgeInWords } from './headline.js';
import { ESSENTIAL_OF_POINTS } from './pass-detail.js';
import { isServed, source } from './source.js';

/** The API refuses to look for the history of anything else. */
const SOLUTION_ID = /^(pair|window|night)-\d{8}T\d{9}Z-[0-9a-f]{12}$/;

export async function solutionDetail(id: string): Promise<Detail> {
  const [solution, history] = await Promise.all([
    source.solution(id),
    SOLUTION_ID.test(id) ? source.changes({ solution: id }) : [],
  ]);
  if (!solution) return noLongerServed(id, history) ?? notFound(id);
  const { reason, warnings, points, departure } = solution;
  const passLinks = [...groupBy(points, ({ station }) => station)].map(([station, own]) =>
    passLink(`Open the pass of ${station}`, { station, start: own[0]!.epoch }),
  );
  return {
    title: `${shortEpoch(solution.epoch)} UTC, ${solution.method}`,
    marks: marksOf(solution),
    sections: [
      estimatedValues(solution),
      html`<p class="note">${estimateInWords(solution)} ${tableAgeInWords(solution)}</p>`,
      departure && html`<p class=${departure === 'confirmed' ? 'banner' : 'note'}>${DEPARTURE_MEANINGS[departure]}</p>`,
      ...[...(reason ? [reason] : []), ...warnings].map((text) => html`<p class="banner">${sentence(text)}</p>`),
      solution.estimate !== 'ut1' &&
        html`<div class="figures">
          ${hasPole(solution) ? closeUpFigure('solution', 'The pole', [solution]) : null}${geometryFigure(solution)}
        </div>`,
      ...adjustmentSections(solution),
      ...historySections(history, id),
      html`<h3>Normal points</h3>`,
      html`<p class="note">${pointsInWords(solution)}</p>`,
      table(
        'Normal points',
        points,
        [...POINT_COLUMNS, ['<', (point) => ({ marks: point.used ? [] : ['screened out'] })]],
        ESSENTIAL_OF_POINTS,
      ),
      html`<div class="actions links">${passLinks}</div>`,
      html`<h3>Provenance</h3>`,
      provenanceOf(solution),
    ],
  };
}

function provenanceOf(solution: Solution): HTMLElement {
  const { provenance, precisionMas } = solution;
  const pole = (xpMas: number, ypMas: number): string => `${fixed(xpMas, 2)}, ${fixed(ypMas, 2)} mas`;
  return facts({
    Id: solution.id,
    'IERS pole': pole(solution.referenceXpMas, solution.referenceYpMas),
    'IERS mean pole': pole(solution.predictedXpMas, solution.predictedYpMas),
    ...(solution.estimate !== 'ut1' && { 'Correlation of xp, yp': fixed(solution.correlation, 2) }),
    ...(solution.estimate === 'eop' && {
      'Correlation of xp, UT1': fixed(solution.correlationXpUt1, 2),
      'Correlation of yp, UT1': fixed(solution.correlationYpUt1, 2),
    }),
    ...(precisionMas !== null && { 'Precision bound': `${rounded(precisionMas)} mas` }),
    Ephemeris: provenance.ephemeris,
    EOP: `${provenance.eop} ${provenance.eopDigest}`,
    Calibration: provenance.calibration,
    Catalogue: provenance.catalog,
    Software: provenance.software,
  });
}

/** The log keeps the last values of a solution that was withdrawn, or solved again under another id. */
function noLongerServed(id: string, history: readonly Change[]): Detail | null {
  const changes = history.filter((change) => isOfKind(change, [...NIGHT_KINDS, 'confirmed-departure']));
  const last = changes.flatMap(({ after, before }) => [after, before]).find((each) => each?.id === id);
  if (!last) return null;
  const successor = changes.find((change) => isOfKind(change, NIGHT_KINDS))?.after;
  const isReplaced = successor && successor.id !== id;
  const sequel = isReplaced
    ? filterLink('Open the solution that replaced it', { solution: successor.id })
    : filterLink(`Show the night of ${last.night}`, {
        from: last.start.slice(0, 10),
        to: last.end.slice(0, 10),
        simulated: last.simulated ? 'true' : '',
      });
  const cause =
    last.estimate === 'eop' && !isReplaced
      ? 'An "eop" solution is withdrawn when final C04 covers its night, or when its ranges are removed.'
      : '';
  return {
    title: `${shortEpoch(last.epoch)} UTC, ${last.method}`,
    marks: [
      isReplaced ? 'replaced' : 'withdrawn',
      ...(last.provisional ? ['provisional'] : []),
      ...(last.simulated ? ['simulated'] : []),
    ],
    sections: [
      html`<p class="banner">
        This solution is no longer served. These are the last values in the log of changes. ${cause} ${sequel}
      </p>`,
      estimatedValues(last),
      html`<p class="note">${estimateInWords(last)}</p>`,
      ...historySections(history, id),
    ],
  };
}

function notFound(id: string): Detail {
  const cause = isServed
    ? 'The address may be incomplete, or the solution may have been replaced when new ranges or a new EOP table arrived. A joint solution for xp, yp and UT1 is withdrawn when final C04 covers its night.'
    : 'The address may be incomplete, or it may belong to another report.';
  return {
    title: 'This solution was not found',
    marks: [],
    sections: [html`<p class="banner" role="alert">There is no solution with the id "${id}". ${cause}</p>`],
  };
}
