/** The public library: read normal points, model ranges, solve for the pole. */
export { loadModel } from './data/embedded.js';
export { VERSION } from './data/version.js';
export type { Point } from './science/assessment/point.js';
export type { EqualNightStatistics, Statistics, Summary } from './science/assessment/summary.js';
export { combine, type CombineOptions } from './science/combination/combine.js';
export type { CombinedDay, CombinedNight, CombinedTable, UnusedNight } from './science/combination/combined-table.js';
export type {
  AdjustmentRecord,
  Departure,
  Estimated,
  HypothesisRecord,
  Method,
  Provenance,
  Solution,
  SolutionPoint,
  Status,
} from './science/common-view/solution.js';
export { kindOfWarning, type WarningKind } from './science/common-view/warnings.js';
export { Diagnostics, InputError, type Diagnostic, type Source } from './science/core/diagnostics.js';
export { readNormalPoints } from './science/formats/ranges/normal-point-file.js';
export { readReferenceFile, type ReferenceFile } from './science/formats/reference/reference-file.js';
export { combinedFinals } from './science/formats/writers/finals.js';
export { opportunitiesCalendar } from './science/formats/writers/calendar.js';
export { writeCalibration } from './science/formats/writers/calibration-writer.js';
export type { FitRecord } from './science/calibration/fit-record.js';
export type { Calibration } from './science/model/calibration.js';
export type { Model } from './science/model/model.js';
export { stationStates, type Pass, type PassDifference, type StationState } from './science/passes/pass.js';
export { Analysis, type AnalysisOptions, type InputSummary } from './science/pipeline/analysis.js';
export { findOpportunities, type PlanningOptions } from './science/planning/opportunities.js';
export type { Opportunity } from './science/planning/opportunity.js';
export type { NormalPoint } from './science/range/normal-point.js';
export { simulate, type SimulatedFile, type SimulationOptions } from './science/simulation/simulate.js';
export { spanBetween, type Span } from './science/time/span.js';
