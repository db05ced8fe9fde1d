/** What can be said of one file's points without any other file's. */
import { chunks } from '../core/collections.js';
import { Diagnostics } from '../core/diagnostics.js';
import type { Model } from '../model/model.js';
import type { NormalPoint } from '../range/normal-point.js';
import { Analysis } from './analysis.js';
import { defaultCalibration } from './calibration-choice.js';
import { COVERAGE_CODE } from './doubts.js';

/** A file at the size limit can hold a million points, whose ranges would not fit in memory together. */
const POINTS_PER_CHECK = 20_000;

export function checkAlone(points: readonly NormalPoint[], model: Model, diagnostics: Diagnostics): void {
  const found = new Diagnostics();
  for (const part of chunks(points, POINTS_PER_CHECK))
    new Analysis(part, { ...model, messages: [] }, { calibration: 'model' }, found).usable();
  // Whether the adaptive calibration covers a point depends on the other files, so the runs and the solutions say that.
  const isAdaptive = defaultCalibration(model) === 'adaptive';
  const isOfCoverage = (code: string, severity: string): boolean =>
    code === COVERAGE_CODE || (code === 'uncalibrated' && severity === 'warning');
  diagnostics.include(found.list().filter(({ code, severity }) => !isAdaptive || !isOfCoverage(code, severity)));
}
