import * as Plot from '@observablehq/plot';
import {
  conditionsOf,
  distinctSorted,
  rounded,
  shortEpoch,
  sigmaMasOf,
  type Opportunity,
  type Span,
} from '../../layers/browser.js';
import { figure, type Drawing } from './figure.js';

/** The better an opportunity, the more it stands out from the background. */
const GRADES = [
  { belowMas: 1, label: 'σ under 1 mas', colour: 'var(--grade-1, #08306b)' },
  { belowMas: 1.25, label: '1 to 1.25', colour: 'var(--grade-2, #2b7bba)' },
  { belowMas: 2, label: '1.25 to 2', colour: 'var(--grade-3, #89bedc)' },
  { belowMas: Infinity, label: 'over 2', colour: 'var(--grade-4, #ccd3d9)' },
];

const pairOf = ({ stations }: Opportunity): string => stations.join('+');

function describe(opportunity: Opportunity): string {
  const { start, end, best, sigmaXpMas, sigmaYpMas } = opportunity;
  return [
    `${pairOf(opportunity)}, ${shortEpoch(start).slice(0, 16)} to ${end.slice(11, 16)} UTC`,
    `best at ${best.slice(11, 16)}: ${rounded(sigmaXpMas)} / ${rounded(sigmaYpMas)} mas`,
    ...conditionsOf(opportunity),
  ].join('\n');
}

export function timelineFigure(opportunities: readonly Opportunity[], { fromMs, toMs }: Span): HTMLElement {
  const pairs = distinctSorted(opportunities.map(pairOf));
  const draw = (width: number): Drawing => ({
    height: 56 + 24 * pairs.length,
    marginLeft: 96,
    marginTop: 4,
    marginBottom: 52,
    grid: false,
    x: { type: 'utc', domain: [fromMs, toMs], label: 'Date (UTC)', ticks: width / 80, grid: true },
    y: { label: null, domain: pairs, padding: 0.3, tickSize: 0 },
    legend: GRADES.map(({ label, colour }) => ({ label, colour, glyph: 'bar' })),
    marks: [
      Plot.barX(opportunities, {
        x1: ({ start }: Opportunity) => new Date(start),
        x2: ({ end }: Opportunity) => new Date(end),
        y: pairOf,
        fill: (each: Opportunity) => GRADES.find(({ belowMas }) => sigmaMasOf(each) <= belowMas)!.colour,
        title: describe,
        clip: true,
      }),
    ],
  });
  return figure({
    name: 'timeline',
    title: 'The next two weeks',
    caption: `During each bar, the Moon is high enough at both stations and far enough from the Sun. σ is the expected √(σx² + σy²) of a window solution from ${opportunities[0]!.points} points at the best moment.`,
    wide: true,
    draw,
  });
}
