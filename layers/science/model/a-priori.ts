/** What the adaptive calibration starts from. It holds sums over many ranges, and neither points nor residuals. */
import type { Calibration } from './calibration.js';

/** Normal equations. The matrix is its lower triangle. */
export interface NormalSums {
  readonly matrix: Float64Array;
  readonly rightSide: Float64Array;
}

export interface APriori {
  readonly formatVersion: 2;
  /** The fit to all of the same ranges. It names their ephemeris, stations and reflectors. */
  readonly calibration: Calibration;
  readonly digest: string;
  /** The keys of the parameter blocks that the normal equations are for. */
  readonly blockKeys: readonly string[];
  /** The lunar days on which each station ranged, so that a user's copy of those ranges is not counted twice. */
  readonly lunarDays: Readonly<Record<string, readonly number[]>>;
  /** The median error of one point, for planning. */
  readonly typical: readonly { readonly station: string; readonly year: number; readonly pointM: number }[];
  /** For each fold, the sums without it and its guard intervals. */
  readonly byFold: readonly NormalSums[];
  readonly whole: NormalSums;
}
