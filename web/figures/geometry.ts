import * as Plot from '@observablehq/plot';
import { distinctSorted, type Solution, type SolutionPoint } from '../../layers/browser.js';
import { colourOf } from './colours.js';
import { equalAxes, figure } from './figure.js';
import { simulatedLegend } from './solution-marks.js';

/** Each range fixes the pole along its own arrow, so the angle between the arrows is the strength of the solution. */
export function geometryFigure(solution: Solution): HTMLElement {
  const tip = (point: SolutionPoint): [number, number] => [1000 * point.dXpMPerMas, 1000 * point.dYpMPerMas];
  const stations = distinctSorted(solution.points.map((point) => point.station));
  const colour = colourOf(stations);
  return figure({
    name: 'geometry',
    title: 'Geometry',
    caption:
      'Each range measures the pole in the direction of its arrow. The more the directions differ, the better both coordinates are determined.',
    draw: (width) => ({
      ...equalAxes([[0, 0], ...solution.points.map(tip)], ['Range per xp (mm/mas)', 'Range per yp (mm/mas)'], width),
      legend: [
        ...stations.map((label) => ({ label, colour: colour(label), glyph: 'line' as const })),
        ...simulatedLegend([solution]),
      ],
      marks: [
        Plot.arrow(solution.points, {
          x1: 0,
          y1: 0,
          x2: (point: SolutionPoint) => tip(point)[0],
          y2: (point: SolutionPoint) => tip(point)[1],
          stroke: (point: SolutionPoint) => colour(point.station),
          strokeOpacity: 0.75,
        }),
      ],
    }),
  });
}
