/** What a change of files did, from the stack's log and its public API alone. What may be a mistake becomes a warning. */
import {
  conflictInWords,
  counted,
  groupBy,
  hasNightChanged,
  isOfKind,
  NIGHT_KINDS,
  PASS_KINDS,
  shortEpoch,
  spanInWords,
  sum,
  type Change,
  type ChangeOf,
  type Diagnostics,
  type FileStatus,
  type Pass,
  type Solution,
} from '../../layers/commands.js';
import { moveLines, passVerdictLines, seriesName } from '../output/change-tables.js';
import { solutionTable } from '../output/science-tables.js';
import { all, newestChanges, type Api } from './log-reading.js';

interface ChangedFile {
  readonly key: string;
  /** Such as "added" or "replaced". A file that is "unchanged" is left out. */
  readonly action: string;
}

/** To be called when the stack has taken up the files. It gives the lines of the report. */
export type Report = (files: readonly ChangedFile[], diagnostics: Diagnostics) => Promise<string[]>;

const FILES_SHOWN = 10;
const PASSES_SHOWN = 100;

/** Notes where the log stands. It is to be called before the files are written. */
export async function beginReport(api: Api): Promise<Report> {
  const [newest, oldStatuses] = await Promise.all([newestChanges(api, { limit: '1' }), all<FileStatus>(api, 'files')]);
  return async (given, diagnostics) => {
    const files = given.filter(({ action }) => action !== 'unchanged');
    if (files.length === 0) return ['Nothing changed.'];
    const ofFiles = fileLines(files, oldStatuses, await all<FileStatus>(api, 'files'));
    if (!newest) {
      diagnostics.add(
        'warning',
        'no-log',
        {},
        'the stack keeps no log of changes; upgrade it to see what the files did',
      );
      return summary(ofFiles);
    }
    const changes = await changesSince(api, newest[0], files);
    const passes = changes.filter((change) => isOfKind(change, PASS_KINDS));
    const nights = changes
      .filter((change) => isOfKind(change, NIGHT_KINDS))
      .filter(({ before, after }) => !before || !after || hasNightChanged(before, after));
    const sent = passesSent(changes);
    warnOf(changes, sent, files, diagnostics);
    return [
      ...summary([...ofFiles, ...countLines(changes, passes, nights)]),
      ...(await passAndSolutionLines(api, sent, nights)),
      ...moveLines(nights),
    ];
  };
}

const summary = (lines: readonly string[]): string[] => ['What changed:', ...lines.map((line) => `  ${line}`)];

/** Oldest first, and without what other people's files did meanwhile. */
async function changesSince(api: Api, last: Change | undefined, files: readonly ChangedFile[]): Promise<Change[]> {
  const keys = new Set(files.map(({ key }) => key));
  const since = await all<Change>(api, 'changes', last ? { from: last.time } : {});
  return since
    .filter(({ id }) => id > (last?.id ?? ''))
    .filter((change) => change.moreFiles > 0 || change.files.some((key) => keys.has(key)))
    .reverse();
}

const passName = ({ station, night, simulated }: Pass): string => `${station} ${night} ${simulated}`;

/** The passes that are new, or have other ranges or another verdict, as they are now. The rest have only moved. */
function passesSent(changes: readonly Change[]): Pass[] {
  const corrected = changes.filter((change) => isOfKind(change, ['changed-points']));
  const isCorrected = ({ station, start, end }: Pass): boolean =>
    corrected.some(
      ({ stations, after }) => stations[0] === station && after!.start <= `${end}~` && after!.end >= start.slice(0, 19),
    );
  const passes = changes.filter((change) => isOfKind(change, PASS_KINDS));
  return [...groupBy(passes, ({ before, after }) => passName((after ?? before)!)).values()]
    .flatMap((history) => {
      const [{ before }, { after }] = [history[0]!, history.at(-1)!];
      if (!after) return [];
      return before?.points !== after.points || before.status !== after.status || isCorrected(after) ? after : [];
    })
    .sort((a, b) => Date.parse(a.night) - Date.parse(b.night));
}

function warnOf(
  changes: readonly Change[],
  sent: readonly Pass[],
  files: readonly ChangedFile[],
  diagnostics: Diagnostics,
): void {
  const canUndo = files.some(({ action }) => action === 'replaced');
  const advice = canUndo ? '; if that is a mistake, "llrcv restore" brings back the file that was replaced' : '';
  const newSuspects = new Set<string>();
  for (const change of changes) {
    if (change.kind === 'lost-points') {
      const lost = change.before!;
      const message = `the stack has lost ${counted(lost.count, 'point')} of this file (${spanInWords(lost)})${advice}`;
      diagnostics.add('warning', 'points-lost', { file: lost.file }, message);
    }
    if (change.kind === 'conflict')
      diagnostics.add('warning', 'conflict', change.after!, `this file ${conflictInWords(change.after!)}`);
    if (change.kind === 'suspect-pass') newSuspects.add(passName(change.after!));
  }
  for (const pass of sent.filter(({ status }) => status === 'suspect')) {
    const name = `the ${pass.simulated ? 'simulated ' : ''}pass of ${pass.station} that starts at ${shortEpoch(pass.start)}`;
    const [severity, when] = newSuspects.has(passName(pass))
      ? (['warning', 'now'] as const)
      : (['notice', 'still'] as const);
    diagnostics.add(severity, 'suspect-pass', {}, `${name} is ${when} suspect: ${pass.reason}`);
  }
}

/** No line if every count is zero. */
function countsLine(label: string, counts: Readonly<Record<string, number>>): string[] {
  const parts = Object.entries(counts).flatMap(([word, count]) => (count > 0 ? `${count} ${word}` : []));
  return parts.length > 0 ? [`${label}: ${parts.join(', ')}`] : [];
}

/** A new file cannot surprise its sender, so new files are only counted. */
function fileLines(files: readonly ChangedFile[], ...statuses: [FileStatus[], FileStatus[]]): string[] {
  const others = files.filter(({ action }) => action !== 'added');
  const byAction = [...groupBy(files, ({ action }) => action)].map(([action, list]) => [action, list.length] as const);
  return [
    ...countsLine('Files', Object.fromEntries(byAction)),
    ...others.slice(0, FILES_SHOWN).map(({ key, action }) => {
      const [had, has] = statuses.map((list) => list.find((file) => file.key === key)?.points ?? 0) as [number, number];
      const counts = had + has > 0 ? `: it had ${counted(had, 'point')}, and now has ${counted(has, 'point')}` : '';
      return `  ${key} was ${action}${counts}`;
    }),
    ...(others.length > FILES_SHOWN ? [`  … and ${others.length - FILES_SHOWN} more`] : []),
  ];
}

type NightChange = ChangeOf<(typeof NIGHT_KINDS)[number]>;

function countLines(
  changes: readonly Change[],
  passes: readonly ChangeOf<(typeof PASS_KINDS)[number]>[],
  nights: readonly NightChange[],
): string[] {
  const points = (kind: 'lost-points' | 'changed-points' | 'conflict'): number =>
    sum(changes, (change) => (isOfKind(change, [kind]) ? (change.after ?? change.before)!.count : 0));
  const count = (kind: Change['kind']): number => changes.filter((change) => change.kind === kind).length;
  const lost = points('lost-points');
  const gained = lost + sum(passes, ({ before, after }) => (after?.points ?? 0) - (before?.points ?? 0));
  const fates = (list: readonly Change[]): Record<string, number> => {
    const distinct = (isCounted: (change: Change) => boolean): number =>
      new Set(
        list.filter(isCounted).map((each) => each.solution ?? `${each.stations[0]} ${each.night} ${each.simulated}`),
      ).size;
    return {
      new: distinct(({ before }) => !before),
      changed: distinct(({ before, after }) => before !== null && after !== null),
      withdrawn: distinct(({ after }) => !after),
    };
  };
  return [
    countsLine('Points', { gained, lost, 'with a changed range': points('changed-points') })[0] ?? 'Points: no change',
    ...(points('conflict') > 0 ? [`Conflicts: ${counted(points('conflict'), 'point')} with a copy that differs`] : []),
    ...countsLine('Passes', fates(passes)),
    ...countsLine('Suspect passes', { new: count('suspect-pass'), cleared: count('cleared-pass') }),
    ...[...groupBy(nights, ({ before, after }) => seriesName((after ?? before)!))].flatMap(([name, list]) =>
      countsLine(`Solutions (${name})`, fates(list)),
    ),
    ...countsLine('Confirmed departures', { new: count('confirmed-departure') }),
  ];
}

/** The log holds no windows, and no points of a solution, so the served solutions of the passes' nights are read. */
async function passAndSolutionLines(
  api: Api,
  sent: readonly Pass[],
  nights: readonly NightChange[],
): Promise<string[]> {
  const shown = sent.slice(-PASSES_SHOWN);
  if (shown.length === 0) return [];
  const dayAfter = (night: string, days: number): string =>
    new Date(Date.parse(night) + days * 86_400_000).toISOString().slice(0, 10);
  const span = { from: dayAfter(shown[0]!.night, -1), to: dayAfter(shown.at(-1)!.night, 1) };
  const hasJoint =
    shown.some(({ provisional }) => provisional) || nights.some(({ after }) => after?.estimate === 'eop');
  const series: Record<string, string>[] = [
    { method: 'window' },
    { method: 'night' },
    ...(hasJoint ? [{ method: 'night', estimate: 'eop' }] : []),
  ];
  const isOfShownPass = ({ night, simulated, points }: Solution): boolean =>
    shown.some(
      (pass) =>
        pass.night === night && pass.simulated === simulated && points.some(({ station }) => station === pass.station),
    );
  const lists: Solution[][] = [];
  for (const query of series)
    lists.push((await all<Solution>(api, 'solutions', { ...span, ...query })).filter(isOfShownPass));
  return [
    '',
    'New and changed passes:',
    ...(sent.length > shown.length
      ? [`  … ${sent.length - shown.length} earlier ones; the page and the API have all`]
      : []),
    ...passVerdictLines(shown, lists.flat()),
    ...lists
      .filter((solutions) => solutions.length > 0)
      .flatMap((solutions) => [
        '',
        `Solutions of these passes (${seriesName(solutions[0]!)}):`,
        ...solutionTable(solutions, 'the page and the API have all'),
      ]),
  ];
}
