/** Real nights where two EOP tables meet, and across a leap second that the embedded list lacks. */
import { describe, expect, test } from 'vitest';
import { Analysis, loadModel, readReferenceFile, spanBetween } from '../../layers/library.js';
import { dataFile, hasData } from '../support/data.js';
import { EOP_WRITERS } from '../support/eop-text.js';
import { model, read, realPoints } from '../support/science.js';

const reference = (path) => readReferenceFile(dataFile(path), path);

describe.skipIf(!hasData)('with real ranges', () => {
  test('a night two days before C04 ends in an old prediction is within its sigmas', () => {
    const c04 = readReferenceFile(Buffer.from(EOP_WRITERS.c04(model.eop.rows(60_600, 60_762))), 'c04');
    const using = loadModel([c04, reference('eop/as-issued/finals2000A_2025-03-06.txt')]);
    const options = { estimate: 'eop', span: spanBetween('2025-03-27', '2025-03-27') };
    const [night] = new Analysis(realPoints('edc'), using, options).solve('night').solutions;
    const seconds = (Date.parse(night.epoch) % 86_400_000) / 1000;
    const truth = model.eop.at({ mjd: 60_761, seconds }, model.leapSeconds);
    expect(night).toMatchObject({ status: 'accepted', departure: 'none', eopLastObservedDay: '2025-03-06' });
    expect(Math.abs(night.referenceYpMas - truth.ypMas)).toBeGreaterThan(0.5);
    expect(Math.abs(night.ypMas - truth.ypMas)).toBeLessThan(night.sigmaYpMas);
    expect(Math.abs(night.xpMas - truth.xpMas)).toBeLessThan(2 * night.sigmaXpMas);
    expect(Math.abs(night.ut1MinusUtcS - truth.ut1MinusUtcS)).toBeLessThan(2 * night.sigmaUt1S);
  });

  test.each([[[]], [['Leap_Second.dat']]])('a negative leap second is followed, with %j beside its table', (lists) => {
    const using = loadModel(['finals2000A.daily', ...lists].map((name) => reference(`cases/leap-second/${name}`)));
    const { points } = read(dataFile('cases/leap-second/night.np2'));
    expect(new Analysis(points, using, { estimate: 'eop' }).solve('night').solutions).toMatchObject([
      { status: 'accepted', departure: 'none', ut1MinusUtcS: expect.closeTo(-0.95637, 4) },
    ]);
  });
});
