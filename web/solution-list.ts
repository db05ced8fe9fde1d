import { html } from 'htl';
import {
  iersSeries,
  pointsCsv,
  shortEpoch,
  solutionColumns,
  solutionsCsv,
  type Point,
  type Solution,
  type SolverSettings,
} from '../layers/browser.js';
import { button, pagedTable, saveButton } from './elements.js';
import { changeFilters } from './filters.js';

const ESSENTIAL = /^(Epoch|Notes|2nd station)|−ref/;

/** The solutions are of one method. */
export function solutionTable(label: string, solutions: readonly Solution[]): HTMLElement {
  const isMixed = solutions.some(({ estimate }) => estimate !== solutions[0]!.estimate);
  const columns = solutionColumns(isMixed ? { ...solutions[0]!, estimate: 'eop' } : solutions[0]!).slice(1);
  return pagedTable(
    label,
    solutions,
    [
      ['<Epoch (UTC)', (s) => button(shortEpoch(s.epoch), () => changeFilters({ solution: s.id }), 'link')],
      ...(isMixed ? [['<Estimate', (s: Solution) => s.estimate] as const] : []),
      ...columns,
    ],
    ESSENTIAL,
  );
}

export function solutionList(
  solutions: readonly Solution[],
  points: readonly Point[],
  settings: SolverSettings,
): HTMLElement {
  const { method } = solutions[0]!;
  return html`<section id="solutions">
    <h2>Solutions</h2>
    <p class="note">
      Select an epoch to see the normal points, the geometry and the provenance of that solution. The reference (ref) is
      the IERS pole.
    </p>
    ${solutionTable('Solutions', solutions)}
    <div class="actions">
      ${saveButton('Solutions as CSV', `solutions-${method}.csv`, 'text/csv', () => solutionsCsv(solutions))}
      ${saveButton('Poles in IERS columns', `pole-${method}.txt`, 'text/plain', () => iersSeries(solutions, [], settings))}
      ${saveButton('Residuals as CSV', 'residuals.csv', 'text/csv', () => pointsCsv(points))}
    </div>
  </section>`;
}
