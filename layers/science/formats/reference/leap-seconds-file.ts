/** The IERS file Leap_Second.dat. */
import { InputError } from '../../core/diagnostics.js';
import { mjdOfDate } from '../../time/epoch.js';
import { LeapSeconds, type LeapStep } from '../../time/leap-seconds.js';
import { forEachTableLine, integerIn, seemsToBe } from '../bytes/text.js';

/** UTC took its present form on 1972-01-01. */
const FIRST_STEP: LeapStep = { mjd: 41_317, taiMinusUtcS: 10 };

export function readLeapSeconds(content: string): LeapSeconds {
  const steps: LeapStep[] = [];
  forEachTableLine(content, (text) => {
    if (!/^\s*\d{5}/.test(text)) return;
    const [mjd, day, month, year, offset] = text.trim().split(/\s+/);
    const step = {
      mjd: integerIn(mjd, 'MJD', FIRST_STEP.mjd, 99_999),
      taiMinusUtcS: integerIn(offset, 'TAI−UTC', 0, 200),
    };
    if (mjdOfDate(Number(year), Number(month), Number(day)) !== step.mjd) {
      throw new InputError('malformed-record', `the date is not that of MJD ${step.mjd}`);
    }
    const before = steps.at(-1);
    const follows = before
      ? step.mjd > before.mjd && Math.abs(step.taiMinusUtcS - before.taiMinusUtcS) === 1
      : step.mjd === FIRST_STEP.mjd && step.taiMinusUtcS === FIRST_STEP.taiMinusUtcS;
    if (!follows)
      throw new InputError(
        'malformed-record',
        'the table must start with 10 s in 1972, and change by one second at a time',
      );
    steps.push(step);
  });
  if (steps.length === 0) throw new InputError('unreadable', `no leap seconds: the file is ${seemsToBe(content)}`);
  return new LeapSeconds(steps);
}
