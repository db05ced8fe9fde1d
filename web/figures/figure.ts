/** What all figures share: the frame and the axes. */
import * as Plot from '@observablehq/plot';
import { html, svg } from 'htl';
import { distinctSorted } from '../../layers/browser.js';
import { saveButton } from '../elements.js';
import { BACKGROUND, INK, withLightColours } from './colours.js';
import { addLegend, type LegendEntry } from './legend.js';
import { dateAxis } from './time-axis.js';

export interface Drawing extends Omit<Plot.PlotOptions, 'legend'> {
  readonly height: number;
  readonly legend?: readonly LegendEntry[];
}

export interface FigureSpec {
  readonly name: string;
  readonly title: string;
  readonly caption: string;
  readonly wide?: boolean;
  /** Several drawings stand one above the other, under the legend of the first. */
  readonly draw: (width: number) => Drawing | readonly Drawing[];
}

const MARGIN = { left: 52, right: 16, top: 26, bottom: 40 };

const painters = new WeakMap<Element, () => void>();

/** Draws the figures in a part of the page now, and not only before the next frame. */
export function drawFigures(part: Element): void {
  for (const element of part.querySelectorAll('figure > div')) painters.get(element)?.();
}

/** Drawn once its width is known, and again whenever that changes. */
export function figure({ name, title, caption, wide, draw }: FigureSpec): HTMLElement {
  const holder = html`<div></div>`;
  let drawnWidth = 0;
  const paint = (): void => {
    const width = holder.clientWidth;
    if (width === 0 || width === drawnWidth) return;
    drawnWidth = width;
    holder.replaceChildren(render([draw(width)].flat(), width, title));
  };
  painters.set(holder, paint);
  new ResizeObserver(() => requestAnimationFrame(paint)).observe(holder);
  const content = (): string => withLightColours(new XMLSerializer().serializeToString(holder.firstElementChild!));
  return html`<figure id=${name} class=${wide ? 'wide' : null}>
    <figcaption>
      <h3>${title}</h3>
      ${saveButton('Save SVG', `${name}.svg`, 'image/svg+xml', content, 'link')}
      <p>${caption}</p>
    </figcaption>
    ${holder}
  </figure>`;
}

function render(drawings: readonly Drawing[], width: number, title: string): Element {
  const plots = drawings.map((drawing) =>
    Plot.plot({
      width,
      marginLeft: MARGIN.left,
      marginRight: MARGIN.right,
      marginTop: MARGIN.top,
      marginBottom: MARGIN.bottom,
      grid: true,
      ariaLabel: title,
      style: { fontSize: '12px', color: INK, background: BACKGROUND },
      ...drawing,
      legend: undefined,
    }),
  );
  const whole = plots[0]!;
  let height = drawings[0]!.height;
  plots.slice(1).forEach((panel, i) => {
    whole.append(svg`<g transform=${`translate(0 ${height})`}>${[...panel.children]}</g>`);
    height += drawings[i + 1]!.height;
  });
  whole.setAttribute('role', 'img');
  addLegend(whole, drawings[0]!.legend ?? [], width, height);
  // A screen reader gets the figure as one image, and the tables give its values.
  for (const layer of whole.querySelectorAll(':scope > g')) layer.setAttribute('aria-hidden', 'true');
  return whole;
}

/** Panels that each have their own vertical axis, over one axis of dates. */
export function overDates(panels: readonly Drawing[], x: Plot.ScaleOptions): Drawing[] {
  return panels.map((panel, i) => {
    const isLast = i === panels.length - 1;
    const marginBottom = isLast ? 52 : 18;
    return {
      ...panel,
      height: panel.height + MARGIN.top + marginBottom,
      marginBottom,
      x: isLast ? x : { ...x, axis: null, grid: true },
    };
  });
}

/** Axes for a map: the smallest box that holds the points and gives both axes one scale. */
export function equalAxes(
  points: readonly (readonly [number, number])[],
  [xLabel, yLabel]: readonly [string, string],
  width: number,
  height = Math.min(420, width),
): Drawing {
  const extent = (axis: 0 | 1): { middle: number; size: number } => {
    const low = points.reduce((least, point) => Math.min(least, point[axis]), Infinity);
    const high = points.reduce((most, point) => Math.max(most, point[axis]), -Infinity);
    return { middle: (low + high) / 2, size: high - low };
  };
  const x = extent(0);
  const y = extent(1);
  const across = width - MARGIN.left - MARGIN.right;
  const up = height - MARGIN.top - MARGIN.bottom;
  const halfPerPixel = 0.55 * Math.max(x.size / across, y.size / up, 1e-3);
  return {
    height,
    x: {
      domain: [x.middle - halfPerPixel * across, x.middle + halfPerPixel * across],
      label: xLabel,
      ticks: width / 80,
    },
    y: { domain: [y.middle - halfPerPixel * up, y.middle + halfPerPixel * up], label: yLabel, ticks: 6 },
  };
}

/** A panel for each station, one above the other, over time. */
export function stationPanels(
  items: readonly { station: string }[],
  timesMs: readonly number[],
  width: number,
): Drawing {
  const stations = distinctSorted(items.map((item) => item.station));
  return {
    height: 78 + Math.max(85 * stations.length, 160),
    marginRight: 52,
    marginBottom: 52,
    x: dateAxis(timesMs, width),
    fy: { label: null, domain: stations, padding: 0.24, grid: false },
  };
}

/** A browser draws about this many marks without a pause. */
export const MAX_MARKS = 12_000;

export function thinned<T>(items: readonly T[], most = MAX_MARKS): readonly T[] {
  const step = Math.ceil(items.length / most);
  return step <= 1 ? items : items.filter((_, i) => i % step === 0);
}
