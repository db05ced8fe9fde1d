import * as Plot from '@observablehq/plot';
import { isCheckedBySecondStation, median, unixMsOf, type Solution } from '../../layers/browser.js';
import { ANGLES, differenceOf, UT1, type Angle } from '../angles.js';
import { byRegion, regionOf } from '../regions.js';
import { axisLimit, countBeyond, offScaleLegend, offScaleMarks } from './axis-limit.js';
import { colourOf, ERROR_BAR } from './colours.js';
import { figure, overDates, type Drawing } from './figure.js';
import {
  checkedLegend,
  checkedRings,
  departureFrames,
  describe,
  solutionDots,
  solutionLegend,
} from './solution-marks.js';
import { dateAxis } from './time-axis.js';

const PANEL_PX = 100;

const x = (night: Solution): Date => new Date(unixMsOf(night.epoch));

function panelOf(
  angle: Angle,
  nights: readonly Solution[],
  colour: (night: Solution) => string,
): { drawing: Drawing; beyond: number } {
  const y = (night: Solution): number => differenceOf(angle, night);
  const sigma = (night: Solution): number => angle.sigmaOf(night)!;
  const limit = axisLimit(nights.map(y), Math.max(2 * angle.perMas, 4 * median(nights.map(sigma))), Infinity);
  const onEdge = { x, y: (night: Solution) => Math.min(Math.max(y(night), -limit), limit) };
  const within = nights.filter((night) => Math.abs(y(night)) <= limit);
  const drawing = {
    height: PANEL_PX,
    y: {
      label: `${angle.name} minus IERS (${angle.unit})`,
      domain: [-limit, limit],
      inset: 7,
      ticks: [-limit, 0, limit],
      tickFormat: '~r',
    },
    marks: [
      Plot.ruleY([0], { strokeOpacity: 0.4 }),
      Plot.ruleX(within, {
        x,
        y1: (night: Solution) => y(night) - sigma(night),
        y2: (night: Solution) => y(night) + sigma(night),
        stroke: colour,
        ...ERROR_BAR,
        clip: true,
      }),
      angle === UT1 ? checkedRings(nights.filter(isCheckedBySecondStation), { ...onEdge, stroke: colour }) : null,
      ...solutionDots(within, { x, y }, colour),
      ...departureFrames(
        nights.filter((night) => Math.abs(y(night)) > limit),
        { ...onEdge, title: describe },
      ),
      ...offScaleMarks(nights, y, limit, { x, fill: colour, title: describe }),
    ],
  };
  return { drawing, beyond: countBeyond(nights.map(y), limit) };
}

function estimatesInWords(nights: readonly Solution[]): string {
  const hasFinal = nights.some(({ estimate }) => estimate !== 'eop');
  const final =
    'xp and yp come from the estimate "pole", which holds UT1, and UT1 from the estimate "ut1", which holds the pole.';
  const joint =
    'A provisional night shows the estimate "eop" of all three together, against the rapid or predicted table.';
  return [...(hasFinal ? [final] : []), ...(nights.some(({ estimate }) => estimate === 'eop') ? [joint] : [])].join(
    ' ',
  );
}

/** `nights` are accepted solutions, of which no two estimate the same angle on the same night. */
export function nightlyFigure(nights: readonly Solution[]): HTMLElement {
  const regions = byRegion(nights).map(([region]) => region);
  const colourOfRegion = colourOf(regions);
  const panels = ANGLES.flatMap((angle) => {
    const own = nights.filter((night) => angle.estimateOf(night) !== null);
    return own.length > 0 ? panelOf(angle, own, (night) => colourOfRegion(regionOf(night))) : [];
  });
  const legend = [
    ...regions.map((label) => ({ label, colour: colourOfRegion(label), glyph: 'dot' as const })),
    ...checkedLegend(nights.some((night) => night.ut1MinusUtcS !== null && isCheckedBySecondStation(night))),
    ...offScaleLegend(panels.reduce((total, { beyond }) => total + beyond, 0)),
    ...solutionLegend(nights, false),
  ];
  return figure({
    name: 'nightly',
    title: `Each night's pole and UT1 minus ${nights.some((night) => night.provisional) ? 'the IERS table' : 'IERS C04'}`,
    caption: `These are the accepted solutions of the night method, with 1σ error bars. ${estimatesInWords(nights)} On the ground, 1 milliarcsecond (mas) is 31 mm, and 0.1 ms of UT1 is 47 mm.`,
    wide: true,
    draw: (width) =>
      overDates(
        panels.map(({ drawing }) => ({ ...drawing, legend })),
        dateAxis(
          nights.map((night) => +x(night)),
          width,
        ),
      ),
  });
}
