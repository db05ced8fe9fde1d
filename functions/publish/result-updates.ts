/** Compares a period's nights and passes with what the log last said of them. */
import {
  hasNightChanged,
  isSameNight,
  sigmasApart,
  THRESHOLD_SIGMAS,
  type LoggedSolution,
  type Pass,
  type PassUpdate,
  type SolutionUpdate,
} from '../../layers/index.js';

export interface Compared<Values, Update> {
  readonly updates: Update[];
  /** What the log says once it has the updates. */
  readonly logged: Values[];
}

/** `tests` pair an item with its old self, the surest test first. What was withdrawn comes first in the result. */
function compare<Values, Update>(
  logged: readonly Values[],
  served: readonly Values[],
  tests: readonly ((a: Values, b: Values) => boolean)[],
  hasChanged: (before: Values, after: Values) => boolean,
  updateOf: (before: Values | null, after: Values | null) => Update,
): Compared<Values, Update> {
  const unpaired = [...logged];
  const pairs = served.map((after) => ({ before: null as Values | null, after }));
  for (const isSame of tests) {
    for (const pair of pairs.filter(({ before }) => !before)) {
      const at = unpaired.findIndex((old) => isSame(old, pair.after));
      if (at >= 0) pair.before = unpaired.splice(at, 1)[0]!;
    }
  }
  const changed = new Set(pairs.filter(({ before, after }) => !before || hasChanged(before, after)));
  return {
    updates: [
      ...unpaired.map((before) => updateOf(before, null)),
      ...[...changed].map(({ before, after }) => updateOf(before, after)),
    ],
    logged: pairs.map((pair) => (changed.has(pair) ? pair.after : pair.before!)),
  };
}

export function solutionUpdate(
  kind: SolutionUpdate['kind'],
  before: LoggedSolution | null,
  after: LoggedSolution | null,
): SolutionUpdate {
  const { id, night, stations, simulated } = (after ?? before)!;
  return { kind, stations, night, solution: id, simulated, before, after };
}

/** With `isLogged` false, the old nights are those of a release without a log, and each gets its first entry now. */
export function compareNights(
  old: readonly LoggedSolution[],
  served: readonly LoggedSolution[],
  isLogged: boolean,
): Compared<LoggedSolution, SolutionUpdate> {
  return compare(
    old,
    served,
    [(a, b) => a.id === b.id, isSameNight],
    (a, b) => !isLogged || hasNightChanged(a, b),
    (before, after) =>
      solutionUpdate(!before ? 'new-night' : after ? 'changed-night' : 'withdrawn-night', before, after),
  );
}

export function comparePasses(old: readonly Pass[], served: readonly Pass[]): Compared<Pass, PassUpdate> {
  const isSame = (a: Pass, b: Pass): boolean =>
    a.station === b.station && a.night === b.night && a.simulated === b.simulated;
  return compare(old, served, [isSame], hasPassChanged, (before, after) => {
    const { station, night, simulated } = (after ?? before)!;
    return { kind: passKind(before, after), stations: [station], night, solution: null, simulated, before, after };
  });
}

function hasPassChanged(a: Pass, b: Pass): boolean {
  return (
    (['status', 'points', 'outliers', 'start', 'end'] as const).some((name) => a[name] !== b[name]) ||
    sigmasApart([a.biasM, a.sigmaBiasM], [b.biasM, b.sigmaBiasM]) > THRESHOLD_SIGMAS ||
    sigmasApart([a.timeBiasS, a.sigmaTimeBiasS], [b.timeBiasS, b.sigmaTimeBiasS]) > THRESHOLD_SIGMAS
  );
}

function passKind(before: Pass | null, after: Pass | null): PassUpdate['kind'] {
  const [wasSuspect, isSuspect] = [before, after].map((pass) => pass?.status === 'suspect');
  if (wasSuspect !== isSuspect) return isSuspect ? 'suspect-pass' : 'cleared-pass';
  return !before ? 'new-pass' : after ? 'changed-pass' : 'withdrawn-pass';
}
