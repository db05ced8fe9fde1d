/** A made-up issue of finals2000A whose predictions drift away from the truth, and a made-up night that can see it. */
import { issueText } from './eop-text.js';
import { crd, every } from './science.js';

/** 2024-11-09, a week before the night. */
export const OBSERVED_MJD = 60_623;

export function lateIssueAndNight({ simulated = false } = {}) {
  const issue = issueText(OBSERVED_MJD, ({ mjd, xpMas, ut1MinusUtcS }) => ({
    xpMas: xpMas + 0.6 * (mjd - OBSERVED_MJD),
    ut1MinusUtcS: ut1MinusUtcS - 5e-5 * (mjd - OBSERVED_MJD),
  }));
  const night =
    crd('GRSM', every(40, 12, '2024-11-15T19:30Z'), { simulated }) +
    crd('WETL', every(40, 12, '2024-11-15T19:40Z'), { simulated });
  return { issue, night };
}
