import type { Source } from '../core/diagnostics.js';
import type { Weather } from '../earth/troposphere.js';
import type { UtcEpoch } from '../time/epoch.js';

/** A normal point as read from any format. It depends on its file alone, so it stays valid when catalogues or tables change. */
export interface NormalPoint {
  /** The seconds may lie outside the day. */
  readonly transmit: UtcEpoch;
  readonly pad: number;
  /** In lower case. A file may give the name, the id or both. */
  readonly targetName: string | null;
  readonly targetId: number | null;
  readonly timeOfFlightS: number;
  readonly wavelengthNm: number;
  /** The scatter as recorded, and the point's own standard error. Both are one-way lengths. */
  readonly rmsM: number | null;
  readonly sigmaM: number | null;
  /** What a station records as its sigma differs by format. Without it, CRD is assumed. */
  readonly format?: 'CRD' | 'MINI';
  readonly weather: Partial<Weather> | null;
  /** How far from the point the nearest weather record lies. */
  readonly weatherAgeS: number;
  /** Some of the weather around the point was unreadable, so what is left counts as stale at any age. */
  readonly weatherInDoubt?: boolean;
  readonly refractionApplied: boolean;
  /** The system delay that the station took off, one way, if its file says. It can explain a faulty pass. */
  readonly appliedDelayM?: number;
  /** The station raised its quality alert. */
  readonly suspect: boolean;
  readonly simulated: boolean;
  readonly release: number;
  /** The point's CRD block, which a later release replaces as a whole. A MINI point counts as a block of its own. */
  readonly session?: BlockExtent;
  /** No range, but a release that has left its block without points. Its time of flight is 0. */
  readonly withdrawal?: true;
  /** When the file was produced; 0 if it does not say. */
  readonly producedMjd: number;
  readonly source: Source;
}

export interface BlockExtent {
  readonly fromMjd: number;
  readonly toMjd: number;
  /** Empty for a withdrawal that names no colour, and so withdraws all. */
  readonly wavelengthsNm: readonly number[];
}

/** Weather older than this gets a warning, and widens the point's sigma. */
export const STALE_WEATHER_S = 2 * 3600;

/** A block lasts no longer than the Moon is up. */
export const MAX_BLOCK_S = 14 * 3600;
