/** An axis of dates that can be read whatever its span, even that of one night. */
import type * as Plot from '@observablehq/plot';
import { MS_PER_DAY } from '../../layers/browser.js';

const LEAST_DAYS = 4;
/** The ticks of a shorter span may name only days and months. */
const DAYS_WITH_YEARS = 270;
const PIXELS_PER_TICK = 100;

export function dateAxis(timesMs: readonly number[], width: number): Plot.ScaleOptions {
  const firstMs = timesMs.reduce((least, ms) => Math.min(least, ms), Infinity);
  const lastMs = timesMs.reduce((most, ms) => Math.max(most, ms), -Infinity);
  if (firstMs > lastMs) return { type: 'utc', axis: null };
  const marginMs = Math.max(LEAST_DAYS * MS_PER_DAY - (lastMs - firstMs), 0) / 2;
  const domain = [new Date(firstMs - marginMs), new Date(lastMs + marginMs)] as const;
  const years = [...new Set(domain.map((date) => date.getUTCFullYear()))];
  const days = (+domain[1] - +domain[0]) / MS_PER_DAY;
  return {
    type: 'utc',
    domain,
    inset: 12,
    label: days > DAYS_WITH_YEARS ? 'Date (UTC)' : `Date in ${years.join(' and ')} (UTC)`,
    ticks: Math.min(Math.max(width / PIXELS_PER_TICK, 4), days),
  };
}
