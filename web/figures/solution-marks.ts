/**
 * How a solution looks in any figure: filled if it is final, hollow if provisional, a cross if it was rejected.
 * A square around it marks a departure from the IERS table.
 */
import * as Plot from '@observablehq/plot';
import {
  fixed,
  isCheckedBySecondStation,
  marksOf,
  shortEpoch,
  stationsLabel,
  TWO_PI,
  type Solution,
} from '../../layers/browser.js';
import { anglesOf, checkInWords, differenceOf, type Values } from '../angles.js';
import { BACKGROUND, BLUE, GREY, INK, ORANGE } from './colours.js';
import type { LegendEntry } from './legend.js';

export type Solved = Solution & Record<'xpMas' | 'ypMas' | 'sigmaXpMas' | 'sigmaYpMas' | 'correlation', number>;

export function hasPole(solution: Solution): solution is Solved {
  return solution.xpMas !== null;
}

export function isAccepted(solution: Solution): boolean {
  return solution.status === 'accepted';
}

export function valuesInWords(values: Values): string[] {
  return anglesOf(values).map((angle) => {
    const [value, sigma, difference] = [
      angle.estimateOf(values),
      angle.sigmaOf(values),
      differenceOf(angle, values),
    ].map((each) => fixed(each, angle.decimals));
    return `${angle.name} ${value} ± ${sigma} ${angle.unit}, minus IERS ${difference}`;
  });
}

export function describe(solution: Solution): string {
  const values = valuesInWords(solution);
  return [
    `${shortEpoch(solution.epoch)} ${stationsLabel(solution)}, estimate ${solution.estimate}`,
    ...values,
    ...(solution.ut1MinusUtcS === null ? [] : [checkInWords(isCheckedBySecondStation(solution))]),
    ...marksOf(solution),
  ].join('\n');
}

const DEPARTURE_FRAMES = [
  { departure: 'confirmed', glyph: 'square', style: { strokeWidth: 1.8 } },
  { departure: 'unconfirmed', glyph: 'dashedSquare', style: { strokeWidth: 1.2, strokeDasharray: '2 2' } },
] as const;

export function departureFrames(solutions: readonly Solution[], place: Plot.DotOptions): Plot.Markish[] {
  return DEPARTURE_FRAMES.map(({ departure, style }) =>
    Plot.dot(
      solutions.filter((solution) => solution.departure === departure),
      { ...place, ...style, symbol: 'square', r: 7, stroke: INK },
    ),
  );
}

type Channel<S> = (solution: S) => number | Date | string;

export function solutionDots<S extends Solution>(
  solutions: readonly S[],
  place: { x: Channel<S>; y: Channel<S>; fy?: Channel<S> },
  colour: (solution: S) => string = () => BLUE,
): Plot.Markish[] {
  const common = { ...place, r: solutions.length > 300 ? 2 : 3, title: describe, clip: true };
  const accepted = solutions.filter(isAccepted);
  return [
    ...departureFrames(solutions, common),
    Plot.dot(
      solutions.filter((solution) => !isAccepted(solution)),
      { ...common, symbol: 'times', r: 3, stroke: GREY, strokeWidth: 1.2 },
    ),
    Plot.dot(
      accepted.filter((solution) => !solution.provisional),
      { ...common, fill: colour, fillOpacity: 0.8 },
    ),
    Plot.dot(
      accepted.filter((solution) => solution.provisional),
      { ...common, stroke: colour, fill: BACKGROUND },
    ),
  ];
}

/** Only the kinds that occur. With `named` false, the colours have their own entries. */
export function solutionLegend(solutions: readonly Solution[], named = true): LegendEntry[] {
  const kinds: [boolean, LegendEntry][] = [
    [named, { label: 'solution', colour: BLUE, glyph: 'dot' }],
    [
      solutions.some((solution) => solution.provisional),
      { label: 'provisional', colour: named ? BLUE : GREY, glyph: 'ring' },
    ],
    [!solutions.every(isAccepted), { label: 'rejected', colour: GREY, glyph: 'cross' }],
    ...DEPARTURE_FRAMES.map(({ departure, glyph }): [boolean, LegendEntry] => [
      solutions.some((solution) => solution.departure === departure),
      { label: `${departure} departure`, colour: INK, glyph },
    ]),
  ];
  return [...kinds.flatMap(([occurs, entry]) => (occurs ? [entry] : [])), ...simulatedLegend(solutions)];
}

/** A ring around a value of UT1 says that a second station checked it. */
export function checkedRings(checked: readonly object[], place: Plot.DotOptions): Plot.Markish {
  return Plot.dot(checked, { ...place, r: 6, strokeWidth: 1 });
}

export function checkedLegend(occurs: boolean): LegendEntry[] {
  return occurs ? [{ label: 'UT1 checked by a second station', colour: GREY, glyph: 'doubleRing' }] : [];
}

export function simulatedLegend(items: readonly { simulated: boolean }[]): LegendEntry[] {
  return items.some((item) => item.simulated) ? [{ label: 'SIMULATED', colour: ORANGE, glyph: 'bar' }] : [];
}

/** The outline at one standard deviation. */
export function ellipse({ xpMas, ypMas, sigmaXpMas, sigmaYpMas, correlation }: Solved): [number, number][] {
  const phaseRad = Math.acos(correlation);
  return Array.from({ length: 49 }, (_, i) => [
    xpMas + sigmaXpMas * Math.cos((TWO_PI * i) / 48),
    ypMas + sigmaYpMas * Math.cos((TWO_PI * i) / 48 + phaseRad),
  ]);
}

export function ellipseLines(solutions: readonly Solved[]): Plot.Markish {
  const outlines = solutions.flatMap((solution) => ellipse(solution).map(([x, y]) => ({ x, y, id: solution.id })));
  return Plot.line(outlines, {
    x: 'x',
    y: 'y',
    z: 'id',
    stroke: BLUE,
    strokeOpacity: solutions.length > 8 ? 0.3 : 0.8,
    strokeWidth: 1,
    clip: true,
  });
}
