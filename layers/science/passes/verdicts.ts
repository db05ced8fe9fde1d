/** Judges the stations of one pass of the Moon together, by the same tests as the solutions, so that both agree. */
import type { Catalog } from '../catalog/catalog.js';
import { adjust, type Adjustment } from '../common-view/adjustment.js';
import type { Equation } from '../common-view/equation.js';
import { tableErrorsOf } from '../common-view/error-model.js';
import { findNights } from '../common-view/nights.js';
import { ESTIMATORS } from '../common-view/parameters.js';
import type { Estimated } from '../common-view/solution.js';
import { faultInWords } from '../common-view/warnings.js';
import { distinctSorted, groupBy, sum } from '../core/collections.js';
import { faultsOf, measure, type Measured } from './faults.js';

export interface Verdict {
  readonly station: string;
  /** Against the table. */
  readonly measured: Measured;
  /** Those that are blamed on the pass. It is suspect if there are any. */
  readonly faults: readonly string[];
  /** The other stations with which it confirms a departure from the table. */
  readonly confirmedBy: readonly string[];
}

/** `together` are all points of the pass, in order of time, and `usable` are those that passed the gate. */
export function verdictsOn(together: readonly Equation[], usable: readonly Equation[], catalog: Catalog): Verdict[] {
  let verdicts = [...groupBy(together, ({ station }) => station)].map(([station, own]): Verdict => {
    const measured = measure(own);
    return { station, measured, faults: faultsOf(measured), confirmedBy: [] };
  });
  if (verdicts.length === 1) return verdicts;

  // Neighbours are compared as in their night's solution, and far stations as in a window that joins them.
  const nights = findNights(usable, catalog).filter((night) => night.length < usable.length);
  for (const group of [...nights, usable]) {
    const stations = distinctSorted(group.map(({ station }) => station));
    if (stations.length < 2) continue;
    const ofPole = adjust(group, 'pole', tableErrorsOf(group));
    const isAnySuspect = verdicts.some(({ faults }) => faults.length > 0);
    const rotation = isAnySuspect ? confirmedRotation(group, ofPole) : null;
    verdicts = verdicts.map((verdict) => {
      if (!stations.includes(verdict.station)) return verdict;
      const { station, measured } = verdict;
      let { faults, confirmedBy } = verdict;
      if (rotation && faults.length > 0) {
        faults = faultsOf(
          measure(measured.all.map((each) => ({ ...each, residualM: each.residualM - rotation(each) }))),
        );
        confirmedBy = stations.filter((other) => other !== station);
      }
      if (faults.length === 0 && ofPole?.isIdentified && ofPole.fault!.station === station)
        faults = [
          `it has ${faultInWords(ofPole.fault!)} against ${stations.filter((other) => other !== station).join(' and ')}`,
        ];
      return { station, measured, faults, confirmedBy };
    });
  }
  return verdicts;
}

/** What a confirmed departure of the pole or of UT1 adds to a range, in metres. Null if there is none. */
function confirmedRotation(
  group: readonly Equation[],
  ofPole: Adjustment<Equation> | null,
): ((equation: Equation) => number) | null {
  const candidates: [Estimated, Adjustment<Equation> | null][] = [
    ['pole', ofPole],
    ['ut1', adjust(group, 'ut1', tableErrorsOf(group))],
  ];
  const [best] = candidates
    .flatMap(([estimate, each]) => (each?.departure === 'confirmed' ? [{ estimate, ...each }] : []))
    .sort((a, b) => +!!a.fault - +!!b.fault || a.fit.chiSquare - b.fit.chiSquare);
  if (!best) return null;
  const { parameters, values } = best.fit;
  const angles = [...ESTIMATORS[best.estimate].angles.keys()];
  return (equation) => sum(angles, (i) => values[i]! * parameters[i]!.partial(equation));
}
