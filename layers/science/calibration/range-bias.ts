/**
 * A lasting change of a station's range bias, as after a change of hardware. It is taken out before the fit, whose smooth
 * terms cannot follow a step and would spread it over other months and stations.
 */
import { firstIndex, groupBy, median, thinned } from '../core/collections.js';
import { lazy, memoized } from '../core/lazy.js';
import { inner } from '../core/symmetric.js';
import type { NormalEquations } from './normal-equations.js';
import { aPrioriVariances, COMPONENT } from './range-errors.js';
import type { Session } from './session.js';

/** It takes two sessions of a station to outvote a faulty one. */
export const MIN_SESSIONS = 3;
/** The median of eight sessions is good to half of one session's error. A station that seldom ranges needs a year for three. */
const NEAREST_SESSIONS = 8;
const REACH_LUNAR_DAYS = 350;
/** A movement of the pole can last as long as the guard interval, so no campaign of this length decides anything alone. */
const CAMPAIGN_LUNAR_DAYS = 15;
/** The odds against a change, so that one is believed from about three standard errors on. */
const ODDS_AGAINST = 100;
/** Under this many standard errors, the bias would come out below a millimetre, so it is not worked out. */
const MIN_SCORE = 2;
/** What the other components add to a session's offset. */
const OTHER_OFFSETS_M = 0.008;
/** What the smooth terms can change by across a guard interval. */
const STEADY_DRIFT_M = 0.01;
/** The variance of a median over that of a mean. */
const MEDIAN_FACTOR = Math.PI / 2;
/** The median of 12 sessions is steady enough to test, and more than 30 only add time. */
const TESTED_SESSIONS = { least: 12, most: 30 };
/** Real ranges have a ratio under 0.5, and simulated ranges without the errors of DE440 one of over 10. */
const MAX_SCATTER_RATIO = 3;

interface Offset {
  readonly valueM: number;
  readonly varianceM2: number;
}

export const NO_BIAS: Offset = { valueM: 0, varianceM2: 0 };

export class RangeBiases {
  private readonly byStation: ReadonlyMap<string, readonly Session[]>;
  /** Of the a priori equations alone. */
  readonly solution = lazy(() => this.aPriori.solve());

  /** `usable` are the sessions outside the guard interval, in order of time. */
  constructor(
    private readonly usable: readonly Session[],
    private readonly aPriori: NormalEquations,
  ) {
    this.byStation = groupBy(usable, ({ station }) => station);
  }

  /** What is taken out of a session before it is fitted, whether it lasts or not. */
  localBiasM(session: Session): number {
    const near = this.nearestFirst(session, NEAREST_SESSIONS);
    const found = this.medianOffsetOf(near);
    return found ? this.chanceOfBias(found, near[0]!) * found.valueM : 0;
  }

  /** What corrects a night: the median offset of the nearest sessions, times the probability that it is a lasting bias. */
  lastingBiasOf(session: Session): Offset {
    // Enough sessions that eight are left without any one campaign.
    const near = this.nearestFirst(session, NEAREST_SESSIONS + CAMPAIGN_LUNAR_DAYS);
    const found = this.medianOffsetOf(near);
    if (!found) return NO_BIAS;
    let chance = this.chanceOfBias(found, near[0]!);
    for (const { lunarDay: first } of chance > 0 ? near : []) {
      const others = near.filter(({ lunarDay }) => lunarDay < first || lunarDay >= first + CAMPAIGN_LUNAR_DAYS);
      const rest = this.medianOffsetOf(others, 1);
      chance = rest && rest.valueM * found.valueM > 0 ? Math.min(chance, this.chanceOfBias(rest, others[0]!)) : 0;
    }
    const valueM = chance * found.valueM;
    const varianceM2 = chance * (found.varianceM2 + (1 - chance) * found.valueM ** 2);
    return { valueM, varianceM2: varianceM2 + this.stepVarianceM2(session, near, valueM) };
  }

  /**
   * Whether the a priori calibration makes the sessions scatter more than they do without any. Ranges that were reduced
   * in some other way are like that. A range bias or a movement of the pole is not, because it is in both.
   */
  contradictAPriori(): boolean {
    if (this.usable.length < TESTED_SESSIONS.least) return false;
    const byStation = [...groupBy(thinned(this.usable, TESTED_SESSIONS.most), ({ station }) => station).values()];
    const scatterM = (offsetOf: (session: Session) => number): number =>
      median(
        byStation.flatMap((own) => {
          const offsetsM = own.map(offsetOf);
          const middleM = median(offsetsM);
          return offsetsM.map((offsetM) => Math.abs(offsetM - middleM));
        }),
      );
    const none = { ...this.solution(), values: new Float64Array(this.aPriori.parameters.size) };
    return scatterM(this.offsetM) > MAX_SCATTER_RATIO * scatterM((session) => session.misfit(none, 0).offsetM);
  }

  /** What the a priori calibration's own error can explain is left to the fit. */
  private chanceOfBias({ valueM, varianceM2 }: Offset, nearest: Session): number {
    if (valueM ** 2 < MIN_SCORE ** 2 * varianceM2) return 0;
    return chanceOf(valueM, varianceM2 + this.aPrioriVarianceM2(nearest));
  }

  /** Where the sessions before or after the guard interval have another bias, the night may have theirs. */
  private stepVarianceM2({ lunarDay }: Session, near: readonly Session[], biasM: number): number {
    const before = this.medianOffsetOf(near.filter((other) => other.lunarDay < lunarDay));
    const after = this.medianOffsetOf(near.filter((other) => other.lunarDay > lunarDay));
    if (!before || !after) return 0;
    const halfSquareM2 = ({ valueM, varianceM2 }: Offset): number =>
      (chanceOf(valueM - biasM, varianceM2 + STEADY_DRIFT_M ** 2) * (valueM - biasM) ** 2) / 2;
    return halfSquareM2(before) + halfSquareM2(after);
  }

  /** The station's usable sessions, up to `count` on either side. */
  private nearestFirst({ station, lunarDay }: Session, count: number): Session[] {
    const own = this.byStation.get(station) ?? [];
    const next = firstIndex(own, (other) => other.lunarDay >= lunarDay);
    const away = (other: Session): number => Math.abs(other.lunarDay - lunarDay);
    return own
      .slice(Math.max(next - count, 0), next + count)
      .filter((other) => away(other) <= REACH_LUNAR_DAYS)
      .sort((a, b) => away(a) - away(b));
  }

  /** Of the first few of these sessions. One faulty session cannot move a median. */
  private medianOffsetOf(sessions: readonly Session[], least = MIN_SESSIONS): Offset | null {
    if (sessions.length < least) return null;
    const offsetsM = sessions.slice(0, NEAREST_SESSIONS).map(this.offsetM);
    return { valueM: median(offsetsM), varianceM2: (MEDIAN_FACTOR * offsetVarianceM2(sessions[0]!)) / offsetsM.length };
  }

  private readonly offsetM = memoized((session: Session): number => session.misfit(this.solution(), 0).offsetM);

  /** Of the a priori calibration's own error in a session's offset. */
  private readonly aPrioriVarianceM2 = memoized((session: Session): number => {
    const columns = session.columnsIn(this.aPriori.parameters);
    const known = new Float64Array(this.aPriori.parameters.size);
    let unknownM2 = 0;
    const { rightSide, weight } = session.offsetSums();
    for (let k = 0; k < columns.length; k++) {
      const partial = rightSide[k]! / weight;
      if (columns[k]! < 0) unknownM2 += partial ** 2;
      else known[columns[k]!] = partial;
    }
    this.solution().factor.whiten(known);
    return inner(known, known) + unknownM2;
  });
}

function offsetVarianceM2({ station }: Session): number {
  return aPrioriVariances(station)[COMPONENT.station]! + OTHER_OFFSETS_M ** 2;
}

function chanceOf(changeM: number, varianceM2: number): number {
  return 1 / (1 + ODDS_AGAINST * Math.exp(-(changeM ** 2) / (2 * varianceM2)));
}
