/** The paper's statistics of solutions against the reference EOP, and the ones that test the error bars. */
import type { Method } from '../common-view/solution.js';
import { distinctSorted, groupBy, round, sum } from '../core/collections.js';
import { ofOneKind } from './kind.js';
import { isSimulated, merge, mergeGroups, type GroupTally, type Moments, type NightSums, type Tally } from './tally.js';

/** Each night has the same weight, however many solutions it has. */
export interface EqualNightStatistics {
  /** Of √(x² + y²). The weights of the WRMS are 1 / (σx² + σy²). */
  readonly rmsMas: number | null;
  readonly wrmsMas: number | null;
  readonly errorOverSigmaXp: number | null;
  readonly errorOverSigmaYp: number | null;
  readonly rmsUt1Us: number | null;
  readonly wrmsUt1Us: number | null;
  readonly errorOverSigmaUt1: number | null;
}

/** Errors are solution minus reference, over accepted solutions. Shares are from 0 to 1. For `eop` there are only counts. */
export interface Statistics {
  readonly solutions: number;
  readonly accepted: number;
  readonly imprecise: number;
  readonly unsolvable: number;
  readonly provisional: number;
  readonly simulated: number;
  readonly confirmedDepartures: number;
  readonly unconfirmedDepartures: number;
  /** Points that passed the gate but were screened out by the fit. A point counts once for each solution. */
  readonly screenedPoints: number;
  /** Solutions of one night share points, so this is nearer the number of independent trials. */
  readonly nights: number;
  readonly meanXpMas: number | null;
  readonly meanYpMas: number | null;
  readonly stdXpMas: number | null;
  readonly stdYpMas: number | null;
  readonly rmsXpMas: number | null;
  readonly rmsYpMas: number | null;
  readonly wrmsXpMas: number | null;
  readonly wrmsYpMas: number | null;
  /** Of √(x² + y²), with each solution counted once. */
  readonly rmsMas: number | null;
  readonly wrmsMas: number | null;
  /** RMS of error over sigma: near 1 if the error bars are true. */
  readonly errorOverSigmaXp: number | null;
  readonly errorOverSigmaYp: number | null;
  readonly shareWithin150Mas: number | null;
  readonly shareBeatingPrediction: number | null;
  /** The slope, through the origin, of a pair's error against its precision bound. */
  readonly errorPerPrecision: number | null;
  readonly meanUt1Us: number | null;
  readonly stdUt1Us: number | null;
  readonly rmsUt1Us: number | null;
  readonly wrmsUt1Us: number | null;
  readonly errorOverSigmaUt1: number | null;
  readonly equalNights: EqualNightStatistics;
}

export interface Summary extends Statistics {
  readonly method: Method;
  /** A network is the stations that shared solutions link together, such as those of Europe. */
  readonly byNetwork: readonly (Statistics & { readonly stations: string })[];
  readonly byStations: readonly (Statistics & { readonly stations: string })[];
  readonly byStationsAndReflector: readonly (Statistics & {
    readonly stations: string;
    readonly reflector: string | null;
  })[];
}

/** Of one kind: the real solutions if there are any, unless `simulated` says which. */
export function summarize(method: Method, tallies: readonly GroupTally[], simulated?: boolean): Summary {
  const groups = mergeGroups(ofOneKind(tallies, isSimulated, simulated));
  return {
    method,
    ...statisticsOf(merge(groups)),
    byNetwork: networksOf(groups).map((network) => ({
      stations: network.join('+'),
      ...statisticsOf(merge(groups.filter((group) => network.includes(group.stations.split('+')[0]!)))),
    })),
    byStations: [...groupBy(groups, (group) => group.stations)].map(([stations, parts]) => ({
      stations,
      ...statisticsOf(merge(parts)),
    })),
    byStationsAndReflector: groups.map((group) => ({
      stations: group.stations,
      reflector: group.reflector,
      ...statisticsOf(group),
    })),
  };
}

function networksOf(groups: readonly GroupTally[]): string[][] {
  let networks: string[][] = [];
  for (const stations of groups.map((group) => group.stations.split('+'))) {
    const linked = networks.filter((network) => network.some((station) => stations.includes(station)));
    const others = networks.filter((network) => !linked.includes(network));
    networks = [...others, distinctSorted([...stations, ...linked.flat()])];
  }
  return networks.sort((a, b) => (a[0]! < b[0]! ? -1 : 1));
}

function ratio(numerator: number, denominator: number): number | null {
  return denominator > 0 ? round(numerator / denominator, 4) : null;
}

function rootRatio(numerator: number, denominator: number): number | null {
  return denominator > 0 ? round(Math.sqrt(Math.max(numerator, 0) / denominator), 4) : null;
}

const mean = (of: Moments): number | null => ratio(of.sum, of.count);
const std = (of: Moments): number | null => rootRatio(of.squares - of.sum ** 2 / of.count, of.count - 1);
const rms = (of: Moments): number | null => rootRatio(of.squares, of.count);
const wrms = (of: Moments): number | null => rootRatio(of.weightedSquares, of.weights);
const overSigma = (of: Moments): number | null => rootRatio(of.weightedSquares, of.count);

function statisticsOf({ counts, xpMas, ypMas, ut1Us, nights, byNight = {} }: Tally): Statistics {
  const { near, beatPrediction, errorTimesPrecision, precisionSquared, ...byStatus } = counts;
  const nightSums = Object.values(byNight);
  const poleNights = xpMas.count > 0 ? nightSums : [];
  const ut1Nights = ut1Us.count > 0 ? nightSums : [];
  const { rms: rmsMas, wrms: wrmsMas } = errorsOf(poleNights, () => 1);
  return {
    ...byStatus,
    nights: nights.length,
    meanXpMas: mean(xpMas),
    meanYpMas: mean(ypMas),
    stdXpMas: std(xpMas),
    stdYpMas: std(ypMas),
    rmsXpMas: rms(xpMas),
    rmsYpMas: rms(ypMas),
    wrmsXpMas: wrms(xpMas),
    wrmsYpMas: wrms(ypMas),
    rmsMas,
    wrmsMas,
    errorOverSigmaXp: overSigma(xpMas),
    errorOverSigmaYp: overSigma(ypMas),
    shareWithin150Mas: ratio(near, xpMas.count),
    shareBeatingPrediction: ratio(beatPrediction, xpMas.count),
    errorPerPrecision: ratio(errorTimesPrecision, precisionSquared),
    meanUt1Us: mean(ut1Us),
    stdUt1Us: std(ut1Us),
    rmsUt1Us: rms(ut1Us),
    wrmsUt1Us: wrms(ut1Us),
    errorOverSigmaUt1: overSigma(ut1Us),
    equalNights: equalNightStatistics(poleNights, ut1Nights),
  };
}

function equalNightStatistics(poleNights: readonly NightSums[], ut1Nights: readonly NightSums[]): EqualNightStatistics {
  const pole = errorsOf(poleNights, (night) => 1 / night.count);
  const ut1 = errorsOf(ut1Nights, (night) => 1 / night.count);
  return {
    rmsMas: pole.rms,
    wrmsMas: pole.wrms,
    errorOverSigmaXp: pole.xOverSigma,
    errorOverSigmaYp: pole.yOverSigma,
    rmsUt1Us: ut1.rms,
    wrmsUt1Us: ut1.wrms,
    errorOverSigmaUt1: ut1.overSigma,
  };
}

/** `weightOf` gives the weight of each solution of a night. */
function errorsOf(
  nights: readonly NightSums[],
  weightOf: (night: NightSums) => number,
): Record<'rms' | 'wrms' | 'overSigma' | 'xOverSigma' | 'yOverSigma', number | null> {
  const total = (field: keyof NightSums): number => sum(nights, (night) => weightOf(night) * night[field]);
  return {
    rms: rootRatio(total('squares'), total('count')),
    wrms: rootRatio(total('weightedSquares'), total('weights')),
    overSigma: rootRatio(total('weightedSquares'), total('count')),
    xOverSigma: rootRatio(total('xOverSigmaSquares'), total('count')),
    yOverSigma: rootRatio(total('yOverSigmaSquares'), total('count')),
  };
}
