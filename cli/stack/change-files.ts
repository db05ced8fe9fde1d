/** What upload, remove and restore share: they change files, and with --wait they report what that did to the results. */
import pMap from 'p-map';
import {
  ALL_TIME,
  Diagnostics,
  fractionalMjd,
  INCOMING_PREFIX,
  REACH_DAYS,
  readNormalPoints,
  unixMsOfMjd,
  widen,
  type NormalPoint,
  type Pass,
  type Point,
  type Run,
  type Solution,
  type Span,
  type StackStatus,
} from '../../layers/commands.js';
import { concludeWith } from '../output/diagnostics.js';
import { print } from '../output/terminal.js';
import { changeReport, type ChangedFile, type Served } from './change-report.js';
import type { StackClient } from './client.js';
import { applyChanges, type FileChange } from './uploads.js';
import { waitForFiles } from './waiting.js';

export interface ChangeOptions {
  readonly wait?: boolean;
  readonly strict?: boolean;
}

/** The series of solutions that are compared, by their names in the report. */
const SERIES: Readonly<Record<string, Record<string, string>>> = {
  window: { method: 'window' },
  night: { method: 'night' },
};
/** A stack of a release before 0.3.0 refuses this query. */
const JOINT_SERIES = { 'night, --estimate eop': { method: 'night', estimate: 'eop' } };

export async function changeFiles(
  client: StackClient,
  changes: readonly FileChange[],
  diagnostics: Diagnostics,
  options: ChangeOptions,
): Promise<void> {
  if (!options.wait || changes.length === 0) {
    await applyChanges(client, changes);
    return concludeWith(diagnostics.list(), options);
  }
  const written = changes.filter(({ action }) => action !== 'unchanged');
  const files = await pMap(written, (change) => described(client, change), { concurrency: 4 });
  const span = spanAffectedBy(files);
  const { idle, software } = await client.call<StackStatus>('status');
  const earlierRuns = new Set((await recentRuns(client)).flatMap(({ id, status }) => (status === 'running' ? [] : id)));
  const series = /^llrcv 0\.[12]\./.test(software) ? SERIES : { ...SERIES, ...JOINT_SERIES };
  const before = await served(client, span, series);

  await waitForFiles(client, await applyChanges(client, changes), diagnostics);
  const after = await served(client, span, series);
  const runWarnings = (await recentRuns(client)).flatMap(({ id, warnings }) => (earlierRuns.has(id) ? [] : warnings));
  if (!idle && files.length > 0)
    diagnostics.add(
      'notice',
      'busy',
      {},
      'the stack was already working, so the changes may include those of other files',
    );
  const lines = changeReport({ files, before, after, runWarnings }, diagnostics);
  concludeWith(diagnostics.list(), options);
  print(lines);
}

async function described(client: StackClient, { key, action, bytes }: FileChange): Promise<ChangedFile> {
  if (!key.startsWith(INCOMING_PREFIX)) return { key, action, oldPoints: null, newPoints: null };
  // The stack reads the file too, and it is the stack's messages that are shown.
  const pointsIn = (content: Uint8Array | null): NormalPoint[] =>
    content ? readNormalPoints(content, key.slice(INCOMING_PREFIX.length), new Diagnostics(), { found: true }) : [];
  // A station may have permission to write files, but not to read them.
  const unlessDenied = (error: Error): NormalPoint[] | null => {
    if (error.name === 'AccessDenied') return null;
    if (error.name === 'NoSuchKey') return [];
    throw error;
  };
  const oldPoints = action === 'added' ? [] : await client.get(key).then(pointsIn, unlessDenied);
  return { key, action, oldPoints, newPoints: pointsIn(bytes) };
}

/** Null if no result can change. A reference file can change any of them. */
function spanAffectedBy(files: readonly ChangedFile[]): Span | null {
  if (files.some(({ oldPoints }) => oldPoints === null)) return ALL_TIME;
  const timesMs = files
    .flatMap(({ oldPoints, newPoints }) => [...oldPoints!, ...newPoints!])
    .map(({ transmit }) => unixMsOfMjd(fractionalMjd(transmit)))
    .sort((a, b) => a - b);
  return timesMs.length > 0 ? widen({ fromMs: timesMs[0]!, toMs: timesMs.at(-1)! }, REACH_DAYS) : null;
}

async function served(client: StackClient, span: Span | null, series: typeof SERIES): Promise<Served> {
  if (!span) return { points: [], passes: [], solutions: new Map() };
  const dateOf = (ms: number): string => new Date(ms).toISOString().slice(0, 10);
  const query: Record<string, string> = span === ALL_TIME ? {} : { from: dateOf(span.fromMs), to: dateOf(span.toMs) };
  const [points, passes] = await Promise.all([
    client.all<Point>('residuals', query),
    client.all<Pass>('passes', query),
  ]);
  const solutions = new Map<string, Solution[]>();
  for (const [name, ofSeries] of Object.entries(series))
    solutions.set(name, await client.all<Solution>('solutions', { ...query, ...ofSeries }));
  return { points, passes, solutions };
}

async function recentRuns(client: StackClient): Promise<Run[]> {
  return (await client.call<{ runs: Run[] }>('runs?limit=20')).runs;
}
