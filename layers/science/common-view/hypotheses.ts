/** What can go wrong on a night, with the a priori probability and size of each thing. */
import { biasPartialsOf, type Parameter } from './parameters.js';
import type { FaultKind } from './solution.js';

/** A size is the sigma of a normal distribution about zero. */
export const RANGE_BIAS = { odds: 0.02, sigmaM: 0.15 };
export const TIME_BIAS = { odds: 0.01, sigmaMs: 0.5 };
/** Clocks have heavy tails. Without this, one that is 2 ms off would pass for another fault, or for a jump of UT1. */
export const GROSS_TIME_BIAS = { odds: TIME_BIAS.odds / 5, sigmaMs: 5 * TIME_BIAS.sigmaMs };
export const JUMP = { odds: 0.001, sigmaMas: 15 };

/** Above the first of these probabilities a fault is reported, and above the second its alternatives are ruled out. */
export const SUSPECTED = 0.2;
export const CERTAIN = 0.99;

export interface Hypothesis {
  readonly kind: FaultKind;
  readonly station: string | null;
  readonly biases: readonly Parameter[];
  /** The size of a jump of the table, in each angle that is not free. */
  readonly jumpMas: number;
  /** A priori, against a night on which nothing is wrong. */
  readonly odds: number;
}

export const NO_FAULT: Hypothesis = { kind: 'no fault', station: null, biases: [], jumpMas: 0, odds: 1 };

/** That none of these stations has a fault, or that one of them has. */
export function faultsAt(stations: readonly string[]): Hypothesis[] {
  const faults = stations.flatMap((station): Hypothesis[] => {
    const partials = biasPartialsOf(station);
    const range = { partial: partials.range, sigma: RANGE_BIAS.sigmaM, isFree: false };
    const time = { partial: partials.time, sigma: TIME_BIAS.sigmaMs, isFree: false };
    const grossTime = { ...time, sigma: GROSS_TIME_BIAS.sigmaMs };
    return [
      { kind: 'range bias', station, biases: [range], jumpMas: 0, odds: RANGE_BIAS.odds },
      { kind: 'time bias', station, biases: [time], jumpMas: 0, odds: TIME_BIAS.odds },
      { kind: 'gross time bias', station, biases: [grossTime], jumpMas: 0, odds: GROSS_TIME_BIAS.odds },
      {
        kind: 'range and time bias',
        station,
        biases: [range, time],
        jumpMas: 0,
        odds: RANGE_BIAS.odds * TIME_BIAS.odds,
      },
    ];
  });
  return [NO_FAULT, ...faults];
}

export const TABLE_JUMPS: readonly Hypothesis[] = [NO_FAULT, { ...NO_FAULT, jumpMas: JUMP.sigmaMas, odds: JUMP.odds }];

/** Each of `first` together with each of `second`, which is independent of it. They keep the names of `first`. */
export function jointly(first: readonly Hypothesis[], second: readonly Hypothesis[]): Hypothesis[] {
  return first.flatMap(({ kind, station, biases, jumpMas, odds }) =>
    second.map((other) => ({
      kind,
      station,
      biases: [...biases, ...other.biases],
      jumpMas: jumpMas + other.jumpMas,
      odds: odds * other.odds,
    })),
  );
}
