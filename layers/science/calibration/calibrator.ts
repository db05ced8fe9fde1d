/** Corrects each night with the fit that left out its fold, and says how good each range then is. */
import { firstIndex, groupBy } from '../core/collections.js';
import { inner } from '../core/symmetric.js';
import type { IdentifiedPoint } from '../range/observations.js';
import { lunarDayOf } from '../visibility/lunar-day.js';
import { fitErrorsOf } from './fit-errors.js';
import type { CalibrationFit } from './fit.js';
import { yearOfLunarDay, type Folds } from './folds.js';
import { NO_BIAS } from './range-bias.js';
import { aPrioriVariances, rangeErrorsOf, type Correction, type Variances } from './range-errors.js';
import type { Session } from './session.js';
import { updated, varianceSumsOf, widened, type CorrectedSession, type VarianceSums } from './variance-components.js';

/** A calibration that is less certain than this is the largest error of a night. */
const UNCERTAIN_M = 0.03;

interface SessionResult extends CorrectedSession {
  readonly biasM: number;
  sums?: VarianceSums;
  variances?: Variances;
}

export class Calibrator {
  private readonly folds: Folds;
  private readonly byLunarDay: ReadonlyMap<number, readonly Session[]>;
  private readonly byStation: ReadonlyMap<string, readonly Session[]>;
  private readonly results = new Map<Session, SessionResult>();

  constructor(
    readonly name: string,
    readonly fit: CalibrationFit,
  ) {
    this.folds = fit.settings.folds;
    this.byLunarDay = groupBy(fit.sessions, ({ lunarDay }) => lunarDay);
    this.byStation = groupBy(
      fit.sessions.filter(({ used }) => used.length > 0),
      ({ station }) => station,
    );
  }

  correctionOf(point: IdentifiedPoint): Correction {
    const session = this.byLunarDay.get(lunarDayOf(point))!.find(({ station }) => station === point.station.name)!;
    const { rows, station, lunarDay } = session;
    let i = firstIndex(rows, ({ timeS }) => timeS >= point.tt);
    while (rows[i]!.reflector !== point.reflector.name || rows[i]!.at.wavelengthNm !== point.wavelengthNm) i++;

    const result = this.resultOf(session);
    const { sharedM, restM } = result.fitErrors[i]!;
    const own = { fitM: sharedM, pointM: restM, stationM: result.biasSigmaM, learnt: true };
    const { pointM, driftM, stationM, reflectorM, rotationAngleMas, turnMas } = rangeErrorsOf(
      rows[i]!,
      aPrioriVariances(station),
      own,
    );
    const errors = rangeErrorsOf(rows[i]!, (result.variances ??= this.variancesOf(session)), own);
    return {
      calibrationM: result.correctionsM[i]! + rows[i]!.positionShiftM,
      biasM: result.biasM,
      errors: Object.assign(errors, { usual: { pointM, driftM, stationM, reflectorM, rotationAngleMas, turnMas } }),
      name: this.name,
      caveat:
        inner(sharedM, sharedM) > UNCERTAIN_M ** 2
          ? `too few other nights around ${yearOfLunarDay(lunarDay)} are known to calibrate ${station}, or a reflector that it ranged to`
          : null,
    };
  }

  private resultOf(session: Session): SessionResult {
    if (!this.results.has(session)) this.correctLunarDay(session.lunarDay);
    return this.results.get(session)!;
  }

  private correctLunarDay(lunarDay: number): void {
    const sessions = this.byLunarDay.get(lunarDay)!;
    const fit = this.fit.without(this.folds.foldOf(lunarDay));
    const fitErrors = fitErrorsOf(sessions, fit);
    sessions.forEach((session, s) => {
      const { valueM: biasM, varianceM2 } = fit.biases?.lastingBiasOf(session) ?? NO_BIAS;
      const correctionsM = session.correctionsM(fit, biasM);
      this.results.set(session, { session, correctionsM, biasM, fitErrors: fitErrors[s]!, biasSigmaM: Math.sqrt(varianceM2) });
    });
  }

  /** Only the sessions of its own block count: those of any other are corrected by a fit that saw nights near this one. */
  private variancesOf(session: Session): Variances {
    const { station, lunarDay, used } = session;
    const others = (this.byStation.get(station) ?? []).filter(
      (other) => other !== session && this.folds.blockOf(other.lunarDay) === this.folds.blockOf(lunarDay),
    );
    const expected = updated(
      aPrioriVariances(station),
      others.map((other) => this.sumsOf(other)),
    );
    return used.length > 0 ? widened(expected, this.sumsOf(session)) : expected;
  }

  private sumsOf(session: Session): VarianceSums {
    const result = this.resultOf(session);
    return (result.sums ??= varianceSumsOf(result));
  }
}
