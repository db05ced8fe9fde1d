import type { Point } from '../science/assessment/point.js';
import type { PoleDay } from '../science/assessment/pole-path.js';
import type { SettingsRecord } from '../science/assessment/settings-record.js';
import { STATIONS } from '../science/catalog/stations.js';
import type { CombinedTable } from '../science/combination/combined-table.js';
import type { Method, Solution } from '../science/common-view/solution.js';
import type { FitRecord } from '../science/calibration/fit-record.js';
import type { Diagnostic } from '../science/core/diagnostics.js';
import type { Pass } from '../science/passes/pass.js';
import type { Opportunity } from '../science/planning/opportunity.js';
import { MS_PER_DAY, unixMsOf } from '../science/time/epoch.js';

/**
 * What the page draws from. The API gives the lists in pages, and a report whole. Each list is in order of time, except
 * that a method's `ut1` and `eop` solutions follow its `pole` solutions.
 */
export interface PageData extends Record<Method, readonly Solution[]> {
  readonly points: readonly Point[];
  readonly passes: readonly Pass[];
  readonly fits: readonly FitRecord[];
  readonly days: readonly PoleDay[];
  /** The table of the real nights, and then that of the simulated ones. The API gives each at `/combined`. */
  readonly combined: readonly CombinedTable[];
  /** The API gives them with each file. */
  readonly diagnostics: readonly Diagnostic[];
  readonly opportunities: readonly Opportunity[];
  readonly settings: SettingsRecord;
}

/**
 * Each list of a report has its own element, so that a view unpacks only what it shows. It holds gzipped JSON in base64:
 * nothing in it can then be read as markup.
 */
export function reportDataId(list: keyof PageData): string {
  return `report-${list}`;
}
export const REPORT_DATA_SLOT = '<!--report-data-->';

/** How much of the reference pole's path is drawn on either side of the results. */
export const PATH_MARGIN_DAYS = 45;

const MAX_PLANNED_STATIONS = 6;
const ACTIVE_DAYS = 2 * 365;

/** Those that ranged in the data's last two years, the latest first. A lone station gets the built-in ones to range with. */
export function stationsToPlanFor(lastPasses: readonly Pass[]): string[] {
  const startMs = ({ start }: Pass): number => unixMsOf(start);
  const latest = lastPasses.toSorted((a, b) => startMs(b) - startMs(a));
  const active = latest.filter((pass) => startMs(latest[0]!) - startMs(pass) < ACTIVE_DAYS * MS_PER_DAY);
  const names = active.map((pass) => pass.station);
  return [...new Set(names.length > 1 ? names : [...names, ...STATIONS.map(({ name }) => name)])].slice(
    0,
    MAX_PLANNED_STATIONS,
  );
}
