/** Warns of ranges and solutions that were computed, but are in doubt. */
import type { Equation } from '../common-view/equation.js';
import { ESTIMATORS } from '../common-view/parameters.js';
import type { Problem } from '../common-view/problem.js';
import type { Estimated, Solution } from '../common-view/solution.js';
import { kindOfWarning } from '../common-view/warnings.js';
import { groupBy, sum } from '../core/collections.js';
import type { Diagnostic, Diagnostics } from '../core/diagnostics.js';
import { counted } from '../core/phrases.js';
import { OLD_EOP_DAYS } from '../earth/eop-errors.js';
import { formatDate } from '../time/epoch.js';

export const COVERAGE_CODE = 'outside-calibration';
export const OLD_EOP_CODE = 'old-eop';
const POINTS_IN_MESSAGE = /([\d,]+) points?/;

export function warnOfDoubts(equations: readonly Equation[], estimate: Estimated, diagnostics: Diagnostics): void {
  for (const { source, eop, elevationDeg } of equations) {
    if (elevationDeg < 0) {
      const message = 'the Moon was below the horizon: the epoch or the station is wrong';
      diagnostics.add('warning', 'below-horizon', source, message);
    }
    if (eop.series === 'finals2000A predicted' && !ESTIMATORS[estimate].withPriors) {
      const message =
        'the EOP for this day is a prediction, whose errors go into the results; give a newer table, or improve on the prediction with "llrcv solve --estimate eop"';
      diagnostics.add('warning', 'predicted-eop', source, message);
    }
  }
}

export function warnOfOldEop(equations: readonly Equation[], diagnostics: Diagnostics): void {
  const old = equations.filter(({ eop }) => eop.provisional && eop.ageDays > OLD_EOP_DAYS);
  if (old.length === 0) return;
  const { ageDays, lastObservedMjd } = old.reduce((a, b) => (b.eop.ageDays > a.eop.ageDays ? b : a)).eop;
  const message = `the EOP is over ${OLD_EOP_DAYS} days old for ${counted(old.length, 'point')}: its age reaches ${ageDays.toFixed(1)} days after its last observed day, ${formatDate(lastObservedMjd!)}; give a newer table`;
  diagnostics.add('warning', OLD_EOP_CODE, {}, message);
}

/** A stack checks each file alone. This joins the warnings of an old EOP that several files got, into one for them all. */
export function withOneOldEop(found: readonly Diagnostic[]): Diagnostic[] {
  const old = found.filter(({ code }) => code === OLD_EOP_CODE);
  if (old.length === 0) return [...found];
  const pointsOf = ({ message }: Diagnostic): number =>
    Number(POINTS_IN_MESSAGE.exec(message)![1]!.replaceAll(',', ''));
  const ageOf = ({ message }: Diagnostic): number => Number(/reaches (\S+) days/.exec(message)![1]);
  const oldest = old.reduce((a, b) => (ageOf(b) > ageOf(a) ? b : a));
  const message = oldest.message.replace(POINTS_IN_MESSAGE, counted(sum(old, pointsOf), 'point'));
  return [...found.filter(({ code }) => code !== OLD_EOP_CODE), { ...oldest, message }];
}

/** A caveat names a station and a span, and is given once, at its first point. */
export function warnOfCoverage(usable: readonly Equation[], diagnostics: Diagnostics): void {
  const uncovered = usable.filter(({ caveat }) => caveat !== null);
  for (const [caveat, own] of groupBy(uncovered, ({ caveat }) => caveat)) {
    const points = own.length === 1 ? 'this point' : counted(own.length, 'point');
    diagnostics.add('warning', COVERAGE_CODE, own[0]!.source, `${caveat}; the sigmas are widened for ${points}`);
  }
}

/** With a final table as their prior, the three angles would only repeat it. */
export function onlyProvisional(problems: readonly Problem[], diagnostics: Diagnostics): Problem[] {
  const kept = problems.filter(({ equations }) => equations.some(({ eop }) => eop.provisional));
  if (kept.length < problems.length) {
    const left = counted(problems.length - kept.length, problems[0]!.method);
    const message = `no eop solution is given for ${left} with final C04, because that prior would decide the result; estimate the pole or UT1 there`;
    diagnostics.add('notice', 'final-eop', {}, message);
  }
  return kept;
}

/** The windows of a night share their points, so each kind of warning is given once a night. */
export function warnOfStations(solutions: readonly Solution[], diagnostics: Diagnostics): void {
  const given = new Set<string>();
  for (const { night, warnings } of solutions) {
    for (const warning of warnings) {
      const kind = kindOfWarning(warning);
      if ((kind !== 'station fault' && kind !== 'unconfirmed departure') || given.has(`${night} ${kind}`)) continue;
      given.add(`${night} ${kind}`);
      diagnostics.add('warning', kind.replace(' ', '-'), {}, `on the night of ${night}, ${warning}`);
    }
  }
}
