/** The combined table, as the command line prints it and the API serves it. */
import type { EopSeries } from '../earth/eop.js';

/** The three angles with their sigmas, and the values of the IERS table. The names are those of a solution. */
export interface Orientation {
  readonly xpMas: number;
  readonly ypMas: number;
  readonly ut1MinusUtcS: number;
  readonly sigmaXpMas: number;
  readonly sigmaYpMas: number;
  readonly sigmaUt1S: number;
  readonly referenceXpMas: number;
  readonly referenceYpMas: number;
  readonly referenceUt1MinusUtcS: number;
}

/** At 0h UTC. */
export interface CombinedDay extends Orientation {
  readonly date: string;
  readonly mjd: number;
  /** If not, the values are those of the IERS table. */
  readonly corrected: boolean;
  /** Of the IERS table on this day. */
  readonly series: EopSeries;
}

export interface NightName {
  /** Of its solution. */
  readonly id: string;
  readonly night: string;
  readonly epoch: string;
  readonly stations: readonly string[];
}

/** The angles are those of the night's own solution. */
export interface CombinedNight extends NightName, Orientation {
  readonly checkedBySecondStation: boolean;
  /** That one of its stations has a range bias or a time bias, given all the nights. */
  readonly faultProbability: number;
}

export interface UnusedNight extends NightName {
  readonly reason: string;
}

export interface CombinedTable {
  readonly days: readonly CombinedDay[];
  /** The days after this date are predictions, and only they are corrected. */
  readonly lastObservedDay: string;
  readonly nights: readonly CombinedNight[];
  readonly unusedNights: readonly UnusedNight[];
  /** Whether simulated nights were asked for in place of the real ones. */
  readonly simulated: boolean;
  readonly warnings: readonly string[];
}
