/** The observatories' names stand for their stations. All ranges are simulated. */
import { expect, test } from 'vitest';
import { loadModel, readReferenceFile } from '../../layers/library.js';
import { folderWith, llrcvJson } from '../support/cli.js';
import { february } from '../support/small-files.js';

const positionM = [-1463998.9, -5166632.8, 3435012.9];
const stationsWith = (entry) =>
  loadModel([readReferenceFile(Buffer.from(JSON.stringify({ stations: [{ ...entry, positionM }] })), 'catalogue')])
    .catalog.stations;

test('in --station', async () => {
  const { points } = await llrcvJson(['residuals', folderWith({ february }), '--station', 'Wettzell']);
  expect(points).toMatchObject([{ station: 'WETL' }]);
});

test('in a catalogue', () => {
  for (const entry of [{ name: 'Apache Point' }, { name: 'apache-point' }, { pad: 7045, name: 'Apache Point' }])
    expect(stationsWith(entry)).toEqual(stationsWith({ pad: 7045 }));
  expect(() => stationsWith({ name: 'Kunming' })).toThrow(/needs a pad/);
});
