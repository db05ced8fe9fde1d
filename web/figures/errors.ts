/** The solutions' differences from the reference pole. */
import * as Plot from '@observablehq/plot';
import { distinctSorted, median, NEAR_MAS, poleError, stationsLabel, TWO_PI } from '../../layers/browser.js';
import { colourOf, INK } from './colours.js';
import { equalAxes, figure } from './figure.js';
import type { LegendEntry } from './legend.js';
import { isAccepted, solutionDots, solutionLegend, type Solved } from './solution-marks.js';

const HEIGHT_PX = 380;
/** A logarithmic axis has no zero. */
const FLOOR_MAS = 0.001;

function byStations(solutions: readonly Solved[]): { colour: (solution: Solved) => string; legend: LegendEntry[] } {
  const labels = distinctSorted(solutions.map(stationsLabel));
  const colour = colourOf(labels);
  return {
    colour: (solution) => colour(stationsLabel(solution)),
    legend: [
      ...labels.map((label) => ({ label, colour: colour(label), glyph: 'dot' as const })),
      ...solutionLegend(solutions, false),
    ],
  };
}

function logAxis(label: string): Plot.ScaleOptions {
  return { type: 'log', label, nice: true, ticks: 4, grid: 4, tickFormat: '~r' };
}

/**
 * The ratio k in error = k × precision. This is the line of least absolute deviations in the logarithms, so half of the
 * solutions lie on each side of it, and no single one can pull it.
 */
function medianRatio(solutions: readonly Solved[], x: (s: Solved) => number, y: (s: Solved) => number): number | null {
  return solutions.length > 0 ? Math.exp(median(solutions.map((s) => Math.log(y(s) / x(s))))) : null;
}

/** Only pairs have the paper's precision bound. The other methods are compared with their own sigmas. */
export function errorAgainstPrecisionFigure(solutions: readonly Solved[]): HTMLElement {
  const isPair = solutions[0]!.method === 'pair';
  const x = (solution: Solved): number =>
    Math.max(solution.precisionMas ?? Math.hypot(solution.sigmaXpMas, solution.sigmaYpMas), FLOOR_MAS);
  const y = (solution: Solved): number => Math.max(poleError(solution)!.mas, FLOOR_MAS);
  const accepted = solutions.filter(isAccepted);
  const sorted = (isPair ? accepted : solutions).map(x).sort((a, b) => a - b);
  const factor = isPair ? medianRatio(accepted, x, y) : 1;
  const trend = factor ? [sorted[0]! / 1.2, sorted.at(-1)! * 1.2].map((value) => [value, factor * value]) : [];
  const { colour, legend } = byStations(solutions);
  const trendLabel = isPair ? `median: error = ${factor?.toPrecision(2)} × precision` : 'error = sigma';
  return figure({
    name: 'error-against-precision',
    title: 'Error against precision',
    caption: isPair
      ? 'The paper expects an error of about 0.1 × its precision bound. The line shows the median ratio of the accepted solutions.'
      : 'If the error bars are right, the solutions lie around the line and slightly below it.',
    draw: () => ({
      height: HEIGHT_PX,
      marginRight: 26,
      x: logAxis(isPair ? 'Precision bound (mas)' : 'Sigma, √(σx² + σy²) (mas)'),
      y: logAxis('Distance from the IERS pole (mas)'),
      legend: [...legend, ...(factor ? [{ label: trendLabel, colour: INK, glyph: 'line' as const }] : [])],
      marks: [Plot.line(trend, { stroke: INK, strokeWidth: 1 }), ...solutionDots(solutions, { x, y }, colour)],
    }),
  });
}

export function errorScatterFigure(solutions: readonly Solved[]): HTMLElement {
  const circle = Array.from(
    { length: 97 },
    (_, i) => [NEAR_MAS * Math.cos((TWO_PI * i) / 96), NEAR_MAS * Math.sin((TWO_PI * i) / 96)] as const,
  );
  const largestMas = solutions
    .filter(isAccepted)
    .reduce((most, solution) => Math.max(most, poleError(solution)!.mas), 0);
  // Inside the circle's scale, errors of a milliarcsecond would be one dot.
  const hasCircle = solutions[0]!.method === 'pair' || largestMas === 0 || largestMas > NEAR_MAS / 4;
  const extent = [
    ...(hasCircle ? circle : []),
    ...solutions.filter(isAccepted).flatMap((solution) => {
      const { xMas, yMas } = poleError(solution)!;
      return [[xMas, yMas] as const, [-xMas, -yMas] as const];
    }),
  ];
  const { colour, legend } = byStations(solutions);
  return figure({
    name: 'error-scatter',
    title: 'Errors by station pair',
    caption: hasCircle
      ? 'Each point is a solution minus the IERS pole. The axes cover all accepted solutions.'
      : `Each point is a solution minus the IERS pole. The paper's circle of ${NEAR_MAS} mas lies far outside these axes. Choose the pair method to see it.`,
    draw: (width) => ({
      ...equalAxes(extent, ['xp − IERS (mas)', 'yp − IERS (mas)'], width, HEIGHT_PX),
      legend: [...legend, ...(hasCircle ? [{ label: `${NEAR_MAS} mas`, colour: INK, glyph: 'ring' as const }] : [])],
      marks: [
        Plot.ruleX([0], { strokeOpacity: 0.4 }),
        Plot.ruleY([0], { strokeOpacity: 0.4 }),
        Plot.line(hasCircle ? circle : [], { stroke: INK, strokeWidth: 1 }),
        ...solutionDots(
          solutions,
          { x: (solution) => poleError(solution)!.xMas, y: (solution) => poleError(solution)!.yMas },
          colour,
        ),
      ],
    }),
  });
}
