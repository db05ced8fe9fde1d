/** Sums from which the statistics of any set of solutions follow. Tallies add, so each month's can be stored. */
import { pointsScreenedOut, type Solution } from '../common-view/solution.js';
import { distinctSorted, groupBy, sum } from '../core/collections.js';

/** The paper's yardstick. */
export const NEAR_MAS = 150;

const ZERO_COUNTS = {
  solutions: 0,
  accepted: 0,
  imprecise: 0,
  unsolvable: 0,
  provisional: 0,
  simulated: 0,
  confirmedDepartures: 0,
  unconfirmedDepartures: 0,
  screenedPoints: 0,
  near: 0,
  beatPrediction: 0,
  errorTimesPrecision: 0,
  precisionSquared: 0,
};
const ZERO_MOMENTS = { count: 0, sum: 0, squares: 0, weights: 0, weightedSquares: 0 };
const ZERO_NIGHT = { count: 0, squares: 0, weights: 0, weightedSquares: 0, xOverSigmaSquares: 0, yOverSigmaSquares: 0 };

/** Of one night's accepted solutions. The error is √(x² + y²) in mas for a pole, and in µs for UT1. */
export type NightSums = typeof ZERO_NIGHT;

/** Of one quantity's differences from the reference, over accepted solutions. */
export type Moments = typeof ZERO_MOMENTS;

export interface Tally {
  readonly counts: typeof ZERO_COUNTS;
  readonly xpMas: Moments;
  readonly ypMas: Moments;
  readonly ut1Us: Moments;
  /** Those with an accepted solution. */
  readonly nights: readonly string[];
  /** The nights with a confirmed departure. */
  readonly departureNights?: readonly string[];
  /** Tallies that releases 0.1.0 and 0.2.0 stored have none. */
  readonly byNight?: Readonly<Record<string, NightSums>>;
}

/** A night has no one reflector. */
export interface GroupTally extends Tally {
  readonly stations: string;
  readonly reflector: string | null;
}

/** Such as GRSM+WETL. */
export function stationsLabel(solution: Solution): string {
  return (solution.event ?? solution).stations.join('+');
}

/** Solution minus reference, where there is a pole. */
export function poleError({
  xpMas,
  ypMas,
  referenceXpMas,
  referenceYpMas,
}: Solution): { xMas: number; yMas: number; mas: number } | null {
  if (xpMas === null || ypMas === null) return null;
  const xMas = xpMas - referenceXpMas;
  const yMas = ypMas - referenceYpMas;
  return { xMas, yMas, mas: Math.hypot(xMas, yMas) };
}

export function tallyByGroup(solutions: readonly Solution[]): GroupTally[] {
  return mergeGroups(solutions.map(tallyOf));
}

export function isSimulated({ counts }: Tally): boolean {
  return counts.simulated > 0;
}

/**
 * False for a stored tally from which the statistics do not follow. Release 0.1.0 added real and simulated solutions
 * together, and neither it nor 0.2.0 kept sums by night.
 */
export function isSufficient({ counts, byNight = {} }: Tally): boolean {
  const isOfOneKind = counts.simulated === 0 || counts.simulated === counts.solutions;
  return isOfOneKind && sum(Object.values(byNight), (night) => night.count) === counts.accepted;
}

/** Real and simulated solutions stay apart. */
export function mergeGroups(tallies: readonly GroupTally[]): GroupTally[] {
  return [...groupBy(tallies, (tally) => `${tally.stations} ${tally.reflector} ${isSimulated(tally)}`)]
    .sort(([a], [b]) => (a < b ? -1 : 1))
    .map(([, group]) => ({ stations: group[0]!.stations, reflector: group[0]!.reflector, ...merge(group) }));
}

export function merge(tallies: readonly Tally[]): Tally {
  const byNight: Record<string, NightSums> = {};
  for (const [night, sums] of tallies.flatMap((tally) => Object.entries(tally.byNight ?? {})))
    byNight[night] = added(ZERO_NIGHT, [byNight[night] ?? ZERO_NIGHT, sums]);
  const parts = <K extends keyof Tally>(key: K): Tally[K][] => tallies.map((tally) => tally[key]);
  return {
    counts: added(ZERO_COUNTS, parts('counts')),
    xpMas: added(ZERO_MOMENTS, parts('xpMas')),
    ypMas: added(ZERO_MOMENTS, parts('ypMas')),
    ut1Us: added(ZERO_MOMENTS, parts('ut1Us')),
    nights: distinctSorted(parts('nights').flat()),
    departureNights: distinctSorted(tallies.flatMap((tally) => tally.departureNights ?? [])),
    byNight,
  };
}

/** Adds the fields that `zero` has. A tally of an earlier release lacks some. */
function added<T extends Record<string, number>>(zero: T, parts: readonly T[]): T {
  const total: Record<string, number> = { ...zero };
  for (const key of Object.keys(zero)) for (const part of parts) total[key]! += part[key] ?? 0;
  return total as T;
}

function tallyOf(solution: Solution): GroupTally {
  const isAccepted = solution.status === 'accepted';
  // Where the reference was a solution's prior, their difference is no measure of accuracy.
  const isCompared = isAccepted && solution.estimate !== 'eop';
  const error = isCompared ? poleError(solution) : null;
  const predictionErrorMas = Math.hypot(
    solution.predictedXpMas - solution.referenceXpMas,
    solution.predictedYpMas - solution.referenceYpMas,
  );
  const precisionMas = error ? (solution.precisionMas ?? 0) : 0;
  const ut1S = isCompared ? solution.ut1MinusUtcS : null;
  const ut1Us =
    ut1S === null ? ZERO_MOMENTS : momentsOf(1e6 * (ut1S - solution.referenceUt1MinusUtcS), 1e6 * solution.sigmaUt1S!);
  return {
    stations: stationsLabel(solution),
    reflector: solution.event?.reflector ?? null,
    counts: {
      ...ZERO_COUNTS,
      solutions: 1,
      [solution.status]: 1,
      provisional: +solution.provisional,
      simulated: +solution.simulated,
      confirmedDepartures: +(solution.departure === 'confirmed'),
      unconfirmedDepartures: +(solution.departure === 'unconfirmed'),
      screenedPoints: pointsScreenedOut(solution),
      near: +(error !== null && error.mas <= NEAR_MAS),
      beatPrediction: +(error !== null && error.mas < predictionErrorMas),
      errorTimesPrecision: (error?.mas ?? 0) * precisionMas,
      precisionSquared: precisionMas ** 2,
    },
    xpMas: error ? momentsOf(error.xMas, solution.sigmaXpMas!) : ZERO_MOMENTS,
    ypMas: error ? momentsOf(error.yMas, solution.sigmaYpMas!) : ZERO_MOMENTS,
    ut1Us,
    nights: isAccepted ? [solution.night] : [],
    departureNights: solution.departure === 'confirmed' ? [solution.night] : [],
    byNight: isAccepted
      ? { [solution.night]: error ? poleSums(error, solution) : { ...ZERO_NIGHT, ...ut1Us, count: 1 } }
      : {},
  };
}

function poleSums(error: { xMas: number; yMas: number; mas: number }, { sigmaXpMas, sigmaYpMas }: Solution): NightSums {
  return {
    ...momentsOf(error.mas, Math.hypot(sigmaXpMas!, sigmaYpMas!)),
    xOverSigmaSquares: (error.xMas / sigmaXpMas!) ** 2,
    yOverSigmaSquares: (error.yMas / sigmaYpMas!) ** 2,
  };
}

function momentsOf(error: number, sigma: number): Moments {
  return { count: 1, sum: error, squares: error ** 2, weights: sigma ** -2, weightedSquares: (error / sigma) ** 2 };
}
