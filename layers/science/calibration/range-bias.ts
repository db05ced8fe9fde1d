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
/** The median of eight sessions is good to half of one session's error. Beyond three months, a bias may have changed. */
const NEAREST_SESSIONS = 8;
const REACH_LUNAR_DAYS = 90;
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
/** In standard deviations of a session's offset. The median of real ranges is about 0.4, and was never over 1. */
const MAX_MEDIAN_SCORE = 1.2;

interface Offset {
  readonly valueM: number;
  readonly varianceM2: number;
}

export class RangeBiases {
  private readonly byStation: ReadonlyMap<string, readonly Session[]>;
  private readonly solution = lazy(() => this.aPriori.solve());

  /** `usable` are the sessions outside the guard interval, in order of time. */
  constructor(
    private readonly usable: readonly Session[],
    private readonly aPriori: NormalEquations,
  ) {
    this.byStation = groupBy(usable, ({ station }) => station);
  }

  /** The median offset of the station's nearest sessions, times the probability that it is real. */
  biasOf(session: Session): Offset {
    const nearest = this.nearestTo(session);
    const found = this.medianOffsetOf(nearest);
    if (!found || found.valueM ** 2 < MIN_SCORE ** 2 * found.varianceM2) return { valueM: 0, varianceM2: 0 };
    // What the a priori calibration's own error can explain is left to the fit.
    const chance = chanceOf(found.valueM, found.varianceM2 + this.aPrioriVarianceM2(nearest[0]!));
    return {
      valueM: chance * found.valueM,
      varianceM2: chance * (found.varianceM2 + (1 - chance) * found.valueM ** 2),
    };
  }

  /** Where the sessions before and after the guard interval disagree, the night can lie on either side of the change. */
  sigmaOf(session: Session): number {
    const { valueM, varianceM2 } = this.biasOf(session);
    const [before, after] = this.eitherSideOf(session).map((side) => this.medianOffsetOf(side));
    if (!before || !after) return Math.sqrt(varianceM2);
    const chance = chanceOf(after.valueM - before.valueM, before.varianceM2 + after.varianceM2 + STEADY_DRIFT_M ** 2);
    return Math.sqrt(varianceM2 + (chance * ((before.valueM - valueM) ** 2 + (after.valueM - valueM) ** 2)) / 2);
  }

  /**
   * Whether the sessions differ from the a priori calibration by more than any range bias explains. Ranges that were
   * reduced in some other way do, and are better fitted without it.
   */
  contradictAPriori(): boolean {
    if (this.usable.length < TESTED_SESSIONS.least) return false;
    const scores = thinned(this.usable, TESTED_SESSIONS.most).map((session) => {
      const leftM = this.offsetM(session) - (this.medianOffsetOf(this.nearestTo(session))?.valueM ?? 0);
      return Math.abs(leftM) / Math.sqrt(offsetVarianceM2(session) + this.aPrioriVarianceM2(session));
    });
    return median(scores) > MAX_MEDIAN_SCORE;
  }

  private nearestTo(session: Session): Session[] {
    const away = (other: Session): number => Math.abs(other.lunarDay - session.lunarDay);
    const near = this.eitherSideOf(session).flat();
    return near.sort((a, b) => away(a) - away(b)).slice(0, NEAREST_SESSIONS);
  }

  private eitherSideOf({ station, lunarDay }: Session): Session[][] {
    const own = this.byStation.get(station) ?? [];
    const next = firstIndex(own, (other) => other.lunarDay >= lunarDay);
    const sides = [own.slice(Math.max(next - NEAREST_SESSIONS, 0), next), own.slice(next, next + NEAREST_SESSIONS)];
    return sides.map((side) => side.filter((other) => Math.abs(other.lunarDay - lunarDay) <= REACH_LUNAR_DAYS));
  }

  /** One faulty session cannot move a median. */
  private medianOffsetOf(sessions: readonly Session[]): Offset | null {
    if (sessions.length < MIN_SESSIONS) return null;
    return {
      valueM: median(sessions.map(this.offsetM)),
      varianceM2: (MEDIAN_FACTOR * offsetVarianceM2(sessions[0]!)) / sessions.length,
    };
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
