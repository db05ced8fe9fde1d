import type { Vec3 } from '../core/vector.js';

/** One term's components, for one owner and, where the term has knots, one knot. */
export interface Estimate {
  readonly term: string;
  readonly owner: string | null;
  readonly year: number | null;
  readonly valuesM: Readonly<Record<string, number>>;
  readonly sigmasM: Readonly<Record<string, number>>;
}

/** The first and last day, both included. */
export type DaySpan = readonly [number, number];

export interface FittedSite {
  readonly name: string;
  readonly points: number;
  /** The catalogue's coordinates, which the fitted offsets are relative to. A station's are for 2020.0. */
  readonly aPrioriM: Vec3;
}

interface FittedStation extends FittedSite {
  /** The days that it ranged in, split wherever it paused for over a year. */
  readonly spansMjd: readonly DaySpan[];
}

/** The content of a calibration file. */
export interface Calibration {
  readonly format: 'llrcv-calibration';
  readonly formatVersion: 1;
  readonly ephemeris: string;
  readonly span: { readonly from: string; readonly to: string };
  /** Whether it was fitted to simulated ranges. It corrects only ranges of the same kind. */
  readonly simulated: boolean;
  readonly points: number;
  readonly stations: readonly FittedStation[];
  readonly reflectors: readonly FittedSite[];
  readonly estimates: readonly Estimate[];
}

/** 2020.0, the origin of the terms' time. */
export const CALIBRATION_EPOCH_MJD = 58_849.5;
