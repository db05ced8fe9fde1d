/** Compares what a stack served before and after a change of files. What may be a mistake becomes a warning. */
import {
  counted,
  groupBy,
  INCOMING_PREFIX,
  shortEpoch,
  type Diagnostics,
  type NormalPoint,
  type Pass,
  type Point,
  type Solution,
  type StepNote,
} from '../../layers/commands.js';
import { solutionTable } from '../output/science-tables.js';
import { conflictsOf } from './conflicts.js';
import type { FileChange } from './uploads.js';

export interface ChangedFile extends Pick<FileChange, 'key' | 'action'> {
  /** Null for a reference file, and where the old version could not be fetched. */
  readonly oldPoints: readonly NormalPoint[] | null;
  readonly newPoints: readonly NormalPoint[] | null;
}

export interface Served {
  readonly points: readonly Point[];
  readonly passes: readonly Pass[];
  /** By the name of their series. */
  readonly solutions: ReadonlyMap<string, readonly Solution[]>;
}

export interface Change {
  readonly files: readonly ChangedFile[];
  readonly before: Served;
  readonly after: Served;
  /** Of the runs that took up the change. */
  readonly runWarnings: readonly StepNote[];
}

const FILES_SHOWN = 10;

export function changeReport(change: Change, diagnostics: Diagnostics): string[] {
  const { files, before, after } = change;
  if (files.length === 0) return ['Nothing changed.'];
  const series = [...after.solutions].map(([name, solutions]) => ({
    name,
    ...compared(before.solutions.get(name) ?? [], solutions, ({ id }) => id, hasSameResult),
  }));
  const lines = [
    ...fileLines(files),
    ...pointLines(change, diagnostics),
    ...conflictLines(change, diagnostics),
    ...passLines(change, diagnostics),
    ...series.flatMap(({ name, gained, changed, lost }) =>
      countsLine(`Solutions (${name})`, { new: gained.length, changed: changed.length, withdrawn: lost.length }),
    ),
  ];
  const tables = series.flatMap(({ name, gained, changed }) => {
    const fresh = new Set([...gained, ...changed]);
    const solutions = after.solutions.get(name)!.filter((solution) => fresh.has(solution));
    if (solutions.length === 0) return [];
    return ['', `New and changed solutions (${name}):`, ...solutionTable(solutions, 'the page and the API have all')];
  });
  return ['What changed:', ...lines.map((line) => `  ${line}`), ...tables];
}

function compared<T>(
  before: readonly T[],
  after: readonly T[],
  keyOf: (item: T) => string,
  isSame: (old: T, item: T) => boolean,
): { gained: T[]; changed: T[]; lost: T[] } {
  const old = new Map(before.map((item) => [keyOf(item), item]));
  const kept = new Set(after.map(keyOf));
  return {
    gained: after.filter((item) => !old.has(keyOf(item))),
    changed: after.filter((item) => old.has(keyOf(item)) && !isSame(old.get(keyOf(item))!, item)),
    lost: before.filter((item) => !kept.has(keyOf(item))),
  };
}

function hasSameResult(a: Solution, b: Solution): boolean {
  return (['status', 'xpMas', 'ypMas', 'ut1MinusUtcS', 'provisional'] as const).every((name) => a[name] === b[name]);
}

/** No line if every count is zero. */
function countsLine(label: string, counts: Readonly<Record<string, number>>): string[] {
  const parts = Object.entries(counts).flatMap(([word, count]) => (count > 0 ? `${count} ${word}` : []));
  return parts.length > 0 ? [`${label}: ${parts.join(', ')}`] : [];
}

/** A new file cannot surprise its sender, so new files are only counted. */
function fileLines(files: readonly ChangedFile[]): string[] {
  const ranges = (points: readonly NormalPoint[]): string =>
    counted(points.filter(({ withdrawal }) => !withdrawal).length, 'point');
  const others = files.filter(({ action }) => action !== 'added');
  const byAction = [...groupBy(files, ({ action }) => action)].map(([action, list]) => [action, list.length] as const);
  return [
    ...countsLine('Files', Object.fromEntries(byAction)),
    ...others.slice(0, FILES_SHOWN).map(({ key, action, oldPoints, newPoints }) => {
      const counts = oldPoints && newPoints ? `: it had ${ranges(oldPoints)}, and now has ${ranges(newPoints)}` : '';
      return `  ${key} was ${action}${counts}`;
    }),
    ...(others.length > FILES_SHOWN ? [`  … and ${others.length - FILES_SHOWN} more`] : []),
  ];
}

function pointLines({ files, before, after }: Change, diagnostics: Diagnostics): string[] {
  const { gained, changed, lost } = compared(
    before.points,
    after.points,
    ({ epoch, station, reflector, simulated, wavelengthNm }) =>
      // A corrected file may give 532.1 nm for 532 nm, and the point is still the same.
      `${epoch} ${station} ${reflector} ${simulated} ${Math.round(wavelengthNm / 10)}`,
    (old, point) => old.timeOfFlightS === point.timeOfFlightS,
  );
  const canUndo = files.some(({ action }) => action === 'replaced');
  for (const [file, points] of groupBy(lost, ({ source }) => source.file)) {
    const times = [...new Set([points[0]!, points.at(-1)!].map(({ epoch }) => shortEpoch(epoch)))].join(' to ');
    const advice = canUndo ? '; if that is a mistake, "llrcv restore" brings back the file that was replaced' : '';
    diagnostics.add(
      'warning',
      'points-lost',
      { file },
      `the stack has lost ${counted(points.length, 'point')} of this file (${times})${advice}`,
    );
  }
  const counts = { gained: gained.length, lost: lost.length, 'with a changed range': changed.length };
  return [countsLine('Points', counts)[0] ?? 'Points: no change'];
}

function conflictLines({ files, before, after, runWarnings }: Change, diagnostics: Diagnostics): string[] {
  const names = files.map(({ key }) => key.slice(INCOMING_PREFIX.length));
  const isOfChangedFile = ({ source }: Point): boolean =>
    names.some((name) => source.file === name || source.file.startsWith(`${name}/`));
  const conflicts = conflictsOf(
    files.flatMap(({ newPoints }) => newPoints ?? []),
    before.points.filter((point) => !isOfChangedFile(point)),
    after.points,
  );
  for (const list of groupBy(
    conflicts,
    ({ source, other, isUsed }) => `${source.file} ${other.file} ${isUsed}`,
  ).values()) {
    const { source, other, isUsed } = list[0]!;
    const largestMm = 1000 * list.reduce((largest, { differenceM }) => Math.max(largest, differenceM), 0);
    const message = `this file conflicts with ${other.file} in ${counted(list.length, 'point')}, by up to ${largestMm.toFixed(1)} mm in range; the points of ${isUsed ? 'this file' : 'the other file'} are used`;
    diagnostics.add('warning', 'conflict', source, message);
  }
  if (conflicts.length > 0)
    return [`Conflicts: ${counted(conflicts.length, 'point')} with another range in another file`];

  // Copies can also differ in weather, sigma or epoch. Only a run sees that, and it lists the first few cases.
  const namesChangedFile = (cause: string): boolean =>
    names.some((name) => [':', '/'].some((end) => ` ${cause}`.includes(` ${name}${end}`)));
  const causes = new Set(
    runWarnings.map(({ cause }) => cause).filter((cause) => /\bcopy\b/.test(cause) && namesChangedFile(cause)),
  );
  for (const cause of causes) diagnostics.add('warning', 'conflict', {}, cause);
  return causes.size > 0 ? [`Conflicts: at least ${counted(causes.size, 'point')} with a copy that differs`] : [];
}

function passLines({ before, after }: Change, diagnostics: Diagnostics): string[] {
  const suspects = ({ passes }: Served): Pass[] => passes.filter(({ status }) => status === 'suspect');
  const { gained, lost } = compared(
    suspects(before),
    suspects(after),
    ({ station, night, simulated }) => `${station} ${night} ${simulated}`,
    () => true,
  );
  for (const { station, start, simulated, reason } of gained) {
    const pass = `the ${simulated ? 'simulated ' : ''}pass of ${station} that starts at ${shortEpoch(start)}`;
    diagnostics.add('warning', 'suspect-pass', {}, `${pass} is now suspect: ${reason}`);
  }
  return countsLine('Suspect passes', { new: gained.length, cleared: lost.length });
}
