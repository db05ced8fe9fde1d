/** Real nights under the IERS tables as they were issued. `npm run bench -- instant` has the figures. */
import { describe, expect, test } from 'vitest';
import { Analysis, loadModel, readReferenceFile } from '../../layers/library.js';
import { eopErrorsAt } from '../../layers/science/earth/eop-errors.js';
import { ERA_MAS_PER_UT1_S } from '../../layers/science/earth/rotation.js';
import { dataFile, hasData } from '../support/data.js';
import { withJump } from '../support/injection.js';
import { issuedTables, replayFrom2025, replayStatistics } from '../support/replay.js';
import { analyze, model, read, rms } from '../support/science.js';

describe.skipIf(!hasData)('under the tables as issued', () => {
  test.each(['2025-03-06', '2025-03-13'])('eop gives a jump of 10 mas whole, against the priors of %s', (issue) => {
    const using = loadModel([readReferenceFile(dataFile(`eop/as-issued/finals2000A_${issue}.txt`), issue)]);
    const { points } = read(dataFile('cases/clock/sound.np2'));
    const [final] = new Analysis(points, model).solve('night').solutions;
    const [night] = new Analysis(withJump(points, 10), using, { estimate: 'eop' }).solve('night').solutions;
    expect(night).toMatchObject({ status: 'accepted', departure: 'confirmed' });
    expect(Math.abs(night.xpMas - final.referenceXpMas - 10)).toBeLessThan(Math.min(2 * night.sigmaXpMas, 1));
  });

  test("the priors are within a quarter of the predictions' errors, at every age", () => {
    const tables = issuedTables();
    const errorAt = ({ rows, observedMjd }, ageDays, field) =>
      rows.find(({ mjd }) => mjd === observedMjd + ageDays)[field] -
      model.eop.rows(observedMjd + ageDays, observedMjd + ageDays)[0][field];
    for (const [angle, field, masPerUnit] of [
      ['xp', 'xpMas', 1],
      ['yp', 'ypMas', 1],
      ['era', 'ut1MinusUtcS', ERA_MAS_PER_UT1_S],
    ]) {
      for (let age = -2; age < 30; age++) {
        const offsetMas = masPerUnit * rms(tables.map((table) => errorAt(table, age, field)));
        const rateMas =
          masPerUnit * rms(tables.map((table) => errorAt(table, age + 1, field) - errorAt(table, age, field)));
        expect(Math.abs(offsetMas / eopErrorsAt(age).offsetMas[angle] - 1), `${angle} at ${age}`).toBeLessThan(0.25);
        expect(Math.abs(rateMas / eopErrorsAt(age + 0.5).rateMasPerDay[angle] - 1), `its rate at ${age}`).toBeLessThan(
          0.25,
        );
      }
    }
  });

  test('the three angles beat a prediction of under 8 days, with true error bars', () => {
    const s = replayStatistics(replayFrom2025(8));
    expect(s.eopMas / s.predictionMas).toBeLessThanOrEqual(0.55);
    expect(s.shareBetter).toBeGreaterThanOrEqual(0.85);
    for (const ratio of s.eopOverSigma) expect(Math.abs(ratio - 1)).toBeLessThanOrEqual(0.3);
    expect(s.worstOfPoleAndUt1).toBeLessThanOrEqual(4);
  }, 120_000);

  const nightWith = (...days) => {
    const tables = days.map((day) => readReferenceFile(dataFile('eop/as-issued', `finals2000A_${day}.txt`), day));
    return analyze({ night: dataFile('cases/clock/sound.np2') }, {}, loadModel(tables)).solve('night').solutions[0];
  };

  test('a stated sigma that falls during the night does not move the pole', () => {
    const { xpMas, ypMas, sigmaXpMas, sigmaYpMas } = nightWith('2025-02-27');
    const { referenceXpMas, referenceYpMas } = nightWith();
    expect(Math.abs(xpMas - referenceXpMas)).toBeLessThan(3 * sigmaXpMas);
    expect(Math.abs(ypMas - referenceYpMas)).toBeLessThan(3 * sigmaYpMas);
  });

  test('the newer prediction is used, in either order', () => {
    const newer = nightWith('2025-02-27');
    expect([nightWith('2025-02-27', '2025-02-20'), nightWith('2025-02-20', '2025-02-27')]).toEqual([newer, newer]);
    expect(nightWith('2025-02-20').referenceXpMas).not.toBe(newer.referenceXpMas);
  });
});
