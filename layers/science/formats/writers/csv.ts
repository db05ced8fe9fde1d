/** Records as CSV, the same from the command line, the API and the page. */
import { stringify } from 'csv-stringify/sync';
import type { Point } from '../../assessment/point.js';
import { appliedBiasOf, type AppliedBias } from '../../common-view/applied-biases.js';
import { isCheckedBySecondStation, pointsScreenedOut, pointsUsed, type Solution } from '../../common-view/solution.js';
import { round } from '../../core/collections.js';
import { inAscii } from '../../core/phrases.js';
import type { Pass } from '../../passes/pass.js';
import type { Opportunity } from '../../planning/opportunity.js';
import { mjdOfUnixMs, unixMsOf } from '../../time/epoch.js';

type Cell = string | number | boolean | null;

/** A spreadsheet would run text that starts like a formula, so such text gets a leading apostrophe. */
export function writeCsv<K extends string>(
  columns: readonly K[],
  rows: readonly Record<K, Cell>[],
  header = true,
): string {
  const cast = {
    boolean: String,
    string: (text: string): string => (/^[=+\-@\t\r＝＋－＠]/.test(text) ? `'${text}` : text),
  };
  return stringify([...(header ? [columns] : []), ...rows.map((row) => columns.map((column) => row[column]))], {
    cast,
  });
}

/** For readers that take an ISO time for its date alone, as base R does. It is good to a millisecond. */
function mjdOf(epoch: string): number {
  return round(mjdOfUnixMs(unixMsOf(epoch)), 8);
}

// prettier-ignore
const SOLUTION_COLUMNS = [
  'id', 'method', 'estimate', 'epoch', 'night', 'stations', 'reflectors', 'points', 'status', 'reason',
  'xpMas', 'ypMas', 'sigmaXpMas', 'sigmaYpMas', 'correlation', 'precisionMas',
  'predictedXpMas', 'predictedYpMas', 'referenceXpMas', 'referenceYpMas', 'ut1MinusUtcS', 'sigmaUt1S', 'referenceUt1MinusUtcS',
  'provisional', 'simulated', 'warnings', 'files', 'software', 'ephemeris', 'eop', 'eopDigest', 'calibration', 'catalog',
  'correlationXpUt1', 'correlationYpUt1', 'departure', 'screenedPoints', 'appliedBiasM', 'appliedTimeBiasS',
  'checkedBySecondStation', 'faultProbability', 'chiSquare', 'varianceFactor',
  'eopLastObservedDay', 'eopAgeDays', 'mjd',
] as const;

/** Such as "GRSM 0.1; MATM -0.06". */
function byStation({ appliedBiases = [] }: Solution, field: keyof AppliedBias): string {
  return appliedBiases.flatMap((bias) => (bias[field] === 0 ? [] : `${bias.station} ${bias[field]}`)).join('; ');
}

export function solutionsCsv(solutions: readonly Solution[]): string {
  const rows = solutions.map((solution) => ({
    ...solution,
    ...solution.provenance,
    stations: solution.stations.join('+'),
    reflectors: solution.reflectors.join('+'),
    points: pointsUsed(solution),
    screenedPoints: pointsScreenedOut(solution),
    appliedBiasM: byStation(solution, 'appliedBiasM'),
    appliedTimeBiasS: byStation(solution, 'appliedTimeBiasS'),
    checkedBySecondStation: isCheckedBySecondStation(solution),
    faultProbability: solution.faultProbability ?? null,
    chiSquare: solution.adjustment?.chiSquare ?? null,
    varianceFactor: solution.adjustment?.varianceFactor ?? null,
    eopLastObservedDay: solution.eopLastObservedDay ?? null,
    eopAgeDays: solution.eopAgeDays ?? null,
    mjd: mjdOf(solution.epoch),
    reason: solution.reason && inAscii(solution.reason),
    warnings: inAscii(solution.warnings.join('; ')),
    files: [...new Set(solution.points.map((point) => point.source.file))].join('; '),
  }));
  return writeCsv(SOLUTION_COLUMNS, rows);
}

// prettier-ignore
const POINT_COLUMNS = [
  'epoch', 'station', 'reflector', 'timeOfFlightS', 'wavelengthNm', 'rmsM', 'sigmaM', 'residualM', 'outlier', 'elevationDeg',
  'dXpMPerMas', 'dYpMPerMas', 'dEraMPerMas', 'geometricM', 'shapiroM', 'troposphereM', 'clockM', 'calibrationM',
  'solidTideM', 'poleTideM', 'oceanLoadingM', 'lunarTideM', 'relativisticFramesM', 'subdailyEopM', 'cipOffsetsM',
  'provisional', 'simulated', 'file', 'line', 'warning', 'appliedBiasM', 'appliedTimeBiasS',
  'mjd',
] as const;

export function pointsCsv(points: readonly Point[], header = true): string {
  return writeCsv(
    POINT_COLUMNS,
    points.map((point) => ({
      ...point,
      ...point.source,
      mjd: mjdOf(point.epoch),
      ...appliedBiasOf([point]),
      warning: point.warning ? inAscii(point.warning) : null,
    })),
    header,
  );
}

// prettier-ignore
const PASS_COLUMNS = [
  'station', 'night', 'start', 'end', 'points', 'outliers', 'biasM', 'sigmaBiasM', 'scatterM', 'status', 'reason',
  'otherStation', 'differenceM', 'sigmaDifferenceM', 'provisional', 'simulated', 'timeBiasS', 'sigmaTimeBiasS',
  'appliedBiasM', 'appliedTimeBiasS', 'faultProbability',
  'startMjd', 'endMjd',
] as const;

/** A row has room for one difference, and takes the most precise. */
export function passesCsv(passes: readonly Pass[]): string {
  const rows = passes.map((pass) => {
    const [best] = pass.differences.toSorted((a, b) => a.sigmaDifferenceM - b.sigmaDifferenceM);
    const { station: otherStation = null, differenceM = null, sigmaDifferenceM = null } = best ?? {};
    const { timeBiasS = null, sigmaTimeBiasS = null, faultProbability = null } = pass;
    const reason = pass.reason && inAscii(pass.reason);
    return {
      ...pass,
      startMjd: mjdOf(pass.start),
      endMjd: mjdOf(pass.end),
      ...appliedBiasOf([pass]),
      reason,
      timeBiasS,
      sigmaTimeBiasS,
      faultProbability,
      otherStation,
      differenceM,
      sigmaDifferenceM,
    };
  });
  return writeCsv(PASS_COLUMNS, rows);
}

// prettier-ignore
const OPPORTUNITY_COLUMNS = [
  'id', 'stations', 'start', 'end', 'best', 'elevation1Deg', 'elevation2Deg', 'daylight1', 'daylight2',
  'moonPhase', 'elongationDeg', 'nearSun', 'points', 'sigmaXpMas', 'sigmaYpMas',
  'startMjd', 'endMjd', 'bestMjd',
] as const;

export function opportunitiesCsv(opportunities: readonly Opportunity[]): string {
  const rows = opportunities.map(({ stations, elevationsDeg, daylight, ...rest }) => ({
    ...rest,
    startMjd: mjdOf(rest.start),
    endMjd: mjdOf(rest.end),
    bestMjd: mjdOf(rest.best),
    stations: stations.join('+'),
    elevation1Deg: elevationsDeg[0]!,
    elevation2Deg: elevationsDeg[1]!,
    daylight1: daylight[0]!,
    daylight2: daylight[1]!,
  }));
  return writeCsv(OPPORTUNITY_COLUMNS, rows);
}
