/** Judges the stations of one pass of the Moon together, by the same hypotheses as the solutions, so that both agree. */
import type { Catalog } from '../catalog/catalog.js';
import { adjust } from '../common-view/adjustment.js';
import { stationsOf, type Equation } from '../common-view/equation.js';
import { tableErrorsOf } from '../common-view/error-model.js';
import { SUSPECTED } from '../common-view/hypotheses.js';
import { findNights } from '../common-view/nights.js';
import { ANGLES, orientation } from '../common-view/parameters.js';
import { sum } from '../core/collections.js';
import { probabilityInWords } from '../core/phrases.js';
import { faultsOf, measure, type Measured } from './faults.js';

export interface Verdict {
  readonly station: string;
  /** Against the table. */
  readonly measured: Measured;
  /** Those that are blamed on the pass. It is suspect if there are any. */
  readonly faults: readonly string[];
  readonly faultProbability: number;
  /** The other stations with which it confirms a departure from the table. */
  readonly confirmedBy: readonly string[];
}

/** `together` are all points of the pass, in order of time, and `usable` are those that passed the gate. */
export function verdictsOn(together: readonly Equation[], usable: readonly Equation[], catalog: Catalog): Verdict[] {
  const verdictOn = (station: string, corrected = (equation: Equation): Equation => equation): Verdict => {
    const measured = measure(
      together.filter((each) => each.station === station).map(corrected),
      usable.filter((each) => each.station !== station).map(corrected),
    );
    const { faultProbability } = measured;
    const probability =
      faultProbability > SUSPECTED ? [`the probability of a fault is ${probabilityInWords(faultProbability)}`] : [];
    return { station, measured, faults: [...faultsOf(measured), ...probability], faultProbability, confirmedBy: [] };
  };
  let verdicts = stationsOf(together).map((station) => verdictOn(station));

  // Neighbours are compared as in their night's solution, and far stations as in a window that joins them.
  const nights = verdicts.length > 2 ? findNights(usable, catalog) : [];
  for (const group of [...nights.filter((night) => night.length < usable.length), usable]) {
    const stations = stationsOf(group);
    const isBlamed = ({ station, faults }: Verdict): boolean => faults.length > 0 && stations.includes(station);
    const withoutDeparture = stations.length > 1 && verdicts.some(isBlamed) && confirmedDepartureOf(group);
    if (!withoutDeparture) continue;
    verdicts = verdicts.map((verdict) => {
      const { station, measured } = verdict;
      const confirmedBy = stations.filter((other) => other !== station);
      return isBlamed(verdict) ? { ...verdictOn(station, withoutDeparture), measured, confirmedBy } : verdict;
    });
  }
  return verdicts;
}

/** What takes a confirmed departure of the pole or of UT1 out of a range. Null if there is none. */
function confirmedDepartureOf(group: readonly Equation[]): ((equation: Equation) => Equation) | null {
  const confirmed = (['pole', 'ut1'] as const)
    .map((estimate) => adjust(group, estimate, tableErrorsOf(group)))
    .find((adjustment) => adjustment?.departure === 'confirmed');
  const { ranges, best } = confirmed?.average ?? {};
  const fit = ranges?.fit([...orientation(ANGLES, null), ...best!.hypothesis.biases]);
  if (!fit) return null;
  return (equation) => ({
    ...equation,
    residualM:
      equation.residualM - sum([...ANGLES.keys()], (i) => fit.values[i]! * fit.parameters[i]!.partial(equation)),
  });
}
