/** All that changes if a generation replaces the one that is served. */
import {
  loggedSolutionOf,
  type Estimated,
  type LoggedSolution,
  type Method,
  type Pass,
  type SolutionUpdate,
  type Update,
} from '../../layers/index.js';
import type { Table } from '../shared/aws/table.js';
import type { MatchedPeriod } from '../shared/messages.js';
import { changeId } from '../shared/store/changes.js';
import { AFTER_ALL } from '../shared/store/layout.js';
import { readList, type Ledger, type Outgoing } from '../shared/store/log-state.js';
import type { Published } from '../shared/store/periods.js';
import { allPasses, readSolutions, type Generation } from '../shared/store/results.js';
import { Causes } from './causes.js';
import { conflictUpdates, pointUpdates } from './point-updates.js';
import { compareNights, comparePasses, solutionUpdate } from './result-updates.js';

export interface Candidate extends MatchedPeriod {
  readonly passes: readonly Pass[];
  /** The nights on which any solution from real ranges has a confirmed departure. */
  readonly departures: readonly string[];
  /** Whether a series has any solution, so that none is read in vain. */
  readonly has: (method: Method, estimate: Estimated) => boolean;
}

/** A first load would otherwise repeat thousands of names in each entry. */
const FILES_LISTED = 20;

export async function findChanges(
  table: Table,
  next: Candidate,
  served: Published | undefined,
  time: string,
): Promise<{ ledger: Ledger; outbox: Outgoing[] }> {
  const old = served ? { period: next.period, generation: served.generation } : null;
  const [logged, nights, oldFiles, files] = await Promise.all([
    ledgerOf(table, next.period, served),
    solutionsOf(table, next, 'night', next),
    old && served?.log?.software ? readList(table, old, 'files') : null,
    readList(table, next, 'files'),
  ]);
  const causes = new Causes(served ? { ...served, files: oldFiles } : null, { ...next, files });
  const ofNights = compareNights(logged.nights, nights, served?.log !== undefined);
  const ofPasses = comparePasses(logged.passes, next.passes);
  const updates: Update[] = [
    ...(old && causes.mayChangePoints() ? await pointUpdates(table, old, next) : []),
    ...(causes.mayChangePoints() ? await conflictUpdates(table, old, next) : []),
    ...ofPasses.updates,
    ...ofNights.updates,
    ...(await newDepartures(table, next, nights, served)),
  ];

  // A new release may change its verdict on any old night, and a new calibration on any old pass. That wakes nobody.
  const isSameRelease = served?.log?.software !== undefined && served.log.software === next.software;
  const isNews = (update: Update): boolean => {
    if (update.kind === 'confirmed-departure') return isSameRelease || causes.ownFilesOf(update).length > 0;
    if (update.kind !== 'suspect-pass' || update.simulated) return false;
    // The ranges may have waited for a table, or a better table may show a fault that a prediction hid.
    return (isSameRelease && (update.before?.provisional ?? true)) || causes.ownFilesOf(update).length > 0;
  };
  const outbox = updates.map((update, i): Outgoing => {
    const keys = causes.filesOf(update);
    const occasion = { id: changeId(time, next.period, i), time, run: next.runId };
    const named = { files: keys.slice(0, FILES_LISTED), moreFiles: Math.max(keys.length - FILES_LISTED, 0) };
    return { change: { ...occasion, ...update, ...named }, isNews: isNews(update) };
  });
  return { ledger: { nights: ofNights.logged, passes: ofPasses.logged }, outbox };
}

/** For a generation of a release without a log, its results stand in. */
async function ledgerOf(table: Table, period: string, served: Published | undefined): Promise<Ledger> {
  const nothing = { nights: [], passes: [] };
  if (!served) return nothing;
  const at = { period, generation: served.generation };
  // It is missing only if the generation has been replaced meanwhile, and the switch will then fail.
  if (served.log) return (await readList(table, at, 'ledger', served.log.attempt))[0] ?? nothing;
  return { nights: await solutionsOf(table, at, 'night', { has: () => true }), passes: await allPasses(table, at) };
}

async function solutionsOf(
  table: Table,
  at: Generation,
  method: Method,
  { has }: Pick<Candidate, 'has'>,
): Promise<LoggedSolution[]> {
  const solutions: LoggedSolution[] = [];
  // In order of how much each says about a departure.
  for (const estimate of (['eop', 'pole', 'ut1'] as const).filter((each) => has(method, each)))
    for await (const solution of readSolutions(table, at, estimate, [method, `${method}${AFTER_ALL}`]))
      solutions.push(loggedSolutionOf(solution));
  return solutions;
}

/** One for each night, however many of its solutions show it. Ranges too few for a night may show it in a window. */
async function newDepartures(
  table: Table,
  next: Candidate,
  nights: readonly LoggedSolution[],
  served: Published | undefined,
): Promise<SolutionUpdate[]> {
  const added = next.departures.filter((night) => !served?.departures?.includes(night));
  const among = (solutions: readonly LoggedSolution[], night: string): LoggedSolution | undefined =>
    solutions.find((each) => each.night === night && each.departure === 'confirmed' && !each.simulated);
  const windows = added.every((night) => among(nights, night)) ? [] : await solutionsOf(table, next, 'window', next);
  return added.flatMap((night) => {
    const solution = among(nights, night) ?? among(windows, night);
    return solution ? solutionUpdate('confirmed-departure', null, solution) : [];
  });
}
