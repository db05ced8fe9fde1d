/** An entry of a stack's log of changes, and what counts as a change. */
import type { Solution } from '../science/common-view/solution.js';
import type { Pass } from '../science/passes/pass.js';

export const NIGHT_KINDS = ['new-night', 'changed-night', 'withdrawn-night'] as const;
/** A pass that becomes suspect, or stops being so, has that kind, even if it is new or withdrawn too. */
export const PASS_KINDS = ['new-pass', 'changed-pass', 'withdrawn-pass', 'suspect-pass', 'cleared-pass'] as const;
export const POINT_KINDS = ['lost-points', 'changed-points'] as const;
export const CHANGE_KINDS = [...NIGHT_KINDS, 'confirmed-departure', ...PASS_KINDS, ...POINT_KINDS, 'conflict'] as const;
export type ChangeKind = (typeof CHANGE_KINDS)[number];

const LOGGED_FIELDS = [
  ...['id', 'method', 'estimate', 'epoch', 'night', 'stations', 'status', 'reason', 'departure'],
  ...['xpMas', 'ypMas', 'ut1MinusUtcS', 'sigmaXpMas', 'sigmaYpMas', 'sigmaUt1S'],
  ...['referenceXpMas', 'referenceYpMas', 'referenceUt1MinusUtcS', 'provisional', 'simulated', 'provenance'],
] as const;

/** What the log keeps of a solution. */
export interface LoggedSolution extends Pick<Solution, (typeof LOGGED_FIELDS)[number]> {
  /** The epochs of its first and last points. */
  readonly start: string;
  readonly end: string;
}

export function loggedSolutionOf(solution: Solution): LoggedSolution {
  const fields = Object.fromEntries(LOGGED_FIELDS.map((name) => [name, solution[name]]));
  return { ...fields, start: solution.points[0]!.epoch, end: solution.points.at(-1)!.epoch } as LoggedSolution;
}

/** Some points of one station in one file. */
export interface PointGroup {
  /** As in a point's source. */
  readonly file: string;
  readonly line: number;
  readonly count: number;
  readonly start: string;
  readonly end: string;
}

/** Points that have a copy with other values, where no release flag decides. Those of `file` are used. */
export interface Conflict extends PointGroup {
  readonly otherFile: string;
  /** What differs, such as "range" or "pressure". Copies that differ in "epoch" are both used. */
  readonly quantity: string;
  /** The largest one-way difference, if the quantity is the range. */
  readonly largestM: number | null;
}

interface Subject<Kind extends ChangeKind, Values> {
  readonly kind: Kind;
  readonly stations: readonly string[];
  /** Null for points, which may be of several nights. */
  readonly night: string | null;
  /** The id of the solution afterwards, or of the one that was withdrawn. */
  readonly solution: string | null;
  readonly simulated: boolean;
  /** What the log last said of it. Null for what is new. */
  readonly before: Values | null;
  /** Null for what is no longer served. */
  readonly after: Values | null;
}

export type SolutionUpdate = Subject<(typeof NIGHT_KINDS)[number] | 'confirmed-departure', LoggedSolution>;
export type PassUpdate = Subject<(typeof PASS_KINDS)[number], Pass>;
export type PointUpdate = Subject<(typeof POINT_KINDS)[number], PointGroup>;
export type ConflictUpdate = Subject<'conflict', Conflict>;
/** What changed, without when and why. */
export type Update = SolutionUpdate | PassUpdate | PointUpdate | ConflictUpdate;

interface Occasion {
  /** Unique, and sorts in the order of the log. */
  readonly id: string;
  readonly time: string;
  readonly run: string;
  /** The keys of the files whose arrival, replacement or removal caused it. Empty if a new release did. */
  readonly files: readonly string[];
  /** How many more there are than `files` lists. */
  readonly moreFiles: number;
}

export type Change = Update & Occasion;
export type ChangeOf<Kind extends ChangeKind> = Change & { readonly kind: Kind };

export function isOfKind<Kind extends ChangeKind>(change: Change, kinds: readonly Kind[]): change is ChangeOf<Kind> {
  return kinds.some((kind) => kind === change.kind);
}

/** A value is logged again once it is further than this from the value that was last logged. */
export const THRESHOLD_SIGMAS = 0.1;

type Estimate = readonly [value: number | null | undefined, sigma: number | null | undefined];

/** By the smaller sigma, so that the threshold holds for a reader of either. */
export function sigmasApart([a, sigmaA]: Estimate, [b, sigmaB]: Estimate): number {
  if ((a ?? null) === (b ?? null)) return 0;
  return Math.abs((a ?? Infinity) - (b ?? Infinity)) / Math.min(sigmaA ?? 0, sigmaB ?? 0);
}

/** The largest move of xp, yp or UT1. */
export function moveInSigmas(a: LoggedSolution, b: LoggedSolution): number {
  return Math.max(
    sigmasApart([a.xpMas, a.sigmaXpMas], [b.xpMas, b.sigmaXpMas]),
    sigmasApart([a.ypMas, a.sigmaYpMas], [b.ypMas, b.sigmaYpMas]),
    sigmasApart([a.ut1MinusUtcS, a.sigmaUt1S], [b.ut1MinusUtcS, b.sigmaUt1S]),
  );
}

export function hasNightChanged(a: LoggedSolution, b: LoggedSolution): boolean {
  const labelsOf = ({ id, stations, status, departure, provisional }: LoggedSolution): string =>
    JSON.stringify([id, stations, status, departure, provisional]);
  return labelsOf(a) !== labelsOf(b) || moveInSigmas(a, b) > THRESHOLD_SIGMAS;
}

/** A night's id changes with its first and last points, so it is followed by its date and its stations. */
export function isSameNight(a: LoggedSolution, b: LoggedSolution): boolean {
  return (
    a.id === b.id ||
    ((['method', 'estimate', 'night', 'simulated'] as const).every((name) => a[name] === b[name]) &&
      a.stations.some((station) => b.stations.includes(station)))
  );
}
