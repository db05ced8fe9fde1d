import type { Catalog } from '../catalog/catalog.js';
import type { Diagnostic } from '../core/diagnostics.js';
import type { EopTable } from '../earth/eop.js';
import type { Track } from '../ephemeris/chebyshev.js';
import type { Ephemeris } from '../ephemeris/ephemeris.js';
import type { LeapSeconds } from '../time/leap-seconds.js';
import type { Calibration } from './calibration.js';
import type { APriori } from './a-priori.js';

/** Everything that a result depends on, beside the normal points and the settings. */
export interface Model {
  readonly software: string;
  readonly leapSeconds: LeapSeconds;
  readonly eop: EopTable;
  /** The series whose pole and UT1 a new calibration is tied to. */
  readonly datumEop: EopTable;
  /** X, Y and s of the IAU 2006/2000A precession-nutation, in radians. */
  readonly cip: Track;
  readonly ephemeris: Ephemeris;
  readonly catalog: Catalog;
  readonly catalogName: string;
  /** The user's calibration file, or else the embedded one. */
  readonly calibration: Calibration;
  readonly calibrationIsEmbedded: boolean;
  readonly embeddedCalibration: Calibration;
  /** The a priori normal equations of the adaptive calibration. They are loaded when first asked for. */
  readonly knowledge: () => APriori;
  /** What a user should know of how the reference files were joined. */
  readonly messages?: readonly Diagnostic[];
}
