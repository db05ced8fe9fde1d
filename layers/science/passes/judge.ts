/** Judges each station's passes of the Moon, for their own records and for the solutions that use them. */
import type { Catalog } from '../catalog/catalog.js';
import { appliedBiasOf, appliedNote } from '../common-view/applied-biases.js';
import type { Equation } from '../common-view/equation.js';
import type { SuspectPass } from '../common-view/problem.js';
import { REACH_DAYS } from '../common-view/settings.js';
import { suspectPassWarning } from '../common-view/warnings.js';
import { compareText, groupBy, round } from '../core/collections.js';
import { SECONDS_PER_DAY } from '../core/constants.js';
import { formatEpoch } from '../time/epoch.js';
import { contains, type Span } from '../time/span.js';
import { nightOf } from '../visibility/lunar-day.js';
import { differenceOf } from './biases.js';
import { likelyCause } from './causes.js';
import { biasesFound, faultsOf, isNear, type Measured } from './faults.js';
import { passKey, type Pass } from './pass.js';
import { verdictsOn, type Verdict } from './verdicts.js';

/** Two stations agree within this many sigmas of their difference. */
const AGREEMENT_SIGMAS = 2.5;

/** Real and simulated points of one pass of the Moon are judged apart. */
function keyOf({ lunarDay, simulated }: Pick<Equation, 'lunarDay' | 'simulated'>): number {
  return 2 * lunarDay + (simulated ? 1 : 0);
}

/** A pass of the Moon is judged when it is first asked for, since most have no common view. */
export class PassJudge {
  private readonly points: ReadonlyMap<number, readonly Equation[]>;
  private readonly verdicts = new Map<number, readonly Verdict[]>();

  /** `equations` are in order of time, and include the outliers. */
  constructor(
    equations: readonly Equation[],
    private readonly isOutlier: (equation: Equation) => boolean,
    private readonly catalog: Catalog,
  ) {
    this.points = groupBy(equations, keyOf);
  }

  /** Those that start in `span`, in order. */
  passes(span: Span): Pass[] {
    return [...this.points.keys()]
      .flatMap((key) => {
        const verdicts = this.verdictsOf(key);
        return verdicts
          .filter(({ measured }) => contains(span, measured.all[0]!.transmit))
          .map((own) => this.recordOf(own, verdicts));
      })
      .sort((a, b) => compareText(passKey(a), passKey(b)));
  }

  /** The suspect passes that some of these points belong to. */
  suspectsAmong(equations: readonly Equation[]): SuspectPass[] {
    return [...groupBy(equations, keyOf)].flatMap(([key, own]) =>
      this.verdictsOf(key)
        .filter(({ station, faults }) => faults.length > 0 && own.some((each) => each.station === station))
        .map(({ station, faults, measured }) => {
          const { lunarDay } = own[0]!;
          const warning = suspectPassWarning(station, nightOf(lunarDay), [...faults, ...appliedNote(measured.all)]);
          return { station, lunarDay, warning };
        }),
    );
  }

  private verdictsOf(key: number): readonly Verdict[] {
    if (!this.verdicts.has(key)) {
      const together = this.points.get(key)!;
      const usable = together.filter((equation) => !this.isOutlier(equation));
      this.verdicts.set(key, verdictsOn(together, usable, this.catalog));
    }
    return this.verdicts.get(key)!;
  }

  private recordOf(own: Verdict, verdicts: readonly Verdict[]): Pass {
    const { all, bias, timeBias, scatterM } = own.measured;
    const { station, lunarDay, transmit, simulated } = all[0]!;
    const others = verdicts.filter((other) => other !== own);
    const reason = this.reasonOf(own, others);
    return {
      station,
      night: nightOf(lunarDay),
      start: formatEpoch(transmit, 3),
      end: formatEpoch(all.at(-1)!.transmit, 3),
      points: all.length,
      outliers: all.filter(this.isOutlier).length,
      biasM: round(bias.valueM, 5),
      sigmaBiasM: round(bias.sigmaM, 5),
      timeBiasS: timeBias && round(timeBias.valueMs / 1000, 7),
      sigmaTimeBiasS: timeBias && round(timeBias.sigmaMs / 1000, 7),
      ...appliedBiasOf(all),
      faultProbability: round(own.faultProbability, 4),
      scatterM: scatterM && round(scatterM, 5),
      status: own.faults.length > 0 ? 'suspect' : 'ok',
      reason: reason && [reason, ...appliedNote(all)].join('; '),
      differences: others
        .map((other) => {
          const { valueM, sigmaM } = differenceOf(own.measured.inliers, other.measured.inliers);
          return { station: other.station, differenceM: round(valueM, 5), sigmaDifferenceM: round(sigmaM, 5) };
        })
        .sort((a, b) => compareText(a.station, b.station)),
      provisional: all.some((equation) => equation.eop.provisional),
      simulated,
    };
  }

  private reasonOf({ measured, faults, confirmedBy }: Verdict, others: readonly Verdict[]): string | null {
    if (confirmedBy.length > 0) {
      const departure = `${confirmedBy.join(' and ')} ${confirmedBy.length > 1 ? 'show' : 'shows'} the same departure from the IERS table`;
      return faults.length === 0
        ? `${faultsOf(measured).join('; ')}; ${departure}, so the cause is likely in the model or the EOP`
        : `${departure}, but even after allowing for that, ${faults.join('; ')}`;
    }
    if (faults.length === 0) return null;
    const { all, discordant } = measured;
    const faulty = isBiased(measured) || discordant.length === 0 ? all : discordant;
    const cause =
      likelyCause({ all, faulty, valid: this.validPointsAround(all[0]!) }) ??
      (isBiased(measured) ? witnessOf(measured, others) : null);
    return [...faults, ...(cause ? [cause] : [])].join('; ');
  }

  /** No further than a month's worker sees, so that the stack and the command line find the same cause. */
  private validPointsAround({ station, lunarDay, simulated, timeS }: Equation): Equation[] {
    const reachS = REACH_DAYS * SECONDS_PER_DAY - 60;
    return [lunarDay - 1, lunarDay, lunarDay + 1]
      .flatMap((each) => this.points.get(keyOf({ lunarDay: each, simulated })) ?? [])
      .filter((each) => each.station === station && Math.abs(each.timeS - timeS) < reachS && isNear(each, 0));
  }
}

/** Whether a real pass starts in the span. Statistics are then of the real results, even if a method has none. */
export function hasRealPass(equations: readonly Equation[], span: Span): boolean {
  const begun = new Set<string>();
  return equations.some(({ station, lunarDay, simulated, transmit }) => {
    if (simulated || begun.has(`${station} ${lunarDay}`)) return false;
    begun.add(`${station} ${lunarDay}`);
    return contains(span, transmit);
  });
}

function isBiased(measured: Measured): boolean {
  return biasesFound(measured).range;
}

/** Another station of the same pass tells a fault of the station from one of the model. */
function witnessOf(own: Measured, others: readonly Verdict[]): string | null {
  const differs = (other: Measured): boolean => {
    const { valueM, sigmaM } = differenceOf(own.inliers, other.inliers);
    return Math.abs(valueM) > AGREEMENT_SIGMAS * sigmaM;
  };
  const clean = others.find(({ measured }) => !isBiased(measured) && differs(measured));
  if (clean) return `${clean.station} does not show it, so the cause is likely at the station`;
  const alike = others.find(({ measured }) => isBiased(measured) && !differs(measured));
  return alike ? `${alike.station} shows the same, so the cause is likely in the model or the EOP` : null;
}
