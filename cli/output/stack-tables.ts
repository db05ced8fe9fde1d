/** A stack's files and runs as text for people. */
import {
  counted,
  runProgress,
  shortEpoch,
  spanNamed,
  type FileStatus,
  type Run,
  type StackStatus,
} from '../../layers/commands.js';
import { table } from './table.js';

export function statusLines({
  idle,
  queuedFiles,
  activeRuns,
  deadLetters,
  outdatedPeriods,
  periods,
  points,
  solutions,
  unfetchedMonths = [],
}: StackStatus): string[] {
  return [
    idle
      ? 'The stack is idle.'
      : `The stack is working: ${counted(queuedFiles, 'file')} queued, ${counted(activeRuns, 'run')} active.`,
    `It serves ${counted(points, 'normal point')} and ${counted(solutions, 'solution')}, in ${counted(periods, 'month')}.`,
    ...(idle && outdatedPeriods > 0
      ? [
          `${counted(outdatedPeriods, 'month')} could not be solved. To try again, run "llrcv reprocess --only-outdated".`,
        ]
      : []),
    ...(deadLetters > 0
      ? [
          `${counted(deadLetters, 'notification')} went to the dead-letter queue. See DeadLetters in docs/reference/operations.md.`,
        ]
      : []),
    ...(unfetchedMonths.length > 0
      ? [
          `Never fetched whole from EDC: ${monthRanges(unfetchedMonths)}.`,
          `The nightly pull will ask for these months. To fetch them now, run "llrcv reprocess --pull --only-outdated --from ${unfetchedMonths[0]} --to ${unfetchedMonths.at(-1)}".`,
        ]
      : []),
  ];
}

/** Such as "2015-03, 2023-01 to 2024-11". */
function monthRanges(months: readonly string[]): string {
  const ranges: { first: string; last: string }[] = [];
  for (const month of months) {
    const open = ranges.at(-1);
    if (open && spanNamed(open.last)!.toMs === spanNamed(month)!.fromMs) open.last = month;
    else ranges.push({ first: month, last: month });
  }
  return ranges.map(({ first, last }) => (first === last ? first : `${first} to ${last}`)).join(', ');
}

export function runLines(runs: readonly Run[]): string[] {
  const [heading, ...rows] = table(runs, [
    ['<Started (UTC)', (run) => shortEpoch(run.startedAt)],
    ['<Run', (run) => run.id],
    ['<Status', (run) => run.status],
    ['<Progress', runProgress],
  ]);
  const notes = (run: Run): string[] =>
    [...run.failures, ...run.warnings].slice(0, 5).map(({ step, cause }) => `  ${step}: ${cause}`);
  return [heading!, ...runs.flatMap((run, i) => [rows[i]!, ...notes(run)])];
}

export function fileLines(files: readonly FileStatus[]): string[] {
  return table(files, [
    ['<File', (file) => file.key],
    ['<Status', (file) => file.status],
    ['Points', (file) => file.points],
    ['<Cause', (file) => file.cause ?? file.diagnostics[0]?.message ?? ''],
  ]);
}
