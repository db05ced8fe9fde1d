import { groupBy } from '../core/collections.js';
import type { Equation } from '../common-view/equation.js';
import type { Settings } from '../common-view/settings.js';
import { formatEpoch } from '../time/epoch.js';
import type { ResidualSummary } from './residual-summary.js';

/** Why a method found nothing to solve, and what to try. `usable` are the points that passed the gate. */
export function whyNoSolutions(input: ResidualSummary, usable: readonly Equation[], settings: Settings): string {
  if (input.points === 0) return 'No normal point could be used. Check the messages, the paths, and --from and --to.';
  if (input.outliers === input.points) {
    return `All ${input.points} points are over ${settings.maxResidualM} m from the model. Look at them with "llrcv residuals", check the EOP and catalogue, or raise --max-residual.`;
  }
  if (settings.estimate === 'eop') {
    const provisional = usable.filter(({ eop }) => eop.provisional);
    if (provisional.length > 0) return whyNoSolutions(input, provisional, { ...settings, estimate: 'pole' });
    return 'Final C04 covers all these ranges, so there is no prediction to improve on. Use --estimate pole or ut1.';
  }
  if (settings.method === 'night')
    return 'No night has five usable points over more than an hour. Add the files of other reflectors, or try --method window.';
  const stations = new Set(usable.map((equation) => equation.station));
  if (stations.size === 1) {
    return `No common-view event: all points are from ${[...stations][0]}, and an event needs two stations. Add another station's files, or try --method night.`;
  }
  let closest: { gapS: number; first: Equation; second: Equation } | undefined;
  for (const list of groupBy(usable, (equation) => `${equation.reflector} ${equation.simulated}`).values()) {
    list.slice(1).forEach((second, i) => {
      const first = list[i]!;
      const gapS = second.timeS - first.timeS;
      if (first.station !== second.station && gapS < (closest?.gapS ?? Infinity)) closest = { gapS, first, second };
    });
  }
  if (!closest) return 'No common-view event: no two stations ranged to the same reflector. Try --method night.';
  const { gapS, first, second } = closest;
  const where = `${first.station} and ${second.station} on ${first.reflector}, ${formatEpoch(first.transmit, 1).slice(0, 16)}Z`;
  if (gapS < settings.maxSeparationS)
    return `No common-view event was solved, though there is one (${where}). Check the messages, and --from and --to.`;
  return `No common-view event: the closest points of two stations (${where}) are ${durationInWords(gapS)} apart, and the limit is ${durationInWords(settings.maxSeparationS)}. Raise --max-separation (30 means seconds, 30m minutes and 2h hours), or try --method night.`;
}

function durationInWords(seconds: number): string {
  const inUnits = (unitS: number): number => Number((seconds / unitS).toFixed(1));
  if (seconds < 120) return `${inUnits(1)} s`;
  return seconds < 7200 ? `${inUnits(60)} min` : `${inUnits(3600)} h`;
}
