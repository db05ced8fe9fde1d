import { describe, expect, test } from 'vitest';
import { solarSystemAt } from '../../layers/science/ephemeris/ephemeris.js';
import { dataFile, hasData } from '../support/data.js';
import { file, modelWith, refusal } from '../support/reference-files.js';
import { writeCalibration } from '../../layers/library.js';
import { chainedSpk, jplBinary, pck, spk } from '../support/binary-files.js';
import { analyze, crd, EVENING, model } from '../support/science.js';

describe('ephemerides', () => {
  const ranges = { ranges: crd('GRSM', [EVENING]) };

  test.each([true, false])(
    'SPK with PCK, and JPL binary, give the ranges of the series written (little-endian: %s)',
    (order) => {
      for (const files of [[spk(440, order), pck(440, order)], [jplBinary(440, order)], [spk(440, order)]]) {
        expect(Math.abs(analyze(ranges, {}, modelWith(...files)).residuals()[0].residualM)).toBeLessThan(2e-5);
      }
    },
  );

  test.each([
    ["INPOP's: the Moon about the Earth", '3/0 399/0 301/399 10/0 5/0'],
    ['no Earth-Moon barycentre', '399/0 301/399 10/0 5/0'],
    ['all about the Sun', '3/10 399/3 301/399 10/0 5/10'],
    ['the Earth about the Moon', '3/0 301/0 399/301 10/0 5/0'],
  ])('an SPK with other centres gives the same range: %s', (_, pairs) => {
    const layout = pairs.split(' ').map((pair) => pair.split('/').map(Number));
    const [point] = analyze(ranges, {}, modelWith(chainedSpk(layout))).residuals();
    expect(Math.abs(point.residualM)).toBeLessThan(2e-5);
  });

  test('an SPK in which no chain leads to the Moon is refused', () => {
    expect(
      refusal(() =>
        modelWith(
          chainedSpk([
            [3, 0],
            [399, 3],
          ]),
        ),
      ),
    ).toMatch(/body 301 about 3, and no chain/);
  });

  test.skipIf(!hasData)("INPOP19a's positions are those that jplephem reads", () => {
    const bytes = dataFile('ephemeris', 'inpop19a_2025_excerpt.bsp');
    const { orbits } = file(bytes);
    const { earth, moon } = solarSystemAt({ ...orbits, librations: model.ephemeris.librations }, 9196.5 * 86_400);
    const metres = (km, digits) => km.map((value) => expect.closeTo(1000 * value, digits));
    expect(moon.position).toEqual(metres([63275.223911389956, 325206.69177481683, 178465.4858782492], 6));
    expect(earth.position).toEqual(metres([-145019762.0629366, 31505252.856298573, 13685445.39369209], 2));
    expect(refusal(() => modelWith(bytes))).toMatch(/--librations, and its reflectors .* --catalog/);
  });

  test('DE430 brings its own reflectors and Love numbers, and never the calibration of DE440', () => {
    const de430 = modelWith(jplBinary(430));
    expect(de430.catalog.love.h2).toBe(0.0476);
    expect(de430.catalog.reflectors[0].positionM).toEqual([1591966.55, 690699.375, 21003.866]);
    const analysis = analyze(
      { real: crd('GRSM', [EVENING], { simulated: false }) },
      { calibration: 'embedded' },
      de430,
    );
    expect(analysis.residuals()[0].calibrationM).toBe(0);
    expect(analysis.diagnostics.list()).toMatchObject([
      { severity: 'warning', message: expect.stringContaining('not applied to DE430') },
    ]);
    expect(refusal(() => modelWith(jplBinary(430), writeCalibration(model.calibration)))).toMatch(
      /cannot be applied to DE430/,
    );
  });

  test('an unknown ephemeris needs a catalogue, and works with one', () => {
    expect(refusal(() => modelWith(jplBinary(421)))).toMatch(/DE421 with --catalog/);
    const { love, reflectors } = model.catalog;
    expect(
      analyze(
        ranges,
        {},
        modelWith(jplBinary(421), JSON.stringify({ ephemeris: 'de421', love, reflectors })),
      ).residuals(),
    ).toHaveLength(1);
  });

  test('librations must be given, and be of the same ephemeris', () => {
    expect(refusal(() => modelWith(spk(430)))).toMatch(/--librations/);
    expect(refusal(() => modelWith(spk(430), pck(440)))).toMatch(/belong to DE440, but the ephemeris is DE430/);
  });

  test('an epoch beyond the file is an error for that point', () => {
    const analysis = analyze({ ...ranges, other: crd('GRSM', ['2023-11-01T01:00Z']) }, {}, modelWith(spk()));
    expect(analysis.residuals()).toHaveLength(1);
    expect(analysis.diagnostics.list().at(-1)).toMatchObject({
      file: 'other',
      message: expect.stringMatching(/outside the ephemeris DE440 \(2024/),
    });
  });
});
