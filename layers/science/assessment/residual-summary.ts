import { round } from '../core/collections.js';

/** The mean and RMS leave out the outliers, and simulated points if there are real ones. */
interface ResidualStatistics {
  readonly points: number;
  readonly outliers: number;
  readonly meanM: number | null;
  readonly rmsM: number | null;
}

export interface ResidualSummary extends ResidualStatistics {
  readonly simulated: number;
  readonly byStation: readonly (ResidualStatistics & { readonly station: string })[];
}

interface Residual {
  readonly station: string;
  readonly residualM: number;
  readonly simulated: boolean;
}

export function summarizeResiduals<T extends Residual>(
  points: readonly T[],
  isOutlier: (point: T) => boolean,
): ResidualSummary {
  const simulated = points.every((point) => point.simulated);
  const all = newSums();
  const byStation = new Map<string, Sums>();
  let simulatedPoints = 0;
  for (const point of points) {
    if (!byStation.has(point.station)) byStation.set(point.station, newSums());
    const outlier = isOutlier(point);
    const residualM = point.simulated === simulated && !outlier ? point.residualM : null;
    add(all, outlier, residualM);
    add(byStation.get(point.station)!, outlier, residualM);
    simulatedPoints += +point.simulated;
  }
  return {
    ...statisticsOf(all),
    simulated: simulatedPoints,
    byStation: [...byStation.keys()].sort().map((station) => ({ station, ...statisticsOf(byStation.get(station)!) })),
  };
}

type Sums = Record<'points' | 'outliers' | 'kept' | 'totalM' | 'squaresM2', number>;

function newSums(): Sums {
  return { points: 0, outliers: 0, kept: 0, totalM: 0, squaresM2: 0 };
}

function add(sums: Sums, outlier: boolean, residualM: number | null): void {
  sums.points++;
  sums.outliers += +outlier;
  if (residualM === null) return;
  sums.kept++;
  sums.totalM += residualM;
  sums.squaresM2 += residualM * residualM;
}

function statisticsOf({ points, outliers, kept, totalM, squaresM2 }: Sums): ResidualStatistics {
  return {
    points,
    outliers,
    meanM: kept > 0 ? round(totalM / kept, 5) : null,
    rmsM: kept > 0 ? round(Math.sqrt(squaresM2 / kept), 5) : null,
  };
}
