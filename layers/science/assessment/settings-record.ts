/** The choices that a result depends on, as the JSON, the IERS columns and the report record them. */
import type { Settings } from '../common-view/settings.js';

export type SolverSettings = Pick<
  Settings,
  'pairing' | 'maxSeparationS' | 'maxResidualM' | 'maxPrecisionMas' | 'maxSigmaMas'
>;

export interface SettingsRecord extends SolverSettings {
  /** A word of --calibration, or `file`. Each solution's provenance names the fit itself. */
  readonly calibration: string;
}

export function settingsRecordOf(settings: SolverSettings, calibration: string): SettingsRecord {
  const { pairing, maxSeparationS, maxResidualM, maxPrecisionMas, maxSigmaMas } = settings;
  return { pairing, maxSeparationS, maxResidualM, maxPrecisionMas, maxSigmaMas, calibration };
}

/** In ASCII, with the names of the command line's options. */
export function settingsInWords(record: SettingsRecord): string {
  return [
    `pairing ${record.pairing}`,
    `max-separation ${record.maxSeparationS} s`,
    `max-residual ${record.maxResidualM} m`,
    `max-precision ${record.maxPrecisionMas} mas`,
    `max-sigma ${record.maxSigmaMas} mas`,
    `calibration ${record.calibration}`,
  ].join(', ');
}
