/** Turns the names that a user gives into removals and restorations. Both only add to a file's versions. */
import pMap from 'p-map';
import { groupBy, INCOMING_PREFIX, REFERENCE_PREFIX, type Diagnostics } from '../../layers/commands.js';
import type { StackClient } from './client.js';
import type { FileChange } from './uploads.js';

const FOLDERS = [INCOMING_PREFIX, REFERENCE_PREFIX];
const SUGGESTIONS_SHOWN = 3;

export async function removalsOf(
  client: StackClient,
  names: readonly string[],
  diagnostics: Diagnostics,
): Promise<FileChange[]> {
  const keys = keysNamed(names, [...(await client.list('')).keys()], diagnostics);
  return keys.map((key) => ({ key, action: 'removed', bytes: null }));
}

/** A removed file gets its last version back, and any other file the newest version whose content differs. */
export async function restorationsOf(
  client: StackClient,
  names: readonly string[],
  diagnostics: Diagnostics,
): Promise<FileChange[]> {
  const currentEtags = await client.list('');
  const versions = groupBy(await client.versions(''), ({ key }) => key);
  const previous = keysNamed(names, [...versions.keys()], diagnostics).flatMap((key) => {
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
      bytes: await client.get(key, versionId),
    }),
    { concurrency: 4 },
  );
}

/** A name is a key, with or without its first folder. One that ends in a slash names all the files of a folder. */
export function keysNamed(names: readonly string[], stored: readonly string[], diagnostics: Diagnostics): string[] {
  const ours = stored.filter((key) => FOLDERS.some((folder) => key.startsWith(folder)) && !key.endsWith('/'));
  const keysAt = (path: string): string[] =>
    ours.filter((key) => (path.endsWith('/') ? key.startsWith(path) : key === path));
  const found = names.flatMap((name) => {
    if (keysAt(name).length > 0) return keysAt(name);
    const paths = name === '' ? [] : FOLDERS.map((folder) => folder + name).filter((path) => keysAt(path).length > 0);
    if (paths.length === 1) return keysAt(paths[0]!);
    const message =
      paths.length > 1
        ? `this name is ambiguous; give ${paths.join(' or ')}`
        : `the stack has no such file; ${suggestionFor(name, ours)}`;
    diagnostics.add('error', 'no-file', { file: name }, message);
    return [];
  });
  return [...new Set(found)];
}

function suggestionFor(name: string, keys: readonly string[]): string {
  if (keys.some((key) => `/${key}`.includes(`/${name}/`))) return 'to name a folder, end its name with a slash';
  const baseName = name.split(/[\\/]/).at(-1)!;
  const similar = keys.filter((key) => key.endsWith(`/${baseName}`)).slice(0, SUGGESTIONS_SHOWN);
  return similar.length > 0 ? `did you mean ${similar.join(' or ')}?` : '"llrcv status --format json" lists its files';
}
