/** Opportunities and passes against what the stations really did. */
import { beforeAll, describe, expect, test } from 'vitest';
import { Analysis, findOpportunities, spanBetween } from '../../layers/library.js';
import { pointsUsed } from '../../layers/science/common-view/solution.js';
import { median } from '../../layers/science/core/collections.js';
import { DEFAULT_PLANNING } from '../../layers/science/planning/opportunities.js';
import { hasData } from '../support/data.js';
import { lengthened } from '../support/lifelike.js';
import { model, realPoints } from '../support/science.js';

describe.skipIf(!hasData)('on all real ranges', () => {
  let analysis, windows, passes;
  beforeAll(() => {
    analysis = new Analysis(realPoints('apollo', 'edc', 'edc-2015', 'edc-2023', 'edc-late', 'europe-2018'), model);
    windows = analysis.solve('window').solutions;
    ({ passes } = analysis.passes());
  });
  const byNight = (valueOf) =>
    [...new Set(windows.map(({ night }) => night))].map((night) =>
      median(windows.filter((each) => each.night === night).map(valueOf)),
    );

  test('both points of every event lie inside an opportunity at 15°', () => {
    const pairs = analysis.solve('pair').solutions;
    expect(pairs.length).toBeGreaterThan(180);
    for (const { night, event, points } of pairs) {
      const { fromMs, toMs } = spanBetween(night, night);
      const span = { fromMs: fromMs - 864e5, toMs: toMs + 864e5 };
      const { opportunities } = findOpportunities(model, { span, stations: event.stations, minElevationDeg: 15 });
      expect(opportunities.filter(({ start, end }) => start <= points[0].epoch && points[1].epoch <= end)).toHaveLength(
        1,
      );
    }
  });

  // A forecast knows the number of points, but not how they will be spread or shared, nor how the night will go.
  test("the forecast is within a factor of 1.5 of nine solutions' sigmas in ten, and of 2 on all nights but one", () => {
    const ratioOf = (window) => {
      const options = { span: spanBetween(window.epoch, window.epoch), stations: window.event.stations };
      const [{ sigmaXpMas, sigmaYpMas }] = findOpportunities(model, {
        ...options,
        minElevationDeg: 15,
        points: pointsUsed(window),
      }).opportunities;
      return Math.hypot(sigmaXpMas, sigmaYpMas) / Math.hypot(window.sigmaXpMas, window.sigmaYpMas);
    };
    const factors = windows.map(ratioOf).map((ratio) => Math.max(ratio, 1 / ratio));
    expect(factors.filter((factor) => factor <= 1.5).length / factors.length).toBeGreaterThan(0.9);
    // On that night, Grasse's three points lie within 12 minutes.
    const beyond = windows.flatMap(({ night }, i) => (factors[i] < 2 ? [] : { night, factor: factors[i] }));
    expect(beyond).toEqual(Array(2).fill({ night: '2015-04-12', factor: expect.closeTo(2.05, 1) }));
    expect(Math.abs(median(byNight(ratioOf)) - 1)).toBeLessThan(0.2);
  });

  test("the planner's defaults are what stations have done", () => {
    expect(Math.abs(median(byNight(pointsUsed)) - DEFAULT_PLANNING.points)).toBeLessThanOrEqual(1);
    const grasse = analysis.usable().filter(({ station }) => station === 'GRSM');
    const lower = grasse.filter(({ elevationDeg }) => elevationDeg < DEFAULT_PLANNING.minElevationDeg);
    expect(lower.length / grasse.length).toBeCloseTo(0.05, 1);
  });

  test('the three known faults are found with their causes, and under a tenth of the other passes are suspect', () => {
    const faults = [
      ['GRSM', '2015-04-07', /5 of 23 points are off by \+18\.[67]\d m; a wrong system delay/],
      ['MATM', '2025-07-15', /bias is −1\.9\d m.*GRSM does not show it/],
      ['APOL', '2025-11-29', /only nglr1 is off/],
      ['APOL', '2025-12-24', /−0\.2[5-9] m.*only nglr1 is off/],
    ].map(([station, date, reason]) => {
      const pass = passes.find((each) => each.station === station && each.start.startsWith(date));
      expect(pass).toMatchObject({ status: 'suspect', reason: expect.stringMatching(reason) });
      return pass;
    });
    for (const station of ['APOL', 'GRSM', 'MATM', 'WETL']) {
      const others = passes.filter((pass) => pass.station === station && !faults.includes(pass));
      expect(others.filter(({ status }) => status === 'suspect').length / others.length).toBeLessThan(0.1);
    }
  });

  test.each([
    ['GRSM', 7845, '2025-03-07'],
    ['WETL', 8834, '2025-04-06'],
    ['APOL', 7045, '2025-05-09'],
  ])('10 cm added to a pass of %s is flagged, and measured within 5 mm', (station, pad, date) => {
    const [points, span] = [realPoints('edc'), spanBetween(date, date)];
    const mjd = span.fromMs / 864e5 + 40_587;
    const isInPass = (point) => point.pad === pad && point.transmit.mjd === mjd;
    const [before, after] = [0, 0.1].map((addedM) =>
      new Analysis(
        points.map((point) => (isInPass(point) ? lengthened(point, addedM) : point)),
        model,
        { span },
      )
        .passes()
        .passes.find((pass) => pass.station === station),
    );
    expect(after.reason).toMatch(/^the bias is \+/);
    expect(Math.abs(after.biasM - before.biasM - 0.1)).toBeLessThan(0.005);
  });
});
