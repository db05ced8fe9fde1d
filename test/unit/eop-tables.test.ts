/** How the user's EOP tables join each other and the embedded one. All ranges are simulated. */
import { describe, expect, test } from 'vitest';
import { loadModel, readReferenceFile } from '../../layers/library.js';
import { EopTable } from '../../layers/science/earth/eop.js';
import { withOneOldEop } from '../../layers/science/pipeline/doubts.js';
import { EOP_WRITERS, issueText, leapSecondText } from '../support/eop-text.js';
import { analyze, crd, EVENING, every, model } from '../support/science.js';

const NIGHT_MJD = 60_360;
const modelWith = (...texts) => loadModel(texts.map((text, i) => readReferenceFile(Buffer.from(text), `eop${i}`)));
const night = { grasse: crd('GRSM', every(20, 18, '2024-02-20T18:00Z')), wettzell: crd('WETL', every(30, 8, EVENING)) };
const solved = (using, estimate = 'pole') => analyze(night, { estimate }, using).solve('night').solutions[0];
const truth = solved(model);
const rowsWith = (fromMjd, toMjd, change = () => ({})) =>
  model.eop.rows(fromMjd, toMjd).map((row) => ({ ...row, ...change(row) }));

test('the embedded table has every day from the start of finals2000A.all', () => {
  expect(model.eop.rows(41_684)).toHaveLength(model.eop.lastMjd - 41_684 + 1);
});

describe('the embedded table', () => {
  test.each([
    ['a newer issue', issueText(NIGHT_MJD + 60)],
    ['an older issue', issueText(NIGHT_MJD - 60)],
    ['the same C04, ending on that day', EOP_WRITERS.c04(rowsWith(NIGHT_MJD - 9, NIGHT_MJD))],
  ])('gives the same solution beside %s', (_, text) => {
    const { provenance, ...values } = truth;
    expect(solved(modelWith(text))).toMatchObject({ ...values, provenance: { eop: provenance.eop } });
  });

  test('gives way even to a prediction, whose last observed day is then the one of the whole table', () => {
    const using = modelWith(issueText(NIGHT_MJD - 7, (row) => ({ xpMas: row.xpMas + 4 })));
    expect(solved(using).referenceXpMas - truth.referenceXpMas).toBeCloseTo(4, 3);
    expect(using.eop.lastObservedMjd).toBe(NIGHT_MJD - 7);
    expect(modelWith(EOP_WRITERS.c04(rowsWith(60_000, 60_009))).eop.lastObservedMjd).toBe(model.eop.lastObservedMjd);
  });
});

describe('the age of a table', () => {
  const warningsOf = (using) => {
    const analysis = analyze(night, { estimate: 'eop' }, using);
    analysis.solve('window');
    return analysis.diagnostics.list().filter(({ severity }) => severity === 'warning');
  };

  test('is in each provisional solution, and is negative on observed days', () => {
    expect(truth).toMatchObject({ eopLastObservedDay: null, eopAgeDays: null });
    expect([7, -12].map((days) => solved(modelWith(issueText(NIGHT_MJD - days))))).toMatchObject([
      { eopLastObservedDay: '2024-02-13', eopAgeDays: 7.868 },
      { eopLastObservedDay: '2024-03-03', eopAgeDays: -11.132 },
    ]);
  });

  test('gives one warning when it is over 10 days', () => {
    expect(warningsOf(modelWith(issueText(NIGHT_MJD - 9)))).toEqual([]);
    expect(warningsOf(modelWith(issueText(NIGHT_MJD - 10)))).toMatchObject([
      { code: 'old-eop', count: 1, message: expect.stringContaining('2024-02-10') },
    ]);
  });

  test('gives that same warning when the files are checked one by one, as in a stack', () => {
    const using = modelWith(issueText(NIGHT_MJD - 10));
    const each = Object.values(night).flatMap((file) => {
      const analysis = analyze({ file }, { estimate: 'eop' }, using);
      analysis.residuals();
      return analysis.diagnostics.list().filter(({ severity }) => severity === 'warning');
    });
    expect(each).toHaveLength(2);
    expect(withOneOldEop(each)).toEqual(warningsOf(using));
  });
});

describe.each([-2, -1, 0, 1, 2])('a step %i days after the night is covered by the sigmas', (days) => {
  const off = (row) => ({ xpMas: row.xpMas + 25, ypMas: row.ypMas - 15, ut1MinusUtcS: row.ut1MinusUtcS + 0.006 });
  const expectCovered = (using, estimate) => {
    const { xpMas, ypMas, ut1MinusUtcS, sigmaXpMas, sigmaYpMas, sigmaUt1S, departure } = solved(using, estimate);
    expect(Math.abs(xpMas - truth.referenceXpMas)).toBeLessThan(3 * sigmaXpMas);
    expect(Math.abs(ypMas - truth.referenceYpMas)).toBeLessThan(3 * sigmaYpMas);
    if (estimate === 'eop') expect(Math.abs(ut1MinusUtcS - truth.referenceUt1MinusUtcS)).toBeLessThan(3 * sigmaUt1S);
    expect(departure).toBe('none');
  };

  test('where an old issue ends', () => {
    const using = modelWith(issueText(NIGHT_MJD + days - 40, off));
    expectCovered(using, 'pole');
    if (days >= -1) expectCovered(using, 'eop');
  });

  test('where C04 ends in an old prediction', () => {
    const using = modelWith(EOP_WRITERS.c04(rowsWith(60_300, NIGHT_MJD + days)), issueText(NIGHT_MJD - 35, off));
    expectCovered(using, 'pole');
    if (days <= 1) expectCovered(using, 'eop');
  });
});

test('a step between two final tables is covered too, and is in the fingerprint', () => {
  const shifted = (row) => ({ ut1MinusUtcS: row.ut1MinusUtcS + 0.003 });
  const using = modelWith(EOP_WRITERS.c04(rowsWith(60_300, NIGHT_MJD, shifted)));
  const { ypMas, sigmaYpMas, provisional } = solved(using);
  expect(provisional).toBe(false);
  const asOneTable = solved({ ...using, eop: EopTable.of(using.eop.rows(60_300, 60_400)) });
  expect(Math.abs(asOneTable.ypMas - truth.referenceYpMas)).toBeGreaterThan(3 * asOneTable.sigmaYpMas);
  expect(Math.abs(ypMas - truth.referenceYpMas)).toBeLessThan(2 * sigmaYpMas);
  expect(solved(using).provenance.eopDigest).not.toBe(asOneTable.provenance.eopDigest);
});

describe.each([1, -1])('a new leap second of %i s', (leapS) => {
  const LEAP_MJD = 60_310;
  const list = leapSecondText([...model.leapSeconds.steps, { mjd: LEAP_MJD, taiMinusUtcS: 37 + leapS }]);
  const leapt = (row) => ({ ut1MinusUtcS: row.ut1MinusUtcS + (row.mjd >= LEAP_MJD ? leapS : 0) });
  const expectLeapt = ({ eop, datumEop, leapSeconds }) => {
    expect(leapSeconds.taiMinusUtcS(LEAP_MJD)).toBe(37 + leapS);
    for (const mjd of [LEAP_MJD - 1, LEAP_MJD + 5, LEAP_MJD + 400]) {
      const expectedS = leapt(model.eop.rows(mjd, mjd)[0]).ut1MinusUtcS;
      for (const table of [eop, datumEop])
        expect(table.at({ mjd, seconds: 0 }, leapSeconds).ut1MinusUtcS).toBeCloseTo(expectedS, 7);
    }
  };

  test('is taken from a table that has its step, and carried into the embedded one', () => {
    const using = modelWith(issueText(LEAP_MJD - 10, leapt));
    expectLeapt(using);
    expect(using.messages).toMatchObject([{ severity: 'notice', message: expect.stringContaining('2024-01-01') }]);
  });

  test('is added to predictions from before it was announced', () => {
    expectLeapt(modelWith(issueText(LEAP_MJD - 10), list));
  });

  test('is named where a table begins after it, or was observed without it', () => {
    const after = EOP_WRITERS.finals(rowsWith(LEAP_MJD + 3, LEAP_MJD + 9, leapt));
    expect(() => modelWith(after)).toThrow(/leap second before 2024-01-04/);
    expectLeapt(modelWith(after, list));
    expect(() => modelWith(issueText(LEAP_MJD + 5), list)).toThrow(/leap second at the start of 2024-01-01/);
  });
});

test('two revisions of one series give a warning that says which is used, and two layouts of one give none', () => {
  const rows = rowsWith(60_350, 60_370);
  const revised = rowsWith(60_355, 60_370, (row) => ({ xpMas: row.xpMas + 0.02 }));
  const messagesOf = (...texts) => analyze({}, {}, modelWith(...texts)).diagnostics.list();
  expect(messagesOf(EOP_WRITERS.c04(rows), EOP_WRITERS.csv(rows), EOP_WRITERS.old(revised))).toEqual([]);
  expect(messagesOf(EOP_WRITERS.c04(rows), EOP_WRITERS.c04(revised))).toMatchObject([
    { severity: 'warning', message: expect.stringMatching(/20 C04 differ on 16 days .*: eop1 is used/) },
  ]);
});
