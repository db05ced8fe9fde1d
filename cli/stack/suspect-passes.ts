import {
  Diagnostics,
  findByPad,
  fractionalMjd,
  INCOMING_PREFIX,
  loadModel,
  MS_PER_DAY,
  readNormalPoints,
  unixMsOfMjd,
  type Pass,
} from '../../layers/commands.js';
import type { ApiClient } from './api-client.js';
import type { WrittenFile } from './uploads.js';

/** A served epoch is rounded, and a copy's may differ a little. */
const SLACK_MS = 1000;

/** The suspect passes that these files have ranges in. The log of changes lacks those that were suspect before. */
export async function suspectPassesIn(api: ApiClient, files: readonly WrittenFile[]): Promise<Pass[]> {
  const { stations } = loadModel().catalog;
  const ranges = files
    .flatMap(({ key, bytes }) =>
      bytes && key.startsWith(INCOMING_PREFIX) ? readNormalPoints(bytes, key, new Diagnostics(), { found: true }) : [],
    )
    .filter(({ withdrawal }) => !withdrawal)
    .map(({ transmit, pad, simulated }) => ({
      timeMs: unixMsOfMjd(fractionalMjd(transmit)),
      // Undefined for a station that only the stack's own catalogue has.
      station: findByPad(stations, pad)?.name,
      simulated,
    }))
    .sort((a, b) => a.timeMs - b.timeMs);
  if (ranges.length === 0) return [];

  const dateOf = (ms: number): string => new Date(ms).toISOString().slice(0, 10);
  const span = { from: dateOf(ranges[0]!.timeMs - MS_PER_DAY), to: dateOf(ranges.at(-1)!.timeMs + SLACK_MS) };
  return (await api.all<Pass>('passes', { status: 'suspect', ...span })).filter((pass) => {
    const [fromMs, toMs] = [Date.parse(pass.start) - SLACK_MS, Date.parse(pass.end) + SLACK_MS];
    const builtIn = stations.find(({ name }) => name === pass.station)?.name;
    return ranges.some(
      ({ timeMs, station, simulated }) =>
        timeMs >= fromMs && timeMs <= toMs && station === builtIn && simulated === pass.simulated,
    );
  });
}
