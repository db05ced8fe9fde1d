/** Which calibration corrects the ranges, and what the user should be told of that. */
import type { AdaptiveCalibration } from '../calibration/adaptive.js';
import { fitRecordOf, type FitRecord } from '../calibration/fit-record.js';
import { correctorFor, nameOf, uncalibrated } from '../calibration/fixed.js';
import type { Corrector } from '../calibration/range-errors.js';
import type { WholeInputCalibration } from '../calibration/whole-input.js';
import type { Equation } from '../common-view/equation.js';
import type { Diagnostics } from '../core/diagnostics.js';
import type { Calibration } from '../model/calibration.js';
import type { Model } from '../model/model.js';
import type { IdentifiedPoint } from '../range/observations.js';

export const CALIBRATION_WORDS = ['adaptive', 'embedded', 'cross-validated', 'none'] as const;
export type CalibrationChoice = (typeof CALIBRATION_WORDS)[number] | 'model';

/** A calibration that the user has put in the model overrides the adaptive one. */
export function defaultCalibration({ calibration, embeddedCalibration }: Model): 'adaptive' | 'model' {
  return calibration === embeddedCalibration ? 'adaptive' : 'model';
}

export interface CalibrationInput {
  readonly identifiedPoints: readonly IdentifiedPoint[];
  readonly model: Model;
  readonly wholeInput: () => WholeInputCalibration;
  readonly adaptive: () => AdaptiveCalibration;
}

export function correctorOf(choice: CalibrationChoice, input: CalibrationInput, diagnostics: Diagnostics): Corrector {
  if (choice === 'none' || input.identifiedPoints.length === 0) return uncalibrated;
  switch (choice) {
    case 'adaptive':
      return adaptiveCorrector(input, diagnostics);
    case 'cross-validated':
      return input.wholeInput().crossValidated();
    case 'embedded':
    case 'model':
      return fixed(choice, input, diagnostics);
  }
}

/** The fits that `equations` name. Those of cross-validation are of no use beyond it. */
export function fitsOf(
  choice: CalibrationChoice,
  equations: readonly Equation[],
  { model, adaptive }: CalibrationInput,
): FitRecord[] {
  if (choice === 'none' || choice === 'cross-validated') return [];
  const corrected = equations.filter(({ calibration }) => calibration !== 'none');
  if (corrected.length === 0) return [];
  return choice === 'adaptive'
    ? adaptive().recordsFor(corrected.map(({ lunarDay }) => lunarDay))
    : [fixedFitOf(model, choice)];
}

export function fixedFitOf(model: Model, choice: 'embedded' | 'model' = 'model'): FitRecord {
  const [calibration, label] = fixedCalibration(model, choice);
  return fitRecordOf(nameOf(calibration, label), null, calibration);
}

function fixedCalibration(model: Model, choice: 'embedded' | 'model'): [Calibration, label: string] {
  if (choice === 'embedded') return [model.embeddedCalibration, 'embedded'];
  return [model.calibration, model.calibrationIsEmbedded ? 'embedded' : 'custom'];
}

function adaptiveCorrector(
  { identifiedPoints, model, adaptive }: CalibrationInput,
  diagnostics: Diagnostics,
): Corrector {
  const known = model.embeddedCalibration;
  noteOtherKind(known, identifiedPoints, diagnostics);
  if (known.ephemeris !== model.ephemeris.name && identifiedPoints.some(({ point }) => !point.simulated)) {
    const message = `the embedded calibration is for ${known.ephemeris}, so ${model.ephemeris.name} is calibrated from the given ranges alone`;
    diagnostics.add('notice', 'learnt-alone', {}, message);
  }
  return (observation) =>
    observation.identified.point.simulated
      ? uncalibrated(observation)
      : adaptive().correctionOf(observation.identified);
}

/** The stack checks each file by itself, and a corrector takes longer to make than a small file to check. */
const correctors = { embedded: new WeakMap<Model, Corrector>(), model: new WeakMap<Model, Corrector>() };

function fixed(
  choice: 'embedded' | 'model',
  { identifiedPoints, model }: CalibrationInput,
  diagnostics: Diagnostics,
): Corrector {
  const [calibration, label] = fixedCalibration(model, choice);
  const { ephemeris, catalog } = model;
  if (calibration.ephemeris !== ephemeris.name) {
    const message = `the embedded calibration was fitted on ${calibration.ephemeris}, so it is not applied to ${ephemeris.name}; the sigmas are widened`;
    diagnostics.add('warning', 'uncalibrated', {}, message);
    return uncalibrated;
  }
  noteOtherKind(calibration, identifiedPoints, diagnostics);
  const made = correctors[choice];
  if (!made.has(model)) made.set(model, correctorFor(calibration, label, catalog));
  return made.get(model)!;
}

function noteOtherKind(
  { simulated }: Calibration,
  identifiedPoints: readonly IdentifiedPoint[],
  diagnostics: Diagnostics,
): void {
  if (identifiedPoints.every(({ point }) => point.simulated === simulated)) return;
  const [fitted, other] = simulated ? ['simulated', 'real'] : ['real', 'simulated'];
  const message = `the calibration was fitted to ${fitted} ranges, so it is not applied to ${other} ones`;
  diagnostics.add(simulated ? 'warning' : 'notice', 'uncalibrated', {}, message);
}
