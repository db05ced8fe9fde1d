import { describe, expect, test } from 'vitest';
import { summarize } from '../../layers/science/assessment/summary.js';
import { isSufficient, mergeGroups, tallyByGroup } from '../../layers/science/assessment/tally.js';
import { folderWith, llrcv, llrcvJson } from '../support/cli.js';
import { crd, EVENING, every } from '../support/science.js';

const solution = (night, stations, xpMas, ypMas, sigmaMas) => ({
  ...{ night, stations: stations.split('+'), event: null, status: 'accepted', provisional: false, simulated: false },
  ...{ xpMas, ypMas, sigmaXpMas: sigmaMas, sigmaYpMas: sigmaMas, precisionMas: null, ut1MinusUtcS: null },
  ...{ referenceXpMas: 0, referenceYpMas: 0, predictedXpMas: 100, predictedYpMas: 100, points: [] },
});
const near = (value) => expect.closeTo(value, 4);

describe('the summary', () => {
  // One night has three errors of 1 mas, and another has one of 5 mas.
  const solutions = [
    solution('2024-01-31', 'GRSM+WETL', 1, 0, 1),
    solution('2024-01-31', 'GRSM+WETL', -1, 0, 1),
    solution('2024-01-31', 'MATM+WETL', 0, 1, 1),
    solution('2024-02-05', 'APOL', 3, 4, 2),
  ];

  test('gives the errors with each solution, and with each night, weighing the same', () => {
    expect(summarize('window', tallyByGroup(solutions))).toMatchObject({
      rmsMas: near(Math.sqrt(28 / 4)),
      wrmsMas: near(Math.sqrt((3 / 2 + 25 / 8) / (3 / 2 + 1 / 8))),
      equalNights: {
        rmsMas: near(Math.sqrt(26 / 2)),
        wrmsMas: near(Math.sqrt((1 / 2 + 25 / 8) / (1 / 2 + 1 / 8))),
        errorOverSigmaXp: near(Math.sqrt((2 / 3 + 9 / 4) / 2)),
        errorOverSigmaYp: near(Math.sqrt((1 / 3 + 16 / 4) / 2)),
        rmsUt1Us: null,
      },
      byNetwork: [
        { stations: 'APOL', nights: 1, equalNights: { rmsMas: 5 } },
        { stations: 'GRSM+MATM+WETL', nights: 1, accepted: 3, equalNights: { rmsMas: 1 } },
      ],
    });
  });

  test('weighs nights equally for UT1 too', () => {
    const ut1 = solutions.map((each, i) => ({
      ...each,
      ...{ xpMas: null, ypMas: null, referenceUt1MinusUtcS: 0, ut1MinusUtcS: i < 3 ? 10e-6 : 70e-6, sigmaUt1S: 25e-6 },
    }));
    expect(summarize('night', tallyByGroup(ut1))).toMatchObject({
      rmsMas: null,
      equalNights: { rmsMas: null, rmsUt1Us: 50, wrmsUt1Us: 50, errorOverSigmaUt1: 2 },
    });
  });

  test('counts a night once when two months share it', () => {
    const months = [solutions.slice(0, 1), solutions.slice(1)].flatMap(tallyByGroup);
    expect(summarize('window', JSON.parse(JSON.stringify(months)))).toEqual(
      summarize('window', tallyByGroup(solutions)),
    );
  });

  test("knows an older release's tally, also after a newer one was added to it", () => {
    const [current] = tallyByGroup(solutions.slice(0, 1));
    const older = { ...current, byNight: undefined };
    expect([current, older, ...mergeGroups([current, older])].map(isSufficient)).toEqual([true, false, false]);
  });
});

describe('the science commands', () => {
  const ranges = folderWith({
    grasse: crd('GRSM', every(20, 6, EVENING)),
    wettzell: crd('WETL', ['2024-02-20T19:25Z']),
    'matéra±': crd('MATM', every(20, 4, '2024-02-22T19:00Z'), { errorsM: [-0.3, -0.3, -0.3, -0.3] }),
    later: crd('GRSM', every(20, 4, '2024-02-22T19:05Z')),
  });

  test('--station selects results, and changes none', async () => {
    const [all, { solutions, summary }, { points, summary: ofPoints }, { passes }, unknown] = await Promise.all([
      llrcvJson(['solve', ranges]),
      ...['solve', 'residuals', 'passes'].map((command) => llrcvJson([command, ranges, '--station', 'wetl'])),
      llrcv(['passes', ranges, '--station', 'WETT']),
    ]);
    expect(solutions).toEqual(all.solutions.filter(({ stations }) => stations.includes('WETL')));
    expect([summary.solutions, all.summary.solutions > 5]).toEqual([5, true]);
    expect([...points, ...passes].map(({ station }) => station)).toEqual(['WETL', 'WETL']);
    expect(ofPoints).toMatchObject({ points: 1, byStation: [{ station: 'WETL' }] });
    expect(unknown.stderr).toContain('no result for the station "WETT"; there are results for GRSM, MATM, WETL');
  });

  test('the JSON and the IERS columns record the settings', async () => {
    const args = ['solve', ranges, '--pairing', 'nearest', '--max-separation', '30m', '--calibration', 'none'];
    const [{ settings }, { stdout }] = await Promise.all([llrcvJson(args), llrcv([...args, '--format', 'iers'])]);
    expect(settings).toEqual({
      pairing: 'nearest',
      maxSeparationS: 1800,
      maxResidualM: 0.4,
      maxPrecisionMas: 22_500,
      maxSigmaMas: 15,
      calibration: 'none',
    });
    expect(stdout).toMatch(/^# Settings: pairing nearest, max-separation 1800 s, .* calibration none\.$/m);
  });

  test("CSV has our own text in ASCII, and the user's text as it is", async () => {
    const [passes, points] = await Promise.all(
      ['passes', 'residuals'].map((command) => llrcv([command, ranges, '--format', 'csv'])),
    );
    expect(passes.stdout).toMatch(/MATM.*suspect.* -0\.30 m.*\+\/-/);
    expect(passes.stdout).toMatch(/^\p{ASCII}+$/u);
    expect(points.stdout).toContain(',matéra±,');
  });

  test('a separation without a unit, and a misspelt calibration, are explained', async () => {
    const [separation, calibration] = await Promise.all([
      llrcv(['solve', ranges, '--max-separation', '30']),
      llrcv(['solve', ranges, '--calibration', 'adaptve']),
    ]);
    expect(separation.stderr).toContain('are 5 min apart, and the limit is 30 s');
    expect(calibration).toMatchObject({ status: 2, stderr: expect.stringContaining('Give one of adaptive, embedded') });
  });
});
