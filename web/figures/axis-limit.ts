/** An axis that fits the bulk of the values. The few beyond it are drawn on its edge, so that none is lost. */
import * as Plot from '@observablehq/plot';
import type { LegendEntry } from './legend.js';
import { GREY } from './colours.js';

const STEPS = [1, 1.5, 2, 3, 4, 5, 6, 8, 10];

/** Half the height of an axis about zero: a round number that holds 95% of the values, within the bounds given. */
export function axisLimit(values: readonly number[], least: number, most: number): number {
  const sizes = values.map(Math.abs).sort((a, b) => a - b);
  const wanted = Math.min(Math.max(1.3 * (sizes[Math.floor(0.95 * (sizes.length - 1))] ?? 0), least), most);
  const decade = 10 ** Math.floor(Math.log10(wanted));
  return decade * STEPS.find((step) => step * decade >= wanted)!;
}

export function offScaleMarks<T>(
  items: readonly T[],
  valueOf: (item: T) => number,
  limit: number,
  options: Plot.DotOptions,
): Plot.Markish {
  return Plot.dot(
    items.filter((item) => Math.abs(valueOf(item)) > limit),
    {
      fill: GREY,
      ...options,
      y: (item: T) => Math.sign(valueOf(item)) * limit,
      symbol: 'triangle',
      rotate: (item: T) => (valueOf(item) > 0 ? 0 : 180),
      r: 3,
    },
  );
}

export function offScaleLegend(values: readonly number[], limit: number): LegendEntry[] {
  const count = values.filter((value) => Math.abs(value) > limit).length;
  return count > 0 ? [{ label: `${count} beyond the axis`, colour: GREY, glyph: 'triangle' }] : [];
}
