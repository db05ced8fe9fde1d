/** The errors to expect of a range that has not been made yet. */
import { aPrioriVariances, rangeErrorsOf, type RangeErrors } from '../calibration/range-errors.js';
import type { APriori } from '../model/a-priori.js';

/** What a fit to a few months of ranges leaves: of the Moon's distance, of a station's bias, and in each point. */
const FIT_ERRORS = { fitM: [0.004], stationM: 0.005, pointM: 0.002, learnt: true };
/** For a station that has never ranged. */
const UNKNOWN_POINT_M = 0.01;

/** From the station's typical point of the nearest embedded year, and as if its bias had been fitted. */
export function expectedErrors(aPriori: APriori, station: string, year: number, mappingFactor: number): RangeErrors {
  const [typical] = aPriori.typical
    .filter((each) => each.station === station)
    .sort((a, b) => Math.abs(a.year - year) - Math.abs(b.year - year));
  const variances = aPrioriVariances(station);
  return {
    ...rangeErrorsOf({ recordedM: 0, addedM: 0, mappingFactor, isNewReflector: false }, variances, FIT_ERRORS),
    pointM: Math.hypot(typical?.pointM ?? UNKNOWN_POINT_M, FIT_ERRORS.pointM),
  };
}
