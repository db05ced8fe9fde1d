/** Judges each station's pass of the Moon against the model. */
import type { Equation } from '../common-view/equation.js';
import { REACH_DAYS } from '../common-view/settings.js';
import { compareText, groupBy, median, round, sum } from '../core/collections.js';
import { SECONDS_PER_DAY } from '../core/constants.js';
import { counted, length, signedLength } from '../core/phrases.js';
import { formatDate, formatEpoch } from '../time/epoch.js';
import { contains, type Span } from '../time/span.js';
import { transitMjd } from '../visibility/lunar-pass.js';
import { biasOf, expectedSigmaM, sigmaOfDifferenceM, type Estimate } from './biases.js';
import { likelyCause } from './causes.js';
import { passKey, type Pass } from './pass.js';

/** Beyond both of these, a point has strayed from its pass. */
const STRAY = { sigmas: 4, leastM: 0.1 };
const BIAS = { sigmas: 3.5, leastM: 0.03 };
/** A fault of a decimetre should be caught at a noisy station too, so a bias of about that size needs fewer sigmas. */
const DECIMETRE = { sigmas: 2, leastM: 0.07, maxSigmaM: 0.05 };
/** A scatter is suspect beyond this many times the expected error of a point. */
const SCATTER = { sigmas: 3, leastM: 0.05 };
/** Two stations agree within this many sigmas of their difference. */
const AGREEMENT_SIGMAS = 2.5;

/** A pass's points, parted into those that agree with each other and the rest. */
interface Measured {
  readonly all: readonly Equation[];
  readonly core: readonly Equation[];
  readonly strays: readonly Equation[];
  readonly bias: Estimate;
}

/** The passes that start in `span`, in order. `equations` are in order of time, and include the outliers. */
export function judgePasses(
  equations: readonly Equation[],
  isOutlier: (equation: Equation) => boolean,
  span: Span,
): Pass[] {
  const passes: Pass[] = [];
  for (const kind of groupBy(equations, (equation) => equation.simulated).values()) {
    const byPass = groupBy(kind, (equation) => equation.pass);
    for (const [pass, together] of byPass) {
      const measured = [...groupBy(together, (equation) => equation.station).values()].map(measure);
      const around = (): Equation[] => [pass - 1, pass, pass + 1].flatMap((each) => byPass.get(each) ?? []);
      for (const own of measured.filter(({ all }) => contains(span, all[0]!.transmit))) {
        const others = measured.filter((other) => other !== own);
        passes.push(recordOf(own, others, around, isOutlier));
      }
    }
  }
  return passes.sort((a, b) => compareText(passKey(a), passKey(b)));
}

/** Whether a real pass starts in the span. Statistics are then of the real results, even if a method has none. */
export function hasRealPass(equations: readonly Equation[], span: Span): boolean {
  const begun = new Set<string>();
  return equations.some(({ station, pass, simulated, transmit }) => {
    if (simulated || begun.has(`${station} ${pass}`)) return false;
    begun.add(`${station} ${pass}`);
    return contains(span, transmit);
  });
}

function isNear(equation: Equation, centreM: number): boolean {
  const offM = Math.abs(equation.residualM - centreM);
  return offM <= STRAY.leastM || offM <= STRAY.sigmas * expectedSigmaM(equation);
}

/**
 * The core gathers about the middle point, wherever that is, so a bias of any size comes out whole. But if that is far
 * from the model while other points are not, those are the core, however few.
 */
function measure(all: readonly Equation[]): Measured {
  const middle = all.toSorted((a, b) => a.residualM - b.residualM)[all.length >> 1]!;
  const isSplit = !isNear(middle, 0) && all.some((each) => isNear(each, 0) && !isNear(each, middle.residualM));
  const isCore = (equation: Equation): boolean => isNear(equation, isSplit ? 0 : middle.residualM);
  const core = all.filter(isCore);
  return { all, core, strays: all.filter((equation) => !isCore(equation)), bias: biasOf(core) };
}

function differenceOf(own: Measured, other: Measured): Estimate {
  return { valueM: own.bias.valueM - other.bias.valueM, sigmaM: sigmaOfDifferenceM(own.core, other.core) };
}

function isBiased({ valueM, sigmaM }: Estimate): boolean {
  const isOver = ({ leastM, sigmas }: typeof BIAS): boolean => Math.abs(valueM) > Math.max(leastM, sigmas * sigmaM);
  return isOver(BIAS) || (sigmaM <= DECIMETRE.maxSigmaM && isOver(DECIMETRE));
}

function scatterOf(core: readonly Equation[]): number | null {
  const meanM = sum(core, (equation) => equation.residualM) / core.length;
  return core.length > 1 ? Math.sqrt(sum(core, (each) => (each.residualM - meanM) ** 2) / (core.length - 1)) : null;
}

function recordOf(
  own: Measured,
  others: readonly Measured[],
  around: () => Equation[],
  isOutlier: (equation: Equation) => boolean,
): Pass {
  const { all, core, bias } = own;
  const { station, pass, transmit, simulated } = all[0]!;
  const scatterM = scatterOf(core);
  const reason = reasonOf(own, others, around);
  return {
    station,
    night: formatDate(transitMjd(pass, 0)),
    start: formatEpoch(transmit, 3),
    end: formatEpoch(all.at(-1)!.transmit, 3),
    points: all.length,
    outliers: all.filter(isOutlier).length,
    biasM: round(bias.valueM, 5),
    sigmaBiasM: round(bias.sigmaM, 5),
    timeBiasS: null,
    sigmaTimeBiasS: null,
    scatterM: scatterM && round(scatterM, 5),
    status: reason ? 'suspect' : 'ok',
    reason,
    differences: others
      .map((other) => {
        const { valueM, sigmaM } = differenceOf(own, other);
        return { station: other.all[0]!.station, differenceM: round(valueM, 5), sigmaDifferenceM: round(sigmaM, 5) };
      })
      .sort((a, b) => compareText(a.station, b.station)),
    provisional: all.some((equation) => equation.eop.provisional),
    simulated,
  };
}

function reasonOf(own: Measured, others: readonly Measured[], around: () => Equation[]): string | null {
  const { all, core, strays, bias } = own;
  const scatterM = scatterOf(core) ?? 0;
  const isScattered =
    scatterM > SCATTER.leastM &&
    scatterM ** 2 > (SCATTER.sigmas ** 2 * sum(core, (each) => expectedSigmaM(each) ** 2)) / core.length;
  const faults = [
    ...(isBiased(bias) ? [`the bias is ${signedLength(bias.valueM)}, where ±${length(bias.sigmaM)} is expected`] : []),
    ...(strays.length > 0 ? [straysInWords(own)] : []),
    ...(isScattered ? [`the points scatter by ${length(scatterM)}`] : []),
  ];
  if (faults.length === 0) return null;

  // No further than a month's worker sees, so that the stack and the command line find the same cause.
  const { station, timeS } = all[0]!;
  const sound = around().filter(
    (each) =>
      each.station === station && Math.abs(each.timeS - timeS) < REACH_DAYS * SECONDS_PER_DAY - 60 && isNear(each, 0),
  );
  const faulty = isBiased(bias) || strays.length === 0 ? all : strays;
  const cause = likelyCause({ all, faulty, sound }) ?? (isBiased(bias) ? witnessOf(own, others) : null);
  return [...faults, ...(cause ? [cause] : [])].join('; ');
}

function straysInWords({ all, strays }: Measured): string {
  const offsetsM = strays.map((equation) => equation.residualM).sort((a, b) => a - b);
  const [lowM, highM] = [offsetsM[0]!, offsetsM.at(-1)!];
  const offset =
    highM - lowM < 0.02 * Math.abs(lowM) || strays.length === 1
      ? signedLength(median(offsetsM))
      : `${signedLength(lowM)} to ${signedLength(highM)}`;
  const reflectors = new Set(strays.map((equation) => equation.reflector));
  const target = reflectors.size === 1 ? `, on ${strays[0]!.reflector},` : '';
  return `${strays.length} of ${counted(all.length, 'point')}${target} ${strays.length === 1 ? 'is' : 'are'} off by ${offset}`;
}

/** Another station of the same pass tells a fault of the station from one of the model. */
function witnessOf(own: Measured, others: readonly Measured[]): string | null {
  const differs = (other: Measured): boolean => {
    const { valueM, sigmaM } = differenceOf(own, other);
    return Math.abs(valueM) > AGREEMENT_SIGMAS * sigmaM;
  };
  const clean = others.find((other) => !isBiased(other.bias) && differs(other));
  if (clean) return `${clean.all[0]!.station} does not show it, so the cause is likely at the station`;
  const alike = others.find((other) => isBiased(other.bias) && !differs(other));
  return alike ? `${alike.all[0]!.station} shows the same, so the cause is likely in the model or the EOP` : null;
}
