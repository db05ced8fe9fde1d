/** Says, above the results, why they are fewer or worse than a reader would expect. */
import { html } from 'htl';
import {
  counted,
  groupBy,
  MS_PER_DAY,
  OLD_EOP_DAYS,
  placed,
  pointsUsed,
  sum,
  type CombinedTable,
  type Diagnostic,
  type Pass,
  type Solution,
} from '../layers/browser.js';
import { folded, sentence, type Section } from './elements.js';
import { countOf, type InputRecord } from './input-record.js';
import { isServed } from './source.js';

const isMost = (some: number, all: number): boolean => some > all / 2;
const share = (some: number, all: number): string => `${some.toLocaleString('en')} of ${counted(all, 'point')}`;

const inFull = ({ file, line, message }: Diagnostic): string => placed(file, line, message);

/** For points whose range cannot be computed, so that no figure or table has them. */
export function unmodelledBanner({ points, unmodelled }: InputRecord): Section {
  if (!isMost(countOf(unmodelled), points)) return null;
  const causes = [...groupBy(unmodelled, ({ code }) => code).values()].sort((a, b) => countOf(b) - countOf(a));
  return html`<div class="banner" id="unmodelled">
    <b>Most points are unsolved.</b> The ranges of ${share(countOf(unmodelled), points)} cannot be computed, so this
    page leaves them out.
    <ul>
      ${causes.map((own) => html`<li>${counted(countOf(own), 'point')}, such as ${inFull(own[0]!)}.</li>`)}
    </ul>
  </div>`;
}

/** The owner has asked for this, so it is no warning. */
export function exclusionsNote({ exclusions }: InputRecord): Section {
  return (
    exclusions.length > 0 &&
    folded(
      `The catalogue excludes points of ${counted(countOf(exclusions), 'file')}`,
      html`<ul class="note" id="exclusions">
        ${exclusions.map((each) => html`<li>${inFull(each)}.</li>`)}
      </ul>`,
    )
  );
}

/** `nights` has one solution of each night, accepted or not, over the same span as `passes`. */
export function unsolvedBanner(passes: readonly Pass[], nights: readonly Solution[]): Section {
  const pointsOf = (some: readonly Solution[]): number => sum(some, pointsUsed);
  const points = sum(passes, (pass) => pass.points);
  const rejected = nights.filter(({ status }) => status !== 'accepted');
  const unsolved = points - pointsOf(nights) + pointsOf(rejected);
  if (!isMost(unsolved, points)) return null;
  const outliers =
    sum(passes, (pass) => pass.outliers) + sum(nights, (night) => night.points.length) - pointsOf(nights);
  const causes: (readonly [count: number, cause: string])[] = [
    [outliers, 'outliers'],
    [
      unsolved - outliers - pointsOf(rejected),
      'too few or too brief for a night, which needs five points that span more than an hour',
    ],
    ...[...groupBy(rejected, ({ reason }) => reason)].map(
      ([reason, own]) => [pointsOf(own), `in nights for which ${reason}`] as const,
    ),
  ];
  return html`<div class="banner" id="not-accepted">
    <b>Most points are unsolved by the night method.</b> No accepted night uses ${share(unsolved, points)}.
    <ul>
      ${causes
        .filter(([count]) => count > 0)
        .sort(([a], [b]) => b - a)
        .map(([count, cause]) => html`<li>${counted(count, 'point')}: ${cause}.</li>`)}
    </ul>
  </div>`;
}

function ageToday({ lastObservedDay }: CombinedTable): string | null {
  const ageDays = (Date.now() - Date.parse(lastObservedDay)) / MS_PER_DAY;
  if (ageDays <= OLD_EOP_DAYS) return null;
  return `its last observed day is ${lastObservedDay}, ${counted(Math.floor(ageDays), 'day')} ago, and no newer table has reached the stack`;
}

function ageAtNight(solutions: readonly Solution[]): string | null {
  const late = solutions.findLast(({ eopAgeDays }) => (eopAgeDays ?? 0) > OLD_EOP_DAYS);
  if (!late) return null;
  return `its last observed day is ${late.eopLastObservedDay}, ${counted(Math.floor(late.eopAgeDays!), 'day')} before the night of ${late.night}`;
}

/** A stack of real ranges needs a table for today. A report and a simulation need one only for their own nights. */
export function oldTableBanner(solutions: readonly Solution[], table: CombinedTable | null = null): Section {
  const needsToday = table !== null && isServed && !table.simulated;
  const cause = (needsToday ? ageToday(table) : null) ?? ageAtNight(solutions);
  if (!cause) return null;
  const advice = isServed
    ? 'A failed download shows under Recent runs. "llrcv upload --reference FILE" adds a newer table.'
    : 'Write the report again with a newer finals2000A.all as --eop.';
  return html`<p class="banner" id="old-table">
    <b>The IERS table is old.</b> ${sentence(cause)} Its errors grow by the day. ${advice}
  </p>`;
}
