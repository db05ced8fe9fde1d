/** Statistics across periods, from what each period's own item says of its results. */
import pMap from 'p-map';
import {
  contains,
  distinctSorted,
  isSufficient,
  ofOneKind,
  recentMarks,
  spanNamed,
  stationStates,
  summarize,
  tallyByGroup,
  type GroupTally,
  type Pass,
  type Solution,
  type Span,
  type StationState,
  type Summary,
} from '../../layers/index.js';
import type { Table } from '../shared/aws/table.js';
import { marksOf, talliesOf, type Series } from '../shared/store/contents.js';
import { AFTER_ALL } from '../shared/store/layout.js';
import { periodsIn, type Period } from '../shared/store/periods.js';
import { readPasses, readServed, readSolutions } from '../shared/store/results.js';
import { idAt } from './result-queries.js';

/** Whole months come from their stored tallies. A month is read in full if the span cuts it, or an older release solved it. */
export async function summaryOf(table: Table, series: Series, span: Span, simulated?: boolean): Promise<Summary> {
  const tallies: GroupTally[] = [];
  const ids = [idAt(series, span.fromMs), idAt(series, span.toMs) + AFTER_ALL] as const;
  for await (const period of periodsIn(table, span)) {
    if (!period.published) continue;
    if (marksOf(period.published).some((mark) => !mark.simulated && contains(span, mark.start))) simulated ??= false;
    const month = spanNamed(period.sk)!;
    const stored = talliesOf(period.published, series);
    if (month.fromMs >= span.fromMs && month.toMs <= span.toMs && stored.every(isSufficient)) {
      tallies.push(...stored);
      continue;
    }
    const cut = await readServed(table, period, async (at) => {
      const solutions: Solution[] = [];
      for await (const solution of readSolutions(table, at, series.estimate, ids))
        if (contains(span, solution.epoch)) solutions.push(solution);
      return tallyByGroup(solutions);
    });
    tallies.push(...cut!);
  }
  return summarize(series.method, tallies, simulated);
}

/** Counts come from the periods' marks. Only the months of each station's last passes are read. */
export async function stationsOf(table: Table, span: Span, simulated?: boolean): Promise<StationState[]> {
  const periods = new Map<string, Period>();
  for await (const period of periodsIn(table, span)) periods.set(period.sk, period);
  const all = [...periods.values()].flatMap(({ published }) => (published ? marksOf(published) : []));
  const marks = ofOneKind(
    all.filter((mark) => contains(span, mark.start)),
    (mark) => mark.simulated,
    simulated,
  );
  const months = distinctSorted(recentMarks(marks).map((mark) => mark.start.slice(0, 7)));
  const passesOf = (month: string): Promise<Pass[] | null> =>
    readServed(table, periods.get(month)!, async (at) => {
      const passes: Pass[] = [];
      for await (const pass of readPasses(table, at))
        if (contains(span, pass.start) && pass.simulated === marks[0]!.simulated) passes.push(pass);
      return passes;
    });
  const read = await pMap(months, passesOf, { concurrency: 8 });
  return stationStates(
    read.flatMap((passes) => passes ?? []),
    marks,
  );
}
