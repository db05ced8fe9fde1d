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
    const fault = ofPole?.isIdentified ? ofPole.fault : null;
    verdicts = verdicts.map((verdict) => {
      if (!stations.includes(verdict.station)) return verdict;
      const others = stations.filter((other) => other !== verdict.station);
      const judged = rotation && verdict.faults.length > 0 ? withoutRotation(verdict, rotation, others) : verdict;
      if (judged.faults.length > 0 || fault?.station !== verdict.station) return judged;
      return { ...judged, faults: [`it has ${faultInWords(fault)} against ${others.join(' and ')}`] };
    });
  }
  return verdicts;
}

/** What a rotation of the Earth adds to a range, in metres. */
type Rotation = (equation: Equation) => number;

function withoutRotation(verdict: Verdict, rotation: Rotation, confirmedBy: readonly string[]): Verdict {
  const corrected = verdict.measured.all.map((each) => ({ ...each, residualM: each.residualM - rotation(each) }));
  return { ...verdict, faults: faultsOf(measure(corrected)), confirmedBy };
}

/** A confirmed departure of the pole or of UT1. If both are, the one that needs no station fault and fits better. */
function confirmedRotation(group: readonly Equation[], ofPole: Adjustment<Equation> | null): Rotation | null {
  const candidates: [Estimated, Adjustment<Equation> | null][] = [
    ['pole', ofPole],
    ['ut1', adjust(group, 'ut1', tableErrorsOf(group))],
  ];
  const [best] = candidates
    .flatMap(([estimate, each]) => (each?.departure === 'confirmed' ? [{ estimate, ...each }] : []))
    .sort((a, b) => Number(a.isIdentified) - Number(b.isIdentified) || a.fit.chiSquare - b.fit.chiSquare);
  if (!best) return null;
  const { parameters, values } = best.fit;
  const angles = [...ESTIMATORS[best.estimate].angles.keys()];
  return (equation) => sum(angles, (i) => values[i]! * parameters[i]!.partial(equation));
}
