/** The points that a generation has lost or corrected, and its new conflicts. */
import { isDeepStrictEqual } from 'node:util';
import {
  groupBy,
  oneWayM,
  SAME_RANGE_M,
  type ConflictUpdate,
  type Point,
  type PointUpdate,
} from '../../layers/index.js';
import type { Table } from '../shared/aws/table.js';
import { readList } from '../shared/store/log-state.js';
import { ALL_KEYS, readResiduals, type Generation } from '../shared/store/results.js';

type Range = Pick<Point, 'epoch' | 'station' | 'simulated' | 'source' | 'timeOfFlightS'>;

async function rangesOf(table: Table, at: Generation): Promise<Map<string, Range>> {
  const ranges = new Map<string, Range>();
  for await (const point of readResiduals(table, at, ALL_KEYS, false)) {
    const { epoch, station, reflector, simulated, wavelengthNm, source, timeOfFlightS } = point;
    // A corrected file may give 532.1 nm for 532 nm, and the point is still the same.
    const key = `${epoch} ${station} ${reflector} ${simulated} ${Math.round(wavelengthNm / 10)}`;
    ranges.set(key, { epoch, station, simulated, source, timeOfFlightS });
  }
  return ranges;
}

export async function pointUpdates(table: Table, old: Generation, next: Generation): Promise<PointUpdate[]> {
  const [before, after] = await Promise.all([rangesOf(table, old), rangesOf(table, next)]);
  const lost = [...before].flatMap(([key, range]) => (after.has(key) ? [] : range));
  // Another file's copy of a point may be rounded otherwise.
  const changed = [...after].flatMap(([key, range]) =>
    before.has(key) && Math.abs(oneWayM(before.get(key)!.timeOfFlightS - range.timeOfFlightS)) > SAME_RANGE_M
      ? range
      : [],
  );
  return [...grouped('lost-points', lost), ...grouped('changed-points', changed)];
}

function grouped(kind: PointUpdate['kind'], ranges: readonly Range[]): PointUpdate[] {
  const groups = groupBy(ranges, ({ station, simulated, source }) => `${station} ${simulated} ${source.file}`);
  return [...groups.values()].map((group) => {
    const { station, simulated, source, epoch } = group[0]!;
    const points = { ...source, count: group.length, start: epoch, end: group.at(-1)!.epoch };
    const [before, after] = kind === 'lost-points' ? [points, null] : [null, points];
    return { kind, stations: [station], night: null, solution: null, simulated, before, after };
  });
}

export async function conflictUpdates(
  table: Table,
  old: Generation | null,
  next: Generation,
): Promise<ConflictUpdate[]> {
  const conflicts = await readList(table, next, 'conflicts');
  const known = old && conflicts.length > 0 ? await readList(table, old, 'conflicts') : [];
  return conflicts
    .filter((conflict) => !known.some((other) => isDeepStrictEqual({ ...other, line: conflict.line }, conflict)))
    .map(({ station, simulated, ...after }) => ({
      kind: 'conflict',
      stations: [station],
      night: null,
      solution: null,
      simulated,
      before: null,
      after,
    }));
}
