/** The share of an offset of the Earth's orientation that the nights recover, by how long the offset lasts. */
import { Analysis } from '../../layers/library.js';
import { thinned } from '../../layers/science/core/collections.js';
import { hasData } from '../support/data.js';
import { isEuropean, modelFittedTo } from '../support/night-statistics.js';
import { PARAMETERS, sharesRecovered } from '../support/offsets.js';
import { model, realPoints } from '../support/science.js';
import { report } from './support.js';

const DURATIONS_DAYS = [1, 7, 14, 30, 90, 365];
const OFFSETS = 12;

export function independence() {
  if (!hasData) return console.log('No validation data: set LLRCV_TEST_DATA.');
  const points = realPoints('edc-2015', 'edc', 'edc-late');
  const models = { embedded: model, 'not embedded': modelFittedTo(realPoints('apollo', 'europe-2018', 'edc-2023')) };
  const middles = thinned(new Analysis(points, model).solve('night').solutions.filter(isEuropean), OFFSETS);
  console.log(`Mean (least) share recovered, for offsets of ${DURATIONS_DAYS.join(', ')} days`);
  for (const [kind, using] of Object.entries(models)) {
    for (const parameter of Object.keys(PARAMETERS)) {
      const cells = DURATIONS_DAYS.map((days) => {
        const shares = middles.flatMap(({ epoch }) =>
          sharesRecovered(points, using, { parameter, fromMs: Date.parse(epoch) - days * 43_200_000, days }),
        );
        const mean = shares.reduce((a, b) => a + b) / shares.length;
        return `${(100 * mean).toFixed(0)}% (${(100 * Math.min(...shares)).toFixed(0)}%)`;
      });
      report(`${parameter}, ${kind}`, cells.join(', '));
    }
  }
}
