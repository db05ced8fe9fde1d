/** The residuals of one night against time. The axis covers every point that is given, however far off. */
import * as Plot from '@observablehq/plot';
import { distinctSorted, shortEpoch, signedLength, unixMsOf, type Pass, type Point } from '../../layers/browser.js';
import { colourOf, ERROR_BAR, GREY } from './colours.js';
import { figure, type FigureSpec } from './figure.js';
import type { LegendEntry } from './legend.js';
import { simulatedLegend } from './solution-marks.js';

/** A pass of one point still needs an axis. */
const TIME_MARGIN_MS = 10 * 60_000;

function describe({ station, reflector, epoch, residualM, outlier }: Point): string {
  return `${station} to ${reflector}, ${shortEpoch(epoch)} UTC\n${signedLength(residualM)}${outlier ? ', outlier' : ''}`;
}

/** `points` are those of all stations on the night of `pass`, in order of time. */
export function passResidualsFigures(pass: Pass, points: readonly Point[]): HTMLElement[] {
  const stations = [...new Set([pass.station, ...distinctSorted(points.map(({ station }) => station))])];
  const others =
    stations.length > 1 ? 'The other stations of this night are shown too.' : 'No other station ranged on this night.';
  const all = {
    name: 'pass-residuals',
    title: 'Residuals against time',
    caption: `A residual is the observed range minus the computed range. The error bars are 1σ. ${others}`,
  };
  const closeUp = {
    name: 'pass-inliers',
    title: 'The same without the outliers',
    caption: 'The outliers are left out here, so that the other residuals can be seen in detail.',
  };
  const inliers = points.filter((point) => !point.outlier);
  const needsCloseUp = inliers.length < points.length && inliers.some(({ station }) => station === pass.station);
  return [
    residualsAgainstTime(all, points, stations),
    ...(needsCloseUp ? [residualsAgainstTime(closeUp, inliers, stations)] : []),
  ];
}

function residualsAgainstTime(
  text: Omit<FigureSpec, 'draw'>,
  points: readonly Point[],
  stations: readonly string[],
): HTMLElement {
  const colourOfStation = colourOf(stations);
  const colour = (point: Point): string => colourOfStation(point.station);
  const outliers = points.filter((point) => point.outlier);
  const inliers = points.filter((point) => !point.outlier);
  const [unit, perM] = points.some(({ residualM }) => Math.abs(residualM) >= 1) ? ['m', 1] : ['mm', 1000];
  const x = (point: Point): Date => new Date(unixMsOf(point.epoch));
  const place = { x, y: (point: Point) => perM * point.residualM, title: describe };
  const timesMs = points.map(({ epoch }) => unixMsOf(epoch));
  const legend: LegendEntry[] = [
    ...stations
      .filter((name) => points.some(({ station }) => station === name))
      .map((label) => ({ label, colour: colourOfStation(label), glyph: 'dot' as const })),
    ...(outliers.length > 0 ? [{ label: 'outlier', colour: GREY, glyph: 'cross' as const }] : []),
    ...simulatedLegend(points),
  ];
  return figure({
    ...text,
    wide: true,
    draw: (width) => ({
      height: 340,
      marginLeft: 60,
      marginBottom: 52,
      x: {
        type: 'utc',
        label: 'Time (UTC)',
        domain: [Math.min(...timesMs) - TIME_MARGIN_MS, Math.max(...timesMs) + TIME_MARGIN_MS],
        ticks: width / 110,
        tickFormat: '%H:%M\n%m-%d',
      },
      y: { label: `One-way residual (${unit})`, nice: true, inset: 8, ticks: 6 },
      legend,
      marks: [
        Plot.ruleY([0], { strokeOpacity: 0.4 }),
        Plot.ruleX(points, {
          x,
          y1: (point: Point) => perM * (point.residualM - point.sigmaM),
          y2: (point: Point) => perM * (point.residualM + point.sigmaM),
          stroke: colour,
          ...ERROR_BAR,
        }),
        Plot.dot(inliers, { ...place, r: 3, fill: colour }),
        Plot.dot(outliers, { ...place, r: 4, symbol: 'times', stroke: colour, strokeWidth: 1.6 }),
      ],
    }),
  });
}
