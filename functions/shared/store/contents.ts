/** What a period's own item says of its results. One published by release 0.1.0 has no passes and no UT1. */
import type { Estimated, GroupTally, Method, PassMark } from '../../../layers/index.js';
import { unpacked } from './packing.js';
import type { Published, Tallies } from './periods.js';

export interface Series {
  readonly method: Method;
  readonly estimate: Estimated;
}

/** All that the stack solves. Those of `eop` exist only while the table is rapid or predicted. */
export const SERIES: readonly Series[] = [
  { method: 'pair', estimate: 'pole' },
  { method: 'window', estimate: 'pole' },
  { method: 'night', estimate: 'pole' },
  { method: 'night', estimate: 'ut1' },
  { method: 'window', estimate: 'eop' },
  { method: 'night', estimate: 'eop' },
];

/** Stored tallies and cursors hold these names, so they never change. */
export function nameOf({ method, estimate }: Series): string {
  return { pole: method, ut1: 'ut1', eop: `eop ${method}` }[estimate];
}

export function bySeries(talliesFor: (series: Series) => readonly GroupTally[]): Tallies {
  return Object.fromEntries(SERIES.map((series) => [nameOf(series), talliesFor(series)]));
}

export function talliesOf({ tallies }: Published, series: Series): readonly GroupTally[] {
  return unpacked<Tallies>(tallies)[nameOf(series)] ?? [];
}

export function marksOf({ passes }: Published): PassMark[] {
  return passes ? unpacked<PassMark[]>(passes) : [];
}
