/** An axis that fits the bulk of the values. The few beyond it are drawn on its edge, so that none is lost. */
import * as Plot from '@observablehq/plot';
import { rounded } from '../../layers/browser.js';
import type { LegendEntry } from './legend.js';
import { BACKGROUND, GREY, INK } from './colours.js';

const STEPS = [1, 1.5, 2, 3, 4, 5, 6, 8, 10];
const PIXELS_PER_LETTER = 7;

/** Half the height of an axis about zero: a round number that holds 95% of the values, within the bounds given. */
export function axisLimit(values: readonly number[], least: number, most: number): number {
  const sizes = values.map(Math.abs).sort((a, b) => a - b);
  const bulk = Math.max(1.3 * (sizes[Math.floor(0.95 * (sizes.length - 1))] ?? 0), least);
  const largest = sizes.at(-1) ?? 0;
  // An axis that is only a little longer is worth it, if it then holds every value.
  const wanted = Math.min(largest <= 1.5 * bulk ? Math.max(largest, bulk) : bulk, most);
  const decade = 10 ** Math.floor(Math.log10(wanted));
  return decade * STEPS.find((step) => step * decade >= wanted)!;
}

/** Leaves out each label that would cover an earlier one. */
const withoutOverlaps: Plot.RenderFunction = (index, scales, values, dimensions, context, next) => {
  const [x, text] = [values.x as number[], values.text as string[]];
  const kept: number[] = [];
  const overlap = (i: number, j: number): boolean =>
    Math.abs(x[i]! - x[j]!) < (PIXELS_PER_LETTER * (text[i]!.length + text[j]!.length + 1)) / 2;
  for (const i of index) if (!kept.some((j) => overlap(i, j))) kept.push(i);
  return next!(kept, scales, values, dimensions, context);
};

/** A triangle for each value beyond the axis, with the value beside it. Where they crowd, the largest is named. */
export function offScaleMarks<T>(
  items: readonly T[],
  valueOf: (item: T) => number,
  limit: number,
  options: Plot.DotOptions,
): Plot.Markish[] {
  return [1, -1].flatMap((side) => {
    const beyond = items
      .filter((item) => side * valueOf(item) > limit)
      .sort((a, b) => side * (valueOf(b) - valueOf(a)));
    const y = side * limit;
    return [
      Plot.dot(beyond, { fill: GREY, ...options, y, symbol: 'triangle', rotate: side > 0 ? 0 : 180, r: 4 }),
      Plot.text(beyond, {
        x: options.x,
        fy: options.fy,
        y,
        dy: 13 * side,
        text: (item: T) => `${side > 0 ? '+' : '−'}${rounded(Math.abs(valueOf(item)))}`,
        fontSize: 11,
        fill: INK,
        stroke: BACKGROUND,
        pointerEvents: 'none',
        render: withoutOverlaps,
      }),
    ];
  });
}

export function countBeyond(values: readonly number[], limit: number): number {
  return values.filter((value) => Math.abs(value) > limit).length;
}

export function offScaleLegend(count: number): LegendEntry[] {
  return count > 0 ? [{ label: `${count} beyond the axis`, colour: GREY, glyph: 'triangle' }] : [];
}
