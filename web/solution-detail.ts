/** One solution, with its normal points, geometry and provenance. */
import { html } from 'htl';
import { fixed, groupBy, marksOf, POINT_COLUMNS, rounded, shortEpoch, type Solution } from '../layers/browser.js';
import { DEPARTURE_MEANINGS } from './departures.js';
import { facts, sentence, table, type Detail } from './elements.js';
import { geometryFigure } from './figures/geometry.js';
import { closeUpFigure } from './figures/pole.js';
import { hasPole } from './figures/solution-marks.js';
import { passLink } from './filters.js';
import { estimatedValues, pointsInWords } from './headline.js';
import { isServed, source } from './source.js';

export async function solutionDetail(id: string): Promise<Detail> {
  const solution = await source.solution(id);
  if (!solution) return notFound(id);
  const { reason, warnings, points, departure } = solution;
  const passLinks = [...groupBy(points, ({ station }) => station)].map(([station, own]) =>
    passLink(`Open the pass of ${station}`, { station, start: own[0]!.epoch }),
  );
  return {
    title: `${shortEpoch(solution.epoch)} UTC, ${solution.method}`,
    marks: marksOf(solution),
    sections: [
      hasPole(solution) && estimatedValues(solution),
      departure && html`<p class=${departure === 'confirmed' ? 'banner' : 'note'}>${DEPARTURE_MEANINGS[departure]}</p>`,
      ...[...(reason ? [reason] : []), ...warnings].map((text) => html`<p class="banner">${sentence(text)}</p>`),
      html`<div class="figures">
        ${hasPole(solution) ? closeUpFigure('solution', 'The pole', [solution]) : null}${geometryFigure(solution)}
      </div>`,
      html`<h3>Normal points</h3>`,
      html`<p class="note">${pointsInWords(solution)}</p>`,
      table('Normal points', points, [
        ...POINT_COLUMNS,
        ['<', (point) => ({ marks: point.used ? [] : ['screened out'] })],
      ]),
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
    'Correlation of xp, yp': fixed(solution.correlation, 2),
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
