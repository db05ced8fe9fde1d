/** Accepted poles in the column layout of the IERS series: MJD, x, y and their errors, then UT1 if it is estimated. */
import { marksOf } from '../../assessment/marks.js';
import { settingsInWords, settingsRecordOf, type SolverSettings } from '../../assessment/settings-record.js';
import { pointsScreenedOut, type Solution } from '../../common-view/solution.js';
import { kindOfWarning } from '../../common-view/warnings.js';
import { distinctSorted } from '../../core/collections.js';
import { counted, inAscii } from '../../core/phrases.js';
import { mjdOfUnixMs, unixMsOf } from '../../time/epoch.js';

type SeriesColumn = readonly [name: string, textOf: (solution: Solution) => string];

const arcseconds = (mas: number | null): string => (mas! / 1000).toFixed(6);

const POLE_COLUMNS: readonly SeriesColumn[] = [
  ['MJD', ({ epoch }) => mjdOfUnixMs(unixMsOf(epoch)).toFixed(5)],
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

/** `inputWarnings` are those that no row need bear, such as of nights that gave no solution. */
export function iersSeries(
  solutions: readonly Solution[],
  inputWarnings: readonly string[] = [],
  settings?: SolverSettings,
): string {
  const poles = solutions.filter((solution) => solution.status === 'accepted' && solution.xpMas !== null);
  const listed = (part: (solution: Solution) => string): string => distinctSorted(poles.map(part)).join(', ') || 'none';
  // A calibration that is fitted to the input has many fits, and one word stands for them all.
  const calibration = listed(({ provenance }) =>
    provenance.calibration.replace(/^(adaptive|cross-validated) .*/, '$1'),
  );
  const hasUt1 = solutions.some(({ estimate }) => estimate === 'eop');
  const columns = hasUt1 ? [...POLE_COLUMNS, ...UT1_COLUMNS] : POLE_COLUMNS;
  const series = listed(({ provenance }) => provenance.eop);
  const warnings = poles.flatMap(({ night, warnings: own }) =>
    own
      .filter(isOfRanges)
      .map((warning) => (warning.includes(night) ? warning : `on the night of ${night}, ${warning}`)),
  );
  const lines = [
    `# Polar motion ${hasUt1 ? 'and UT1 ' : ''}from lunar laser ranging. Software: ${listed(({ provenance }) => provenance.software)}. Method: ${listed(({ method }) => method)}.`,
    `# Ephemeris: ${listed(({ provenance }) => provenance.ephemeris)}. ${hasUt1 ? 'Priors and nutation from' : 'UT1 and nutation held at'}: ${series}.`,
    ...(settings ? [`# Settings: ${settingsInWords(settingsRecordOf(settings, calibration))}.`] : []),
    '# Accepted solutions only, without sub-daily tidal terms, as in C04. Solutions of one night are correlated.',
    ...(poles.some((solution) => solution.simulated) ? ['# SIMULATED: the rows so marked are not observations.'] : []),
    ...[...new Set([...inputWarnings, ...warnings])].map((warning) => `# WARNING: ${inAscii(warning)}`),
    `# format(f12.5,4(f12.6)${hasUt1 ? ',2(f12.7),3(f12.3)' : ''})`,
    `#${columns
      .map(([name]) => name.padStart(12))
      .join('')
      .slice(1)}`,
    ...poles.map((solution) => {
      const marks = marksOf({ ...solution, warnings: solution.warnings.filter(isOfRanges) });
      if (solution.eopLastObservedDay)
        marks.push(`EOP observed until ${solution.eopLastObservedDay}, age ${solution.eopAgeDays!.toFixed(1)} d`);
      if (pointsScreenedOut(solution) > 0) marks.push(`${counted(pointsScreenedOut(solution), 'point')} screened out`);
      const cells = columns.map(([, textOf]) => ` ${textOf(solution).padStart(11)}`);
      return cells.join('') + (marks.length > 0 ? `  # ${marks.join(', ')}` : '');
    }),
  ];
  return `${lines.join('\n')}\n`;
}
