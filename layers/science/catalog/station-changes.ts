/** Applies the users' catalogues to the built-in stations. */
import { DAYS_PER_YEAR } from '../core/constants.js';
import { dot, rotate, subtract, ZERO, type Vec3 } from '../core/vector.js';
import { siteAt } from '../earth/site.js';
import { solutionAt, STATIONS, type Station, type StationSolution } from './stations.js';

/** A position as a catalogue gives it. An epoch of 0 is unknown. */
export type GivenSolution = Omit<StationSolution, 'velocityMPerYr'> & { readonly velocityMPerYr?: Vec3 };

/** What an entry leaves out is kept from the station that it corrects. */
export interface StationChange extends Partial<Omit<Station, 'solutions'>> {
  readonly pad: number;
  readonly solutions?: readonly GivenSolution[];
  /** The eccentricity on the axes of the ITRF, in the place of `eccentricityM`. */
  readonly eccentricityXyzM?: Vec3;
}

/** 1970 to 2050: the epochs that a position without one may be assigned. */
const EARLIEST_MJD = 40_587;
const LATEST_MJD = 69_807;

export function stationsWith(changes: readonly StationChange[]): Station[] {
  const stations = new Map<number, Station>(STATIONS.map((station) => [station.pad, station]));
  // These are converted last, because the position may come from a later file.
  const eccentricitiesXyzM = new Map<number, Vec3>();
  for (const { solutions, eccentricityXyzM, ...change } of changes) {
    const { pad } = change;
    const known = stations.get(pad) ?? {
      name: String(pad),
      pad,
      solutions: [],
      eccentricityM: ZERO,
      oceanLoading: null,
    };
    stations.set(pad, {
      ...known,
      ...change,
      solutions: solutions?.map((given) => withVelocity(given, known)) ?? known.solutions,
    });
    if (change.eccentricityM) eccentricitiesXyzM.delete(pad);
    if (eccentricityXyzM) eccentricitiesXyzM.set(pad, eccentricityXyzM);
  }
  // An eccentricity file lists pads that have no coordinates.
  const located = [...stations.values()].filter((station) => station.solutions.length > 0);
  return located.map((station) => {
    const xyzM = eccentricitiesXyzM.get(station.pad);
    return xyzM
      ? { ...station, eccentricityM: rotate(siteAt(station.solutions[0]!.positionM).horizon, xyzM) }
      : station;
  });
}

function withVelocity({ velocityMPerYr, ...given }: GivenSolution, known: Station): StationSolution {
  if (velocityMPerYr) return { ...given, velocityMPerYr };
  const earlier = known.solutions.length > 0 ? solutionAt(known, given.epochMjd || Infinity) : null;
  if (!earlier || earlier.lacks === 'velocity') return { ...given, velocityMPerYr: ZERO, lacks: 'velocity' };
  const moving = { ...given, velocityMPerYr: earlier.velocityMPerYr };
  if (given.epochMjd !== 0) return moving;
  return { ...moving, epochMjd: closestApproachMjd(earlier, given.positionM), lacks: 'epoch' };
}

/** The day on which the station's known motion brings it nearest to a position. */
function closestApproachMjd({ epochMjd, positionM, velocityMPerYr }: StationSolution, targetM: Vec3): number {
  const speedSquared = dot(velocityMPerYr, velocityMPerYr);
  const years = speedSquared > 0 ? dot(subtract(targetM, positionM), velocityMPerYr) / speedSquared : 0;
  return Math.min(Math.max(Math.round(epochMjd + years * DAYS_PER_YEAR), EARLIEST_MJD), LATEST_MJD);
}
