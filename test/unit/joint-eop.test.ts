/** xp, yp and UT1 together, under a predicted table. All ranges are simulated. */
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { loadModel, readReferenceFile } from '../../layers/library.js';
import { folderWith, llrcv } from '../support/cli.js';
import { EOP_WRITERS, issueText } from '../support/eop-text.js';
import { analyze, crd, EVENING, every, model } from '../support/science.js';

const NIGHT_MJD = 60_360;
const modelWith = (...texts) => loadModel(texts.map((text, i) => readReferenceFile(Buffer.from(text), `eop${i}`)));
const night = { grasse: crd('GRSM', every(20, 18, '2024-02-20T18:00Z')), wettzell: crd('WETL', every(30, 8, EVENING)) };
const solved = (using, estimate = 'eop', method = 'night') => analyze(night, { estimate }, using).solve(method);
const [truth] = solved(model, 'pole').solutions;

/** A week-old prediction that is 4 mas off in xp and 0.4 ms in UT1. */
const weekOld = issueText(NIGHT_MJD - 7, (row) => ({ xpMas: row.xpMas + 4, ut1MinusUtcS: row.ut1MinusUtcS + 4e-4 }));

describe.each(['night', 'window'])('a %s', (method) => {
  test("is nearer the truth than the prediction, whose values stay the reference's", () => {
    const { solutions, summary } = solved(modelWith(weekOld), 'eop', method);
    const exact = solved(model, 'pole', method).solutions;
    expect(solutions).toHaveLength(exact.length);
    solutions.forEach((each, i) => {
      const { referenceXpMas: xpMas, referenceYpMas: ypMas, referenceUt1MinusUtcS: ut1S } = exact[i];
      expect(each).toMatchObject({ estimate: 'eop', status: 'accepted', provisional: true, departure: 'none' });
      expect(each.referenceXpMas - xpMas).toBeCloseTo(4, 2);
      expect(each.referenceUt1MinusUtcS - ut1S).toBeCloseTo(4e-4, 6);
      const errorMas = Math.hypot(each.xpMas - xpMas, each.ypMas - ypMas, 15_041 * (each.ut1MinusUtcS - ut1S));
      expect(errorMas).toBeLessThan(0.4 * Math.hypot(4, 15_041 * 4e-4));
      for (const value of [each.correlation, each.correlationXpUt1, each.correlationYpUt1])
        expect(Math.abs(value ?? NaN)).toBeLessThan(1);
    });
    expect(summary).toMatchObject({ accepted: exact.length, rmsXpMas: null, rmsUt1Us: null, wrmsMas: null });
  });

  test('under final C04 has a notice and no solution', () => {
    const analysis = analyze(night, { estimate: 'eop' });
    expect(analysis.solve(method).solutions).toEqual([]);
    expect(analysis.diagnostics.list()).toContainEqual(
      expect.objectContaining({ severity: 'notice', code: 'final-eop' }),
    );
  });
});

test('a pair cannot give three angles', () => {
  expect(() => solved(modelWith(weekOld), 'eop', 'pair')).toThrow(/window and night/);
});

test("the priors follow the age of the prediction, and not the table's stated sigmas", () => {
  const sigmaAt = (ageDays, change) => solved(modelWith(issueText(NIGHT_MJD - ageDays, change))).solutions[0].sigmaUt1S;
  expect(sigmaAt(7, (row) => ({ sigmaUt1S: row.mjd % 2 ? 0.005 : 1e-5, sigmaPoleMas: 9 }))).toBe(sigmaAt(7));
  expect(sigmaAt(12)).toBeGreaterThan(1.3 * sigmaAt(5));
  expect(sigmaAt(5)).toBeGreaterThan(1.3 * sigmaAt(1));
});

test("an error of the predicted UT1's rate stays within the pole's sigmas", () => {
  const drifting = issueText(NIGHT_MJD - 14, (row) => ({
    ut1MinusUtcS: row.ut1MinusUtcS + 4e-4 * (row.mjd - NIGHT_MJD),
  }));
  const [pole] = solved(modelWith(drifting), 'pole').solutions;
  expect(pole).toMatchObject({ status: 'accepted', warnings: [] });
  expect(Math.abs(pole.ypMas - truth.ypMas)).toBeLessThan(2 * pole.sigmaYpMas);
});

test('the gate allows for an old prediction, and still drops a bad point', () => {
  const old = modelWith(issueText(NIGHT_MJD - 25, (row) => ({ ut1MinusUtcS: row.ut1MinusUtcS + 0.004 })));
  const analysis = analyze({ ...night, bad: crd('MATM', [EVENING], { errorsM: [18] }) }, { estimate: 'eop' }, old);
  expect(Math.max(...analysis.usable().map(({ residualM }) => Math.abs(residualM)))).toBeGreaterThan(0.8);
  expect(analysis.inputSummary()).toMatchObject({ outliers: 1, warnings: [] });
  expect(analysis.passes().passes.filter(({ status }) => status === 'suspect')).toMatchObject([{ station: 'MATM' }]);
  const [{ ut1MinusUtcS, sigmaUt1S }] = analysis.solve('night').solutions;
  expect(Math.abs(ut1MinusUtcS - truth.referenceUt1MinusUtcS)).toBeLessThan(sigmaUt1S);
});

describe('among several tables', () => {
  const epoch = { mjd: NIGHT_MJD, seconds: 43_200 };
  const valuesWith = (...texts) => modelWith(...texts).eop.at(epoch, model.leapSeconds);

  test('the later issue wins in either order, and two of one day give one result', () => {
    const newer = issueText(NIGHT_MJD - 2);
    const revised = issueText(NIGHT_MJD - 2, (row) => ({ xpMas: row.xpMas + 1 }));
    expect(valuesWith(newer)).toMatchObject({ ageDays: 2.5 });
    expect([valuesWith(weekOld, newer), valuesWith(newer, weekOld)]).toEqual([valuesWith(newer), valuesWith(newer)]);
    expect(valuesWith(newer, revised)).toEqual(valuesWith(revised, newer));
  });

  test('a newer C04 does not make an old prediction younger', () => {
    const c04 = EOP_WRITERS.c04(model.eop.rows(NIGHT_MJD - 30, NIGHT_MJD - 3));
    expect(valuesWith(issueText(NIGHT_MJD - 20), c04)).toMatchObject({ ageDays: 20.5 });
  });

  test('the same values from a later issue have another fingerprint', () => {
    const digestOf = (observedMjd) => modelWith(issueText(observedMjd)).eop.digestOf(NIGHT_MJD, NIGHT_MJD);
    expect(digestOf(NIGHT_MJD - 10)).not.toBe(digestOf(NIGHT_MJD - 11));
  });
});

test('the command gives the three angles in every format, and suggests itself under a prediction', async () => {
  const [ranges, eop] = [folderWith(night), join(folderWith({ weekOld }), 'weekOld')];
  const run = (...options) => llrcv(['solve', ranges, '--method', 'night', '--eop', eop, ...options]);
  const [table, csv, iers] = await Promise.all(
    ['table', 'csv', 'iers'].map((format) => run('--estimate', 'eop', '--format', format, '--strict')),
  );
  const [{ xpMas, ut1MinusUtcS, correlationYpUt1 }] = solved(modelWith(weekOld)).solutions;
  expect([table.status, csv.status, iers.status]).toEqual([0, 0, 0]);
  expect(table.stdout).toMatch(new RegExp(`${xpMas.toFixed(2)} .* ${ut1MinusUtcS.toFixed(6)} `));
  expect(csv.stdout).toMatch(new RegExp(`correlationYpUt1[^]*,${correlationYpUt1},none,0`));
  expect(iers.stdout).toMatch(new RegExp(`${ut1MinusUtcS.toFixed(7)} .* ${correlationYpUt1.toFixed(3)} `));
  expect((await run()).stderr).toContain('--estimate eop');
});
