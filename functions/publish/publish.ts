import { byMethod, markOf, mergeGroups, sum, type Pass } from '../../layers/index.js';
import type { Table } from '../shared/aws/table.js';
import type { MatchedPeriod } from '../shared/messages.js';
import { bySeries, nameOf } from '../shared/store/contents.js';
import { packed } from '../shared/store/packing.js';
import { getPeriod, publish } from '../shared/store/periods.js';
import { readPasses, readTallies, sweep } from '../shared/store/results.js';
import { recordStep } from '../shared/store/runs.js';
import { logger, measure } from '../shared/telemetry.js';
import { departureNights, newDepartures } from './new-departures.js';
import { newSuspects } from './new-suspects.js';

/** Switches readers to the new generation, unless a newer one has overtaken it, and deletes the others. */
export async function publishPeriod(matched: MatchedPeriod, table: Table): Promise<null> {
  const {
    runId,
    period,
    revision,
    generation,
    modelDigest,
    teachersDigest,
    fits = [],
    points,
    batches,
    warnings,
  } = matched;
  const parts = await readTallies(table, matched);
  const tallies = bySeries((series) => mergeGroups(parts.flatMap((part) => part[nameOf(series)] ?? [])));
  const counts = byMethod((method) => sum(tallies[method]!, (tally) => tally.counts.solutions));
  const passes: Pass[] = [];
  for await (const pass of readPasses(table, matched)) passes.push(pass);
  const before = (await getPeriod(table, period))?.published;
  const suspects = newSuspects(passes, before);
  const departures = departureNights(tallies);
  const addedDepartures = newDepartures(departures, before);

  // A generation that has been overtaken may be half swept, so only a whole one is offered.
  const isWhole = parts.length === batches.length;
  const isNewest =
    isWhole &&
    (await publish(table, period, {
      revision,
      generation,
      modelDigest,
      ...(teachersDigest && { teachersDigest }),
      fits,
      points,
      solutions: counts,
      tallies: packed(tallies),
      passes: packed(passes.map(markOf)),
      newSuspects: suspects.length,
      departures,
      newDepartures: addedDepartures.length,
    }));
  const served = (await getPeriod(table, period))?.published;
  if (!served || served.revision < revision)
    throw new Error(`Only ${parts.length} of the ${batches.length} batches of ${period} are stored.`);
  await sweep(table, period, served);

  const solutions = sum(Object.values(served.solutions), (count) => count);
  await recordStep(table, runId, period, {
    periodsDone: 1,
    solutions,
    warnings: warnings.map((cause) => ({ step: period, cause })),
  });
  logger.info(isNewest ? 'Published' : 'A result at least as new is already served', { generation, solutions });
  measure('PeriodsPublished', +isNewest);
  measure('SolutionsPublished', isNewest ? solutions : 0);
  // From what is stored, so that a step that is tried again after its switch still reports them.
  measure('SuspectPasses', served.generation === generation ? (served.newSuspects ?? 0) : 0);
  measure('ConfirmedDepartures', served.generation === generation ? (served.newDepartures ?? 0) : 0);
  for (const night of isNewest ? addedDepartures : [])
    logger.warn('A confirmed departure from the IERS table', { night });
  for (const { station, night, reason } of isNewest ? suspects : [])
    logger.warn('A suspect pass', { station, night, reason });
  return null;
}
