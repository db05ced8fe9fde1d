/** What a solution tells of its own computation, so that a reader can check it. */
import type { RangeErrors } from '../calibration/range-errors.js';
import { round } from '../core/collections.js';
import { ERA_MAS_PER_UT1_S } from '../earth/rotation.js';
import type { Average, Explanation } from './average.js';
import type { Equation } from './equation.js';
import type { TableErrors } from './error-model.js';
import { biasPartialsOf, type Fittable } from './parameters.js';
import type { AdjustmentRecord, HypothesisRecord, PointDetails, Priors } from './solution.js';

/** Less probable hypotheses are part of the average, but are not listed. */
const LISTED_PROBABILITY = 0.001;

export function adjustmentRecordOf({ ranges, best, explanations }: Average<Fittable>): AdjustmentRecord {
  return {
    priors: ranges.table && priorsOf(ranges.table),
    chiSquare: round(best.fit.chiSquare, 3),
    redundancy: best.fit.redundancy,
    varianceFactor: round(best.fit.varianceFactor, 4),
    hypotheses: explanations.filter(({ probability }) => probability >= LISTED_PROBABILITY).map(hypothesisRecordOf),
  };
}

function priorsOf({ offsetMas, rateMasPerDay, celestialPoleMas }: TableErrors): Priors {
  return {
    xpMas: round(offsetMas.xp, 5),
    ypMas: round(offsetMas.yp, 5),
    ut1S: round(offsetMas.era / ERA_MAS_PER_UT1_S, 9),
    xpMasPerDay: round(rateMasPerDay.xp, 5),
    ypMasPerDay: round(rateMasPerDay.yp, 5),
    ut1SPerDay: round(rateMasPerDay.era / ERA_MAS_PER_UT1_S, 9),
    celestialPoleMas,
  };
}

export function hypothesisRecordOf({ hypothesis, fit, probability }: Explanation<Fittable>): HypothesisRecord {
  const { kind, station, jumpMas } = hypothesis;
  const partials = station === null ? null : biasPartialsOf(station);
  const rangeBiasM = partials && fit.estimateOf(partials.range);
  const timeBiasMs = partials && fit.estimateOf(partials.time);
  return {
    kind,
    station,
    tableJump: jumpMas > 0,
    probability: round(probability, 4),
    chiSquare: round(fit.chiSquare, 3),
    rangeBiasM: rangeBiasM && round(rangeBiasM, 5),
    timeBiasS: timeBiasMs && round(timeBiasMs / 1000, 7),
  };
}

export function detailsOf({ rangeRateMPerS, lunarDay, errors }: Equation): PointDetails {
  const metres = (name: keyof RangeErrors & `${string}M`): number => round(errors[name] as number, 7);
  return {
    rangeRateMPerS: round(rangeRateMPerS, 4),
    lunarDay,
    errors: {
      pointM: metres('pointM'),
      driftM: metres('driftM'),
      driftTimeS: errors.driftTimeS,
      stationM: metres('stationM'),
      troposphereM: metres('troposphereM'),
      reflectorM: metres('reflectorM'),
      commonM: metres('commonM'),
      rotationAngleMas: round(errors.rotationAngleMas, 5),
      fitM: errors.fitM.map((valueM) => round(valueM, 7)),
    },
  };
}
