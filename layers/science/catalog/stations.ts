import { DAYS_PER_YEAR } from '../core/constants.js';
import { add, addScaled, rotateBack, ZERO, type Vec3 } from '../core/vector.js';
import type { OceanLoading } from '../earth/ocean-loading.js';
import { siteAt } from '../earth/site.js';
import { GRASSE_LOADING, MATERA_LOADING, MCDONALD_LOADING, WETTZELL_LOADING } from './loading-coefficients.js';

/** The linear motion of a telescope's reference point in the ITRF. */
export interface StationSolution {
  /** The first day for which this solution holds. The first solution also holds for all earlier days. */
  readonly fromMjd: number;
  readonly epochMjd: number;
  readonly positionM: Vec3;
  readonly velocityMPerYr: Vec3;
  /** What the catalogue left out. The velocity is then zero, or the epoch is the one that fits the known motion. */
  readonly lacks?: 'velocity' | 'epoch';
}

export interface Station {
  readonly name: string;
  /** The ILRS pad number, by which files identify the station. */
  readonly pad: number;
  /** In order of time. There are several where an earthquake or a rebuild broke the motion. */
  readonly solutions: readonly StationSolution[];
  /** From the marker to the telescope: up, north, east. */
  readonly eccentricityM: Vec3;
  readonly oceanLoading: OceanLoading | null;
}

export function solutionAt({ solutions }: Station, mjd: number): StationSolution {
  let i = solutions.length - 1;
  while (i > 0 && mjd < solutions[i]!.fromMjd) i--;
  return solutions[i]!;
}

export function markerAtM(station: Station, mjd: number): Vec3 {
  const { positionM, velocityMPerYr, epochMjd } = solutionAt(station, mjd);
  return addScaled(positionM, velocityMPerYr, (mjd - epochMjd) / DAYS_PER_YEAR);
}

export function telescopeAtM(station: Station, mjd: number): Vec3 {
  const markerM = markerAtM(station, mjd);
  return add(markerM, rotateBack(siteAt(markerM).horizon, station.eccentricityM));
}

function linear(epochMjd: number, positionM: Vec3, velocityMPerYr: Vec3): StationSolution[] {
  return [{ fromMjd: 0, epochMjd, positionM, velocityMPerYr }];
}

/** SLRF2020, except APOL, which is from INPOP21a and borrows the loading of McDonald, 280 km away. */
export const STATIONS: readonly Station[] = [
  {
    name: 'APOL',
    pad: 7045,
    solutions: linear(51544, [-1463998.9079, -5166632.7663, 3435012.8921], [-0.0139, -0.0003, -0.0023]),
    eccentricityM: ZERO,
    oceanLoading: MCDONALD_LOADING,
  },
  {
    name: 'GRSM',
    pad: 7845,
    solutions: linear(57023, [4581691.93891, 556196.36776, 4389355.28687], [-0.01387597, 0.01885807, 0.01117043]),
    eccentricityM: ZERO,
    oceanLoading: GRASSE_LOADING,
  },
  {
    name: 'MATM',
    pad: 7941,
    solutions: linear(57023, [4641978.5239, 1393067.8197, 4133249.69591], [-0.01862831, 0.01905691, 0.01462209]),
    eccentricityM: ZERO,
    oceanLoading: MATERA_LOADING,
  },
  {
    name: 'MDOL',
    pad: 7080,
    solutions: linear(57023, [-1330021.29397, -5328401.8389, 3236480.6968], [-0.01258321, 0.0008127, -0.00485007]),
    eccentricityM: [1.763, -0.003, -0.006],
    oceanLoading: MCDONALD_LOADING,
  },
  {
    name: 'WETL',
    pad: 8834,
    solutions: linear(57023, [4075576.57278, 931785.76593, 4801583.75157], [-0.01580585, 0.0171114, 0.01008999]),
    eccentricityM: ZERO,
    oceanLoading: WETTZELL_LOADING,
  },
];
