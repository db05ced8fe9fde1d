/** All that the command line may use: what the functions have, and more. */
export * from './index.js';
export { marksOf } from './science/assessment/marks.js';
export { whyNoSolutions } from './science/assessment/no-events.js';
export { summarizeResiduals, type ResidualSummary } from './science/assessment/residual-summary.js';
export { settingsRecordOf, type SettingsRecord } from './science/assessment/settings-record.js';
export { adjustedSites, type AdjustedSite } from './science/calibration/fit-record.js';
export { findByPad } from './science/catalog/station-codes.js';
export { stationCodeOf } from './science/catalog/station-names.js';
export { MAX_SEPARATION_LIMIT_S, type Settings } from './science/common-view/settings.js';
export { MIN_NIGHT_LENGTH_S, MIN_NIGHT_POINTS } from './science/common-view/nights.js';
export { isCheckedBySecondStation } from './science/common-view/solution.js';
export { median } from './science/core/collections.js';
export { counted, fixed, percent, rounded, shortEpoch } from './science/core/phrases.js';
export type { Pole } from './science/earth/mean-pole.js';
export { SIMULATED_MARK } from './science/formats/ranges/crd.js';
export type { ReferenceKind } from './science/formats/reference/reference-kind.js';
export { writeCsv } from './science/formats/writers/csv.js';
export { CALIBRATION_WORDS } from './science/pipeline/calibration-choice.js';
export { withOneOldEop } from './science/pipeline/doubts.js';
export { bestFirst, sigmaMasOf } from './science/planning/opportunity.js';
export { commonNightsIn, simulateCommonNight } from './science/simulation/common-night.js';
export { DEFAULT_SIMULATION, PAPER_ARCHIVE } from './science/simulation/simulate.js';
export { unixMsOf } from './science/time/epoch.js';
export { ALL_TIME, spanAround } from './science/time/span.js';
export { allPages, askPatiently } from './service/api-reading.js';
export {
  OPPORTUNITY_COLUMNS,
  PASS_COLUMNS,
  POINT_COLUMNS,
  SITE_COLUMNS,
  solutionColumns,
  STATION_COLUMNS,
} from './service/columns.js';
export * from './service/combined-columns.js';
export { emulatorAccess } from './service/emulator-access.js';
export { ACTION_PARTITION, actionsOf, type FileAction, type FileStep } from './service/file-action.js';
export {
  PATH_MARGIN_DAYS,
  REPORT_DATA_SLOT,
  reportDataId,
  stationsToPlanFor,
  type PageData,
} from './service/page-data.js';
export { runProgress } from './service/run-progress.js';
export { newToken } from './service/station-upload.js';
export { SetupError } from './service/setup-error.js';
export { layOut, textOf, type Column } from './service/table.js';
export { DEFAULT_URLS, type Download } from './sources/addresses.js';
export type { Destination } from './sources/pull.js';
