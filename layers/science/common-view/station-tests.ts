/**
 * Tests each station for a range bias and a time bias against the other stations, before any single point is blamed.
 * The angles that are sought are free in every test, so the table's values for them have no say.
 */
import { OUTLIER_THRESHOLD } from '../calibration/range-errors.js';
import { distinctSorted } from '../core/collections.js';
import type { Fit } from './least-squares.js';
import { ANGLES, biasesOf, orientation, type Fittable, type Parameter, type StationBiases } from './parameters.js';
import { screen, type Screened } from './screening.js';

/** The 99.9% points of χ² with 1, 2 and 3 degrees of freedom. */
export const CHI_SQUARE_LIMITS: Readonly<Record<number, number>> = { 1: 10.83, 2: 13.82, 3: 16.27 };

/** What an explanation must take off χ² for each bias that it estimates, and for each point that it removes. */
const BIAS_PENALTY = CHI_SQUARE_LIMITS[1]!;
const POINT_PENALTY = OUTLIER_THRESHOLD ** 2;
/** A station is identified if its fault is 100 times as likely as any other explanation of the disagreement. */
const IDENTIFICATION_MARGIN = 2 * Math.log(100);

/** Null for a bias that the ranges do not call for. */
export interface StationFault {
  readonly station: string;
  readonly rangeBiasM: number | null;
  readonly timeBiasMs: number | null;
}

export interface Tested<E extends Fittable> extends Screened<E> {
  /** Null if the stations agree. */
  readonly fault: StationFault | null;
  /** If so, `fit` estimates both biases of the faulty station. If not, `fault` is the one that suits the table best. */
  readonly isIdentified: boolean;
  /** What `fit` estimates beside the angles. */
  readonly biases: readonly Parameter[];
}

/** That one station has some biases, or that none has. */
interface Hypothesis<E extends Fittable> extends Screened<E> {
  readonly suspect: StationBiases | null;
  readonly biases: readonly Parameter[];
  /** χ² with the penalties. */
  readonly cost: number;
}

export function stationBiasesIn(equations: readonly Fittable[]): StationBiases[] {
  return distinctSorted(equations.map(({ station }) => station)).map(biasesOf);
}

/** `plain` is the fit of the angles to all points. */
export function testStations<E extends Fittable>(plain: Fit<E>): Tested<E> {
  const agreed = ({ fit, inconsistent }: Screened<E>): Tested<E> => ({
    fit,
    inconsistent,
    fault: null,
    isIdentified: false,
    biases: [],
  });
  const stations = stationBiasesIn(plain.used);
  if (stations.length < 2 || plain.redundancy === 0) return agreed(screen(plain));

  const unscreened = hypothesesOf(plain, stations);
  if (!unscreened[0]!.suspect && !screen(plain, 0).inconsistent) return agreed({ fit: plain, inconsistent: false });

  const hypotheses = screenEach(unscreened);
  const best = hypotheses[0]!;
  if (!best.suspect) return agreed(best);

  const { ranges } = best.fit;
  const likely = hypotheses.filter(({ suspect, cost }) => suspect && cost < best.cost + IDENTIFICATION_MARGIN);
  const biases = [best.suspect.range, best.suspect.time];
  const isAlone = likely.every(({ suspect }) => suspect === best.suspect);
  const repaired =
    isAlone && !best.inconsistent && !heldAnglesMayBeWrong(best) && ranges.fit([...plain.parameters, ...biases]);
  if (repaired) return { fit: repaired, inconsistent: false, fault: faultOf(best), isIdentified: true, biases };

  const fit = ranges.fit(plain.parameters) ?? plain;
  return { fit, inconsistent: true, fault: faultOf(bestAgainstTable(likely)), isIdentified: false, biases: [] };
}

/** No fault; and for each station a range bias, a time bias, or both. The cheapest comes first. */
function hypothesesOf<E extends Fittable>(plain: Fit<E>, stations: readonly StationBiases[]): Hypothesis<E>[] {
  const all: Hypothesis<E>[] = [{ suspect: null, biases: [], fit: plain, inconsistent: false, cost: plain.chiSquare }];
  // Even a perfect fit would not pay for one bias.
  if (plain.chiSquare <= BIAS_PENALTY) return all;
  for (const suspect of stations) {
    for (const biases of [[suspect.range], [suspect.time], [suspect.range, suspect.time]]) {
      const fit = plain.ranges.fit([...plain.parameters, ...biases]);
      if (fit)
        all.push({ suspect, biases, fit, inconsistent: false, cost: fit.chiSquare + BIAS_PENALTY * biases.length });
    }
  }
  return all.sort((a, b) => a.cost - b.cost);
}

/** Each hypothesis removes its own outliers, but no more than could still make it a rival of the best one. */
function screenEach<E extends Fittable>(hypotheses: readonly Hypothesis<E>[]): Hypothesis<E>[] {
  let lowest = Infinity;
  const screened = hypotheses.map((hypothesis) => {
    const penalty = BIAS_PENALTY * hypothesis.biases.length;
    const affordable = Math.floor((lowest + IDENTIFICATION_MARGIN - penalty) / POINT_PENALTY);
    const { fit, inconsistent } = screen(hypothesis.fit, affordable);
    const cost = fit.chiSquare + penalty + POINT_PENALTY * (hypothesis.fit.used.length - fit.used.length);
    lowest = Math.min(lowest, cost);
    return { ...hypothesis, fit, inconsistent, cost };
  });
  return screened.sort((a, b) => a.cost - b.cost);
}

/** An error of an angle that is held at the table's value can also set the stations against each other. */
function heldAnglesMayBeWrong({ fit }: Hypothesis<Fittable>): boolean {
  const allFree = fit.ranges.fit(orientation(ANGLES, null));
  return allFree !== null && allFree.chiSquare < fit.chiSquare + IDENTIFICATION_MARGIN;
}

/** The ranges cannot choose among these. The table's choice is only put into words, and changes no result. */
function bestAgainstTable<E extends Fittable>(hypotheses: readonly Hypothesis<E>[]): Hypothesis<E> {
  const held = hypotheses.map((hypothesis) => {
    const { ranges, chiSquare } = hypothesis.fit;
    const fit = ranges.fit([...orientation([], ranges.table), ...hypothesis.biases]) ?? hypothesis.fit;
    return { ...hypothesis, fit, cost: hypothesis.cost - chiSquare + fit.chiSquare };
  });
  return held.sort((a, b) => a.cost - b.cost)[0]!;
}

function faultOf({ suspect, fit }: Hypothesis<Fittable>): StationFault {
  const valueOf = (bias: Parameter): number | null => fit.values[fit.parameters.indexOf(bias)] ?? null;
  return { station: suspect!.station, rangeBiasM: valueOf(suspect!.range), timeBiasMs: valueOf(suspect!.time) };
}
