/** Which lunar days a fit may use. */
import { mjdOfUnixMs, unixMsOfMjd } from '../time/epoch.js';
import { widen, type Span } from '../time/span.js';
import { transitMjd } from '../visibility/lunar-day.js';

/** The number of the fit that leaves out nothing. It is reported to users, and corrects no range. */
export const WHOLE_FIT = -1;
const NO_FOLD = -2;

/** Time is cut into blocks, which belong to the folds in turn. A lunar day is corrected by the fit without its fold. */
export class Folds {
  constructor(
    private readonly blockDays: number,
    readonly count: number,
    /** This many blocks on either side of each of the fold's own are left out too. */
    private readonly guardBlocks: number,
    /** Blocks beyond these belong to no fold, and every fit uses them. */
    private readonly firstBlock = -Infinity,
    private readonly lastBlock = Infinity,
  ) {}

  /** For fits that correct the ranges of one year only, and so need leave out nothing that is far from it. */
  forYear(year: number): Folds {
    const { blockDays, count, guardBlocks } = this;
    const blockAt = (newYear: number): number => Math.floor(mjdOfUnixMs(Date.UTC(newYear, 0)) / blockDays);
    return new Folds(blockDays, count, guardBlocks, blockAt(year) - guardBlocks, blockAt(year + 1) + guardBlocks);
  }

  blockOf(lunarDay: number): number {
    return Math.floor(transitMjd(lunarDay, 0) / this.blockDays);
  }

  foldOf(lunarDay: number): number {
    const block = this.blockOf(lunarDay);
    return block < this.firstBlock || block > this.lastBlock ? NO_FOLD : block % this.count;
  }

  /** Whether the fit for a fold may use this lunar day. */
  uses(fold: number, lunarDay: number): boolean {
    return this.usesFold(fold, this.foldOf(lunarDay));
  }

  usesFold(fold: number, other: number): boolean {
    const apart = Math.abs(other - fold);
    return fold === WHOLE_FIT || other === NO_FOLD || Math.min(apart, this.count - apart) > this.guardBlocks;
  }
}

/**
 * A range lies within a day of the middle of its lunar day, so a guard of 17 days keeps ranges 15 days apart. Each fold
 * costs a fit, and 12 or 16 folds were no more accurate than 8.
 */
export const GUARDED_FOLDS = new Folds(17, 8, 1);
/** Cross-validation measures how well a fit predicts ranges, and has no guard, so that it works on a month of them. */
export const CROSS_VALIDATION_FOLDS = new Folds(10, 10, 0);

/** An annual fit uses this many months on either side of its year. With the year itself, the horizon is 18 months. */
const MARGIN_MONTHS = 6;
/** A solution draws on ranges up to two days away, and a lunar day is dated by its middle. */
const EDGE_DAYS = 3;

function middleMs(lunarDay: number): number {
  return unixMsOfMjd(transitMjd(lunarDay, 0));
}

export function yearOfLunarDay(lunarDay: number): number {
  return new Date(middleMs(lunarDay)).getUTCFullYear();
}

/** The lunar days that the fits of one year use. */
export function annualFitSpan(year: number): Span {
  return { fromMs: Date.UTC(year, -MARGIN_MONTHS), toMs: Date.UTC(year, 12 + MARGIN_MONTHS) };
}

/** The lunar days that the calibration of a span uses. Near its ends, a solution may draw on one of another year. */
export function calibrationInputSpan(span: Span): Span {
  const { fromMs, toMs } = widen(span, EDGE_DAYS);
  const yearOf = (ms: number): number => new Date(ms).getUTCFullYear();
  return {
    fromMs: Number.isFinite(fromMs) ? annualFitSpan(yearOf(fromMs)).fromMs : fromMs,
    toMs: Number.isFinite(toMs) ? annualFitSpan(yearOf(toMs)).toMs : toMs,
  };
}

export function holdsLunarDay({ fromMs, toMs }: Span, lunarDay: number): boolean {
  return middleMs(lunarDay) >= fromMs && middleMs(lunarDay) < toMs;
}
