/** The pole itself: its path, the newest night, and its two coordinates over time. */
import * as Plot from '@observablehq/plot';
import { unixMsOf, type PoleDay } from '../../layers/browser.js';
import { BACKGROUND, BLUE, INK, VERMILION } from './colours.js';
import { equalAxes, figure, thinned } from './figure.js';
import type { LegendEntry } from './legend.js';
import { ellipse, ellipseLines, isAccepted, solutionDots, solutionLegend, type Solved } from './solution-marks.js';

const MAX_ELLIPSES = 400;
const MEAN_POLE: LegendEntry = { label: 'IERS mean pole', colour: VERMILION, glyph: 'dashes' };
const ELLIPSE: LegendEntry = { label: '1σ ellipse', colour: BLUE, glyph: 'ellipse' };
const POLE = { x: (solution: Solved) => solution.xpMas, y: (solution: Solved) => solution.ypMas };
const AXES = ['xp (mas)', 'yp (mas)'] as const;
const DASHED = { stroke: VERMILION, strokeWidth: 2, strokeDasharray: '6 3' };

function referenceLegend(items: readonly { provisional: boolean }[], glyph: LegendEntry['glyph']): LegendEntry {
  const provisional = items.filter((item) => item.provisional).length;
  if (provisional === 0) return { label: 'IERS C04', colour: INK, glyph };
  return { label: provisional < items.length ? 'IERS C04, then rapid' : 'IERS, not yet final', colour: INK, glyph };
}

export function polePathFigure(solutions: readonly Solved[], days: readonly PoleDay[]): HTMLElement {
  const extent = [
    ...days.flatMap((day) => [[day.xpMas, day.ypMas] as const, [day.predictedXpMas, day.predictedYpMas] as const]),
    ...solutions.filter(isAccepted).map((solution) => [solution.xpMas, solution.ypMas] as const),
  ];
  return figure({
    name: 'pole-path',
    title: "The pole's path",
    caption: `The line shows the IERS pole from ${days[0]?.date} to ${days.at(-1)?.date}. One milliarcsecond (mas) is 31 mm on the ground.`,
    draw: (width) => ({
      ...equalAxes(extent, AXES, width),
      legend: [...solutionLegend(solutions), ELLIPSE, referenceLegend(days, 'line'), MEAN_POLE],
      marks: [
        Plot.line(days, {
          x: 'xpMas',
          y: 'ypMas',
          stroke: INK,
          strokeWidth: 1,
          strokeOpacity: days.length > 1500 ? 0.45 : 1,
        }),
        Plot.line(days, { x: 'predictedXpMas', y: 'predictedYpMas', ...DASHED, markerEnd: 'dot' }),
        ellipseLines(thinned(solutions.filter(isAccepted), MAX_ELLIPSES)),
        ...solutionDots(solutions, POLE),
      ],
    }),
  });
}

/** At the scale of the whole path an ellipse is smaller than its dot. */
export function closeUpFigure(name: string, title: string, solutions: readonly Solved[]): HTMLElement {
  const reference = solutions.map((solution) => [solution.referenceXpMas, solution.referenceYpMas] as const);
  const accepted = solutions.filter(isAccepted);
  const outlined = thinned(accepted.length > 0 ? accepted : solutions, MAX_ELLIPSES);
  return figure({
    name,
    title,
    caption:
      solutions.length > 1
        ? 'The solutions of one night share points, so their errors are not independent.'
        : 'The solution and its error ellipse are shown beside the IERS pole.',
    draw: (width) => ({
      ...equalAxes([...reference, ...outlined.flatMap(ellipse)], AXES, width),
      legend: [...solutionLegend(solutions), ELLIPSE, referenceLegend(solutions, 'diamond')],
      marks: [
        ellipseLines(outlined),
        ...solutionDots(solutions, POLE),
        Plot.dot(reference, { symbol: 'diamond2', r: 5, fill: INK, stroke: BACKGROUND, strokeWidth: 0.5 }),
      ],
    }),
  });
}

export function poleOverTimeFigure(solutions: readonly Solved[], days: readonly PoleDay[]): HTMLElement {
  const dateOf = (day: PoleDay): Date => new Date(day.date);
  const accepted = solutions.filter(isAccepted);
  const panel = (axis: 'xp' | 'yp', predicted: 'predictedXpMas' | 'predictedYpMas'): Plot.Markish[] => [
    Plot.line(days, { x: dateOf, y: `${axis}Mas`, fy: () => axis, stroke: INK, strokeWidth: 1 }),
    Plot.line(days, { x: dateOf, y: predicted, fy: () => axis, ...DASHED }),
    ...solutionDots(accepted, {
      x: (solution) => new Date(unixMsOf(solution.epoch)),
      y: (solution) => solution[`${axis}Mas`],
      fy: () => axis,
    }),
  ];
  return figure({
    name: 'pole-over-time',
    title: 'The IERS mean pole and C04 over time',
    caption:
      'The paper uses the IERS mean pole as its prediction. The mean pole leaves out the annual and Chandler wobbles, and the solutions recover them.',
    wide: true,
    draw: (width) => ({
      height: 380,
      marginRight: 34,
      marginBottom: 52,
      x: { type: 'utc', label: 'Date (UTC)', ticks: width / 110, inset: 8 },
      y: { label: 'Pole (mas)', nice: true, ticks: 4, inset: 8 },
      fy: { label: null, padding: 0.12, grid: false },
      legend: [...solutionLegend(accepted), referenceLegend(days, 'line'), MEAN_POLE],
      marks: [...panel('xp', 'predictedXpMas'), ...panel('yp', 'predictedYpMas')],
    }),
  });
}
