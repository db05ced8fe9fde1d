/** Corrects each night with the fit that left out its fold, and says how good each range then is. */
import { firstIndex, groupBy } from '../core/collections.js';
import { memoized } from '../core/lazy.js';
import { inner } from '../core/symmetric.js';
import type { IdentifiedPoint } from '../range/observations.js';
import { lunarDayOf, nightOf } from '../visibility/lunar-day.js';
import { fitErrorsOf } from './fit-errors.js';
import type { CalibrationFit } from './fit.js';
import { yearOfLunarDay } from './folds.js';
import { aPrioriVariances, rangeErrorsOf, type Correction } from './range-errors.js';
import type { Session } from './session.js';
import { widenedVariances } from './variance-components.js';

/** A calibration that is less certain than this is the largest error of a night. */
const UNCERTAIN_M = 0.03;

export class Calibrator {
  private readonly byLunarDay: ReadonlyMap<number, readonly Session[]>;
  private readonly variancesOf = memoized(widenedVariances);

  constructor(
    readonly name: string,
    readonly fit: CalibrationFit,
  ) {
    this.byLunarDay = groupBy(fit.sessions, ({ lunarDay }) => lunarDay);
  }

  correctionOf(point: IdentifiedPoint): Correction {
    const corrected = this.correctedOn(lunarDayOf(point)).find(
      ({ session }) => session.station === point.station.name,
    )!;
    const { session, correctionsM, biasM, fitErrors } = corrected;
    const { rows, station } = session;
    let i = firstIndex(rows, ({ timeS }) => timeS >= point.tt);
    while (rows[i]!.reflector !== point.reflector.name || rows[i]!.at.wavelengthNm !== point.wavelengthNm) i++;

    const { sharedM, restM } = fitErrors[i]!;
    const own = { fitM: sharedM, pointM: restM, stationM: session.placement.doubtM, learnt: true };
    const usual = rangeErrorsOf(rows[i]!, aPrioriVariances(station), own);
    const { pointM, driftM, stationM, reflectorM, rotationAngleMas, turnMas } = usual;
    const errors = rangeErrorsOf(rows[i]!, this.variancesOf(corrected), own);
    return {
      calibrationM: correctionsM[i]! + rows[i]!.positionShiftM,
      biasM,
      errors: Object.assign(errors, { usual: { pointM, driftM, stationM, reflectorM, rotationAngleMas, turnMas } }),
      name: this.name,
      caveat: caveatOf(session, inner(sharedM, sharedM) > UNCERTAIN_M ** 2),
    };
  }

  private readonly correctedOn = memoized((lunarDay: number) => {
    const sessions = this.byLunarDay.get(lunarDay)!;
    const fit = this.fit.without(this.fit.settings.folds.foldOf(lunarDay));
    return fitErrorsOf(sessions, fit).map((fitErrors, s) => {
      const session = sessions[s]!;
      return { session, correctionsM: session.correctionsM(fit), biasM: session.biasM(fit), fitErrors };
    });
  });
}

function caveatOf({ station, lunarDay, placement: { segment, doubtM } }: Session, isUncertain: boolean): string | null {
  if (doubtM > 0) return `${station} has had a lasting range bias, and it is not yet known whether that has ended`;
  if (!isUncertain) return null;
  return segment
    ? `the range bias of ${station} changed by the night of ${nightOf(segment.knot)}, and too few other nights show its size`
    : `too few other nights around ${yearOfLunarDay(lunarDay)} are known to calibrate ${station}, or a reflector that it ranged to`;
}
