/** The adaptive calibration on real ranges. docs/reference/accuracy.md has the figures. */
import { statSync } from 'node:fs';
import { beforeAll, describe, expect, test } from 'vitest';
import { embeddedPath } from '../../layers/data/embedded.js';
import { Analysis, loadModel, readReferenceFile } from '../../layers/library.js';
import { dataFile, hasData } from '../support/data.js';
import { changed } from '../support/lifelike.js';
import { bothMethods, modelFittedTo, SETS } from '../support/night-statistics.js';
import { largest, model, realPoints } from '../support/science.js';

const between = (low, high) => expect.toSatisfy((value) => value >= low && value <= high, `${low} to ${high}`);

test('the embedded calibration is under 5 MB', () =>
  expect(statSync(embeddedPath('a-priori.bin.gz')).size).toBeLessThan(5e6));

describe.skipIf(!hasData)('with default options', () => {
  let points;
  beforeAll(() => void (points = realPoints(...SETS)));

  test('nights and windows meet their targets, with true error bars', () => {
    expect(bothMethods(points)).toMatchObject({
      nights: {
        accepted: between(60, Infinity),
        wrmsMas: between(0, 0.76),
        // The sigmas allow for a fault, and these nights have none.
        zX: between(0.75, 1.2),
        zY: between(0.8, 1.2),
        medianSigmaMas: between(0, 1),
      },
      windows: { accepted: between(185, 187), rmsMas: between(0, 2), zX: between(0.75, 1.25), zY: between(0.75, 1.25) },
    });
  });

  // The limits are what release 0.1.0 gives on the same set: RMS and WRMS of the nights, then of the windows.
  test.each([
    ['edc-2015', [1.74, 1.72], [2.47, 2.61]],
    ['europe-2018', [4.12, 2.55], [4.69, 3.69]],
    ['edc-2023', [2.02, 2.09], null],
    ['edc-late', [1.34, 1.02], null],
  ])('%s, left out of the embedded calibration and solved alone, has true error bars', (set, nights, windows) => {
    const within = (limitsMas) =>
      limitsMas
        ? {
            rmsMas: between(0, limitsMas[0]),
            wrmsMas: between(0, limitsMas[1]),
            zX: between(0, 1.4),
            zY: between(0, 1.4),
          }
        : { solutions: 0 };
    const using = modelFittedTo(realPoints(...SETS.filter((other) => other !== set)));
    expect(bothMethods(realPoints(set), using)).toMatchObject({ nights: within(nights), windows: within(windows) });
  });

  test('the embedded calibration is what its script makes of these ranges, and no night is corrected with its own', () => {
    const isOwn = ({ epoch }) => epoch > '2025-03-07T08' && epoch < '2025-03-08T08';
    const corrections = (using, calibration) =>
      new Analysis(realPoints('edc'), using, { calibration })
        .residuals()
        .map((each) => [isOwn(each), each.calibrationM]);
    const moved = (using, isCounted, calibration = 'adaptive') => {
      const [before, after] = [corrections(model, calibration), corrections(using, calibration)];
      return largest(before.flatMap(([own, valueM], i) => (isCounted(own) ? valueM - after[i][1] : [])));
    };
    const fresh = modelFittedTo(points);
    expect(moved(fresh, () => true)).toBeLessThan(1e-5);
    expect(moved(fresh, () => true, 'embedded')).toBeLessThan(1e-5);

    const older = realPoints('apollo', 'edc-2015', 'europe-2018', 'edc-2023', 'edc-late');
    const misled = modelFittedTo([...older, ...changed(realPoints('edc'), (each) => 0.02 * +isOwn(each))]);
    expect(moved(misled, (own) => own)).toBeLessThan(1e-5);
    expect(moved(misled, (own) => !own)).toBeGreaterThan(1e-3);
  });

  test('ranges that the embedded calibration came from are not counted twice', () => {
    const of2025 = (list) => new Analysis(list, model).fits().find(({ year }) => year === 2025);
    const [few, many] = [of2025(realPoints('edc').slice(0, 1)), of2025(points)];
    expect(many.points).toBe(model.calibration.points);
    expect([many.stations, many.reflectors]).toEqual([few.stations, few.reflectors]);
  });

  test('a jump of 3 mas comes out within 1% on nights of common view that are embedded', () => {
    const ranges = realPoints('edc-2015');
    const before = new Analysis(ranges, model).solve('window').solutions;
    for (const night of ['2015-04-14', '2015-05-09']) {
      const isOwn = ({ epoch }) => epoch.startsWith(night);
      const jumped = changed(ranges, (each) => (isOwn(each) ? 3 * each.dYpMPerMas : 0));
      const after = new Analysis(jumped, model).solve('window').solutions;
      const missesMas = before.flatMap((each, i) =>
        isOwn(each) ? Math.hypot(after[i].xpMas - each.xpMas, after[i].ypMas - each.ypMas - 3) : [],
      );
      expect(missesMas.length).toBeGreaterThan(2);
      expect(largest(missesMas)).toBeLessThan(0.03);
    }
  });

  test('DE430 is calibrated from the ranges alone', () => {
    const de430 = loadModel(
      ['de430_2020_2030.bsp', 'moon_pa_de430_2020_2030.bpc'].map((name) =>
        readReferenceFile(dataFile('ephemeris', name), name),
      ),
    );
    const [learnt, raw] = [undefined, 'none'].map((calibration) =>
      bothMethods(realPoints('edc'), de430, { calibration }),
    );
    // Wettzell's nights lie in two groups, so the guard interval leaves its bias unknown. Its sigmas say so.
    expect(learnt.nights.wrmsMas).toBeLessThan(0.6 * raw.nights.wrmsMas);
    expect(learnt.nights.rmsMas).toBeLessThan(raw.nights.rmsMas);
    expect(learnt.nights).toMatchObject({ zX: between(0.5, 1.4), zY: between(0.5, 1.4) });
  });
});
