/** Entries of a stack's log as text for people. */
import {
  counted,
  fixed,
  MIN_NIGHT_LENGTH_S,
  MIN_NIGHT_POINTS,
  moveInSigmas,
  PASS_COLUMNS,
  rounded,
  shortEpoch,
  THRESHOLD_SIGMAS,
  unixMsOf,
  type LoggedSolution,
  type Pass,
  type Solution,
  type SolutionUpdate,
} from '../../layers/commands.js';
import { table, type Column } from './table.js';

const MOVES_SHOWN = 10;
const SUSPECTS_SHOWN = 10;

/** As the options of `solve` name it. */
export function seriesName({ method, estimate }: Pick<Solution, 'method' | 'estimate'>): string {
  return estimate === 'pole' ? method : `${method}, --estimate ${estimate}`;
}

/** Each pass with its biases, and under it the reason for its verdict and for a missing solution. */
export function passVerdictLines(passes: readonly Pass[], solutions: readonly Solution[]): string[] {
  const [heading, ...rows] = table(passes, PASS_COLUMNS);
  const notes = (pass: Pass): string[] =>
    [pass.reason, whyUnsolved(pass, solutions)].flatMap((note) => (note ? `  ${note}` : []));
  return [heading!, ...passes.flatMap((pass, i) => [rows[i]!, ...notes(pass)])];
}

/** Null if an accepted solution of its night uses the pass. */
function whyUnsolved(pass: Pass, solutions: readonly Solution[]): string | null {
  const own = solutions.filter(
    ({ night, simulated, points }) =>
      night === pass.night && simulated === pass.simulated && points.some(({ station }) => station === pass.station),
  );
  const isAccepted = ({ status, stations }: Solution): boolean =>
    status === 'accepted' && stations.includes(pass.station);
  const nights = own.filter(({ method }) => method === 'night');
  if (nights.some(isAccepted)) return null;
  const windows = own.filter(isAccepted).length;
  const why = whyNoNight(pass, nights[0]);
  if (windows > 0) return `in ${counted(windows, 'accepted window')}, but no solution for the night: ${why}`;
  const isAlone = pass.outliers < pass.points && own.length === nights.length;
  return `no solution: ${why}${isAlone ? '; no other station ranged to the same reflector at the time' : ''}`;
}

function whyNoNight({ station, points, outliers, start, end }: Pass, night: Solution | undefined): string {
  if (night && !night.stations.includes(station)) return 'the fit of the night screened out all its points';
  if (night) return `that of the night is ${night.status}, because ${night.reason}`;
  if (outliers === points) return 'all its points are outliers';
  const usable = points - outliers;
  if (usable < MIN_NIGHT_POINTS)
    return `it has ${counted(usable, 'usable point')}, and a night needs ${MIN_NIGHT_POINTS}`;
  const spanS = (unixMsOf(end) - unixMsOf(start)) / 1000;
  const span = outliers > 0 ? 'too little time' : `${fixed(spanS / 60, 0)} min`;
  return `its usable points span ${span}, and a night needs more than ${MIN_NIGHT_LENGTH_S / 60} min`;
}

interface Move {
  readonly before: LoggedSolution;
  readonly after: LoggedSolution;
  readonly sigmas: number;
}

const fromTo =
  (name: 'xpMas' | 'ypMas' | 'ut1MinusUtcS', decimals: number) =>
  ({ before, after }: Move): string =>
    (before[name] ?? after[name]) === null ? '' : `${fixed(before[name], decimals)} → ${fixed(after[name], decimals)}`;

const MOVE_COLUMNS: readonly Column<Move>[] = [
  ['<Night', ({ after }) => after.night],
  ['<Stations', ({ after }) => after.stations.join('+')],
  ['<Estimate', ({ after }) => after.estimate],
  ['xp (mas)', fromTo('xpMas', 2)],
  ['yp (mas)', fromTo('ypMas', 2)],
  ['UT1−UTC (s)', fromTo('ut1MinusUtcS', 6)],
  ['Move (σ)', ({ sigmas }) => rounded(Number.isFinite(sigmas) ? sigmas : null)],
  [
    '<',
    ({ before, after }) => ({
      marks: [
        ...(before.status === after.status ? [] : [`${before.status} → ${after.status}`]),
        ...(after.simulated ? ['simulated'] : []),
      ],
    }),
  ],
];

/** How many nights moved, and the largest moves. */
export function moveLines(updates: readonly SolutionUpdate[]): string[] {
  const moves = updates
    .flatMap(({ before, after }) => (before && after ? { before, after, sigmas: moveInSigmas(before, after) } : []))
    .filter(({ sigmas }) => sigmas > THRESHOLD_SIGMAS)
    .sort((a, b) => b.sigmas - a.sigmas);
  if (moves.length === 0) return [];
  const nights = new Set(moves.map(({ after }) => `${after.night} ${after.stations.join()} ${after.simulated}`)).size;
  return [
    '',
    `${counted(nights, 'night')} moved by over ${THRESHOLD_SIGMAS} σ. The largest moves, from the old value to the new:`,
    ...table(moves.slice(0, MOVES_SHOWN), MOVE_COLUMNS),
  ];
}

export function suspectLines(passes: readonly Pass[]): string[] {
  const line = ({ station, start, simulated, reason }: Pass): string =>
    `  ${station} ${shortEpoch(start).slice(0, 16)}${simulated ? ' (simulated)' : ''}: ${reason}`;
  return [
    'Recent suspect passes:',
    ...passes.slice(0, SUSPECTS_SHOWN).map(line),
    ...(passes.length > SUSPECTS_SHOWN ? [`  … ${passes.length - SUSPECTS_SHOWN} more; --format json lists all`] : []),
  ];
}
