/** A solution, as the command line prints it, the table stores it and the API serves it. What is unknown is null. */
import type { RangeErrors } from '../calibration/range-errors.js';
import type { Source } from '../core/diagnostics.js';
import type { AppliedBias, StationBias } from './applied-biases.js';

export const METHODS = ['pair', 'window', 'night'] as const;
export type Method = (typeof METHODS)[number];

export function byMethod<T>(valueOf: (method: Method) => T): Record<Method, T> {
  return { pair: valueOf('pair'), window: valueOf('window'), night: valueOf('night') };
}

export const STATUSES = ['accepted', 'imprecise', 'unsolvable'] as const;
export type Status = (typeof STATUSES)[number];

/** The pole with UT1 held, UT1 with the pole held, or all three with a rapid or predicted table as their prior. */
export const ESTIMATES = ['pole', 'ut1', 'eop'] as const;
export type Estimated = (typeof ESTIMATES)[number];

export const DEPARTURES = ['none', 'confirmed', 'unconfirmed'] as const;
export type Departure = (typeof DEPARTURES)[number];

export const FAULT_KINDS = ['no fault', 'range bias', 'time bias', 'gross time bias', 'range and time bias'] as const;
export type FaultKind = (typeof FAULT_KINDS)[number];

/** What a residual and a solution both say of a normal point. Lengths are one way. */
export interface PointBasics extends AppliedBias {
  /** Of transmission, in UTC. */
  readonly epoch: string;
  readonly station: string;
  readonly reflector: string;
  readonly source: Source;
  /** Observed minus computed, at the reference EOP and after calibration. */
  readonly residualM: number;
  readonly sigmaM: number;
  readonly elevationDeg: number;
  readonly dXpMPerMas: number;
  readonly dYpMPerMas: number;
  readonly dEraMPerMas: number;
}

/** What else it takes to compute a solution again from its points. */
export interface PointDetails {
  readonly rangeRateMPerS: number;
  /** The points of one lunar day share the errors in `fitM`. */
  readonly lunarDay: number;
  readonly errors: Omit<RangeErrors, 'turnMas' | 'learnt' | 'usual'>;
}

/** It has the details only on request, because they double its size. */
export interface SolutionPoint extends PointBasics, Partial<PointDetails> {
  /** False if the fit screened it out. */
  readonly used: boolean;
}

export interface Provenance {
  readonly software: string;
  readonly ephemeris: string;
  /** The series, and a fingerprint of its rows for the days around the solution. */
  readonly eop: string;
  readonly eopDigest: string;
  readonly calibration: string;
  readonly catalog: string;
}

/** The sigmas of a provisional table: of its values at the epoch, of their rates, and of dX and dY. */
export interface Priors {
  readonly xpMas: number;
  readonly ypMas: number;
  readonly ut1S: number;
  readonly xpMasPerDay: number;
  readonly ypMasPerDay: number;
  readonly ut1SPerDay: number;
  readonly celestialPoleMas: number;
}

export interface HypothesisRecord {
  readonly kind: FaultKind;
  readonly station: string | null;
  /** Whether the Earth's orientation has also jumped away from the table. */
  readonly tableJump: boolean;
  readonly probability: number;
  readonly chiSquare: number;
  readonly rangeBiasM: number | null;
  readonly timeBiasS: number | null;
}

/**
 * The normal equations of the ranges alone, for offsets from the table at the solution's epoch: xp, yp and the rotation
 * angle in mas, their rates in mas a day, and then each station's range bias in metres and time bias in milliseconds.
 */
export interface NightNormals {
  readonly version: 1;
  readonly stations: readonly string[];
  /** The lower triangle, row after row. */
  readonly matrix: readonly number[];
  readonly rightSide: readonly number[];
}

export interface AdjustmentRecord {
  /** Null for a final table. */
  readonly priors: Priors | null;
  /** These three are of the most probable hypothesis, which is listed first. */
  readonly chiSquare: number;
  readonly redundancy: number;
  readonly varianceFactor: number;
  readonly hypotheses: readonly HypothesisRecord[];
  /** Only for the method `night`: from what size a departure in xp alone, or in yp alone, would have been confirmed. */
  readonly confirmableXpMas?: number | null;
  readonly confirmableYpMas?: number | null;
  /** Only for the method `night` with the estimate `eop`. */
  readonly normalEquations?: NightNormals;
}

export interface Solution {
  readonly id: string;
  readonly method: Method;
  readonly estimate: Estimated;
  readonly epoch: string;
  /** The date on which the Moon crossed the meridian of Greenwich during this pass. */
  readonly night: string;
  readonly stations: readonly string[];
  readonly reflectors: readonly string[];
  /** The common-view event that was solved. A night has none. */
  readonly event: { readonly stations: readonly string[]; readonly reflector: string } | null;
  readonly status: Status;
  /** Why it is not accepted. */
  readonly reason: string | null;
  readonly xpMas: number | null;
  readonly ypMas: number | null;
  readonly sigmaXpMas: number | null;
  readonly sigmaYpMas: number | null;
  /** Of xp with yp. The two with UT1 are null unless all three are estimated. */
  readonly correlation: number | null;
  readonly correlationXpUt1: number | null;
  readonly correlationYpUt1: number | null;
  /** The paper's bound, for pairs. */
  readonly precisionMas: number | null;
  /** The IERS 2010 mean pole, which the paper calls the prediction. */
  readonly predictedXpMas: number;
  readonly predictedYpMas: number;
  readonly referenceXpMas: number;
  readonly referenceYpMas: number;
  readonly ut1MinusUtcS: number | null;
  readonly sigmaUt1S: number | null;
  readonly referenceUt1MinusUtcS: number;
  /**
   * Whether it differs from the reference EOP, and if so, whether it still does with any one station's range bias and
   * time bias left free. Null for a pair, and where nothing was solved.
   */
  readonly departure: Departure | null;
  /** Without a second station, a wrong clock passes for UT1. These three are optional, as callers may build solutions. */
  readonly checkedBySecondStation?: boolean;
  /** That one of its stations has a range bias or a time bias. Both are null wherever `departure` is. */
  readonly faultProbability?: number | null;
  readonly adjustment?: AdjustmentRecord | null;
  readonly provisional: boolean;
  /**
   * The last observed day of a provisional table, and the days from then to the epoch, negative before it. Both are null
   * under a final table, and missing from solutions that earlier releases stored.
   */
  readonly eopLastObservedDay?: string | null;
  readonly eopAgeDays?: number | null;
  readonly simulated: boolean;
  readonly warnings: readonly string[];
  /** What llrcv took out of the ranges of each station that it corrected. Solutions from before 0.4.0 lack it. */
  readonly appliedBiases?: readonly StationBias[];
  readonly points: readonly SolutionPoint[];
  readonly provenance: Provenance;
}

/** Also for a solution that an earlier release made, which lacks the field. */
export function isCheckedBySecondStation({ stations, status }: Pick<Solution, 'stations' | 'status'>): boolean {
  return stations.length > 1 && status !== 'unsolvable';
}

export function pointsScreenedOut(solution: Solution): number {
  return solution.points.length - pointsUsed(solution);
}

export function pointsUsed({ points }: Solution): number {
  return points.filter((point) => point.used).length;
}
