/**
 * The errors that a rapid or predicted table really has. They are the RMS differences from 20 C04 of 45 weekly issues of
 * finals2000A from 2024 to 2026. The table's own stated sigmas are wrong by up to a factor of three, and are not smooth.
 */
import { ERA_MAS_PER_UT1_S } from './rotation.js';

/** Of the three angles of the Earth's orientation. The rotation angle (ERA) stands for UT1. */
export interface Angles {
  readonly xp: number;
  readonly yp: number;
  readonly era: number;
}

export interface EopErrors {
  readonly offsetMas: Angles;
  readonly rateMasPerDay: Angles;
  /** Of dX and of dY, which are predictions even on the rapid days. */
  readonly celestialPoleMas: number;
}

/** The IERS issues finals2000A.all every week, so an older table has missed an issue. */
export const OLD_EOP_DAYS = 10;

/** Days after the last observed one. Between them, the errors are interpolated linearly. */
const AGES_DAYS = [-3, -1, 0, 1, 3, 7, 10, 14, 30];
const XP_MAS = [0.045, 0.045, 0.045, 0.35, 1.27, 3.13, 4.66, 6.26, 12.0];
const YP_MAS = [0.045, 0.045, 0.06, 0.24, 0.66, 1.64, 2.55, 3.66, 6.27];
const UT1_US = [32, 47, 99, 118, 164, 326, 509, 915, 4281];
/** The rates are differences from one day to the next. They jump where the predictions begin. */
const RATE_AGES_DAYS = [-3, -0.5, 0.5, 3, 7, 10, 14, 20];
const XP_MAS_PER_DAY = [0.08, 0.08, 0.35, 0.58, 0.68, 0.7, 0.63, 0.62];
const YP_MAS_PER_DAY = [0.08, 0.1, 0.26, 0.34, 0.45, 0.42, 0.45, 0.41];
const UT1_US_PER_DAY = [27, 62, 45, 51, 77, 102, 195, 260];
const CELESTIAL_POLE_MAS = 0.23;

/** The measurements end at 30 days. From there on, an offset is taken to grow with this power of the age. */
const GROWTH_EXPONENT = 0.8;
const ERA_MAS_PER_US = ERA_MAS_PER_UT1_S * 1e-6;

export function eopErrorsAt(ageDays: number): EopErrors {
  const growth = Math.max(ageDays / AGES_DAYS.at(-1)!, 1) ** GROWTH_EXPONENT;
  const offset = (values: readonly number[]): number => growth * interpolate(AGES_DAYS, values, ageDays);
  const rate = (values: readonly number[]): number => interpolate(RATE_AGES_DAYS, values, ageDays);
  return {
    offsetMas: { xp: offset(XP_MAS), yp: offset(YP_MAS), era: offset(UT1_US) * ERA_MAS_PER_US },
    rateMasPerDay: { xp: rate(XP_MAS_PER_DAY), yp: rate(YP_MAS_PER_DAY), era: rate(UT1_US_PER_DAY) * ERA_MAS_PER_US },
    celestialPoleMas: CELESTIAL_POLE_MAS,
  };
}

/** Linear between the nodes, and constant beyond them. */
function interpolate(nodes: readonly number[], values: readonly number[], x: number): number {
  const next = nodes.findIndex((node) => node > x);
  if (next === 0) return values[0]!;
  if (next < 0) return values.at(-1)!;
  const share = (x - nodes[next - 1]!) / (nodes[next]! - nodes[next - 1]!);
  return (1 - share) * values[next - 1]! + share * values[next]!;
}

/**
 * For a table that is cut so that it has no observed day. The IERS's stated sigmas follow about 0.63 mas × days^0.57 and
 * 0.25 ms × days^0.75, so they still tell how old a prediction is.
 */
export function ageFromStatedSigmas(sigmaPoleMas: number, sigmaUt1S: number): number {
  return Math.round(Math.max(1, (sigmaPoleMas / 0.63) ** (1 / 0.57), (sigmaUt1S / 0.00025) ** (1 / 0.75)));
}
