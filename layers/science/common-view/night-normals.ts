/** What a night's ranges say without any prior, so that nights can be combined without counting the table twice. */
import { SECONDS_PER_DAY } from '../core/constants.js';
import { inner, symmetricOf } from '../core/symmetric.js';
import { stationsOf } from './equation.js';
import { columnOf, RangeWeights, type TableErrors } from './error-model.js';
import {
  ANGLE_PARTIALS,
  ANGLES,
  biasPartialsOf,
  type Angle,
  type Fittable,
  type PartialDerivative,
} from './parameters.js';
import type { NightNormals } from './solution.js';

/** Of a parameter in the normal equations. A station is given by its place in `stations`. */
export const placeOf = {
  offset: (angle: Angle): number => ANGLES.indexOf(angle),
  rate: (angle: Angle): number => ANGLES.length + ANGLES.indexOf(angle),
  rangeBias: (station: number): number => 2 * (ANGLES.length + station),
  timeBias: (station: number): number => 2 * (ANGLES.length + station) + 1,
};

const SIGNIFICANT_DIGITS = 11;

export function nightNormalsOf(used: readonly Fittable[], table: TableErrors, varianceFactor: number): NightNormals {
  const stations = stationsOf(used);
  const rateOf =
    (angle: Angle): PartialDerivative =>
    (equation) =>
      (ANGLE_PARTIALS[angle](equation) * (equation.timeS - table.epochS)) / SECONDS_PER_DAY;
  const columns = [
    ...ANGLES.map((angle) => ANGLE_PARTIALS[angle]),
    ...ANGLES.map(rateOf),
    ...stations.map(biasPartialsOf).flatMap(({ range, time }) => [range, time]),
  ].map((partial) => columnOf(used, partial));
  // The rates are parameters here, and so are no part of the ranges' errors.
  const weights = new RangeWeights(used, { ...table, rateMasPerDay: { xp: 0, yp: 0, era: 0 } });
  const weighted = columns.map((column) => weights.times(column));
  const residualsM = columnOf(used, ({ residualM }) => residualM);
  const stored = (value: number): number => Number((value / varianceFactor).toPrecision(SIGNIFICANT_DIGITS));
  return {
    version: 1,
    stations,
    matrix: Array.from(symmetricOf(columns.length, (i, j) => stored(inner(columns[i]!, weighted[j]!)))),
    rightSide: weighted.map((column) => stored(inner(column, residualsM))),
  };
}
