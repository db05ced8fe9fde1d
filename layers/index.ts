/** The Lambda layer: all that the functions may use. The build turns their imports of it into the layer's package. */
export * from './library.js';
export { ofOneKind } from './science/assessment/kind.js';
export { polePath, type PoleDay } from './science/assessment/pole-path.js';
export { summarize } from './science/assessment/summary.js';
export { isSufficient, mergeGroups, tallyByGroup, type GroupTally } from './science/assessment/tally.js';
export { isSameStation } from './science/catalog/station-names.js';
export { combinedSpan, predictedSpan } from './science/combination/combine.js';
export { parseSolutionId, type Problem } from './science/common-view/problem.js';
export { DEFAULT_SETTINGS, REACH_DAYS } from './science/common-view/settings.js';
export { byMethod, DEPARTURES, ESTIMATES, FAULT_KINDS, METHODS, STATUSES } from './science/common-view/solution.js';
export { solveProblem } from './science/common-view/solve.js';
export { chunks, compareText, distinctSorted, groupBy, sum } from './science/core/collections.js';
export { oneWayM } from './science/core/constants.js';
export { placed } from './science/core/diagnostics.js';
export { digest, sha256Of } from './science/core/digest.js';
export { EOP_SERIES } from './science/earth/eop.js';
export { MAX_FILE_BYTES, requireWithinLimit } from './science/formats/bytes/text.js';
export { readReferenceFiles } from './science/formats/reference/reference-bundle.js';
export { opportunitiesCsv, passesCsv, pointsCsv, solutionsCsv } from './science/formats/writers/csv.js';
export { combinedCsv } from './science/formats/writers/combined-csv.js';
export { iersEopSeries, iersSeries } from './science/formats/writers/iers-series.js';
export type { FitName } from './science/calibration/fit-record.js';
export type { FitMemory } from './science/calibration/adaptive.js';
export { calibrationInputSpan } from './science/calibration/folds.js';
export { isEopSettled } from './science/calibration/datum.js';
export { markOf, PASS_STATES, passKey, recentMarks, type PassMark } from './science/passes/pass.js';
export { defaultCalibration, fixedFitOf } from './science/pipeline/calibration-choice.js';
export { COVERAGE_CODE, OLD_EOP_CODE } from './science/pipeline/doubts.js';
export { checkAlone } from './science/pipeline/file-check.js';
export { MANY_OUTLIERS } from './science/pipeline/many-outliers.js';
export { DEFAULT_PLANNING, PLANNING_LIMITS, planningSpan } from './science/planning/opportunities.js';
export { identify } from './science/range/observations.js';
export { isOfOtherStation, STATION_UPLOADS } from './science/range/sender.js';
export { CONFLICTING_COPIES, SAME_RANGE_M } from './science/range/versions.js';
export { formatDate, formatEpoch, fractionalMjd, mjdOfUnixMs, MS_PER_DAY, unixMsOfMjd } from './science/time/epoch.js';
export { contains, monthOf, monthsOf, spanNamed, TIME_FORMS, widen } from './science/time/span.js';
export * from './service/change.js';
export * from './service/change-wording.js';
export { inert } from './service/inert.js';
export { actionItems, type ActionItem } from './service/file-action.js';
export {
  etagOf,
  faultOfUploadName,
  hashOfToken,
  MAX_UPLOAD_BYTES,
  MAX_UPLOAD_MB,
  stationOfToken,
  TOKEN_HEADER,
  UPLOAD_ID_HEADER,
  UPLOAD_TOO_LARGE,
  type TokenRecord,
  type UploadReceipt,
} from './service/station-upload.js';
export * from './service/work.js';
export {
  DAILY_FINALS_KEY,
  edcDownloads,
  edcMonthOf,
  referenceDownloads,
  type SourceUrls,
} from './sources/addresses.js';
export { ageDaysOf } from './sources/reach.js';
export { DEFAULT_PATIENCE, type Patience } from './sources/http.js';
export { failedInARow, signOfOutage } from './sources/outage.js';
export { isGone, pull, signOfMove, warningOf, type Outcome, type Receipt } from './sources/pull.js';
