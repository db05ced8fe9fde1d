import { byMethod, distinctSorted, markOf, mergeGroups, sum } from '../../layers/index.js';
import type { Table } from '../shared/aws/table.js';
import type { MatchedPeriod } from '../shared/messages.js';
import { bySeries, nameOf } from '../shared/store/contents.js';
import { packed } from '../shared/store/packing.js';
import type { Published, Tallies } from '../shared/store/periods.js';
import { allPasses, readTallies, sweep } from '../shared/store/results.js';
import { recordStep } from '../shared/store/runs.js';
import { logger, measure } from '../shared/telemetry.js';
import type { Candidate } from './find-changes.js';
import { switchGeneration } from './switch-generation.js';

/** Switches readers to the new generation, unless a newer one has overtaken it, and deletes the others. */
export async function publishPeriod(matched: MatchedPeriod, table: Table): Promise<null> {
  const { runId, period, revision, generation, modelDigest, teachersDigest, fits = [], batches, warnings } = matched;
  const [parts, passes] = await Promise.all([readTallies(table, matched), allPasses(table, matched)]);
  const tallies = bySeries((series) => mergeGroups(parts.flatMap((part) => part[nameOf(series)] ?? [])));
  const departures = departureNights(tallies);
  const contents: Published = {
    revision,
    generation,
    modelDigest,
    ...(teachersDigest && { teachersDigest }),
    fits,
    points: matched.points,
    solutions: byMethod((method) => sum(tallies[method]!, (tally) => tally.counts.solutions)),
    tallies: packed(tallies),
    passes: packed(passes.map(markOf)),
    departures,
  };
  const has: Candidate['has'] = (method, estimate) => (tallies[nameOf({ method, estimate })] ?? []).length > 0;

  // A generation that has been overtaken may be half swept, so only a whole one is offered.
  const offered = parts.length === batches.length ? contents : null;
  const { served, isSwitched } = await switchGeneration(table, { ...matched, passes, departures, has }, offered);
  if (!served || served.revision < revision)
    throw new Error(`Only ${parts.length} of the ${batches.length} batches of ${period} are stored.`);
  await sweep(table, period, served);

  const solutions = sum(Object.values(served.solutions), (count) => count);
  await recordStep(table, runId, period, {
    periodsDone: 1,
    solutions,
    warnings: warnings.map((cause) => ({ step: period, cause })),
  });
  logger.info(isSwitched ? 'Published' : 'A result at least as new is already served', { generation, solutions });
  measure('PeriodsPublished', +isSwitched);
  measure('SolutionsPublished', isSwitched ? solutions : 0);
  // From what is stored, so that a step that is tried again after its switch still reports them.
  measure('SuspectPasses', served.generation === generation ? (served.newSuspects ?? 0) : 0);
  measure('ConfirmedDepartures', served.generation === generation ? (served.newDepartures ?? 0) : 0);
  return null;
}

function departureNights(tallies: Tallies): string[] {
  const real = Object.values(tallies)
    .flatMap((groups) => groups ?? [])
    .filter(({ counts }) => counts.simulated === 0);
  return distinctSorted(real.flatMap((group) => group.departureNights ?? []));
}
