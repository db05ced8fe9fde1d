/** Which of a folder's files its latest removal took. */
import type { FileAction } from '../../layers/commands.js';
import type { RemovalMarker } from './client.js';

/** The markers of one removal follow each other within this time. */
const MAX_GAP_MS = 5000;

/**
 * The stack's record says so exactly. A removal that is not on record, such as one by an earlier release or by another
 * tool, is recognised by the times of its markers. `actions` have the newest first.
 */
export function takenByLatestRemoval(
  folder: string,
  actions: readonly FileAction[],
  allMarkers: readonly RemovalMarker[],
): Set<string> {
  const removedBy = ({ files }: FileAction): string[] =>
    files.flatMap(({ key, after }) => (after === null && key.startsWith(folder) ? key : []));
  const recorded = new Set(actions.map(removedBy).find((keys) => keys.length > 0));
  const markers = allMarkers.filter(({ key }) => key.startsWith(folder)).sort((a, b) => b.timeMs - a.timeMs);
  const gapAt = markers.findIndex(({ timeMs }, i) => i > 0 && markers[i - 1]!.timeMs - timeMs > MAX_GAP_MS);
  const newest = (gapAt < 0 ? markers : markers.slice(0, gapAt)).map(({ key }) => key);
  return newest.some((key) => recorded.has(key)) ? recorded : new Set(newest);
}
