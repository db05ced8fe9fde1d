import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { writeCrdBlock, writeCrdFile } from '../../layers/science/formats/writers/crd-writer.js';
import { CRD } from '../support/fixtures.js';
import { read } from '../support/science.js';

const M_PER_PS = 299_792_458e-12 / 2;
const withFlags = (flags) => CRD.replace('0 0 0 0 1 0 2 0', flags);

describe('CRD', () => {
  test('gives each point its own wavelength, and weather interpolated from records in any order', () => {
    const { points, messages } = read(CRD);
    expect(messages).toEqual([]);
    expect(points).toMatchObject([
      {
        transmit: { mjd: 60_360, seconds: 68_400.1234567 },
        pad: 7845,
        targetId: 103,
        timeOfFlightS: 2.6123456789012,
        wavelengthNm: 1064.2,
        source: { line: 8 },
      },
      {
        wavelengthNm: 532.1,
        rmsM: null,
        sigmaM: null,
        weather: { pressureHpa: 875, temperatureK: 281, humidityPercent: 50 },
      },
    ]);
    expect(points[0].rmsM).toBeCloseTo(200 * M_PER_PS, 12);
    expect(points[0].sigmaM).toBeCloseTo(50 * M_PER_PS, 12);
  });

  test.each([
    ['an APOLLO file of 2023', 7045, '2023 4 5', 150, 150],
    ['the last APOLLO file of the old kind', 7045, '2025 6 19', 150, 150],
    ['the first APOLLO file of the new kind', 7045, '2025 6 26', 150, 30],
    ['a later copy of an old APOLLO file', 7045, '2026 1 1', 40, 40],
    ['an APOLLO file without a date, and a value too small for a scatter', 7045, 'na na na', 40, 40],
    ['an APOLLO file without a date, and the usual scatter', 7045, 'na na na', 150, 30],
    ['another station', 7845, '2023 4 5', 40, 8],
  ])('takes the sigma of 25 returns as the station meant it: %s', (_, pad, produced, rmsPs, sigmaPs) => {
    const text = CRD.replace(/^H1 .*/im, `H1 CRD 2 ${produced} 12`)
      .replace('7845', pad)
      .replace(/ 16 +200(\.0)? /, ` 25 ${rmsPs} `);
    const [point] = read(text).points;
    expect(point.rmsM).toBeCloseTo(rmsPs * M_PER_PS, 12);
    expect(point.sigmaM).toBeCloseTo(sigmaPs * M_PER_PS, 12);
  });

  test('wraps at midnight, for points and for weather from the day before', () => {
    const late = CRD.replace('20 19 0 0 2024 2 20 19 30 0', '20 23 50 0 2024 2 21 0 20 0')
      .replace('11 68400.1234567', '11 85800')
      .replace('11 69000.0', '11 600');
    expect(read(late).points.map((point) => point.transmit)).toEqual([
      { mjd: 60_360, seconds: 85_800 },
      { mjd: 60_361, seconds: 600 },
    ]);
    const early = CRD.replace('19 0 0 2024 2 20 19 30', '0 0 0 2024 2 20 0 30')
      .replace('11 68400.1234567', '11 0')
      .replace('20 68400.0', '20 86100')
      .replace('20 69600.0', '20 300');
    expect(read(early).points[0].weather.pressureHpa).toBe(875);
  });

  test('subtracts a station delay that was not applied, and skips the points if none is given', () => {
    const raw = withFlags('0 0 0 0 0 0 2 0');
    expect(
      read(raw.replace('H8', '40 68400 0 ir na na na 1000.0 na\nH8')).points.map((point) => point.timeOfFlightS),
    ).toEqual([2.6123456779012]);
    expect(read(raw).points).toEqual([]);
  });

  test.each([
    ['a garbled number', CRD.replace('2.6123456789012', '2.61x'), 8, /time of flight is "2.61x", not a number/, 1],
    ['nanoseconds', CRD.replace('2.6123456789012', '2612345678.9'), 8, /not lunar.*nanoseconds/, 1],
    ['a short record', CRD.replace(' ir 2 300.0 16 200.0 na na na na 0 na', ''), 8, /has 3 fields/, 1],
    ['a one-way epoch event', CRD.replace('ir 2', 'ir 4'), 8, /epoch event/, 1],
    ['an unknown configuration', CRD.replace('C0 0 1064.200 ir', '00'), 8, /no C0 record/, 1],
    ['pressure in pascals', CRD.replace('880.00', '88000'), 7, /pressure/, 2],
    ['a stray line', CRD.replace('H8', 'oops\nH8'), 11, /"oops" is not a CRD record/, 2],
    [
      'stale weather',
      CRD.replace('20 69600.0', '20 50000').replace('20 68400.0', '20 40000'),
      8,
      /weather is 5.1 h away/,
      2,
    ],
    ['a quality alert', withFlags('0 0 0 0 1 0 2 1'), 8, /quality alert 1/, 2],
    ['one-way ranges', withFlags('0 0 0 0 1 0 1 0'), 4, /not two-way/, 0],
    ['a station time scale', CRD.replace('1 7 ILRS', '1 10 ILRS'), 2, /not UTC/, 0],
    ['an impossible date', CRD.replace('H4 1 2024 2 20', 'H4 1 2024 2 30'), 4, /has no day 30/, 0],
    ['a missing H9', CRD.replace('H9\n', ''), 11, /cut off/, 2],
  ])('warns of %s with file, line and cause', (_, text, line, cause, kept) => {
    const { points, messages } = read(text, 'f.np2');
    expect(messages).toContainEqual(
      expect.objectContaining({ severity: 'warning', file: 'f.np2', line, message: expect.stringMatching(cause) }),
    );
    expect(points).toHaveLength(kept);
  });

  test('never gives a block the station of the block before', () => {
    const second = CRD.replace(/^H1.*\n/, '').replace('GRSM 7845', 'WETL 88?4');
    expect(read(CRD + second).points.map((point) => point.source.line)).toEqual([8, 9]);
  });

  test('reads back what was written', () => {
    const point = fc.record({
      transmit: fc.record({
        mjd: fc.integer({ min: 41_317, max: 70_000 }),
        seconds: fc.nat(863_999_999).map((ticks) => ticks / 1e4),
      }),
      timeOfFlightS: fc.integer({ min: 23e12, max: 28e12 }).map((ticks) => ticks / 1e13),
      returns: fc.integer({ min: 1, max: 9999 }),
      rmsPs: fc.integer({ min: 1, max: 9999 }),
      weather: fc.record({
        pressureHpa: fc.integer({ min: 600, max: 1050 }),
        temperatureK: fc.integer({ min: 240, max: 320 }),
        humidityPercent: fc.nat(100),
      }),
    });
    const header = { station: { name: 'X', pad: 1234 }, reflector: { name: 'luna17', id: 101 }, wavelengthNm: 694.3 };
    const property = fc.property(fc.array(point, { minLength: 1 }), fc.boolean(), (written, simulated) => {
      const { points, messages } = read(
        writeCrdFile(written.map((each) => writeCrdBlock({ ...header, simulated, points: [each] }))),
      );
      expect(messages).toEqual([]);
      expect(points).toMatchObject(
        written.map(({ transmit, timeOfFlightS, weather }) => ({
          transmit,
          timeOfFlightS,
          weather,
          simulated,
          pad: 1234,
        })),
      );
    });
    fc.assert(property, { seed: 1 });
  });
});
