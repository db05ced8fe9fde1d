/** How good the combined table is on the days after a night. */
import { combinedStatistics, daysWith, replayCombined } from '../support/combined-replay.js';
import { report } from './support.js';

export const COMBINED_DAYS = 30;

/** Days since the last night, the prediction's age, and the most that the ratio of the errors may be. */
// prettier-ignore
const ROWS = [
  [[0, 3], [0, 3], 1], [[0, 3], [0, 8], 0.65], [[0, 3], [8, 15], 1], [[0, 3], [15, 30], 1], [[0, 3], [0, 30], 0.4],
  [[3, 7], [0, 30], 1], [[7, 30], [0, 30], 1],
];

export function reportCombined(cases) {
  const all = replayCombined(cases, COMBINED_DAYS);
  console.log('\nThe combined table at 0 h. RMS of xp, yp and UT1 (mas): prediction / combined = ratio');
  for (const [sinceNight, age, most] of ROWS) {
    const days = daysWith(all, sinceNight, age);
    const { predictionMas, combinedMas, ratio, overSigma, anglesOverSigma } = combinedStatistics(days);
    report(
      `${sinceNight.join(' to ')} days after a night, age ${age.join(' to ')}: ${days.length} days`,
      `${predictionMas.toFixed(2)} / ${combinedMas.toFixed(2)} = ${ratio.toFixed(2)}`,
      String(most),
      ratio <= most,
    );
    report(
      '  Error/σ: all (xp / yp / UT1)',
      `${overSigma.toFixed(2)} (${anglesOverSigma.map((each) => each.toFixed(2)).join(' / ')})`,
      '0.7 to 1.3',
      Math.abs(overSigma - 1) <= 0.3,
    );
  }
}
