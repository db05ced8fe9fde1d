/** Accepted solutions as columns of numbers under a header of comments, as the IERS gives its series. */
import { marksOf } from '../../assessment/marks.js';
import { settingsInWords, settingsRecordOf, type SolverSettings } from '../../assessment/settings-record.js';
import {
  ESTIMATES,
  isCheckedBySecondStation,
  pointsScreenedOut,
  type Estimated,
  type Solution,
} from '../../common-view/solution.js';
import { kindOfWarning } from '../../common-view/warnings.js';
import { SECONDS_PER_DAY } from '../../core/constants.js';
import { distinctSorted } from '../../core/collections.js';
import { counted, inAscii } from '../../core/phrases.js';
import type { EopValues } from '../../earth/eop.js';
import type { Model } from '../../model/model.js';
import { mjdOfUnixMs, unixMsOf } from '../../time/epoch.js';

type SeriesColumn = readonly [name: string, textOf: (solution: Solution) => string];

interface Layout {
  readonly columns: readonly SeriesColumn[];
  /** The comments that explain the columns. */
  readonly notes: readonly string[];
}

const ESTIMATED_AND_HELD: Readonly<Record<Estimated, readonly [string, string]>> = {
  pole: ['Polar motion', 'UT1 and nutation held at'],
  ut1: ['UT1', 'Pole and nutation held at'],
  eop: ['Polar motion and UT1', 'Priors and nutation from'],
};

const mjdOf = ({ epoch }: Solution): number => mjdOfUnixMs(unixMsOf(epoch));
const arcseconds = (mas: number | null): string => (mas! / 1000).toFixed(6);

const POLE_COLUMNS: readonly SeriesColumn[] = [
  ['MJD', (solution) => mjdOf(solution).toFixed(5)],
  ['x(")', ({ xpMas }) => arcseconds(xpMas)],
  ['y(")', ({ ypMas }) => arcseconds(ypMas)],
  ['x Er', ({ sigmaXpMas }) => arcseconds(sigmaXpMas)],
  ['y Er', ({ sigmaYpMas }) => arcseconds(sigmaYpMas)],
];

const UT1_COLUMNS: readonly SeriesColumn[] = [
  ['UT1-UTC(s)', ({ ut1MinusUtcS }) => ut1MinusUtcS!.toFixed(7)],
  ['UT1-UTC Er', ({ sigmaUt1S }) => sigmaUt1S!.toFixed(7)],
  ['Corr x,y', ({ correlation }) => correlation!.toFixed(3)],
  ['Corr x,UT1', ({ correlationXpUt1 }) => correlationXpUt1!.toFixed(3)],
  ['Corr y,UT1', ({ correlationYpUt1 }) => correlationYpUt1!.toFixed(3)],
];

/** A weak calibration is already in the sigmas. */
function isOfRanges(warning: string): boolean {
  return kindOfWarning(warning) !== 'outside calibration';
}

/** MJD, x, y and their errors, then UT1 if it is estimated. */
export function iersSeries(
  solutions: readonly Solution[],
  inputWarnings: readonly string[] = [],
  settings?: SolverSettings,
): string {
  const hasUt1 = solutions.some(({ estimate }) => estimate === 'eop');
  const layout = {
    columns: hasUt1 ? [...POLE_COLUMNS, ...UT1_COLUMNS] : POLE_COLUMNS,
    notes: [`# format(f12.5,4(f12.6)${hasUt1 ? ',2(f12.7),3(f12.3)' : ''})`],
  };
  const poles = solutions.filter(({ estimate }) => estimate !== 'ut1');
  return seriesText(layout, poles, inputWarnings, settings);
}

/** The fields in the IERS's order: MJD, x, y, UT1−UTC, dX, dY, and then their errors. */
export function iersEopSeries(
  solutions: readonly Solution[],
  { eop, leapSeconds }: Model,
  inputWarnings: readonly string[] = [],
  settings?: SolverSettings,
): string {
  const tableAt = (mjd: number): EopValues =>
    eop.at({ mjd: Math.floor(mjd), seconds: (mjd % 1) * SECONDS_PER_DAY }, leapSeconds);
  const columns: SeriesColumn[] = [
    POLE_COLUMNS[0]!,
    ['x(arcsec)', ({ xpMas, referenceXpMas }) => arcseconds(xpMas ?? referenceXpMas)],
    ['y(arcsec)', ({ ypMas, referenceYpMas }) => arcseconds(ypMas ?? referenceYpMas)],
    ['UT1-UTC(s)', ({ ut1MinusUtcS, referenceUt1MinusUtcS }) => (ut1MinusUtcS ?? referenceUt1MinusUtcS).toFixed(7)],
    ['dX(arcsec)', (solution) => arcseconds(tableAt(mjdOf(solution)).dXMas)],
    ['dY(arcsec)', (solution) => arcseconds(tableAt(mjdOf(solution)).dYMas)],
    ['x_Er', ({ sigmaXpMas }) => arcseconds(sigmaXpMas ?? 0)],
    ['y_Er', ({ sigmaYpMas }) => arcseconds(sigmaYpMas ?? 0)],
    ['UT1-UTC_Er', ({ sigmaUt1S }) => (sigmaUt1S ?? 0).toFixed(7)],
    ['dX_Er', () => arcseconds(0)],
    ['dY_Er', () => arcseconds(0)],
  ];
  const notes = [
    "# An error has the unit of its value. An error of 0 marks a value that is the IERS table's, and was not estimated.",
    '# format(f12.5,2(f12.6),f12.7,4(f12.6),f12.7,2(f12.6))',
  ];
  return seriesText({ columns, notes }, solutions, inputWarnings, settings);
}

/** `inputWarnings` are those that no row need bear, such as of nights that gave no solution. */
function seriesText(
  { columns, notes }: Layout,
  solutions: readonly Solution[],
  inputWarnings: readonly string[],
  settings: SolverSettings | undefined,
): string {
  const rows = solutions.filter(({ status }) => status === 'accepted');
  const listed = (part: (solution: Solution) => string): string => distinctSorted(rows.map(part)).join(', ') || 'none';
  // A calibration that is fitted to the input has many fits, and one word stands for them all.
  const calibration = listed(({ provenance }) =>
    provenance.calibration.replace(/^(adaptive|cross-validated) .*/, '$1'),
  );
  const [estimated, held] =
    ESTIMATED_AND_HELD[ESTIMATES.findLast((each) => solutions.some(({ estimate }) => estimate === each)) ?? 'pole'];
  const series = listed(({ provenance }) => provenance.eop);
  const warnings = rows.flatMap(({ night, warnings: own }) =>
    own
      .filter(isOfRanges)
      .map((warning) => (warning.includes(night) ? warning : `on the night of ${night}, ${warning}`)),
  );
  const lines = [
    `# ${estimated} from lunar laser ranging. Software: ${listed(({ provenance }) => provenance.software)}. Method: ${listed(({ method }) => method)}.`,
    `# Ephemeris: ${listed(({ provenance }) => provenance.ephemeris)}. ${held}: ${series}.`,
    ...(settings ? [`# Settings: ${settingsInWords(settingsRecordOf(settings, calibration))}.`] : []),
    '# Accepted solutions only, without sub-daily tidal terms, as in C04. Solutions of one night are correlated.',
    ...(rows.some((solution) => solution.simulated) ? ['# SIMULATED: the rows so marked are not observations.'] : []),
    ...[...new Set([...inputWarnings, ...warnings])].map((warning) => `# WARNING: ${inAscii(warning)}`),
    ...notes,
    `#${columns
      .map(([name]) => name.padStart(12))
      .join('')
      .slice(1)}`,
    ...rows.map((solution) => {
      const marks = marksOf({ ...solution, warnings: solution.warnings.filter(isOfRanges) });
      if (solution.eopLastObservedDay)
        marks.push(`EOP observed until ${solution.eopLastObservedDay}, age ${solution.eopAgeDays!.toFixed(1)} d`);
      if (solution.ut1MinusUtcS !== null)
        marks.push(`${isCheckedBySecondStation(solution) ? 'checked' : 'not checked'} by a second station`);
      if (pointsScreenedOut(solution) > 0) marks.push(`${counted(pointsScreenedOut(solution), 'point')} screened out`);
      const cells = columns.map(([, textOf]) => ` ${textOf(solution).padStart(11)}`);
      return cells.join('') + (marks.length > 0 ? `  # ${marks.join(', ')}` : '');
    }),
  ];
  return `${lines.join('\n')}\n`;
}
