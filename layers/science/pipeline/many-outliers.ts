/**
 * The last line of defence. The gate keeps the points that happen to fit, so those left of a night with many outliers
 * agree with the reference whatever the truth. A night is judged by its own points alone, as the stack needs.
 */
import { areMany, outliersInWords } from '../assessment/outliers.js';
import type { Equation } from '../common-view/equation.js';
import { DEFAULT_SETTINGS } from '../common-view/settings.js';
import { compareText, distinctSorted, groupBy, median } from '../core/collections.js';
import type { Diagnostics } from '../core/diagnostics.js';
import { GROSS_ERROR_M, length, signedLength } from '../core/phrases.js';
import { likelyCause } from '../passes/causes.js';
import { nightOf } from '../visibility/lunar-day.js';

type IsOutlier = (equation: Equation) => boolean;

export const MANY_OUTLIERS = 'many-outliers';

const NIGHTS_IN_SUMMARY = 5;

/** Gives each point the warning of its station's night, or else of the whole night, if there is one. */
export function withNightsJudged(equations: Equation[], isOutlier: IsOutlier): Equation[] {
  const lunarDays = new Set(equations.filter(isOutlier).map(({ lunarDay }) => lunarDay));
  if (lunarDays.size === 0) return equations;
  const affected = equations.filter(({ lunarDay }) => lunarDays.has(lunarDay));
  const warnings = new Map<Equation, string>();
  for (const night of groupBy(affected, ({ lunarDay, simulated }) => `${lunarDay} ${simulated}`).values()) {
    const when = `on the night of ${nightOf(night[0]!.lunarDay)}`;
    const stations = groupBy(night, ({ station }) => station);
    const ofAll = stations.size > 1 ? warningOf(night, when, night, isOutlier) : null;
    for (const [station, own] of stations) {
      const warning = warningOf(own, `of ${station} ${when}`, night, isOutlier) ?? ofAll;
      if (warning) for (const equation of own) warnings.set(equation, warning);
    }
  }
  return equations.map((each) => (warnings.has(each) ? { ...each, warning: warnings.get(each) } : each));
}

/** Of the whole input, of each station, and of the first nights. `equations` have had their nights judged. */
export function outlierSummary(equations: readonly Equation[], isOutlier: IsOutlier): string[] {
  const nights = [...new Set(equations.flatMap(({ warning }) => warning ?? []))];
  const more = nights.length - NIGHTS_IN_SUMMARY;
  return [
    ...overallWarnings(equations, isOutlier),
    ...nights.slice(0, NIGHTS_IN_SUMMARY),
    ...(more > 0 ? [`and ${more.toLocaleString('en')} more like this`] : []),
  ];
}

/** A night's warning is given once, at its first outlier. */
export function warnOfOutliers(equations: readonly Equation[], isOutlier: IsOutlier, diagnostics: Diagnostics): void {
  for (const warning of overallWarnings(equations, isOutlier)) diagnostics.add('warning', MANY_OUTLIERS, {}, warning);
  const given = new Set<string>();
  for (const { warning, source, residualM, elevationDeg } of equations.filter(isOutlier)) {
    if (warning && !given.has(warning)) diagnostics.add('warning', MANY_OUTLIERS, source, warning);
    if (warning) given.add(warning);
    else if (Math.abs(residualM) > GROSS_ERROR_M && elevationDeg >= 0) {
      const message = `the residual is ${signedLength(residualM)}: the epoch, range, station or reflector is wrong`;
      diagnostics.add('warning', 'far-outlier', source, message);
    }
  }
}

/** What a single night's warning already says is not said again. */
function overallWarnings(all: readonly Equation[], isOutlier: IsOutlier): string[] {
  if (!all.some(isOutlier)) return [];
  if (all.length === 1) return [`${outliersInWords(1, 1, 'in all')}: ${causeOf(all, all, isOutlier)}`];
  const stations = [...groupBy(all, ({ station }) => station)].sort(([a], [b]) => compareText(a, b));
  const ofNights = stations.filter(([, own]) => own[0]!.lunarDay !== own.at(-1)!.lunarDay);
  return [
    stations.length > 1 ? warningOf(all, 'in all', all, isOutlier) : null,
    ...ofNights.map(([station, own]) => warningOf(own, `of ${station}`, all, isOutlier)),
  ].filter((warning) => warning !== null);
}

/** `among` holds the group and the other stations' points of the same time. */
function warningOf(
  group: readonly Equation[],
  whose: string,
  among: readonly Equation[],
  isOutlier: IsOutlier,
): string | null {
  const outliers = group.filter(isOutlier).length;
  if (!areMany(outliers, group.length)) return null;
  return `${outliersInWords(outliers, group.length, whose)}: ${causeOf(group, among, isOutlier)}`;
}

function causeOf(group: readonly Equation[], among: readonly Equation[], isOutlier: IsOutlier): string {
  const faulty = group.filter(isOutlier);
  const sign = likelyCause({ all: group, faulty, valid: group.filter((each) => !isOutlier(each)) });
  return sign ?? `the likely cause is ${suspectsOf(faulty, among, isOutlier)}`;
}

/** Where the points bear no sign of one cause, the other stations tell where to look. */
function suspectsOf(faulty: readonly Equation[], among: readonly Equation[], isOutlier: IsOutlier): string {
  const typicalM = median(faulty.map(({ residualM }) => Math.abs(residualM)));
  if (typicalM <= DEFAULT_SETTINGS.maxResidualM) return 'a gate (--max-residual) tighter than the ranges allow';
  const [station, ...alike] = distinctSorted(faulty.map((each) => each.station));
  const others = among.filter((each) => each.station !== station);
  const size = `(the residuals are about ${length(typicalM)})`;
  if (alike.length > 0 || areMany(others.filter(isOutlier).length, others.length))
    return `the EOP, the ephemeris or the catalogue, as several stations show it ${size}`;
  const own = `the system delay, clock, weather or position of ${station}`;
  return others.length > 0 ? `${own}, as other stations fit ${size}` : `${own}, or the EOP or the ephemeris ${size}`;
}
