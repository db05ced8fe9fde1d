/** Range biases that begin and end, in real ranges. `npm run bench -- steps` has the whole sweep. */
import { beforeAll, describe, expect, test } from 'vitest';
import { Analysis, spanBetween } from '../../layers/library.js';
import { passesCsv, solutionsCsv } from '../../layers/science/formats/writers/csv.js';
import { hasData } from '../support/data.js';
import { sigmasOff } from '../support/injection.js';
import { modelFittedTo, nightStatistics } from '../support/night-statistics.js';
import { largest, model, realPoints } from '../support/science.js';
import { nightsUnder, onTheNight, withStep } from '../support/steps.js';

const stepOf = (station, biasM, from, to) => ({ station, biasM, ...spanBetween(from, to) });
const within = (month, records) => records.filter(({ night }) => night.startsWith(month));
const nightsOf = (analysis) => analysis.solve('night').solutions.filter(({ stations }) => stations.includes('GRSM'));

describe.skipIf(!hasData).each(['embedded', 'not embedded'])('on ranges that are %s', (kind) => {
  let points, using, sound;
  beforeAll(() => {
    points = realPoints('edc-2015');
    using = kind === 'embedded' ? model : modelFittedTo(realPoints('apollo', 'europe-2018', 'edc-2023'));
    sound = new Analysis(points, using);
  });

  test('unaltered ranges have no break', () => {
    expect(sound.fits()[0].breaks).toEqual([]);
    expect(sound.passes().passes.filter(({ appliedBiasM }) => appliedBiasM !== 0)).toEqual([]);
  });

  test('Grasse 100 mm long from 1 May leaves April as it was, and June shows what was applied', () => {
    const analysis = new Analysis(withStep(points, stepOf('GRSM', 0.1, '2015-05-01', null)), using);
    const [before, after] = [sound, analysis].map((each) => within('2015-04', nightsOf(each)));
    expect(nightStatistics(after)).toMatchObject({ accepted: before.length });
    expect(nightStatistics(after).rmsMas).toBeLessThan(0.8);
    const moves = before.map((s, i) => sigmasOff({ ...after[i], referenceXpMas: s.xpMas, referenceYpMas: s.ypMas }));
    // Where nothing is embedded, April loses what May and June would have said of the station's usual bias.
    expect(largest(moves)).toBeLessThan(kind === 'embedded' ? 0.5 : 1);
    const passes = analysis.passes().passes.filter(({ station }) => station === 'GRSM');
    const verdicts = (each) => within('2015-04', each.passes().passes).map((pass) => [pass.status, pass.appliedBiasM]);
    expect(verdicts(analysis)).toEqual(verdicts(sound));

    const applied = { station: 'GRSM', appliedBiasM: expect.closeTo(0.1, 1.5), appliedTimeBiasS: 0 };
    const last = nightsOf(analysis).at(-1);
    expect(last.appliedBiases).toEqual([applied]);
    for (const record of [passes.at(-1), last.points[0]]) expect(record).toMatchObject(applied);
    expect(solutionsCsv([last])).toContain(`,GRSM ${last.appliedBiases[0].appliedBiasM},`);
    expect(passesCsv([passes.at(-1)])).toContain(`,${passes.at(-1).appliedBiasM},0`);
    expect(analysis.fits()[0].breaks).toMatchObject([
      { station: 'GRSM', previousNight: '2015-04-29', night: '2015-05-07', biasM: expect.closeTo(0.1, 1.5) },
    ]);
  });

  test('Grasse 100 mm long until 31 May leaves June within its sigmas, also under a prediction', () => {
    const stepped = withStep(points, stepOf('GRSM', 0.1, null, '2015-05-31'));
    const analysis = new Analysis(stepped, using);
    const june = within('2015-06', nightsOf(analysis));
    expect(june.map(({ status }) => status)).toEqual(Array(6).fill('accepted'));
    expect(largest(june.map(sigmasOff))).toBeLessThan(2);
    for (const pass of within('2015-06', analysis.passes().passes))
      expect(pass).toMatchObject({ status: 'ok', appliedBiasM: 0 });

    // On its first night nothing shows that the bias has ended, so it is applied, and the solution says so.
    for (const estimate of ['pole', 'eop']) {
      const first = onTheNight(june[0], stepped, using, estimate);
      expect(first.appliedBiases).toMatchObject([{ station: 'GRSM', appliedBiasM: expect.closeTo(0.1, 1.2) }]);
      expect(first.warnings).toContainEqual(expect.stringMatching(/not yet known whether that has ended/));
      expect(sigmasOff(first)).toBeLessThan(3);
    }
  });

  test.each([
    ['GRSM', -0.06, '2015-04-15', null],
    ['GRSM', 0.06, null, '2015-04-21'],
    ['MATM', -0.1, null, '2015-06-09'],
  ])('%s, off by %f m from %s to %s, misleads no sound night', (...step) => {
    const nights = nightsUnder(stepOf(...step), points, using, Date.parse('2015-04-01'));
    expect(nights.sound.length).toBeGreaterThan(5);
    expect(largest([...nights.sound, ...nights.lasted].map(sigmasOff))).toBeLessThan(3);
  });
});
