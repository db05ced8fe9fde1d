/** Looks in a faulty pass for the signs of a known cause. */
import type { Equation } from '../common-view/equation.js';
import { distinctSorted, median, sum } from '../core/collections.js';
import { RAD_PER_DEG } from '../core/constants.js';
import { fixed, length } from '../core/phrases.js';
import { ERA_MAS_PER_UT1_S } from '../earth/rotation.js';

export interface FaultyPoints {
  /** All the pass's points, and those of them that are off. */
  readonly all: readonly Equation[];
  readonly faulty: readonly Equation[];
  /** The station's points in and around the pass that are where the model has them. */
  readonly valid: readonly Equation[];
}

/** The most specific sign comes first. */
export function likelyCause(points: FaultyPoints): string | null {
  return belowHorizon(points) ?? systemDelay(points) ?? oneReflector(points) ?? wrongRecord(points) ?? pattern(points);
}

function belowHorizon({ faulty }: FaultyPoints): string | null {
  return faulty.some(({ elevationDeg }) => elevationDeg < 0)
    ? 'the Moon was below the horizon, so the epoch or the station is wrong'
    : null;
}

/** A station moves this far along the line of sight in no less than 20 s, and a clock is seldom so wrong. */
const WRONG_RECORD_M = 10_000;

function wrongRecord({ faulty }: FaultyPoints): string | null {
  return faulty.every(({ residualM }) => Math.abs(residualM) > WRONG_RECORD_M)
    ? 'no measurement is this far off, so the date, the time, the station or the reflector in the file is wrong'
    : null;
}

/** A cause must account for all but this share of the fault. */
const UNEXPLAINED = 0.2;

function systemDelay({ faulty, valid }: FaultyPoints): string | null {
  const delaysM = (equations: readonly Equation[]): number[] => equations.flatMap((each) => each.appliedDelayM ?? []);
  const explains = (errorM: (appliedM: number) => number): boolean =>
    faulty.filter(
      ({ residualM, appliedDelayM }) =>
        appliedDelayM !== null && Math.abs(residualM - errorM(appliedDelayM)) < UNEXPLAINED * Math.abs(residualM),
    ).length >
    faulty.length / 2;
  if (delaysM(faulty).length === 0) return null;
  const appliedM = median(delaysM(faulty));
  const usualM = median(delaysM(valid));
  if (explains((ownM) => usualM - ownM))
    return `a wrong system delay explains it: record 40 has ${length(appliedM)} one way, where valid points have ${length(usualM)}`;
  if (explains((ownM) => ownM)) return `the system delay of record 40 (${length(appliedM)}) seems not to be applied`;
  if (explains((ownM) => -ownM)) return `the system delay of record 40 (${length(appliedM)}) seems to be applied twice`;
  return null;
}

/** One point alone says nothing of its reflector. */
function oneReflector({ all, faulty }: FaultyPoints): string | null {
  const [reflector, ...others] = distinctSorted(faulty.map((equation) => equation.reflector));
  const own = all.filter((equation) => equation.reflector === reflector);
  if (others.length > 0 || own.length < 2 || own.length === all.length) return null;
  const restM = median(all.filter((equation) => equation.reflector !== reflector).map((each) => each.residualM));
  const sign = Math.sign(faulty[0]!.residualM - restM);
  const leastM = UNEXPLAINED * Math.abs(faulty[0]!.residualM - restM);
  return own.every(({ residualM }) => sign * (residualM - restM) > leastM)
    ? `only ${reflector} is off, so its position or the ranging to it is the likely cause`
    : null;
}

const MIN_POINTS_FOR_PATTERN = 4;
const ZENITH_DELAY_M_PER_HPA = 0.0024;
/** The Moon's own speed along the line of sight, which a wrong epoch turns into a constant. */
const MAX_RADIAL_M_PER_S = 80;

/** Residuals that follow the station's motion, or the air mass. */
function pattern({ all }: FaultyPoints): string | null {
  if (all.length < MIN_POINTS_FOR_PATTERN) return null;
  const clock = lineThrough(all, (equation) => equation.dEraMPerMas * ERA_MAS_PER_UT1_S);
  const air = lineThrough(all, (equation) => 1 / Math.sin(equation.elevationDeg * RAD_PER_DEG));
  const isClock =
    clock.unexplained < UNEXPLAINED && Math.abs(clock.constantM) < 0.03 + MAX_RADIAL_M_PER_S * Math.abs(clock.slope);
  const isAir = air.unexplained < UNEXPLAINED && Math.abs(air.constantM) < 0.03 + UNEXPLAINED * Math.abs(air.slope);
  const clockMs = 1000 * Math.abs(clock.slope);
  if (isClock && !(isAir && air.unexplained < clock.unexplained))
    return `the residuals follow the Earth's turning, as if the epochs or UT1 were about ${clockMs < 10 ? clockMs.toPrecision(2) : fixed(clockMs, 0)} ms off`;
  if (isAir)
    return `the residuals follow the air mass, as if the pressure were ${fixed(Math.abs(air.slope) / ZENITH_DELAY_M_PER_HPA, 0)} hPa off`;
  return null;
}

/** `unexplained` is the share of the residuals' scatter that the line leaves. */
function lineThrough(
  equations: readonly Equation[],
  xOf: (equation: Equation) => number,
): { slope: number; constantM: number; unexplained: number } {
  const mean = (valueOf: (equation: Equation) => number): number => sum(equations, valueOf) / equations.length;
  const x = mean(xOf);
  const yM = mean((each) => each.residualM);
  const xy = mean((each) => (xOf(each) - x) * (each.residualM - yM));
  const slope = xy / mean((each) => (xOf(each) - x) ** 2);
  const explained = (slope * xy) / mean((each) => (each.residualM - yM) ** 2);
  return { slope, constantM: yM - slope * x, unexplained: Math.sqrt(Math.max(1 - explained, 0)) };
}
