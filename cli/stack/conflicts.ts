/** Finds the uploaded points for which another file has another range. A run lists too few of them to count them. */
import {
  fractionalMjd,
  groupBy,
  oneWayM,
  SAME_COLOUR_NM,
  SAME_RANGE_M,
  unixMsOfMjd,
  type NormalPoint,
  type Point,
  type Source,
} from '../../layers/commands.js';

export interface Conflict {
  readonly source: Source;
  readonly other: Source;
  readonly differenceM: number;
  /** Whether the uploaded point is the one that the stack serves. */
  readonly isUsed: boolean;
}

/** The API's epochs are read to the millisecond. */
const SAME_EPOCH_MS = 2;
/** At one epoch, the ranges of two stations or two reflectors differ by more than this. */
const SAME_LINK_M = 1000;

const placeOf = ({ file, line }: Source): string => `${file}:${line}`;

/** A later release is a correction, not a conflict. */
export function conflictsOf(
  uploaded: readonly NormalPoint[],
  servedBefore: readonly Point[],
  servedAfter: readonly Point[],
): Conflict[] {
  const bySecond = groupBy([...servedBefore, ...servedAfter], ({ epoch }) => Math.floor(Date.parse(epoch) / 1000));
  const used = new Set(servedAfter.map(({ source }) => placeOf(source)));
  return uploaded.flatMap((point): Conflict[] => {
    if (point.release > 0) return [];
    const timeMs = unixMsOfMjd(fractionalMjd(point.transmit));
    const differenceM = ({ timeOfFlightS }: Point): number => Math.abs(oneWayM(timeOfFlightS - point.timeOfFlightS));
    const copy = [timeMs - SAME_EPOCH_MS, timeMs + SAME_EPOCH_MS]
      .flatMap((ms) => bySecond.get(Math.floor(ms / 1000)) ?? [])
      .find(
        (other) =>
          other.source.file !== point.source.file &&
          other.simulated === point.simulated &&
          Math.abs(Date.parse(other.epoch) - timeMs) <= SAME_EPOCH_MS &&
          Math.abs(other.wavelengthNm - point.wavelengthNm) < SAME_COLOUR_NM &&
          differenceM(other) > SAME_RANGE_M &&
          differenceM(other) < SAME_LINK_M,
      );
    if (!copy) return [];
    const { source } = point;
    return [{ source, other: copy.source, differenceM: differenceM(copy), isUsed: used.has(placeOf(source)) }];
  });
}
