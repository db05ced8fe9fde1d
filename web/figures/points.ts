/** The normal points, station by station. */
import * as Plot from '@observablehq/plot';
import { svg } from 'htl';
import { counted, distinctSorted, unixMsOf, type Point } from '../../layers/browser.js';
import { colourOf } from './colours.js';
import { figure, MAX_MARKS, stationPanels, thinned } from './figure.js';
import { axisLimit, countBeyond, offScaleLegend, offScaleMarks } from './axis-limit.js';
import { simulatedLegend } from './solution-marks.js';

const PLACE = { x: (point: Point) => new Date(unixMsOf(point.epoch)), fy: 'station' };

/** `points` are in order of time. */
const endsMs = (points: readonly Point[]): number[] => [points[0]!, points.at(-1)!].map(({ epoch }) => unixMsOf(epoch));

/** Above this number, the points of a station are drawn as one path, which a browser draws many times faster. */
const MOST_CIRCLES = 2000;

/** A stroke of no length with round ends is a dot. */
const asOnePath: Plot.RenderFunction = (index, _, values) => {
  const [x, y, fill] = [values.x as number[], values.y as number[], values.fill as string[]];
  const dots = index.map((i) => `M${x[i]!.toFixed(1)},${y[i]!.toFixed(1)}h0`).join('');
  return svg`<g aria-label="dot"><path d=${dots} stroke=${fill[index[0]!]} stroke-width="2" stroke-opacity="0.7" stroke-linecap="round"></path></g>`;
};

function dots(points: readonly Point[], valueMm: (point: Point) => number, limitMm: number): Plot.Markish[] {
  const colour = colourOf(distinctSorted(points.map((point) => point.station)));
  const drawn = thinned(points);
  return [
    Plot.dot(
      drawn.filter((point) => Math.abs(valueMm(point)) <= limitMm),
      {
        ...PLACE,
        y: valueMm,
        fill: (point: Point) => colour(point.station),
        fillOpacity: 0.7,
        r: 2,
        render: points.length > MOST_CIRCLES ? asOnePath : undefined,
      },
    ),
    offScaleMarks(drawn, valueMm, limitMm, PLACE),
  ];
}

function thinningNote(points: readonly Point[]): string {
  return points.length > MAX_MARKS
    ? ` Only an evenly spaced sample of the ${counted(points.length, 'point')} is drawn.`
    : '';
}

export function residualsFigure(points: readonly Point[]): HTMLElement {
  const inliers = points.filter((point) => !point.outlier);
  const outliers = points.length - inliers.length;
  const residualMm = (point: Point): number => 1000 * point.residualM;
  const limitMm = axisLimit((inliers.length > 0 ? inliers : points).map(residualMm), 20, Infinity);
  const outliersNote =
    outliers > 0 ? ` The figure includes ${counted(outliers, 'outlier')}, which no solution uses.` : '';
  return figure({
    name: 'residuals',
    title: 'Residuals by station',
    caption: `A residual is the observed range minus the range computed with the IERS pole.${outliersNote}${thinningNote(points)}`,
    draw: (width) => ({
      ...stationPanels(points, endsMs(points), width),
      y: { label: 'One-way residual (mm)', domain: [-limitMm, limitMm], ticks: [-limitMm, 0, limitMm] },
      legend: [...offScaleLegend(countBeyond(points.map(residualMm), limitMm)), ...simulatedLegend(points)],
      marks: [Plot.ruleY([0], { strokeOpacity: 0.4 }), ...dots(points, residualMm, limitMm)],
    }),
  });
}

export function precisionFigure(points: readonly Point[]): HTMLElement {
  const stated = points.filter((point) => point.rmsM);
  const rmsMm = (point: Point): number => 1000 * point.rmsM!;
  const limitMm = axisLimit(stated.map(rmsMm), 10, Infinity);
  return figure({
    name: 'point-precision',
    title: 'Normal-point precision by station',
    caption: `This is the RMS that each normal point records. Some stations record the scatter of single shots, and others the error of the mean.${thinningNote(stated)}`,
    draw: (width) => ({
      ...stationPanels(stated, endsMs(points), width),
      y: { label: 'One-way RMS (mm)', domain: [0, limitMm], ticks: [0, limitMm / 2, limitMm] },
      legend: [...offScaleLegend(countBeyond(stated.map(rmsMm), limitMm)), ...simulatedLegend(points)],
      marks: dots(stated, rmsMm, limitMm),
    }),
  });
}
