import { describe, expect, test } from 'vitest';
import { markerAtM, telescopeAtM } from '../../layers/science/catalog/stations.js';
import { dataFile, hasData } from '../support/data.js';
import { modelWith } from '../support/reference-files.js';
import { analyze, crd, EVENING, every, model } from '../support/science.js';

const MJD = 60_360;
const grasse = model.catalog.stations.find(({ name }) => name === 'GRSM');
const ranges = crd('GRSM', every(20, 3, EVENING), { simulated: false });

const json = (station) => JSON.stringify({ stations: [station] });
const sinex = (block, lines) => `%=SNX 2.02 TST\n+${block}\n${lines.join('\n')}\n-${block}\n%ENDSNX\n`;
const positions = (pad, epoch, positionM) =>
  sinex(
    'SOLUTION/ESTIMATE',
    positionM.map((valueM, i) => ` ${i + 1} STA${'XYZ'[i]} ${pad} A 1 ${epoch} m 2 ${valueM} 0.001`),
  );
const eccentricity = (pad, values) => sinex('SITE/ECCENTRICITY', [` ${pad} A 1 L 97:001:00000 00:000:00000 ${values}`]);

function analysed(text, ...catalogues) {
  const analysis = analyze({ text }, { calibration: 'none' }, modelWith(...catalogues));
  const residualsM = analysis.residuals().map(({ residualM }) => residualM);
  return { residualsM, messages: analysis.diagnostics.list().filter(({ code }) => code.startsWith('no-')) };
}

describe('a known station without a velocity', () => {
  const in2020M = markerAtM(grasse, 58_849);
  const unchanged = Array(3).fill(expect.closeTo(0, 4));

  test.each([
    ['SINEX', positions(7845, '20:001:00000', in2020M)],
    ['JSON', json({ pad: 7845, positionM: in2020M, epochMjd: 58_849 })],
  ])('keeps its own, from the epoch of the catalogue: %s', (_, catalogue) => {
    expect(analysed(ranges, catalogue)).toEqual({ residualsM: unchanged, messages: [] });
  });

  test('and without an epoch is dated by its motion, with a notice', () => {
    expect(analysed(ranges, json({ pad: 7845, positionM: in2020M }))).toMatchObject({
      residualsM: unchanged,
      messages: [{ severity: 'notice', message: expect.stringMatching(/no epoch for GRSM.* 2020-01-01/) }],
    });
  });

  test('is not one whose velocity is given as zero', () => {
    const still = modelWith(json({ pad: 7845, positionM: in2020M, epochMjd: 58_849, velocityMPerYr: [0, 0, 0] }));
    expect(
      markerAtM(
        still.catalog.stations.find(({ pad }) => pad === 7845),
        MJD,
      ),
    ).toEqual(in2020M);
  });

  test.skipIf(!hasData).each(['no-velocity', 'xyz-eccentricity'])('gives the same real pole: %s', (name) => {
    const night = { night: dataFile('cases/clock/sound.np2') };
    const [builtIn, weekly] = [model, modelWith(dataFile(`cases/weekly-sinex/${name}.snx`))].map(
      (using) => analyze(night, {}, using).solve('night').solutions[0],
    );
    expect([weekly.xpMas, weekly.ypMas]).toEqual([expect.closeTo(builtIn.xpMas, 2), expect.closeTo(builtIn.ypMas, 2)]);
  });
});

test.each([
  ['a week old', { epochMjd: MJD - 7 }, []],
  ['a year old', { epochMjd: MJD - 365 }, [/no velocity for the station NEW.* 70 mm between 2023-02-20 and/]],
  ['undated', {}, [/no velocity for the station NEW.* 70 mm a year/]],
  ['moving', { epochMjd: MJD - 365, velocityMPerYr: [0.01, 0, 0] }, []],
])('a new station gets one warning where its missing velocity matters: %s', (_, entry, warnings) => {
  const catalogue = json({ pad: 7001, name: 'NEW', positionM: markerAtM(grasse, MJD), ...entry });
  expect(analysed(ranges.replaceAll(' 7845 ', ' 7001 '), catalogue).messages).toMatchObject(
    warnings.map((pattern) => ({ severity: 'warning', message: expect.stringMatching(pattern) })),
  );
});

test('an eccentricity in XYZ moves the telescope by that vector, in either order of the files, until another replaces it', () => {
  const offsetM = (...catalogues) => {
    const station = modelWith(...catalogues).catalog.stations.at(-1);
    return telescopeAtM(station, MJD).map((valueM, i) => valueM - markerAtM(station, MJD)[i]);
  };
  const located = positions(7001, '20:001:00000', [0, 6_378_137, 0]);
  const xyz = eccentricity(7001, 'XYZ   1.2000  -0.3000   2.5000');
  const near = (vectorM) => vectorM.map((valueM) => expect.closeTo(valueM, 6));
  expect(offsetM(located, xyz)).toEqual(near([1.2, -0.3, 2.5]));
  expect(offsetM(xyz, located)).toEqual(near([1.2, -0.3, 2.5]));
  expect(offsetM(xyz, located, eccentricity(7001, 'UNE 1.0000 2.0000 3.0000'))).toEqual(near([-3, 1, 2]));
});
