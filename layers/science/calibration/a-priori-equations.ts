/** The embedded normal equations, made ready for the fits of one year. */
import type { Catalog } from '../catalog/catalog.js';
import { groupBy, median, thinned } from '../core/collections.js';
import type { APriori } from '../model/a-priori.js';
import { parametersOf, type APrioriEquations } from './fit.js';
import { WHOLE_FIT, GUARDED_FOLDS } from './folds.js';
import { NormalEquations, type ParameterValues } from './normal-equations.js';
import { blockCalled, Parameters, type ParameterBlock } from './parameters.js';
import type { Session } from './session.js';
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

/** Of the embedded equations alone. A parameter that only these sessions have keeps its prior. */
export function aPrioriSolutionFor(sessions: readonly Session[], aPriori: APrioriEquations): ParameterValues {
  const equations = new NormalEquations(parametersOf(sessions, aPriori));
  equations.add(aPriori.without(WHOLE_FIT), aPriori.parameters.columnsIn(equations.parameters), 1);
  return equations.solve();
}

/** The median of 12 sessions is steady enough to test, and more than 30 only add time. */
const TESTED_SESSIONS = { least: 12, most: 30 };
/** Real ranges have a ratio under 0.5, and simulated ranges without the errors of DE440 one of over 10. */
const MAX_SCATTER_RATIO = 3;

/**
 * Whether the a priori solution makes the sessions scatter more than they do without any. Ranges that were reduced in
 * some other way are like that. A range bias or a movement of the pole is not, because it is in both.
 */
export function contradict(sessions: readonly Session[], aPriori: ParameterValues): boolean {
  const fittable = sessions.filter(({ isFittable }) => isFittable);
  if (fittable.length < TESTED_SESSIONS.least) return false;
  const byStation = [...groupBy(thinned(fittable, TESTED_SESSIONS.most), ({ station }) => station).values()];
  const scatterM = (values: Float64Array): number =>
    median(
      byStation.flatMap((own) => {
        const offsetsM = own.map((session) => session.misfit({ ...aPriori, values }).offsetM);
        const middleM = median(offsetsM);
        return offsetsM.map((offsetM) => Math.abs(offsetM - middleM));
      }),
    );
  return scatterM(aPriori.values) > MAX_SCATTER_RATIO * scatterM(new Float64Array(aPriori.values.length));
}
