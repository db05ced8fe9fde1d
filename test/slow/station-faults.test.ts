/** Every known fault at each station in turn, on all real nights of common view, with default options. */
import { expect, test } from 'vitest';
import { hasData } from '../support/data.js';
import { commonNights, isWarned, sigmasOff, stationNamedBy, withEachFault } from '../support/injection.js';
import { SETS } from '../support/night-statistics.js';
import { realPoints } from '../support/science.js';

test.skipIf(!hasData)(
  'no fault at one station is confirmed, or accepted far off in silence, or blamed on the other station',
  () => {
    const nights = commonNights(realPoints(...SETS));
    expect(nights.length).toBeGreaterThanOrEqual(18);
    const failures = [];
    let farOff = 0;
    for (const night of nights) {
      for (const { station, fault, solutions } of withEachFault(night)) {
        for (const solution of solutions) {
          const isFarOff = solution.status === 'accepted' && sigmasOff(solution) > 4;
          farOff += isFarOff;
          if (
            solution.departure === 'confirmed' ||
            (isFarOff && solution.departure !== 'unconfirmed') ||
            (isFarOff && !isWarned(solution)) ||
            (stationNamedBy(solution) ?? station) !== station
          )
            failures.push(`${solution.id} with ${fault} at ${station}`);
        }
      }
    }
    expect(failures).toEqual([]);
    expect(farOff).toBeGreaterThan(0);
  },
);
