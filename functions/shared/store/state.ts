/** Single values that change by compare-and-swap. */
import type { Table } from '../aws/table.js';

/**
 * nextRun: the run that new files will be left to.
 * solvingRun: the run that last took the lock.
 * pulledUntil: the time of the last nightly pull that fetched everything.
 */
export type StateName = 'nextRun' | 'solvingRun' | 'pulledUntil';

export async function getState(table: Table, name: StateName): Promise<string | null> {
  return (await table.get<{ value: string }>({ pk: 'STATE', sk: name }))?.value ?? null;
}

/** False if the value is no longer `expected`. */
export function swapState(table: Table, name: StateName, expected: string | null, value: string): Promise<boolean> {
  const condition = expected === null ? 'attribute_not_exists(#pk)' : '#value = :expected';
  return table.put({ pk: 'STATE', sk: name, value }, { condition, values: { expected } });
}
