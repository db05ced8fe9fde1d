/** The observation equation: all that joins the range model to the estimators. It survives JSON unchanged. */
import type { Correction, RangeErrors } from '../calibration/range-errors.js';
import { distinctSorted, round } from '../core/collections.js';
import type { Source } from '../core/diagnostics.js';
import { dot } from '../core/vector.js';
import type { EopValues } from '../earth/eop.js';
import type { Observation } from '../range/observations.js';
import { formatEpoch, type UtcEpoch } from '../time/epoch.js';
import { lunarDayOf } from '../visibility/lunar-day.js';
import type { AppliedBias } from './applied-biases.js';
import type { PointBasics } from './solution.js';

export interface Equation extends AppliedBias {
  readonly transmit: UtcEpoch;
  /** On a scale without leap seconds, for intervals. */
  readonly timeS: number;
  readonly lunarDay: number;
  /** @deprecated The name of `lunarDay` in earlier releases. */
  readonly pass: number;
  readonly station: string;
  readonly reflector: string;
  readonly source: Source;
  readonly simulated: boolean;
  readonly residualM: number;
  readonly rmsM: number | null;
  readonly sigmaM: number;
  readonly elevationDeg: number;
  readonly dXpMPerMas: number;
  readonly dYpMPerMas: number;
  readonly dEraMPerMas: number;
  /** How fast the range grows, which turns an error of the epoch into one of range. */
  readonly rangeRateMPerS: number;
  /** The values that the residual was formed with. */
  readonly eop: EopValues;
  readonly calibration: string;
  /** The system delay that the station took off, if its file says. */
  readonly appliedDelayM: number | null;
  readonly caveat: string | null;
  readonly errors: RangeErrors;
  /** Its wavelength, if another colour shares its epoch and comes first. */
  readonly secondColourNm?: number;
  /** That many points of its night are outliers. */
  readonly warning?: string;
}

export function equationOf({ identified, range, rawResidualM, sigmaM }: Observation, correction: Correction): Equation {
  const { sight, lunar, ground } = range.geometry;
  const lunarDay = lunarDayOf(identified);
  return {
    transmit: identified.transmit,
    timeS: identified.tt,
    lunarDay,
    pass: lunarDay,
    station: identified.station.name,
    reflector: identified.reflector.name,
    source: identified.point.source,
    simulated: identified.point.simulated,
    residualM: rawResidualM - correction.calibrationM,
    rmsM: identified.point.rmsM,
    sigmaM,
    elevationDeg: range.elevationDeg,
    dXpMPerMas: range.dXpMPerMas,
    dYpMPerMas: range.dYpMPerMas,
    dEraMPerMas: range.dEraMPerMas,
    rangeRateMPerS: dot(sight, lunar.motion.velocity) - dot(sight, ground.motion.velocity),
    eop: range.eop,
    calibration: correction.name,
    appliedDelayM: identified.point.appliedDelayM ?? null,
    appliedBiasM: (identified.declared?.rangeBiasM ?? 0) + (correction.biasM ?? 0),
    appliedTimeBiasS: identified.declared?.timeBiasS ?? 0,
    caveat: correction.caveat,
    errors: correction.errors,
    secondColourNm: identified.isSecondColour && identified.wavelengthNm,
  };
}

export function basicsOf(equation: Equation): PointBasics {
  return {
    epoch: formatEpoch(equation.transmit, 7),
    station: equation.station,
    reflector: equation.reflector,
    source: equation.source,
    residualM: round(equation.residualM, 6),
    sigmaM: round(equation.sigmaM, 6),
    elevationDeg: round(equation.elevationDeg, 4),
    dXpMPerMas: round(equation.dXpMPerMas, 10),
    dYpMPerMas: round(equation.dYpMPerMas, 10),
    dEraMPerMas: round(equation.dEraMPerMas, 10),
    appliedBiasM: round(equation.appliedBiasM ?? 0, 6),
    appliedTimeBiasS: round(equation.appliedTimeBiasS ?? 0, 9),
  };
}

export function stationsOf(equations: readonly Pick<Equation, 'station'>[]): string[] {
  return distinctSorted(equations.map(({ station }) => station));
}
