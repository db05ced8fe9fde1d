/** The columns of the combined table and of its nights, the same in the terminal and on the page. */
import type { CombinedDay, CombinedNight, Orientation } from '../science/combination/combined-table.js';
import { fixed, percent, rounded, shortEpoch } from '../science/core/phrases.js';
import type { Column } from './table.js';

const ORIENTATION_COLUMNS: readonly Column<Orientation>[] = [
  ['xp (mas)', (each) => fixed(each.xpMas, 2)],
  ['±', (each) => rounded(each.sigmaXpMas)],
  ['yp (mas)', (each) => fixed(each.ypMas, 2)],
  ['±', (each) => rounded(each.sigmaYpMas)],
  ['xp−ref', (each) => rounded(each.xpMas - each.referenceXpMas)],
  ['yp−ref', (each) => rounded(each.ypMas - each.referenceYpMas)],
  ['UT1−UTC (s)', (each) => fixed(each.ut1MinusUtcS, 6)],
  ['± (µs)', (each) => fixed(each.sigmaUt1S, 0, 1e6)],
  ['−ref (µs)', (each) => fixed(each.ut1MinusUtcS - each.referenceUt1MinusUtcS, 0, 1e6)],
];

export const COMBINED_DAY_COLUMNS: readonly Column<CombinedDay>[] = [
  ['<Date', (day) => day.date],
  ...ORIENTATION_COLUMNS,
  ['<Source', (day) => (day.corrected ? 'corrected' : day.series)],
];

export const COMBINED_NIGHT_COLUMNS: readonly Column<CombinedNight>[] = [
  ['<Epoch (UTC)', (night) => shortEpoch(night.epoch)],
  ['<Stations', (night) => night.stations.join('+')],
  ...ORIENTATION_COLUMNS,
  ['Fault', (night) => percent(night.faultProbability)],
  ['<Checked', (night) => (night.checkedBySecondStation ? 'yes' : 'no')],
];
