/**
 * The record of which files were changed together, which the bucket's versions cannot tell. An action is recorded before
 * its files are written, so one that was interrupted can be undone too.
 */
import { randomUUID } from 'node:crypto';
import { chunks, groupBy } from '../science/core/collections.js';

export const ACTION_PARTITION = 'ACTION';
/** Even with the longest keys, this many fit in an item. */
const FILES_PER_ITEM = 250;

export interface FileStep {
  readonly key: string;
  /** ETags, which name a content whatever its version. Null where there is no file. */
  readonly before: string | null;
  readonly after: string | null;
}

export interface FileAction {
  readonly id: string;
  readonly kind: 'upload' | 'removal' | 'restoring' | 'undoing';
  readonly time: string;
  /** The sender, for an upload with a token. */
  readonly station?: string;
  /** The id of the action that an undoing reversed. */
  readonly undid?: string;
  readonly files: readonly FileStep[];
}

export interface ActionItem extends FileAction {
  readonly pk: typeof ACTION_PARTITION;
  readonly sk: string;
}

/** Actions that are given the same id count as one. */
export function actionItems({
  id = randomUUID(),
  files,
  ...rest
}: Omit<FileAction, 'id' | 'time'> & { id?: string }): ActionItem[] {
  const time = new Date().toISOString();
  return (files.length > 0 ? chunks(files, FILES_PER_ITEM) : [[]]).map((part) => ({
    pk: ACTION_PARTITION,
    sk: `${time}#${randomUUID()}`,
    ...rest,
    id,
    time,
    files: part,
  }));
}

/** From items in order of time, the actions with the newest first. */
export function actionsOf(items: readonly FileAction[]): FileAction[] {
  return [...groupBy(items.toReversed(), ({ id }) => id).values()].map((parts) => {
    const steps = groupBy(
      parts.toReversed().flatMap(({ files }) => files),
      ({ key }) => key,
    );
    return { ...parts[0]!, files: [...steps.values()].map((own) => ({ ...own[0]!, after: own.at(-1)!.after })) };
  });
}
