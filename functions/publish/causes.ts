/** Which files differ between two generations of a period, and which of them a change is due to. */
import { groupBy, REFERENCE_PREFIX, type Update } from '../../layers/index.js';
import type { PeriodFile } from '../shared/store/log-state.js';
import type { Published } from '../shared/store/periods.js';

export interface Inputs extends Pick<Published, 'modelDigest' | 'teachersDigest'> {
  /** Null for a generation of a release without a log. */
  readonly files: readonly PeriodFile[] | null;
}

export class Causes {
  private readonly changed: readonly PeriodFile[];
  private readonly isNewModel: boolean;

  constructor(old: Inputs | null, next: Inputs) {
    const files = next.files ?? [];
    const all = old && !old.files ? files.filter(({ isUploaded }) => isUploaded) : differing(old?.files ?? [], files);
    // Other months' files also come and go when a period starts or stops using the adaptive calibration.
    const isAdaptive = old?.teachersDigest !== undefined && next.teachersDigest !== undefined;
    this.changed = all.filter((file) => isAdaptive || isReference(file) || file.days.length > 0);
    this.isNewModel = old !== null && old.modelDigest !== next.modelDigest;
  }

  /** Whether the period may have other points than before. */
  mayChangePoints(): boolean {
    return this.isNewModel || this.changed.some(({ days }) => days.length > 0);
  }

  /** The changed files that have or had points on the days of the update. */
  ownFilesOf({ before, after }: Update): string[] {
    const isMet = (day: string): boolean =>
      [before, after].some((values) => values && day >= values.start.slice(0, 10) && day <= values.end.slice(0, 10));
    return this.changed.filter(({ days }) => days.some(isMet)).map(({ key }) => key);
  }

  /** Without files of its own, the change came through the calibration or the reference data. */
  filesOf(update: Update): string[] {
    const own = this.ownFilesOf(update);
    const ranges = own.length > 0 ? own : this.changed.filter((file) => !isReference(file)).map(({ key }) => key);
    // A reference file may have changed long ago, on days that do not concern this period.
    const references = this.isNewModel || ranges.length === 0 ? this.changed.filter(isReference) : [];
    return [...references.map(({ key }) => key), ...ranges];
  }
}

const isReference = ({ key }: PeriodFile): boolean => key.startsWith(REFERENCE_PREFIX);

/** A file that was replaced has the days of both its versions. */
function differing(old: readonly PeriodFile[], next: readonly PeriodFile[]): PeriodFile[] {
  return [...groupBy([...old, ...next], ({ key }) => key).values()]
    .filter(([a, b]) => a!.sha256 !== b?.sha256)
    .map((versions) => ({ ...versions[0]!, days: versions.flatMap(({ days }) => days) }));
}
