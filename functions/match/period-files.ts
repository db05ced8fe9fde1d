/** Which files a period's results come from, and where they contradict each other. */
import {
  calibrationInputSpan,
  contains,
  Diagnostics,
  distinctSorted,
  formatDate,
  formatEpoch,
  fractionalMjd,
  groupBy,
  identify,
  spanNamed,
  widen,
  type FitName,
  type InputFile,
  type Model,
  type NormalPoint,
} from '../../layers/index.js';
import type { FilePoints } from '../shared/store/files.js';
import type { PeriodFile, StationConflict } from '../shared/store/log-state.js';
import type { PeriodInput } from './period-input.js';

/** The reference files come first. */
export function periodFiles(
  { own, inputMonths }: PeriodInput,
  references: readonly InputFile[],
  fits: readonly FitName[],
): PeriodFile[] {
  // A fit takes whole lunar days, whose ranges lie within a day of their middle.
  const annual = fits.flatMap(({ name, year }) =>
    year === null ? [] : { name, span: widen(calibrationInputSpan(spanNamed(`${year}-07`)!), 1) },
  );
  const ownPoints = new Map(own.map(({ file, points }) => [file.key, points]));
  const dayOf = ({ transmit }: NormalPoint): number => Math.floor(fractionalMjd(transmit));
  const byKey = groupBy([...own, ...inputMonths], ({ file }) => file.key);
  const rangeFile = (key: string, parts: readonly FilePoints[]): PeriodFile => ({
    ...parts[0]!.file,
    days: [...new Set(ownPoints.get(key)?.map(dayOf))].map(formatDate),
    fits: annual
      .filter(({ span }) =>
        parts.some(({ points }) => points.some(({ simulated, transmit }) => !simulated && contains(span, transmit))),
      )
      .map(({ name }) => name),
  });
  return [
    ...references.map((file) => ({ ...file, days: [], fits: fits.map(({ name }) => name), isUploaded: false })),
    ...distinctSorted(byKey.keys()).map((key) => rangeFile(key, byKey.get(key)!)),
  ];
}

export function periodConflicts(period: string, { own }: PeriodInput, model: Model): StationConflict[] {
  const span = spanNamed(period)!;
  const points = own.flatMap((part) => part.points);
  const { conflicts } = identify(points, model, widen(span, 1), span, new Diagnostics());
  const groups = groupBy(conflicts, ({ used: { station, point }, other, quantity }) =>
    JSON.stringify([station.name, point.simulated, point.source.file, other.source.file, quantity]),
  );
  return [...groups.values()].map((group) => {
    const { used, other, quantity, rangeM } = group[0]!;
    return {
      station: used.station.name,
      simulated: used.point.simulated,
      ...used.point.source,
      otherFile: other.source.file,
      quantity,
      largestM: rangeM === null ? null : group.reduce((largest, each) => Math.max(largest, each.rangeM!), 0),
      count: group.length,
      start: formatEpoch(used.transmit, 3),
      end: formatEpoch(group.at(-1)!.used.transmit, 3),
    };
  });
}
