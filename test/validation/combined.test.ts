/** Known signals and faults in the real nights of 2025-03-06 to 03-08, under the tables as issued. */
import { describe, expect, test } from 'vitest';
import { Analysis, combine, loadModel, readReferenceFile, spanBetween } from '../../layers/library.js';
import { contains } from '../../layers/science/time/span.js';
import { anglesOf, combinedStatistics, errorsOfDay, minus, sigmasOf } from '../support/combined-replay.js';
import { dataFile, hasData } from '../support/data.js';
import { delayed } from '../support/injection.js';
import { changed, lengthened } from '../support/lifelike.js';
import { realPoints } from '../support/science.js';

const WETTZELL = 8834;
const GRASSE = 7845;
/** Grasse and Wettzell ranged on the first two, and Wettzell alone on the last. */
const NIGHTS = spanBetween('2025-03-06T12:00Z', '2025-03-09');
const LAST_NIGHT = spanBetween('2025-03-08T12:00Z', '2025-03-09');

describe.skipIf(!hasData)('the three days after the nights', () => {
  const points = hasData ? realPoints('edc').filter(({ transmit }) => contains(NIGHTS, transmit)) : [];
  const combined = (given, issue = '2025-03-06', options = {}) => {
    const using = loadModel([readReferenceFile(dataFile(`eop/as-issued/finals2000A_${issue}.txt`), issue)]);
    const { solutions } = new Analysis(given, using, { estimate: 'eop' }).solve('night');
    return combine(using, solutions, { span: spanBetween('2025-03-09', '2025-03-11'), ...options });
  };
  const atStation = (pad, span, change) =>
    points.map((point) => (point.pad === pad && contains(span, point.transmit) ? change(point) : point));
  const largestMove = (table, from) =>
    Math.max(...table.days.map((day, i) => Math.hypot(...minus(anglesOf(day), anglesOf(from.days[i])))));

  test('have less than half the error of the last three issues', () => {
    const days = ['2025-03-06', '2025-02-27', '2025-02-20'].flatMap((issue) => combined(points, issue).days);
    const { ratio, shareOver4Sigma } = combinedStatistics(days.map(errorsOfDay));
    expect(ratio).toBeLessThan(0.5);
    expect(shareOver4Sigma).toBe(0);
  });

  test.each([
    ['xp', [15, 0, 0]],
    ['yp', [0, 15, 0]],
    ['UT1', [0, 0, 15]],
  ])('keep a jump of 15 mas in %s that two stations saw', (_, [xp, yp, era]) => {
    const jumped = changed(points, (each) => xp * each.dXpMPerMas + yp * each.dYpMPerMas + era * each.dEraMPerMas);
    const { days, nights } = combined(jumped);
    expect(Math.max(...nights.map((night) => night.faultProbability))).toBeLessThan(0.5);
    for (const day of days)
      minus(errorsOfDay(day).combined, [xp, yp, era]).forEach((errorMas, i) =>
        expect(Math.abs(errorMas)).toBeLessThan(Math.min(3 * sigmasOf(day)[i], 4)),
      );
  });

  const FAULTS = [
    ['a range bias of −150 mm', (point) => lengthened(point, -0.15)],
    ['a clock that is 0.5 ms early', (point) => delayed(point, -0.0005)],
    ['a clock that is 2 ms late', (point) => delayed(point, 0.002)],
  ];

  test.each(FAULTS)('move by under 1.5 mas for %s at one station', (_, change) => {
    const sound = combined(points);
    for (const [pad, span] of [
      [WETTZELL, LAST_NIGHT],
      [WETTZELL, NIGHTS],
      [GRASSE, NIGHTS],
    ]) {
      const table = combined(atStation(pad, span, change));
      expect(largestMove(table, sound)).toBeLessThan(1.5);
      expect(table.unusedNights.length > 0 || table.warnings.some((each) => each.includes('fault'))).toBe(true);
    }
  });

  test('a clock that is wrong on several nights is no witness for itself', () => {
    const alone = points.filter(({ pad }) => pad === WETTZELL).map((point) => delayed(point, 0.001));
    const { days, nights } = combined(alone);
    expect(nights.length).toBeGreaterThan(1);
    for (const { combined: errors, prediction } of days.map(errorsOfDay))
      expect(Math.abs(errors[2])).toBeLessThan(Math.abs(prediction[2]) + 1);
  });

  test('with checked nights only, a lone station moves nothing', () => {
    const late = atStation(WETTZELL, LAST_NIGHT, (point) => delayed(point, 0.0002));
    const options = { checkedOnly: true };
    expect(combined(late, '2025-02-27', options).days).toEqual(combined(points, '2025-02-27', options).days);
  });
});
