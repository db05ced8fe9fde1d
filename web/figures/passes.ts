import * as Plot from '@observablehq/plot';
import { counted, shortEpoch, signedLength, unixMsOf, type Pass } from '../../layers/browser.js';
import { changeFilters, passId } from '../filters.js';
import { BLUE, VERMILION } from './colours.js';
import { figure, stationPanels } from './figure.js';
import { axisLimit, countBeyond, offScaleLegend, offScaleMarks } from './axis-limit.js';
import { simulatedLegend } from './solution-marks.js';

const biasMm = (pass: Pass): number => 1000 * pass.biasM;
const startMs = (pass: Pass): number => unixMsOf(pass.start);

function describe({ station, start, points, biasM, reason }: Pass): string {
  return `${station}, ${shortEpoch(start)} UTC\n${counted(points, 'point')}, bias ${signedLength(biasM)}${reason ? `\n${reason}` : ''}`;
}

/** Makes each dot open its pass. The table of passes does the same for the keyboard. */
const opensPass: Plot.RenderFunction = (index, scales, values, dimensions, context, next) => {
  const group = next!(index, scales, values, dimensions, context)!;
  [...group.children].forEach((dot, i) => {
    const pass = (values.pass as string[])[index[i]!]!;
    dot.addEventListener('click', () => changeFilters({ pass }));
  });
  group.style.cursor = 'pointer';
  return group;
};

export function passesFigure(passes: readonly Pass[]): HTMLElement {
  const limitMm = axisLimit(passes.map(biasMm), 20, 100);
  const place = {
    x: (pass: Pass) => new Date(startMs(pass)),
    fy: 'station',
    title: describe,
    channels: { pass: passId },
    render: opensPass,
    // An invisible rim makes a small dot easier to hit.
    stroke: 'transparent',
    strokeWidth: 8,
  };
  const within = (status: Pass['status']): Pass[] =>
    passes.filter((pass) => pass.status === status && Math.abs(biasMm(pass)) <= limitMm);
  return figure({
    name: 'pass-biases',
    title: 'The range bias of each pass',
    caption:
      'The range bias is the weighted mean of the one-way residuals. A pass is also suspect if some of its points are far from the others. Select a pass to open it.',
    wide: true,
    draw: (width) => ({
      ...stationPanels(passes, passes.map(startMs), width),
      y: { label: 'Range bias (mm)', domain: [-limitMm, limitMm], ticks: [-limitMm, 0, limitMm] },
      legend: [
        { label: 'ok', colour: BLUE, glyph: 'dot' },
        { label: 'suspect', colour: VERMILION, glyph: 'diamond' },
        ...offScaleLegend(countBeyond(passes.map(biasMm), limitMm)),
        ...simulatedLegend(passes),
      ],
      marks: [
        Plot.ruleY([0], { strokeOpacity: 0.4 }),
        Plot.dot(within('ok'), { ...place, y: biasMm, r: 2.2, fill: BLUE, fillOpacity: 0.75 }),
        Plot.dot(within('suspect'), { ...place, y: biasMm, r: 4, symbol: 'diamond2', fill: VERMILION }),
        offScaleMarks(passes, biasMm, limitMm, {
          ...place,
          fill: (pass: Pass) => (pass.status === 'ok' ? BLUE : VERMILION),
        }),
      ],
    }),
  });
}
