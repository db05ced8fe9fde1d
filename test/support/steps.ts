/** Gives one station's real ranges a bias that begins or ends, and sorts the nights by what they should then show. */
import { Analysis } from '../../layers/library.js';
import { EopTable } from '../../layers/science/earth/eop.js';
import { fractionalMjd, mjdOfUnixMs, MS_PER_DAY } from '../../layers/science/time/epoch.js';
import { contains } from '../../layers/science/time/span.js';
import { lengthened } from './lifelike.js';
import { model } from './science.js';

/** By then, a bias must be corrected or covered by the sigmas. */
const LASTED_DAYS = 45;

/** `fromMs` and `toMs` may be infinite. */
export function withStep(points, { station, biasM, ...span }) {
  const { pad } = model.catalog.stations.find(({ name }) => name === station);
  return points.map((point) =>
    point.pad === pad && contains(span, point.transmit) ? lengthened(point, biasM) : point,
  );
}

/** The accepted nights without a biased range, and those whose bias has lasted. `firstMs` is the start of the ranges. */
export function nightsUnder(step, points, using, firstMs) {
  const accepted = new Analysis(withStep(points, step), using)
    .solve('night')
    .solutions.filter(({ status }) => status === 'accepted');
  const isBiased = (night) =>
    night.points.some(({ station, epoch }) => station === step.station && contains(step, epoch));
  const lastedMs = Math.max(step.fromMs, firstMs) + LASTED_DAYS * MS_PER_DAY;
  return {
    sound: accepted.filter((night) => !isBiased(night)),
    lasted: accepted.filter((night) => isBiased(night) && Date.parse(night.epoch) >= lastedMs),
  };
}

/**
 * A night as it is solved in the morning: from the ranges so far, with C04 that is 35 days old, rapid values up to the
 * day before, and a prediction. That table holds C04's values under other labels, since no issue of 2015 is at hand.
 */
export function onTheNight(night, points, using, estimate = 'pole') {
  const epochMjd = mjdOfUnixMs(Date.parse(night.epoch));
  const observedMjd = Math.floor(epochMjd) - 1;
  const seriesOn = ({ mjd, series }) =>
    mjd <= observedMjd - 35 ? series : `finals2000A ${mjd <= observedMjd ? 'rapid' : 'predicted'}`;
  const eop = EopTable.of(
    model.eop.rows(observedMjd - 200, observedMjd + 30).map((row) => ({ ...row, series: seriesOn(row) })),
  );
  const known = points.filter(({ transmit }) => fractionalMjd(transmit) < epochMjd + 0.5);
  const span = { fromMs: Date.parse(night.epoch) - 1000, toMs: Date.parse(night.epoch) + 1000 };
  return new Analysis(known, { ...using, eop, datumEop: eop }, { span, estimate }).solve('night').solutions[0];
}
