/** From a set of ranges to the Earth's orientation: the average over what can go wrong, and its departure from the table. */
import { Average } from './average.js';
import { departureOf, type DepartureTest } from './departure.js';
import { stationsOf } from './equation.js';
import type { TableErrors } from './error-model.js';
import { faultsAt, jointly, NO_FAULT, TABLE_JUMPS, type Hypothesis } from './hypotheses.js';
import { LeastSquares } from './least-squares.js';
import { ANGLES, ESTIMATORS, orientation, type Angle, type Fittable } from './parameters.js';
import { screen, type Screened } from './screening.js';
import type { Estimated } from './solution.js';

export interface Adjustment<E extends Fittable> extends Screened<E>, DepartureTest {}

/** The average's first parameters are the estimator's angles. Null if the geometry is singular. */
export function adjust<E extends Fittable>(
  equations: readonly E[],
  estimate: Estimated,
  table: TableErrors | null,
): Adjustment<E> | null {
  const { angles, withPriors } = ESTIMATORS[estimate];
  const unscreened = averageWithFree(angles, new LeastSquares(equations, table));
  if (!unscreened) return null;
  const { average: free, inconsistent } = screen(unscreened);
  // The priors come in only now, so that no point is blamed for an error of the table.
  const average = withPriors ? averageWithFree([], free.ranges) : free;
  return average && { average, inconsistent, ...departureOf(free, angles, inconsistent) };
}

/** The angles that are not `freed` have the table's priors. */
function averageWithFree<E extends Fittable>(freed: readonly Angle[], ranges: LeastSquares<E>): Average<E> | null {
  return Average.of(ranges, {
    hypotheses: hypothesesFor(stationsOf(ranges.equations), freed),
    parameters: (jumpMas) => orientation(freed, ranges.table, jumpMas),
  });
}

export function withoutFaults<E extends Fittable>(freed: readonly Angle[], ranges: LeastSquares<E>): Average<E> | null {
  return Average.of(ranges, { hypotheses: [NO_FAULT], parameters: () => orientation(freed, ranges.table) });
}

function hypothesesFor(stations: readonly string[], freed: readonly Angle[]): Hypothesis[] {
  const faults = faultsAt(stations);
  // At one station a free angle absorbs a wrong clock or a jump whole. They could only widen the sigmas of sound nights.
  if (stations.length === 1 && freed.length > 0) return faults.filter(({ kind }) => !kind.includes('time'));
  return freed.length < ANGLES.length ? jointly(faults, TABLE_JUMPS) : faults;
}
