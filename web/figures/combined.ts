/** The combined table and its nights. All is drawn against the IERS's prediction, which moves by far more than they differ. */
import * as Plot from '@observablehq/plot';
import {
  MS_PER_DAY,
  shortEpoch,
  unixMsOf,
  type CombinedDay,
  type CombinedNight,
  type CombinedTable,
} from '../../layers/browser.js';
import { ANGLES, checkInWords, differenceOf, UT1, type Angle, type Values } from '../angles.js';
import { BACKGROUND, BLUE, ERROR_BAR, INK, VERMILION } from './colours.js';
import { figure, overDates, type Drawing } from './figure.js';
import type { LegendEntry } from './legend.js';
import { checkedLegend, checkedRings, simulatedLegend, valuesInWords } from './solution-marks.js';
import { dateAxis } from './time-axis.js';

/** A night's correction says little about later days, whose wide band would hide the nights. */
const DAYS_AFTER_LAST_NIGHT = 7;
const PANEL_PX = 84;

const dateOf = (day: CombinedDay): Date => new Date(day.date);
const epochOf = (night: CombinedNight): Date => new Date(unixMsOf(night.epoch));

function describe(night: CombinedNight): string {
  const name = `${shortEpoch(night.epoch)} ${night.stations.join('+')}, estimate eop`;
  return [name, ...valuesInWords(night), checkInWords(night.checkedBySecondStation)].join('\n');
}

function panelOf(angle: Angle, days: readonly CombinedDay[], nights: readonly CombinedNight[]): Drawing {
  const y = (each: Values): number => differenceOf(angle, each);
  const band = {
    y1: (each: Values) => y(each) - angle.sigmaOf(each)!,
    y2: (each: Values) => y(each) + angle.sigmaOf(each)!,
  };
  const checked = angle === UT1 ? nights.filter((night) => night.checkedBySecondStation) : [];
  return {
    height: PANEL_PX,
    y: { label: `${angle.name} minus the prediction (${angle.unit})`, ticks: 3, inset: 4, tickFormat: '~r' },
    marks: [
      Plot.areaY(days, { x: dateOf, ...band, fill: BLUE, fillOpacity: 0.2 }),
      Plot.ruleY([0], { strokeWidth: 1.3, strokeDasharray: '5 4' }),
      Plot.line(days, { x: dateOf, y, stroke: BLUE, strokeWidth: 2 }),
      Plot.ruleX(nights, { x: epochOf, ...band, stroke: VERMILION, ...ERROR_BAR }),
      checkedRings(checked, { x: epochOf, y, stroke: VERMILION }),
      Plot.dot(nights, { x: epochOf, y, stroke: VERMILION, fill: BACKGROUND, title: describe }),
    ],
  };
}

/** The table has at least one night. */
export function combinedFigure(table: CombinedTable): HTMLElement {
  const { nights, lastObservedDay } = table;
  const endMs = Math.max(...nights.map((night) => +epochOf(night))) + DAYS_AFTER_LAST_NIGHT * MS_PER_DAY;
  const days = table.days.filter((day) => +dateOf(day) <= endMs);
  const legend: LegendEntry[] = [
    { label: 'IERS prediction', colour: INK, glyph: 'dashes' },
    { label: 'combined, with its 1σ band', colour: BLUE, glyph: 'line' },
    { label: 'night', colour: VERMILION, glyph: 'ring' },
    ...checkedLegend(nights.some((night) => night.checkedBySecondStation)),
    ...simulatedLegend([table]),
  ];
  return figure({
    name: 'combined-curve',
    title: 'The correction to the prediction',
    caption: `The figure runs from ${lastObservedDay} to ${days.at(-1)!.date}. Each night is shown as it was solved alone, with the estimate "eop". The curve uses all of them together.`,
    wide: true,
    draw: (width) =>
      overDates(
        ANGLES.map((angle) => ({ ...panelOf(angle, days, nights), legend })),
        dateAxis(
          days.map((day) => +dateOf(day)),
          width,
        ),
      ),
  });
}
