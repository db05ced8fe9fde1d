/**
 * Sums the 3,000 terms of IERS tables 5.2a, b and d once, here, and keeps X, Y and s as Chebyshev series. A range then
 * costs one short polynomial, and cannot depend on which other ranges were computed.
 */
import { RAD_PER_MAS, SECONDS_PER_CENTURY, SECONDS_PER_DAY } from '../../science/core/constants.js';
import type { Vec3 } from '../../science/core/vector.js';
import { delaunayArguments } from '../../science/earth/fundamental-arguments.js';
import type { ChebyshevSeries } from '../../science/ephemeris/chebyshev.js';

const INTERVAL_S = 16 * SECONDS_PER_DAY;
const ORDER = 18;

/** Mean longitudes of Mercury to Neptune, in radians and radians per century: equation 5.44. */
const PLANETS = [
  [4.402608842, 2608.7903141574],
  [3.176146697, 1021.3285546211],
  [1.753470314, 628.3075849991],
  [6.203480913, 334.06124267],
  [0.599546497, 52.9690962641],
  [0.874016757, 21.329910496],
  [5.481293872, 7.4781598567],
  [5.311886287, 3.8133035638],
] as const;

/** Reads one table, and returns its value in radians as a function of Julian centuries of TT. */
function tableOf(text: string): (t: number) => number {
  const polynomialLine = text.split('\n').find((line) => line.includes('t^5'))!;
  const polynomial = polynomialLine
    .replace(/t(\^\d)?| /g, '')
    .match(/[+-]?[\d.]+/g)!
    .map(Number);
  const terms: { power: number; sin: number; cos: number; multipliers: number[] }[] = [];
  let power = 0;
  for (const line of text.split('\n')) {
    power = Number(/^\s*j = (\d)/.exec(line)?.[1] ?? power);
    const [index, sin, cos, ...multipliers] = line.trim().split(/\s+/).map(Number);
    if (multipliers.length === 14 && index! > 0) terms.push({ power, sin: sin!, cos: cos!, multipliers });
  }
  return (t) => {
    const { l, lSun, f, d, node } = delaunayArguments(t);
    const angles = [
      l,
      lSun,
      f,
      d,
      node,
      ...PLANETS.map(([at, rate]) => at + rate * t),
      t * (0.02438175 + 5.38691e-6 * t),
    ];
    let microarcseconds = polynomial.reduce((total, coefficient, k) => total + coefficient * t ** k, 0);
    for (const term of terms) {
      const argument = term.multipliers.reduce((total, multiple, k) => total + multiple * angles[k]!, 0);
      microarcseconds += t ** term.power * (term.sin * Math.sin(argument) + term.cos * Math.cos(argument));
    }
    return microarcseconds * 1e-3 * RAD_PER_MAS;
  };
}

export function cipSeries(tables: readonly [string, string, string], startS: number, endS: number): ChebyshevSeries {
  const xAt = tableOf(tables[0]);
  const yAt = tableOf(tables[1]);
  const sPlusHalfXyAt = tableOf(tables[2]);
  const nodesRad = Array.from({ length: ORDER }, (_, j) => (Math.PI * (j + 0.5)) / ORDER);
  const coefficients: number[] = [];
  for (let fromS = startS; fromS < endS; fromS += INTERVAL_S) {
    const values = nodesRad.map((rad): Vec3 => {
      const t = (fromS + (INTERVAL_S * (1 + Math.cos(rad))) / 2) / SECONDS_PER_CENTURY;
      const x = xAt(t);
      const y = yAt(t);
      return [x, y, sPlusHalfXyAt(t) - (x * y) / 2];
    });
    for (const axis of [0, 1, 2] as const) {
      for (let k = 0; k < ORDER; k++) {
        const projection = values.reduce((total, value, j) => total + value[axis] * Math.cos(k * nodesRad[j]!), 0);
        coefficients.push((projection * (k === 0 ? 1 : 2)) / ORDER);
      }
    }
  }
  return { startS, intervalS: INTERVAL_S, order: ORDER, coefficients: Float64Array.from(coefficients) };
}
