/**
 * How the errors of one issue's predictions are correlated from day to day. An error is that of the last observed day
 * plus the sum of the daily errors of its rate, which are a first-order Gauss–Markov process.
 */
import { cell, rowStart, symmetricOf } from '../core/symmetric.js';
import { eopErrorsAt, type Angles } from './eop-errors.js';

/**
 * The rates' correlation time at age zero, and its growth with the age: slow changes are forecast well at first, and
 * later not at all. They maximise the likelihood of every second day of the issues that `eopErrorsAt` was measured on.
 */
const CORRELATION_DAYS: Angles = { xp: 4, yp: 2, era: 1 };
const GROWTH_PER_DAY: Angles = { xp: 0.1, yp: 0.1, era: 1 };
const MEASURED_DAYS = 30;

/** In mas², for the days from the last observed one to `lastDay` after it. The diagonal is that of `eopErrorsAt`. */
export function predictionCovariance(angle: keyof Angles, lastDay: number): Float64Array {
  const offsetMas = (day: number): number => eopErrorsAt(day).offsetMas[angle];
  const stepsMas = Array.from({ length: lastDay + 1 }, (_, day) => {
    if (day === 0) return offsetMas(0);
    // Beyond the measurements, the errors grow faster than a random walk. New errors do that, and not the old ones.
    const far = Math.max(day, MEASURED_DAYS);
    const growth = offsetMas(far) / offsetMas(MEASURED_DAYS) / Math.sqrt(far / MEASURED_DAYS);
    return growth * eopErrorsAt(day - 0.5).rateMasPerDay[angle];
  });

  let elapsed = 0;
  const correlationTimes = stepsMas.map(
    (_, day) => (elapsed += 1 / (CORRELATION_DAYS[angle] + GROWTH_PER_DAY[angle] * Math.min(day, MEASURED_DAYS))),
  );
  const ofSums = new Float64Array(rowStart(lastDay + 1));
  const at = (i: number, j: number): number => (i < 0 || j < 0 ? 0 : ofSums[cell(i, j)]!);
  for (let i = 0; i <= lastDay; i++)
    for (let j = 0; j <= i; j++) {
      const correlation = j === 0 && i > 0 ? 0 : Math.exp(correlationTimes[j]! - correlationTimes[i]!);
      ofSums[cell(i, j)] = correlation * stepsMas[i]! * stepsMas[j]! + at(i - 1, j) + at(i, j - 1) - at(i - 1, j - 1);
    }
  const scales = stepsMas.map((_, day) => offsetMas(day) / Math.sqrt(at(day, day)));
  return symmetricOf(lastDay + 1, (i, j) => scales[i]! * scales[j]! * at(i, j));
}
