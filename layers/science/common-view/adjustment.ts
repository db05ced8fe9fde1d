/** From a set of ranges to the Earth's orientation: station tests, screening, the fit, and its departure from the table. */
import type { TableErrors } from './error-model.js';
import { LeastSquares, type Fit } from './least-squares.js';
import { ESTIMATORS, orientation, type Angle, type Fittable, type Parameter } from './parameters.js';
import type { Departure, Estimated } from './solution.js';
import { CHI_SQUARE_LIMITS, stationBiasesIn, testStations, type Tested } from './station-tests.js';

export interface Adjustment<E extends Fittable> extends Tested<E> {
  readonly departure: Departure;
  /** The stations at which a fault alone would explain an unconfirmed departure. */
  readonly couldExplain: readonly string[];
}

/** The fit's first parameters are the estimator's angles. Null if the geometry is singular. */
export function adjust<E extends Fittable>(
  equations: readonly E[],
  estimate: Estimated,
  table: TableErrors | null,
): Adjustment<E> | null {
  const { angles, withPriors } = ESTIMATORS[estimate];
  const plain = new LeastSquares(equations, table).fit(orientation(angles, table));
  if (!plain) return null;
  const tested = testStations(plain);
  const differs = differsFromTable(tested.fit, angles, tested.biases);
  // The priors come in only now, so that no point and no station is blamed for an error of the table.
  const fit = withPriors ? fitWithPriors(tested, differs) : tested.fit;
  if (!fit) return null;

  if (!differs) return { ...tested, fit, departure: 'none', couldExplain: [] };
  const couldExplain = stationsThatCouldExplain(tested, angles);
  return { ...tested, fit, departure: couldExplain.length > 0 ? 'unconfirmed' : 'confirmed', couldExplain };
}

/** Enough to widen the 0.045 mas of a rapid table beyond any jump that passes the gate. */
const MAX_DOUBLINGS = 12;

/**
 * Priors that the ranges reject would hide a real jump behind a small sigma. They are doubled until they add no more to
 * χ² than expected, which is one for each angle.
 */
function fitWithPriors<E extends Fittable>({ fit: free, biases }: Tested<E>, areRejected: boolean): Fit<E> | null {
  const priors = orientation([], free.ranges.table);
  for (let doublings = 0; ; doublings++) {
    const fit = free.ranges.fit([
      ...priors.map((each) => ({ ...each, sigma: each.sigma * 2 ** doublings })),
      ...biases,
    ]);
    if (!fit || !areRejected || doublings === MAX_DOUBLINGS) return fit;
    if ((fit.chiSquare - free.chiSquare) / free.varianceFactor <= priors.length) return fit;
  }
}

function stationsThatCouldExplain(tested: Tested<Fittable>, angles: readonly Angle[]): string[] {
  const { fit, fault, isIdentified, inconsistent, biases } = tested;
  const witnesses = stationBiasesIn(fit.used).filter(({ station }) => !(isIdentified && station === fault!.station));
  // A station can have other faults than these two, so one alone confirms nothing. Nor do ranges that disagree.
  const canConfirm = witnesses.length > 1 && !inconsistent;
  return witnesses
    .filter(({ range, time }) => {
      const freed = canConfirm && fit.ranges.fit([...fit.parameters, range, time]);
      return !freed || !differsFromTable(freed, angles, [...biases, range, time]);
    })
    .map(({ station }) => station);
}

/**
 * Holding the angles at the table's values raises χ² by dᵀ (Σ + T)⁻¹ d, where d is their offset, Σ its covariance and T
 * that of the table. For a final table T is zero, because the ranges' errors are measured against C04 and include its own.
 */
function differsFromTable(fit: Fit<Fittable>, angles: readonly Angle[], biases: readonly Parameter[]): boolean {
  const held = fit.ranges.fit([...orientation([], fit.ranges.table), ...biases]);
  return held !== null && (held.chiSquare - fit.chiSquare) / fit.varianceFactor > CHI_SQUARE_LIMITS[angles.length]!;
}
