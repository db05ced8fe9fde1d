/** One fit to all of a set of ranges and nothing else: `cross-validated` corrects with its folds, and `calibrate` saves it. */
import { InputError, Diagnostics } from '../core/diagnostics.js';
import { digest } from '../core/digest.js';
import { lazy } from '../core/lazy.js';
import type { Calibration } from '../model/calibration.js';
import type { Model } from '../model/model.js';
import { observe, type IdentifiedPoint } from '../range/observations.js';
import { ALL_TIME } from '../time/span.js';
import { Calibrator } from './calibrator.js';
import { calibrationOf } from './fit-record.js';
import { CalibrationFit } from './fit.js';
import { uncalibrated } from './fixed.js';
import { WHOLE_FIT, CROSS_VALIDATION_FOLDS } from './folds.js';
import type { Corrector } from './range-errors.js';
import { sessionsOf } from './session.js';

export class WholeInputCalibration {
  readonly fit: CalibrationFit;
  private readonly simulated: boolean;

  /** Simulated ranges are fitted only if there are no real ones. */
  constructor(
    points: readonly IdentifiedPoint[],
    private readonly model: Model,
    gateM: number,
    folds = CROSS_VALIDATION_FOLDS,
  ) {
    this.simulated = points.every(({ point }) => point.simulated);
    const ofOneKind = points.filter(({ point }) => point.simulated === this.simulated);
    const observations = observe(ofOneKind, model, ALL_TIME, new Diagnostics());
    const sessions = sessionsOf(observations, model, { gateM, isAdaptive: false });
    if (!sessions.some(({ isFittable }) => isFittable))
      throw new InputError('no-points', `no point is within ${gateM} m of the model: nothing to calibrate on`);
    this.fit = new CalibrationFit(sessions, { aPriori: null, folds, isAnnual: false });
  }

  readonly calibration = lazy((): Calibration =>
    calibrationOf(this.fit.without(WHOLE_FIT), this.model, this.simulated),
  );

  crossValidated(): Corrector {
    const calibrator = new Calibrator(`cross-validated ${digest(JSON.stringify(this.calibration()))}`, this.fit);
    return (observation) =>
      observation.identified.point.simulated === this.simulated
        ? calibrator.correctionOf(observation.identified)
        : uncalibrated(observation);
  }
}
