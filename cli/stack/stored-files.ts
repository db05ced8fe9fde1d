/** Turns the names that a user gives into removals and restorations. Both only add to a file's versions. */
import pMap from 'p-map';
import { groupBy, INCOMING_PREFIX, REFERENCE_PREFIX, type Diagnostics } from '../../layers/commands.js';
import type { RemovalMarker, StackClient } from './client.js';
import { takenByLatestRemoval } from './latest-removal.js';
import { isOutOfReach } from './records.js';
import type { FileChange } from './uploads.js';

const FOLDERS = [INCOMING_PREFIX, REFERENCE_PREFIX];
const SUGGESTIONS_SHOWN = 3;

export async function removalsOf(
  client: StackClient,
  names: readonly string[],
  diagnostics: Diagnostics,
): Promise<FileChange[]> {
  const etags = await client.list('');
  const keys = keysNamed(names, [...etags.keys()], diagnostics);
  return keys.map((key) => ({ key, action: 'removed', etagBefore: etags.get(key)!, bytes: null }));
}

/**
 * A removed file gets its last version back, and any other file the newest version whose content differs. A folder gets
 * back what its latest removal took.
 */
export async function restorationsOf(
  client: StackClient,
  names: readonly string[],
  diagnostics: Diagnostics,
): Promise<FileChange[]> {
  const currentEtags = await client.list('');
  const history = await client.history('');
  const versions = groupBy(history.versions, ({ key }) => key);
  const keys = new Set<string>();
  for (const name of names) {
    const path = pathNamed(name, [...versions.keys()], diagnostics);
    if (path === null) continue;
    const named = path.endsWith('/')
      ? await lastRemovedFrom(client, path, history.markers, currentEtags, diagnostics)
      : [path];
    for (const key of named) if (versions.has(key)) keys.add(key);
  }
  const previous = [...keys].flatMap((key) => {
    const version = versions.get(key)!.find(({ etag }) => etag !== currentEtags.get(key));
    if (!version)
      diagnostics.add('error', 'no-version', { file: key }, 'the stack has no earlier version of this file');
    return version ?? [];
  });
  return pMap(
    previous,
    async ({ key, versionId }): Promise<FileChange> => ({
      key,
      action: 'restored',
      etagBefore: currentEtags.get(key) ?? null,
      bytes: await client.get(key, versionId),
    }),
    { concurrency: 4 },
  );
}

async function lastRemovedFrom(
  client: StackClient,
  folder: string,
  markers: readonly RemovalMarker[],
  present: ReadonlyMap<string, string>,
  diagnostics: Diagnostics,
): Promise<string[]> {
  const actions = await client.records
    .actions()
    .catch((error: Error) => (isOutOfReach(error) ? [] : Promise.reject(error)));
  const taken = [...takenByLatestRemoval(folder, actions, markers)].sort();
  const missing = taken.filter((key) => !present.has(key));
  if (taken.length === 0) {
    const message = 'no file has been removed from this folder; name the files, or reverse an upload with "llrcv undo"';
    diagnostics.add('error', 'no-version', { file: folder }, message);
  } else if (missing.length === 0) {
    diagnostics.add('notice', 'restored-already', { file: folder }, 'the files of its latest removal are back already');
  }
  return missing;
}

export function keysNamed(names: readonly string[], stored: readonly string[], diagnostics: Diagnostics): string[] {
  const paths = names.flatMap((name) => pathNamed(name, stored, diagnostics) ?? []);
  return [...new Set(paths.flatMap((path) => stored.filter((key) => isOurs(key) && isAt(path, key))))];
}

const isOurs = (key: string): boolean => FOLDERS.some((folder) => key.startsWith(folder)) && !key.endsWith('/');
const isAt = (path: string, key: string): boolean => (path.endsWith('/') ? key.startsWith(path) : key === path);

/** A name is a key, with or without its first folder. One that ends in a slash names a folder. */
function pathNamed(name: string, stored: readonly string[], diagnostics: Diagnostics): string | null {
  const ours = stored.filter(isOurs);
  const exists = (path: string): boolean => ours.some((key) => isAt(path, key));
  if (exists(name)) return name;
  const paths = name === '' ? [] : FOLDERS.map((folder) => folder + name).filter(exists);
  if (paths.length === 1) return paths[0]!;
  const message =
    paths.length > 1
      ? `this name is ambiguous; give ${paths.join(' or ')}`
      : `the stack has no such file; ${suggestionFor(name, ours)}`;
  diagnostics.add('error', 'no-file', { file: name }, message);
  return null;
}

function suggestionFor(name: string, keys: readonly string[]): string {
  if (keys.some((key) => `/${key}`.includes(`/${name}/`))) return 'to name a folder, end its name with a slash';
  const baseName = name.split(/[\\/]/).at(-1)!;
  const similar = keys.filter((key) => key.endsWith(`/${baseName}`)).slice(0, SUGGESTIONS_SHOWN);
  return similar.length > 0 ? `did you mean ${similar.join(' or ')}?` : '"llrcv status --format json" lists its files';
}
