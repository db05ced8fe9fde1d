/** The record of one normal point against the model. */
import type { Point } from '../assessment/point.js';
import { basicsOf, type Equation } from '../common-view/equation.js';
import { round } from '../core/collections.js';
import type { Observation } from '../range/observations.js';
import { effectsOf } from '../range/range.js';

export function pointOf({ identified, range, rawResidualM }: Observation, equation: Equation, outlier: boolean): Point {
  const metres = (valueM: number): number => round(valueM, 6);
  const effects = effectsOf(range);
  return {
    ...basicsOf(equation),
    timeOfFlightS: identified.point.timeOfFlightS,
    wavelengthNm: identified.wavelengthNm,
    rmsM: equation.rmsM === null ? null : metres(equation.rmsM),
    outlier,
    ...(equation.warning && { warning: equation.warning }),
    provisional: range.eop.provisional,
    simulated: equation.simulated,
    geometricM: metres(range.geometricM),
    shapiroM: metres(range.shapiroM),
    troposphereM: metres(range.troposphereM),
    clockM: metres(range.clockM),
    calibrationM: metres(rawResidualM - equation.residualM + (identified.declared?.rangeBiasM ?? 0)),
    solidTideM: metres(effects.solidTideM),
    poleTideM: metres(effects.poleTideM),
    oceanLoadingM: metres(effects.oceanLoadingM),
    lunarTideM: metres(effects.lunarTideM),
    relativisticFramesM: metres(effects.relativisticFramesM),
    subdailyEopM: metres(effects.subdailyEopM),
    cipOffsetsM: metres(effects.cipOffsetsM),
  };
}
