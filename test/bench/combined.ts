/** How good the combined table is on the days after a night. */
import { combinedStatistics, daysWith, replayCombined, replayWithFault } from '../support/combined-replay.js';
import { delayed } from '../support/injection.js';
import { lengthened } from '../support/lifelike.js';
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
  reportFaults(cases.filter(({ ageDays }) => ageDays < 8));
}

const clock = (ms) => (point) => delayed(point, ms / 1000);
const FAULTS = [
  ['No fault', (point) => point],
  ['Range bias of 60 mm', (point) => lengthened(point, 0.06)],
  ['Range bias of -150 mm', (point) => lengthened(point, -0.15)],
  ['Clock 0.2 ms late', clock(0.2)],
  ['Clock 0.5 ms early', clock(-0.5)],
  ['Clock 1 ms late', clock(1)],
  ['Clock 2 ms early', clock(-2)],
  ['Clock 0.5 ms early on all nights', clock(-0.5), { lasting: true }],
  ['Clock 1 ms late on all nights', clock(1), { lasting: true }],
];

function reportFaults(cases) {
  console.log(
    '\nThe three days after a night of age under 8 with a fault at one station (mas): prediction / combined, worst',
  );
  for (const [fault, change, options] of FAULTS) {
    const all = replayWithFault(cases, change, options);
    for (const isChecked of [false, true]) {
      const days = all.filter((day) => day.isChecked === isChecked);
      const { predictionMas, combinedMas, worstMas, shareOver4Sigma } = combinedStatistics(days);
      report(
        `${fault}, ${isChecked ? 'two stations' : 'one station'}: ${days.length} days`,
        `${predictionMas.toFixed(1)} / ${combinedMas.toFixed(1)}, ${worstMas.toFixed(1)}; ${(100 * shareOver4Sigma).toFixed(0)}% over 4σ`,
      );
    }
  }
}
