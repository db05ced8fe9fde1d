/** Accepted poles in the column layout of the IERS series: MJD, x, y and their errors, in arcseconds. */
import { isOfOutliers, marksOf } from '../../assessment/marks.js';
import { settingsInWords, settingsRecordOf, type SolverSettings } from '../../assessment/settings-record.js';
import type { Solution } from '../../common-view/solution.js';
import { distinctSorted } from '../../core/collections.js';
import { inAscii } from '../../core/phrases.js';
import { mjdOfUnixMs, unixMsOf } from '../../time/epoch.js';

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
  const lines = [
    `# Polar motion from lunar laser ranging. Software: ${listed(({ provenance }) => provenance.software)}. Method: ${listed(({ method }) => method)}.`,
    `# Ephemeris: ${listed(({ provenance }) => provenance.ephemeris)}. UT1 and nutation held at: ${listed(({ provenance }) => provenance.eop)}.`,
    ...(settings ? [`# Settings: ${settingsInWords(settingsRecordOf(settings, calibration))}.`] : []),
    '# Accepted solutions only, without sub-daily tidal terms, as in C04. Solutions of one night are correlated.',
    ...(poles.some((solution) => solution.simulated) ? ['# SIMULATED: the rows so marked are not observations.'] : []),
    ...[...new Set([...inputWarnings, ...poles.flatMap(({ warnings }) => warnings.filter(isOfOutliers))])].map(
      (warning) => `# WARNING: ${inAscii(warning)}`,
    ),
    '# format(f12.5,4(f12.6))',
    `#${'MJD'.padStart(11)}${['x(")', 'y(")', 'x Er', 'y Er'].map((name) => name.padStart(12)).join('')}`,
    ...poles.map((solution) => {
      const angles = [solution.xpMas, solution.ypMas, solution.sigmaXpMas, solution.sigmaYpMas].map((mas) =>
        (mas! / 1000).toFixed(6),
      );
      const marks = marksOf({ ...solution, warnings: solution.warnings.filter(isOfOutliers) });
      const columns = [mjdOfUnixMs(unixMsOf(solution.epoch)).toFixed(5), ...angles].map(
        (text) => ` ${text.padStart(11)}`,
      );
      return columns.join('') + (marks.length > 0 ? `  # ${marks.join(', ')}` : '');
    }),
  ];
  return `${lines.join('\n')}\n`;
}
