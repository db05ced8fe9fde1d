import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { file, modelWith, refusal } from '../support/reference-files.js';
import { markerAtM } from '../../layers/science/catalog/stations.js';
import { CATALOG, SINEX } from '../support/fixtures.js';

describe('catalogues', () => {
  test('JSON adds stations and reflectors, which read back as written', () => {
    const property = fc.property(
      fc.integer({ min: 1, max: 7000 }),
      fc.double({ min: 6.36e6, max: 6.38e6, noNaN: true }),
      (pad, xM) => {
        const { catalog } = modelWith(
          JSON.stringify({ ...CATALOG, stations: [{ pad, name: 'new', positionM: [xM, 0, 0] }] }),
        );
        expect(catalog.stations.at(-1)).toMatchObject({ pad, name: 'NEW', solutions: [{ positionM: [xM, 0, 0] }] });
        expect(catalog.reflectors.at(-1)).toEqual({ name: 'farside1', id: 120, positionM: [1738000, 0, 0] });
      },
    );
    fc.assert(property, { seed: 5, numRuns: 30 });
  });

  test('SINEX corrects a station solution by solution, and keeps its name and loading', () => {
    const property = fc.property(fc.integer({ min: 4_581_000_000, max: 4_582_000_000 }), (xMm) => {
      const { stations } = modelWith(SINEX.replace('0.458169200000000E+07', `0.${xMm}E+07`)).catalog;
      const grasse = stations.find(({ pad }) => pad === 7845);
      expect(grasse).toMatchObject({
        name: 'GRSM',
        eccentricityM: [0.01, -0.02, 0.03],
        oceanLoading: expect.any(Object),
      });
      // The first solution has no velocity, and takes the built-in one.
      expect(markerAtM(grasse, 57_023 - 3652.5)[0]).toBeCloseTo(4_581_690 + 0.1387597, 6);
      expect(markerAtM(grasse, 57_023 + 3652.5)[0]).toBeCloseTo(xMm / 1000 - 0.1, 6);
    });
    fc.assert(property, { seed: 6, numRuns: 30 });
  });

  test.each([
    [
      { stations: [{ pad: 1, positionM: [4581.7, 556.2, 4389.4] }] },
      /stations.0.positionM: must be on the Earth's surface, in metres/,
    ],
    [{ stations: [{ ...CATALOG.stations[0], velocity: [0, 0, 0] }] }, /stations.0: .*"velocity"/],
    [{ stations: [{ ...CATALOG.stations[0], name: 'GRSM' }] }, /station name GRSM to two entries/],
    [{ ephemeris: 'DE430', reflectors: CATALOG.reflectors }, /belong to DE430/],
    [{ formatVersion: 2, stations: [] }, /reads version 1/],
  ])('a wrong entry is named: %#', (catalog, cause) => {
    expect(refusal(() => modelWith(JSON.stringify(catalog)))).toMatch(cause);
  });

  test('a syntax error and a cut-off SINEX are named', () => {
    expect(refusal(() => file('{\n"stations": [],\n}'))).toMatch(/^ref:3: not valid JSON/);
    expect(refusal(() => file(SINEX.slice(0, -9)))).toMatch(/cut off/);
  });
});
