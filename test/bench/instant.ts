/** How good a solution is on the night itself, when the IERS has only a prediction. */
import { hasData } from '../support/data.js';
import { isEuropean } from '../support/night-statistics.js';
import { replayFrom2025, replayStatistics } from '../support/replay.js';
import { COMBINED_DAYS, reportCombined } from './combined.js';
import { report } from './support.js';

const listed = (values) => values.map((value) => value.toFixed(2)).join(' / ');

function reportCases(label, cases) {
  const s = replayStatistics(cases);
  const nights = new Set(cases.map(({ solutions }) => solutions.eop.id)).size;
  const accepted = cases.filter(({ solutions }) => solutions.eop.status === 'accepted').length;
  console.log(`\n${label}: ${cases.length} cases of ${nights} nights, ${accepted} with eop accepted`);
  report('  RMS of xp, yp and UT1 (mas): prediction / eop', listed([s.predictionMas, s.eopMas]));
  report('  RMS of xp and yp (mas): prediction / eop / pole', listed([s.predictionPoleMas, s.eopPoleMas, s.poleMas]));
  report('  Error/σ of eop: xp / yp / UT1', listed(s.eopOverSigma));
  report('  Error/σ of pole: xp / yp', listed(s.poleOverSigma));
  report('  eop is better than the prediction in', `${(100 * s.shareBetter).toFixed(0)}% of cases`);
  return s;
}

export function instant() {
  if (!hasData) return console.log('No validation data: set LLRCV_TEST_DATA.');
  const cases = replayFrom2025(COMBINED_DAYS);
  const aged = (from, to) => cases.filter(({ ageDays }) => ageDays >= from && ageDays < to);
  reportCases('Predictions of 0 to 3 days', aged(0, 3));
  reportCases('Predictions of 3 to 8 days', aged(3, 8));
  reportCases('Predictions of 8 to 15 days', aged(8, 15));
  reportCases(
    'Under 8 days, Europe only',
    aged(0, 8).filter(({ solutions }) => isEuropean(solutions.eop)),
  );

  const { eopMas, predictionMas, shareBetter, eopOverSigma } = reportCases('Under 8 days', aged(0, 8));
  const ratio = eopMas / predictionMas;
  const worst = replayStatistics(aged(0, 15)).worstOfPoleAndUt1;
  const isHonest = eopOverSigma.every((each) => each >= 0.7 && each <= 1.3);
  console.log();
  report("Under 8 days: eop's RMS over the prediction's", ratio.toFixed(2), '0.55', ratio <= 0.55);
  report('Under 8 days: share of cases in which eop is better', shareBetter.toFixed(2), '0.85', shareBetter >= 0.85);
  report('Under 8 days: error/σ of eop', listed(eopOverSigma), '0.7 to 1.3', isHonest);
  report('All ages: the worst pole or ut1 solution', `${worst.toFixed(1)}σ`, '4σ', worst <= 4);
  reportCombined(cases);
}
