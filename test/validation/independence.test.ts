/** The default calibration passes on neither a movement of the pole, nor an error in the user's files, nor a faulty pass. */
import { beforeAll, describe, expect, test } from 'vitest';
import { Analysis, loadModel, readReferenceFile, spanBetween } from '../../layers/library.js';
import { telescopeAtM } from '../../layers/science/catalog/stations.js';
import { groupBy } from '../../layers/science/core/collections.js';
import { add } from '../../layers/science/core/vector.js';
import { EopTable } from '../../layers/science/earth/eop.js';
import { dataFile, hasData } from '../support/data.js';
import { PARAMETERS, sharesRecovered } from '../support/offsets.js';
import { changed } from '../support/lifelike.js';
import { modelFittedTo, SETS } from '../support/night-statistics.js';
import { largest, model, read, realPoints, withEop } from '../support/science.js';

const nightsOf = (points, using, options = {}) => new Analysis(points, using, options).solve('night').solutions;
const movesMas = (before, after) =>
  before.map((s, i) => Math.hypot(after[i].xpMas - s.xpMas, after[i].ypMas - s.ypMas));
const mjdOf = (date) => Date.parse(date) / 86_400_000 + 40_587;

describe.skipIf(!hasData)('with default options', () => {
  const ranges = {};
  const models = { embedded: model };
  beforeAll(() => {
    ranges[2015] = realPoints('edc-2015');
    ranges[2025] = realPoints('edc', 'edc-late');
    models['not embedded'] = modelFittedTo(realPoints('apollo', 'europe-2018', 'edc-2023'));
  });

  describe.each(['embedded', 'not embedded'])('on ranges that are %s', (kind) => {
    test.each(Object.keys(PARAMETERS))('an offset of %s that lasts 14 days comes out whole', (parameter) => {
      for (const [year, from, method] of [
        [2015, '2015-04-07', 'night'],
        [2015, '2015-04-07', 'window'],
        [2015, '2015-05-28', 'night'],
        [2025, '2025-02-27', 'night'],
        [2025, '2025-03-26', 'window'],
      ]) {
        const shares = sharesRecovered(ranges[year], models[kind], {
          parameter,
          fromMs: Date.parse(from),
          days: 14,
          method,
        });
        expect(shares.length).toBeGreaterThan(2);
        expect(largest(shares.map((share) => share - 1))).toBeLessThan(0.005);
      }
    });

    test("no change of the orientation within 15 days reaches a night's corrections or weights", () => {
      const middleMs = Date.parse('2015-04-23T19:00Z');
      const isNear = ({ epoch }) => Math.abs(Date.parse(epoch) - middleMs) < 15.2 * 86_400_000;
      // Each night gets an offset of its own.
      const offsetM = ({ epoch, dXpMPerMas, dYpMPerMas, dEraMPerMas }) => {
        const day = new Date(epoch).getUTCDate();
        return 3 * (Math.sin(day) * dXpMPerMas + Math.cos(day) * dYpMPerMas + Math.sin(2 * day) * dEraMPerMas);
      };
      const moved = changed(ranges[2015], (each) => (isNear(each) ? offsetM(each) : 0));
      const valuesOf = (points, date) => {
        const analysis = new Analysis(points, models[kind], { span: spanBetween(date, date) });
        const own = analysis.equations().filter(({ transmit }) => transmit.mjd === mjdOf(date));
        const sigmas = own.flatMap(({ errors }) => [errors.pointM, errors.driftM, errors.stationM, ...errors.fitM]);
        return [...analysis.residuals().map(({ calibrationM }) => calibrationM), ...sigmas];
      };
      const changeOn = (date) => {
        const after = valuesOf(moved, date);
        return largest(valuesOf(ranges[2015], date).map((value, i) => value - after[i]));
      };
      expect(changeOn('2015-04-23')).toBeLessThan(2e-6);
      if (kind === 'not embedded') expect(changeOn('2015-06-11')).toBeGreaterThan(1e-3);
    });

    test("an error in the pole or UT1 of the user's C04 does not move what is solved for", () => {
      const using = (change) => ({ ...models[kind], eop: withEop(change).eop });
      const wrongPole = using(({ xpMas, ypMas }) => ({ xpMas: xpMas + 3, ypMas: ypMas - 3 }));
      expect(largest(movesMas(nightsOf(ranges[2015], models[kind]), nightsOf(ranges[2015], wrongPole)))).toBeLessThan(
        0.01,
      );

      const wrongUt1 = using(({ ut1MinusUtcS }) => ({ ut1MinusUtcS: ut1MinusUtcS + 200e-6 }));
      const [before, after] = [models[kind], wrongUt1].map((each) => nightsOf(ranges[2015], each, { estimate: 'ut1' }));
      expect(after[0].referenceUt1MinusUtcS - before[0].referenceUt1MinusUtcS).toBeCloseTo(200e-6, 7);
      expect(largest(before.map((s, i) => s.ut1MinusUtcS - after[i].ut1MinusUtcS))).toBeLessThan(1e-6);
    });

    test.each([0.15, -0.15])('%f m on any one pass moves no other night by half a sigma', (faultM) => {
      const wettzell = ranges[2025].filter(({ pad }) => pad === 8834);
      const sessions = (points) => [...groupBy(points, ({ pad, transmit }) => `${pad} ${transmit.mjd}`).values()];
      const few = sessions(ranges[2015].filter(({ pad }) => pad === 7845)).filter((_, i) => i % 7 === 0);
      for (const points of [wettzell, few.slice(0, 2).flat(), few.flat()]) {
        const before = nightsOf(points, models[kind]);
        for (const faulty of before) {
          const isFaulty = ({ epoch }) => faulty.points.some((point) => point.epoch === epoch);
          const after = nightsOf(
            changed(points, (each) => (isFaulty(each) ? faultM : 0)),
            models[kind],
          );
          for (const night of before.filter((each) => each !== faulty)) {
            const [moveMas] = movesMas([night], [after.find(({ id }) => id === night.id)]);
            expect(
              moveMas / Math.hypot(night.sigmaXpMas, night.sigmaYpMas),
              `${faulty.night} on ${night.night}`,
            ).toBeLessThan(0.5);
          }
        }
      }
    });

    test('a bias of 60 mm is learnt from three months', () => {
      const ofGrasse = (points) =>
        new Analysis(points, models[kind]).residuals().filter(({ station }) => station === 'GRSM');
      const [before, after] = [ranges[2015], changed(ranges[2015], ({ station }) => 0.06 * +(station === 'GRSM'))].map(
        ofGrasse,
      );
      const leftM = before.reduce((total, each, i) => total + after[i].residualM - each.residualM, 0) / before.length;
      expect(Math.abs(leftM)).toBeLessThan(0.003);
    });
  });

  test.each(['dXpMPerMas', 'dYpMPerMas'])('an offset of nine days is not taken for a lasting bias (%s)', (partial) => {
    const isOffset = ({ epoch }) => epoch > '2015-04-07' && epoch < '2015-04-16';
    const offset = changed(ranges[2015], (each) => (isOffset(each) ? 5 * each[partial] : 0));
    const others = (points, using) => new Analysis(points, using).solve('night').solutions.filter((s) => !isOffset(s));
    const without2015 = modelFittedTo(realPoints(...SETS.filter((set) => set !== 'edc-2015')));
    expect(largest(movesMas(others(ranges[2015], model), others(offset, model)))).toBeLessThan(0.05);
    expect(largest(movesMas(others(ranges[2015], without2015), others(offset, without2015)))).toBeLessThan(1);
  });

  test("an offset of two weeks does not tip a station's wander into a break", () => {
    const points = [...ranges[2015], ...ranges[2025]];
    const offset = { parameter: 'xp', fromMs: Date.parse('2025-01-02T18:00Z'), days: 14 };
    const shares = sharesRecovered(points, models['not embedded'], offset);
    expect(shares).not.toHaveLength(0);
    expect(Math.min(...shares)).toBeGreaterThan(0.99);
  });

  test('a lasting bias of a station that seldom ranges is learnt from a year', () => {
    const span = spanBetween('2025', '2025');
    const biased = changed(ranges[2025], ({ station }) => 0.15 * +(station === 'WETL'));
    const [before, after] = [ranges[2025], biased].map((points) => nightsOf(points, model, { span }));
    // Five nights fix the bias to about 10 mm, so a night moves in proportion to its own sigma.
    const sigmas = movesMas(before, after).map(
      (mas, i) => mas / Math.hypot(before[i].sigmaXpMas, before[i].sigmaYpMas),
    );
    expect(largest(sigmas)).toBeLessThan(0.25);
    const appliedM = after.flatMap(({ appliedBiases }) => appliedBiases.map(({ appliedBiasM }) => appliedBiasM));
    expect(appliedM).toEqual(Array(6).fill(expect.closeTo(0.15, 2)));
  });

  test('after the embedded C04 ends, an error in the last 40 days of a rapid series moves no solution', () => {
    const [c04EndMjd, lastObservedMjd] = ['2015-03-01', '2015-06-29'].map(mjdOf);
    const withRapid = (errorMas, days) => ({
      ...models['not embedded'],
      datumEop: EopTable.of(model.eop.rows(c04EndMjd - 900, c04EndMjd)),
      eop: EopTable.of(
        model.eop.rows(c04EndMjd, lastObservedMjd + 30).map((row) => ({
          ...row,
          series: row.mjd > lastObservedMjd ? 'finals2000A predicted' : 'finals2000A rapid',
          xpMas: row.xpMas + (row.mjd > lastObservedMjd - days ? errorMas : 0),
        })),
      ),
    });
    const [right, recent, old] = [withRapid(0, 40), withRapid(3, 40), withRapid(3, 120)].map((each) =>
      nightsOf(ranges[2015], each),
    );
    expect(largest(movesMas(right, recent))).toBeLessThan(0.01);
    // Older rapid values are used, or no bias could be learnt once the embedded table is out of date.
    expect(largest(movesMas(right, old))).toBeGreaterThan(0.5);
  });

  test('ranges within 15 days of a night are left out of the embedded normal equations that correct it', () => {
    const isNear = ({ epoch }) => epoch > '2025-02-20' && epoch < '2025-03-23';
    const others = realPoints(...SETS.filter((set) => set !== 'edc'));
    const misled = modelFittedTo([
      ...others,
      ...changed(realPoints('edc'), (each) => 3 * each.dXpMPerMas * +isNear(each)),
    ]);
    const moveOn = (date) => {
      const [before, after] = [model, misled].map((using) =>
        nightsOf(ranges[2025], using, { span: spanBetween(date, date) }),
      );
      return largest(movesMas(before, after));
    };
    expect(moveOn('2025-03-07')).toBeLessThan(0.001);
    expect(moveOn('2025-06-05')).toBeGreaterThan(0.05);
  });

  test('other valid coordinates of a known station give the same pole', () => {
    const { points } = read(dataFile('cases/clock/sound.np2'));
    const stations = model.catalog.stations.map((station) => ({
      pad: station.pad,
      positionM: add(telescopeAtM({ ...station, eccentricityM: [0, 0, 0] }, 60_741), [0.03, -0.04, 0.02]),
      epochMjd: 60_741,
    }));
    const catalogues = [
      ...['no-velocity.snx', 'with-velocity.snx'].map((name) => dataFile('cases/weekly-sinex', name)),
      Buffer.from(JSON.stringify({ stations })),
    ];
    for (const bytes of catalogues) {
      const using = loadModel([readReferenceFile(bytes, 'catalogue')]);
      expect(largest(movesMas(nightsOf(points, model), nightsOf(points, using)))).toBeLessThan(0.005);
    }
  });
});
