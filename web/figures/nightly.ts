import * as Plot from '@observablehq/plot';
import { median, poleError, unixMsOf } from '../../layers/browser.js';
import { byRegion, regionOf } from '../regions.js';
import { colourOf } from './colours.js';
import { figure } from './figure.js';
import { offScaleLegend, offScaleMarks, axisLimit } from './axis-limit.js';
import { departureFrames, describe, solutionDots, solutionLegend, type Solved } from './solution-marks.js';

const AXES = [
  { name: 'xp', errorMas: (night: Solved) => poleError(night)!.xMas, sigmaMas: (night: Solved) => night.sigmaXpMas },
  { name: 'yp', errorMas: (night: Solved) => poleError(night)!.yMas, sigmaMas: (night: Solved) => night.sigmaYpMas },
];

export function nightlyFigure(nights: readonly Solved[]): HTMLElement {
  const hasProvisional = nights.some((night) => night.provisional);
  const provisionalNote = hasProvisional
    ? ' A provisional night is compared with the rapid or predicted IERS values, because C04 does not cover it yet.'
    : '';
  const errorsMas = AXES.flatMap(({ errorMas }) => nights.map(errorMas));
  const typicalSigmaMas = median(AXES.flatMap(({ sigmaMas }) => nights.map(sigmaMas)));
  const limitMas = axisLimit(errorsMas, Math.max(2, 4 * typicalSigmaMas), Infinity);
  const x = (night: Solved): Date => new Date(unixMsOf(night.epoch));
  const regions = byRegion(nights).map(([region]) => region);
  const colourOfRegion = colourOf(regions);
  const colour = (night: Solved): string => colourOfRegion(regionOf(night));
  const panels = AXES.flatMap(({ name, errorMas, sigmaMas }) => {
    const within = nights.filter((night) => Math.abs(errorMas(night)) <= limitMas);
    const offScale = nights.filter((night) => Math.abs(errorMas(night)) > limitMas);
    const fy = (): string => name;
    return [
      Plot.ruleX(nights, {
        x,
        y1: (night: Solved) => errorMas(night) - sigmaMas(night),
        y2: (night: Solved) => errorMas(night) + sigmaMas(night),
        fy,
        stroke: colour,
        strokeOpacity: 0.45,
        clip: true,
      }),
      ...solutionDots(within, { x, y: errorMas, fy }, colour),
      ...departureFrames(offScale, {
        x,
        y: (night: Solved) => Math.sign(errorMas(night)) * limitMas,
        fy,
        title: describe,
      }),
      offScaleMarks(nights, errorMas, limitMas, { x, fy, fill: colour, title: describe }),
    ];
  });
  return figure({
    name: 'nightly',
    title: `Each night's pole minus ${hasProvisional ? 'the IERS pole' : 'IERS C04'}`,
    caption: `These are the accepted solutions of the night method, with 1σ error bars. One milliarcsecond (mas) is 31 mm on the ground.${provisionalNote}`,
    wide: true,
    draw: (width) => ({
      height: 310,
      marginRight: 34,
      marginBottom: 52,
      x: { type: 'utc', label: 'Date (UTC)', ticks: width / 110, inset: 8 },
      y: { label: 'Difference (mas)', domain: [-limitMas, limitMas], ticks: 4 },
      fy: { label: null, padding: 0.14, grid: false },
      legend: [
        ...regions.map((label) => ({ label, colour: colourOfRegion(label), glyph: 'dot' as const })),
        ...solutionLegend(nights, false),
        ...offScaleLegend(errorsMas, limitMas),
      ],
      marks: [Plot.ruleY([0], { strokeOpacity: 0.4 }), ...panels],
    }),
  });
}
