/** The normal points, station by station. */
import * as Plot from '@observablehq/plot';
import { counted, distinctSorted, unixMsOf, type Point } from '../../layers/browser.js';
import { colourOf } from './colours.js';
import { figure, MAX_MARKS, stationPanels, thinned } from './figure.js';
import { offScaleLegend, offScaleMarks, axisLimit } from './axis-limit.js';
import { simulatedLegend } from './solution-marks.js';

const PLACE = { x: (point: Point) => new Date(unixMsOf(point.epoch)), fy: 'station' };

function dots(points: readonly Point[], valueMm: (point: Point) => number, limitMm: number): Plot.Markish[] {
  const colour = colourOf(distinctSorted(points.map((point) => point.station)));
  const isDense = points.length > 2000;
  const drawn = thinned(points);
  return [
    Plot.dot(
      drawn.filter((point) => Math.abs(valueMm(point)) <= limitMm),
      {
        ...PLACE,
        y: valueMm,
        fill: (point: Point) => colour(point.station),
        fillOpacity: isDense ? 0.45 : 0.7,
        r: isDense ? 1.2 : 2,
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
      ...stationPanels(points, width),
      y: { label: 'One-way residual (mm)', domain: [-limitMm, limitMm], ticks: [-limitMm, 0, limitMm] },
      legend: [...offScaleLegend(points.map(residualMm), limitMm), ...simulatedLegend(points)],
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
      ...stationPanels(stated, width),
      y: { label: 'One-way RMS (mm)', domain: [0, limitMm], ticks: [0, limitMm / 2, limitMm] },
      legend: [...offScaleLegend(stated.map(rmsMm), limitMm), ...simulatedLegend(points)],
      marks: dots(stated, rmsMm, limitMm),
    }),
  });
}
