/** Whether ranges differ from the IERS table, and whether a fault at one station could be the reason. */
import { round } from '../core/collections.js';
import { Cholesky, cell, symmetricOf } from '../core/symmetric.js';
import type { Average } from './average.js';
import { stationsOf } from './equation.js';
import { CERTAIN } from './hypotheses.js';
import {
  ANGLE_PARTIALS,
  biasPartialsOf,
  free,
  orientation,
  type Angle,
  type Fittable,
  type Parameter,
} from './parameters.js';
import type { Departure } from './solution.js';

export interface DepartureTest {
  readonly departure: Departure;
  /** The stations at which a fault alone would explain an unconfirmed departure. */
  readonly couldExplain: readonly string[];
  /** From what size a departure in this angle alone would be confirmed. Null if none would, or if the gate would drop its points. */
  readonly confirmableMas: (angle: Angle, gateM: number) => number | null;
}

/** The 99.9% points of χ² with 1, 2 and 3 degrees of freedom. */
const CHI_SQUARE_LIMITS: Readonly<Record<number, number>> = { 1: 10.83, 2: 13.82, 3: 16.27 };
/** Lets a station with a single point have both biases free. It is 100 m, or 100 ms. */
const BIAS_BOUND = 100;

/** `average` has `angles` free, so the table has had no say in it. */
export function departureOf(
  average: Average<Fittable>,
  angles: readonly Angle[],
  inconsistent: boolean,
): DepartureTest {
  const { ranges, best } = average;
  /**
   * Holding the angles at the table's values raises χ² by dᵀ (Σ + T)⁻¹ d, where d is their offset, Σ its covariance and T
   * that of the table. For a final table T is zero, because the ranges' errors are measured against C04 and include its own.
   */
  const differsWith = (biases: readonly Parameter[]): boolean => {
    const [freed, held] = [angles, []].map((each) => ranges.fit([...orientation(each, ranges.table), ...biases]));
    if (!freed || !held) return false;
    return (held.chiSquare - freed.chiSquare) / freed.varianceFactor > CHI_SQUARE_LIMITS[angles.length]!;
  };
  const stations = stationsOf(average.used);
  // A station can have other faults than these two, so one alone confirms nothing. Nor do ranges that disagree.
  const canConfirm = !inconsistent && stations.filter((each) => each !== best.hypothesis.station).length > 1;
  const withFaultAt = (station: string): Parameter[] => {
    const { range, time } = biasPartialsOf(station);
    return [...best.hypothesis.biases, free(range, BIAS_BOUND), free(time, BIAS_BOUND)];
  };
  const confirmableMas = (angle: Angle, gateM: number): number | null => {
    if (!canConfirm || !angles.includes(angle)) return null;
    const sizeMas = Math.max(...stations.map((each) => leastDifferenceMas(average, angles, angle, withFaultAt(each))));
    const isGated = average.used.some((equation) => sizeMas * Math.abs(ANGLE_PARTIALS[angle](equation)) > gateM);
    return isGated ? null : round(sizeMas, 2);
  };

  const credible = average.explanations.filter(({ probability }) => probability > 1 - CERTAIN);
  if (!credible.some(({ hypothesis }) => differsWith(hypothesis.biases)))
    return { departure: 'none', couldExplain: [], confirmableMas };
  const couldExplain = stations.filter((station) => !canConfirm || !differsWith(withFaultAt(station)));
  return { departure: couldExplain.length > 0 ? 'unconfirmed' : 'confirmed', couldExplain, confirmableMas };
}

/** The offset d in one angle at which dᵀ (Σ + T)⁻¹ d reaches the limit. With noise, half of such offsets are seen. */
function leastDifferenceMas(
  { ranges }: Average<Fittable>,
  angles: readonly Angle[],
  angle: Angle,
  biases: readonly Parameter[],
): number {
  const fit = ranges.fit([...orientation(angles, ranges.table), ...biases]);
  if (!fit) return Infinity;
  const tableVariance = (i: number): number => fit.varianceFactor * (ranges.table?.offsetMas[angles[i]!] ?? 0) ** 2;
  const covariance = symmetricOf(angles.length, (i, j) => fit.covariance(i, j) + (i === j ? tableVariance(i) : 0));
  const place = angles.indexOf(angle);
  return Math.sqrt(CHI_SQUARE_LIMITS[angles.length]! / new Cholesky(covariance).inverse()[cell(place, place)]!);
}
