/** The embedded normal equations, made ready for the fits of one year. */
import type { Catalog } from '../catalog/catalog.js';
import type { APriori } from '../model/a-priori.js';
import type { APrioriEquations } from './fit.js';
import { WHOLE_FIT, GUARDED_FOLDS } from './folds.js';
import { NormalEquations } from './normal-equations.js';
import { blockCalled, Parameters, type ParameterBlock } from './parameters.js';
import { REFLECTOR_POSITION } from './terms.js';

/** Knots far from a year are eliminated once for this many years, which saves most of the work. */
const GROUP_YEARS = 4;
const groups = new WeakMap<APriori, Map<string, NormalEquations>>();

export function aPrioriEquationsFor(year: number, aPriori: APriori, catalog: Catalog): APrioriEquations {
  const all = new Parameters(aPriori.blockKeys.map(blockCalled));
  const firstYear = year - (year % GROUP_YEARS);
  const parameters = parametersNear(all, year, year);
  const folds = GUARDED_FOLDS.forYear(year);
  const lunarDays = Object.values(aPriori.lunarDays).flat();
  const made = groups.get(aPriori) ?? new Map<string, NormalEquations>();
  groups.set(aPriori, made);
  return {
    parameters,
    holds: ({ station, lunarDay }) =>
      Object.hasOwn(aPriori.lunarDays, station) && aPriori.lunarDays[station]!.includes(lunarDay),
    without: (wanted) => {
      // Far from all embedded nights, there is nothing to leave out.
      const fold = lunarDays.every((lunarDay) => folds.uses(wanted, lunarDay)) ? WHOLE_FIT : wanted;
      const key = `${fold} ${firstYear}`;
      if (!made.has(key)) {
        const { matrix, rightSide } = fold === WHOLE_FIT ? aPriori.whole : aPriori.byFold[fold]!;
        const ofGroup = parametersNear(all, firstYear, firstYear + GROUP_YEARS - 1);
        made.set(key, new NormalEquations(all, matrix, rightSide).reducedTo(ofGroup));
      }
      const equations = made.get(key)!.reducedTo(parameters);
      countFromCatalog(equations, aPriori, catalog);
      return equations;
    },
  };
}

/** Those that the sessions of these years' fits can draw on: they reach half a year further on either side. */
function parametersNear(all: Parameters, firstYear: number, lastYear: number): Parameters {
  const isNear = ({ term: { knotYears }, knot }: ParameterBlock): boolean =>
    !knotYears || ((knot + 1) * knotYears > firstYear - 0.51 && (knot - 1) * knotYears < lastYear + 1.51);
  return new Parameters(all.blocks.filter(isNear));
}

/** So that a reflector whose coordinates the catalogue has corrected is not corrected twice. */
function countFromCatalog(equations: NormalEquations, { calibration }: APriori, catalog: Catalog): void {
  for (const block of equations.parameters.blocks) {
    const { term, owner } = block;
    if (term.name !== REFLECTOR_POSITION) continue;
    const fittedM = calibration.reflectors.find(({ name }) => name === owner)!.aPrioriM;
    const first = equations.parameters.firstColumnOf(block)!;
    catalog.reflectors
      .find(({ name }) => name === owner)
      ?.positionM.forEach((valueM, k) => equations.shift(first + k, (valueM - fittedM[k]!) / term.priorM(owner)));
  }
}
