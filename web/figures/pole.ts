/** The pole itself: its path, the newest night, and its two coordinates over time. */
import * as Plot from '@observablehq/plot';
import { MS_PER_DAY, unixMsOf, type CombinedDay, type PoleDay } from '../../layers/browser.js';
import { BACKGROUND, BLUE, INK, VERMILION } from './colours.js';
import { equalAxes, figure, thinned } from './figure.js';
import type { LegendEntry } from './legend.js';
import { ellipse, ellipseLines, isAccepted, solutionDots, solutionLegend, type Solved } from './solution-marks.js';
import { dateAxis } from './time-axis.js';

const MAX_ELLIPSES = 400;
const MEAN_POLE: LegendEntry = { label: 'IERS mean pole', colour: VERMILION, glyph: 'dashes' };
const ELLIPSE: LegendEntry = { label: '1σ ellipse', colour: BLUE, glyph: 'ellipse' };
const POLE = { x: (solution: Solved) => solution.xpMas, y: (solution: Solved) => solution.ypMas };
const AXES = ['xp (mas)', 'yp (mas)'] as const;
const DASHED = { stroke: VERMILION, strokeWidth: 2, strokeDasharray: '6 3' };

const DOTTED = { stroke: INK, strokeWidth: 1.3, strokeDasharray: '2 3' };

/** The IERS pole: its observed days, and the predicted ones that it takes to reach the newest solution. */
export interface IersPath {
  readonly days: readonly PoleDay[];
  readonly predictions: readonly CombinedDay[];
}

/** The same number for all days of an unbroken run, so that no line is drawn across the days that were only predicted. */
const runOf = (day: PoleDay, i: number): number => Date.parse(day.date) / MS_PER_DAY - i;

function pathLegend({ days, predictions }: IersPath): LegendEntry[] {
  const predicted = { label: 'IERS prediction', colour: INK, glyph: 'dots' } as const;
  return [referenceLegend(days, 'line'), ...(predictions.length > 0 ? [predicted] : []), MEAN_POLE];
}

function referenceLegend(items: readonly { provisional: boolean }[], glyph: LegendEntry['glyph']): LegendEntry {
  const provisional = items.filter((item) => item.provisional).length;
  if (provisional === 0) return { label: 'IERS C04', colour: INK, glyph };
  return { label: provisional < items.length ? 'IERS C04, then rapid' : 'IERS, not yet final', colour: INK, glyph };
}

export function polePathFigure(solutions: readonly Solved[], path: IersPath): HTMLElement {
  const { days, predictions } = path;
  const dates = [...days, ...predictions].map(({ date }) => date).sort();
  const extent = [
    ...days.flatMap((day) => [[day.xpMas, day.ypMas] as const, [day.predictedXpMas, day.predictedYpMas] as const]),
    ...solutions.filter(isAccepted).map((solution) => [solution.xpMas, solution.ypMas] as const),
  ];
  return figure({
    name: 'pole-path',
    title: "The pole's path",
    caption: `The line shows the IERS pole from ${dates[0]} to ${dates.at(-1)}. One milliarcsecond (mas) is 31 mm on the ground.`,
    draw: (width) => ({
      ...equalAxes(extent, AXES, width),
      legend: [...solutionLegend(solutions), ELLIPSE, ...pathLegend(path)],
      marks: [
        Plot.line(days, {
          x: 'xpMas',
          y: 'ypMas',
          z: runOf,
          stroke: INK,
          strokeWidth: 1,
          strokeOpacity: days.length > 1500 ? 0.45 : 1,
        }),
        Plot.line(predictions, { x: 'referenceXpMas', y: 'referenceYpMas', ...DOTTED }),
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

export function poleOverTimeFigure(solutions: readonly Solved[], path: IersPath): HTMLElement {
  const { days, predictions } = path;
  const dateOf = (day: { date: string }): Date => new Date(day.date);
  const accepted = solutions.filter(isAccepted);
  const timesMs = [
    ...[...days, ...predictions].map((day) => +dateOf(day)),
    ...accepted.map(({ epoch }) => unixMsOf(epoch)),
  ];
  const panel = (axis: 'xp' | 'yp', name: 'XpMas' | 'YpMas'): Plot.Markish[] => [
    Plot.line(days, { x: dateOf, y: `${axis}Mas`, z: runOf, fy: () => axis, stroke: INK, strokeWidth: 1 }),
    Plot.line(predictions, { x: dateOf, y: `reference${name}`, fy: () => axis, ...DOTTED }),
    Plot.line(days, { x: dateOf, y: `predicted${name}`, fy: () => axis, ...DASHED }),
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
      x: dateAxis(timesMs, width),
      y: { label: 'Pole (mas)', nice: true, ticks: 4, inset: 8 },
      fy: { label: null, padding: 0.12, grid: false },
      legend: [...solutionLegend(accepted), ...pathLegend(path)],
      marks: [...panel('xp', 'XpMas'), ...panel('yp', 'YpMas')],
    }),
  });
}
