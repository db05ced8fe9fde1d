/**
 * The lock that lets one run solve at a time. It only saves work: if two runs do overlap, the revisions still keep the store right.
 *
 * All files ask for the same run, by name, until that run starts to plan and names its successor. A burst of files
 * therefore makes one run, and at most one more that waits behind it.
 */
import type { RunRequest } from '../../layers/index.js';
import type { StateMachine } from './aws/state-machine.js';
import type { Table } from './aws/table.js';
import { closeStoppedRun, createRun, getRun, openRuns } from './store/runs.js';
import { getState, swapState } from './store/state.js';

const MAX_ATTEMPTS = 5;
const FOR_FILES: RunRequest = { kind: 'files', from: null, to: null, pull: false };

export function newRunId(kind: RunRequest['kind']): string {
  return `${kind}-${crypto.randomUUID()}`;
}

/** On return, a run is on record that has yet to read which periods are outdated. */
export async function requestRun(table: Table, machine: StateMachine): Promise<string> {
  for (let attempt = 0; attempt < MAX_ATTEMPTS; attempt++) {
    const runId = await getState(table, 'nextRun');
    if (runId && (await startOrJoin(table, machine, runId))) return runId;
    // That run ended before it named a successor, and its name cannot be used again.
    await swapState(table, 'nextRun', runId, newRunId('files'));
  }
  throw new Error(`No run could be started in ${MAX_ATTEMPTS} attempts.`);
}

async function startOrJoin(table: Table, machine: StateMachine, runId: string): Promise<boolean> {
  const known = await getRun(table, runId);
  if (!known) await createRun(table, runId, FOR_FILES, new Date().toISOString());
  else if (known.status !== 'running') return false;
  return (await machine.start(runId, FOR_FILES)) || (await machine.stateOf(runId)) !== 'ended';
}

/** False while another run is solving. The lock ends with its execution, so a crash never leaves it held. */
export async function takeLock(table: Table, machine: StateMachine, runId: string): Promise<boolean> {
  const holder = await getState(table, 'solvingRun');
  if (holder !== runId) {
    const others = await otherActiveRuns(table, machine, runId);
    if (holder && others.includes(holder)) return false;
    if (!(await swapState(table, 'solvingRun', holder, runId))) return false;
  }
  await swapState(table, 'nextRun', runId, newRunId('files'));
  return true;
}

/** The other open runs. Repairs those whose end went unreported, or that were recorded and never started. */
async function otherActiveRuns(table: Table, machine: StateMachine, ownId: string): Promise<string[]> {
  const active: string[] = [];
  for (const { id, kind, from, to, pull } of await openRuns(table)) {
    if (id === ownId) continue;
    const state = await machine.stateOf(id);
    // If it has started after all, the name is taken, and this does nothing.
    if (state === 'unknown') await machine.start(id, { kind, from, to, pull });
    if (state === 'ended') await closeStoppedRun(table, id);
    else active.push(id);
  }
  return active;
}
