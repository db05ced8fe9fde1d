/** How a station's passes went: the records, and a station's state from them. */
import type { AppliedBias } from '../common-view/applied-biases.js';
import { compareText, groupBy, median, round } from '../core/collections.js';

export const PASS_STATES = ['ok', 'suspect'] as const;

/** One station's points during one pass of the Moon, against the model. Lengths are one way. */
export interface Pass extends AppliedBias {
  readonly station: string;
  /** As a solution's. */
  readonly night: string;
  /** The epochs of the first and last points. A pass belongs to the span that holds its start. */
  readonly start: string;
  readonly end: string;
  readonly points: number;
  /** Points beyond the residual gate. */
  readonly outliers: number;
  /** The range bias of the points that agree with each other, and how far a valid pass may be off. */
  readonly biasM: number;
  readonly sigmaBiasM: number;
  /**
   * What the station's epochs are too late by, estimated together with a range bias. Null if the points cannot show it.
   * llrcv always gives both fields. They are optional because callers of `stationStates` may build their own passes.
   */
  readonly timeBiasS?: number | null;
  readonly sigmaTimeBiasS?: number | null;
  /** That the station has a range bias or a time bias. */
  readonly faultProbability?: number | null;
  /** Of those points about their mean. Null for one point. */
  readonly scatterM: number | null;
  readonly status: (typeof PASS_STATES)[number];
  /** What is wrong, with the likely cause if the data shows one. */
  readonly reason: string | null;
  /** Its range bias minus that of each other station of the pass, estimated together, so that the Moon's errors cancel. */
  readonly differences: readonly PassDifference[];
  readonly provisional: boolean;
  readonly simulated: boolean;
}

export interface PassDifference {
  readonly station: string;
  readonly differenceM: number;
  readonly sigmaDifferenceM: number;
}

/** Enough of a pass to count it, and to find it again. */
export type PassMark = Pick<Pass, 'station' | 'night' | 'start' | 'points' | 'status' | 'simulated'>;

export function markOf({ station, night, start, points, status, simulated }: Pass): PassMark {
  return { station, night, start, points, status, simulated };
}

/** Unique, and in order of time. */
export function passKey({ start, station, simulated }: PassMark): string {
  return `${start} ${station} ${+simulated}`;
}

export interface StationState {
  readonly station: string;
  readonly simulated: boolean;
  readonly lastPass: Pass;
  readonly passes: number;
  readonly suspectPasses: number;
  readonly suspectShare: number;
  /** The rest is of the last passes only. Bias and scatter are medians, which one fault does not move. */
  readonly recentPasses: number;
  readonly recentSuspectPasses: number;
  readonly recentBiasM: number;
  readonly recentScatterM: number | null;
}

export const RECENT_PASSES = 10;

/** The marks whose whole passes `stationStates` needs. `marks` are in order of time. */
export function recentMarks<T extends PassMark>(marks: readonly T[]): T[] {
  return [...groupBy(marks, (mark) => mark.station).values()].flatMap((own) => own.slice(-RECENT_PASSES));
}

/** `passes` are all real or all simulated, and in order of time. With `marks` of all, the recent ones are enough. */
export function stationStates(passes: readonly Pass[], marks: readonly PassMark[] = passes): StationState[] {
  const suspects = (list: readonly PassMark[]): number => list.filter(({ status }) => status === 'suspect').length;
  return [...groupBy(recentMarks(passes), (pass) => pass.station)]
    .sort(([a], [b]) => compareText(a, b))
    .map(([station, recent]) => {
      const all = marks.filter((mark) => mark.station === station);
      const scattersM = recent.flatMap((pass) => pass.scatterM ?? []);
      return {
        station,
        simulated: recent[0]!.simulated,
        lastPass: recent.at(-1)!,
        passes: all.length,
        suspectPasses: suspects(all),
        suspectShare: round(suspects(all) / all.length, 4),
        recentPasses: recent.length,
        recentSuspectPasses: suspects(recent),
        recentBiasM: round(median(recent.map((pass) => pass.biasM)), 5),
        recentScatterM: scattersM.length > 0 ? round(median(scattersM), 5) : null,
      };
    });
}
