/** What the window method would make of ranges that have yet to be taken. */
import type { RangeErrors } from '../calibration/range-errors.js';
import { Average } from '../common-view/average.js';
import { faultsAt, TABLE_JUMPS } from '../common-view/hypotheses.js';
import { LeastSquares } from '../common-view/least-squares.js';
import { ESTIMATORS, orientation, type Fittable, type Parameter } from '../common-view/parameters.js';
import { DEFAULT_SETTINGS } from '../common-view/settings.js';
import { SECONDS_PER_DAY } from '../core/constants.js';
import { memoized } from '../core/lazy.js';
import { dot, subtract, unit } from '../core/vector.js';
import { rotationPartials } from '../earth/rotation.js';
import { expectedErrors } from './expected-errors.js';
import type { Model } from '../model/model.js';
import { julianYear } from '../time/epoch.js';
import { skyAt, type Interval, type Lookout } from '../visibility/visibility.js';
import type { Opportunity } from './opportunity.js';

/** A station, when it has the Moon, and the errors of a range that it would make at the zenith. */
export interface Watch {
  readonly lookout: Lookout;
  readonly up: Interval;
  readonly errors: RangeErrors;
}

export function watchDuring(up: Interval, lookout: Lookout, model: Model): Watch {
  return { lookout, up, errors: expectedErrors(model.knowledge(), lookout.name, Math.floor(julianYear(up[0])), 1) };
}

const REACH_DAYS = DEFAULT_SETTINGS.maxSeparationS / SECONDS_PER_DAY;
/** Half of all real points are to Apollo 15. */
const TARGETS = ['apollo15', 'apollo11', 'apollo15', 'apollo14'];
/** Keeps the air mass finite at the horizon. */
const MIN_SIN_ELEVATION = 0.05;

const parameters = (jumpMas: number): Parameter[] => orientation(ESTIMATORS.pole.angles, null, jumpMas);
const WITHOUT_JUMP = parameters(0);

type Sigmas = Pick<Opportunity, 'sigmaXpMas' | 'sigmaYpMas'>;

export interface Forecast {
  /** One fit is enough to compare two times. */
  readonly withoutFaults: Sigmas;
  /** As a solution's, which allow for faults. */
  readonly sigmas: () => Sigmas;
}

/** The stations share the points. Each one's lie where, on average, points at random times in its part of the window do. */
export function forecast(watches: readonly Watch[], mjd: number, points: number, model: Model): Forecast {
  // Both stations often have the whole window, and their points then have the same times.
  const moonAtM = memoized((pointMjd: number) => skyAt(pointMjd, model).moonM);
  const equations = watches.flatMap(({ lookout, up, errors }, k) => {
    const count = Math.floor((points + k) / watches.length);
    const fromMjd = Math.max(up[0], mjd - REACH_DAYS);
    const toMjd = Math.min(up[1], mjd + REACH_DAYS);
    return Array.from({ length: count }, (_, i): Fittable => {
      const pointMjd = fromMjd + ((i + 1) / (count + 1)) * (toMjd - fromMjd);
      const sight = unit(subtract(moonAtM(pointMjd), lookout.positionM));
      const airMass = 1 / Math.max(dot(sight, lookout.horizon[0]), MIN_SIN_ELEVATION);
      return {
        timeS: pointMjd * SECONDS_PER_DAY,
        lunarDay: 0,
        station: lookout.name,
        reflector: TARGETS[i % TARGETS.length]!,
        residualM: 0,
        rangeRateMPerS: 0,
        ...rotationPartials(sight, lookout.positionM),
        errors: { ...errors, troposphereM: errors.troposphereM * airMass },
      };
    });
  });
  equations.sort((a, b) => a.timeS - b.timeS);
  const ranges = new LeastSquares(equations, null);
  const plain = ranges.determines(WITHOUT_JUMP) ? ranges.fit(WITHOUT_JUMP) : null;
  return {
    withoutFaults: sigmasOf(plain),
    sigmas: () => {
      // With no residuals to favour them, two mishaps at once are too rare to count.
      const faults = faultsAt(watches.map(({ lookout }) => lookout.name)).filter(({ biases }) => biases.length === 1);
      return sigmasOf(Average.of(ranges, { hypotheses: [...TABLE_JUMPS, ...faults], parameters }));
    },
  };
}

function sigmasOf(fit: Pick<Average<Fittable>, 'covariance'> | null): Sigmas {
  return { sigmaXpMas: fit && Math.sqrt(fit.covariance(0, 0)), sigmaYpMas: fit && Math.sqrt(fit.covariance(1, 1)) };
}
