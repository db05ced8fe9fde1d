/**
 * Least-squares collocation of a prediction's daily errors from the nights' normal equations. It averages over faults
 * of the stations and jumps of the table as one night's solution does, but judges them by all nights together.
 */
import { GROSS_TIME_BIAS, JUMP, RANGE_BIAS, TIME_BIAS } from '../common-view/hypotheses.js';
import { placeOf } from '../common-view/night-normals.js';
import { ANGLES, type Angle } from '../common-view/parameters.js';
import type { NightNormals } from '../common-view/solution.js';
import { cell, Cholesky, inner, innerAt, rowStart, symmetricOf } from '../core/symmetric.js';
import { predictionCovariance } from '../earth/prediction-covariance.js';
import { averageOverEffects, type Effect } from './effects.js';

export interface ObservedNight {
  /** Of its epoch, since the last observed day. */
  readonly ageDays: number;
  readonly normals: NightNormals;
}

export interface Correction {
  /** What is to be added to the prediction on a day, counted from the last observed one. */
  at(angle: Angle, day: number): { valueMas: number; sigmaMas: number };
  /** For each night. */
  readonly faultProbabilities: readonly number[];
}

/** One of the uncorrelated observations of unit variance that a night's normal equations are equivalent to. */
interface Row {
  /** Its place among the nights. */
  readonly night: number;
  readonly value: number;
  /** For each parameter of the normal equations. */
  readonly partials: readonly number[];
  /** The same for the errors of the two days around the night. An axis is an angle's place in `ANGLES`. */
  readonly terms: readonly { axis: number; day: number; perMas: number }[];
}

interface NightEffect extends Effect {
  /** The nights on which it is a station's fault. */
  readonly faultyNights: readonly number[];
  /** For a jump: the ages between which it happened. */
  readonly jump?: { readonly afterDays: number; readonly byDays: number };
}

/** A night sees only some combinations of its parameters. This share of the diagonal keeps its equations regular. */
const REGULARIZATION = 1e-8;

/** `nights` are in order of time, and none is later than `lastDay`. */
export function correctionFrom(nights: readonly ObservedNight[], lastDay: number): Correction {
  const priors = ANGLES.map((angle) => predictionCovariance(angle, lastDay + 1));
  const rows = nights.flatMap(rowsOf);
  const withDay = ({ terms }: Row, axis: number, day: number): number => {
    let covariance = 0;
    for (const term of terms) if (term.axis === axis) covariance += term.perMas * priors[axis]![cell(term.day, day)]!;
    return covariance;
  };
  const factor = new Cholesky(
    symmetricOf(rows.length, (i, j) => {
      let covariance = i === j ? 1 : 0;
      for (const { axis, day, perMas } of rows[j]!.terms) covariance += perMas * withDay(rows[i]!, axis, day);
      return covariance;
    }),
  );
  const whitened = (valueOf: (row: Row) => number): Float64Array => factor.whiten(new Float64Array(rows.map(valueOf)));
  const observations = whitened((row) => row.value);
  const effects = [...faultsOf(nights, whitened), ...jumpsOf(nights, whitened)];
  const average = averageOverEffects(effects, observations);
  const parameters = effects.flatMap(({ columns, jump }) =>
    columns.map((column, i) => ({ column, jump, angle: ANGLES[i]! })),
  );

  return {
    faultProbabilities: nights.map((_, i) => average.probabilityOf(({ faultyNights }) => faultyNights.includes(i))),
    at(angle, day) {
      const axis = ANGLES.indexOf(angle);
      const gain = whitened((row) => withDay(row, axis, day));
      let variance = priors[axis]![cell(day, day)]! - inner(gain, gain);
      const partialsMas = Float64Array.from(parameters, ({ column, jump, angle: own }, i) => {
        // Between two nights, a jump has already happened with this probability.
        const done = jump && own === angle ? shareOf(day, jump.afterDays, jump.byDays) : 0;
        variance += done * (1 - done) * JUMP.sigmaMas ** 2 * (average.covariance[cell(i, i)]! + average.mean[i]! ** 2);
        return done * JUMP.sigmaMas - innerAt(gain, 0, column, 0, gain.length);
      });
      partialsMas.forEach((partial, i) => {
        const before = innerAt(average.covariance, rowStart(i), partialsMas, 0, i);
        variance += partial * (2 * before + average.covariance[cell(i, i)]! * partial);
      });
      return { valueMas: inner(gain, observations) + inner(partialsMas, average.mean), sigmaMas: Math.sqrt(variance) };
    },
  };
}

function shareOf(value: number, from: number, to: number): number {
  return value >= to ? 1 : value <= from ? 0 : (value - from) / (to - from);
}

/** With N = L Lᵀ, the normal equations N p = b are those of the observations L⁻¹ b = Lᵀ p. */
function rowsOf({ ageDays, normals: { matrix, rightSide } }: ObservedNight, night: number): Row[] {
  const lower = symmetricOf(rightSide.length, (i, j) => {
    const value = matrix[cell(i, j)]!;
    return i === j ? value + REGULARIZATION * (value || 1) : value;
  });
  const values = new Cholesky(lower).whiten(Float64Array.from(rightSide));
  const day = Math.floor(ageDays);
  const fraction = ageDays - day;
  return Array.from(values, (value, row) => {
    const partials = rightSide.map((_, i) => (i < row ? 0 : lower[cell(i, row)]!));
    const terms = ANGLES.flatMap((angle, axis) => {
      const offset = partials[placeOf.offset(angle)]!;
      const rate = partials[placeOf.rate(angle)]!;
      return [
        { axis, day, perMas: (1 - fraction) * offset - rate },
        { axis, day: day + 1, perMas: fraction * offset + rate },
      ];
    });
    return { night, value, partials, terms: terms.filter(({ perMas }) => perMas !== 0) };
  });
}

type ColumnMaker = (valueOf: (row: Row) => number) => Float64Array;

/**
 * A fault is as likely to stay as to last one night. Otherwise a clock that is wrong on two nights would count as two
 * witnesses of an error of the table.
 */
function faultsOf(nights: readonly ObservedNight[], columnOf: ColumnMaker): NightEffect[] {
  const kinds = [
    { odds: RANGE_BIAS.odds, sigma: RANGE_BIAS.sigmaM, place: placeOf.rangeBias },
    { odds: TIME_BIAS.odds, sigma: TIME_BIAS.sigmaMs, place: placeOf.timeBias },
    { odds: GROSS_TIME_BIAS.odds, sigma: GROSS_TIME_BIAS.sigmaMs, place: placeOf.timeBias },
  ];
  return nights.flatMap(({ normals }, first) =>
    normals.stations.flatMap((station) => {
      const indices = nights.map((night) => night.normals.stations.indexOf(station));
      const fromNowOn = [...nights.keys()].filter((i) => i >= first && indices[i]! >= 0);
      const durations = fromNowOn.length > 1 ? [[first], fromNowOn] : [[first]];
      return durations.flatMap((faultyNights) =>
        kinds.map(({ odds, sigma, place }) => ({
          faultyNights,
          odds: odds / durations.length,
          columns: [
            columnOf(({ night, partials }) =>
              night >= first && night <= faultyNights.at(-1)! && indices[night]! >= 0
                ? sigma * partials[place(indices[night]!)]!
                : 0,
            ),
          ],
        })),
      );
    }),
  );
}

/** A jump before a night stays in all later days. */
function jumpsOf(nights: readonly ObservedNight[], columnOf: ColumnMaker): NightEffect[] {
  return nights.map(({ ageDays }, first) => ({
    faultyNights: [],
    jump: { afterDays: nights[first - 1]?.ageDays ?? 0, byDays: ageDays },
    odds: JUMP.odds,
    columns: ANGLES.map((angle) =>
      columnOf(({ night, partials }) => (night >= first ? JUMP.sigmaMas * partials[placeOf.offset(angle)]! : 0)),
    ),
  }));
}
