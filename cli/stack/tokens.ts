import {
  Diagnostics,
  hashOfToken,
  InputError,
  isSameStation,
  loadModel,
  newToken,
  readReferenceFiles,
  REFERENCE_PREFIX,
  stationCodeOf,
  type ReferenceFile,
} from '../../layers/commands.js';
import type { StackClient } from './client.js';

/** It takes the place of the station's earlier token. */
export async function issueToken(client: StackClient, name: string): Promise<{ station: string; token: string }> {
  const station = await knownStation(client, name);
  const token = newToken(station);
  await store(client, station, hashOfToken(token));
  return { station, token };
}

/** False if the station had no token. One that has a token need not be in the catalogue any more. */
export async function revokeToken(client: StackClient, name: string): Promise<boolean> {
  const station = stationCodeOf(name);
  const hadToken = Boolean((await client.records.token(station))?.sha256);
  if (hadToken) await store(client, station, null);
  // A misspelt name must not pass for a revocation.
  else await knownStation(client, name);
  return hadToken;
}

function store(client: StackClient, station: string, sha256: string | null): Promise<void> {
  return client.records.put({ pk: 'TOKEN', sk: station, sha256, changedAt: new Date().toISOString() });
}

/** A token for a misspelt station would be accepted, and none of its ranges used. */
async function knownStation(client: StackClient, name: string): Promise<string> {
  const namesWith = (files: readonly ReferenceFile[]): string[] =>
    loadModel(files).catalog.stations.map((station) => station.name);
  const isAmong = (names: readonly string[]): boolean => names.some((each) => isSameStation(each, name));
  if (isAmong(namesWith([]))) return stationCodeOf(name);
  const names = namesWith(await referenceFilesOf(client));
  if (isAmong(names)) return stationCodeOf(name);
  throw new InputError(
    'bad-stations',
    `the stack has no station "${name}"; it has ${names.join(', ')}. To add one, upload a catalogue with --reference`,
  );
}

/** As in the stack, a file that cannot be read is left out. */
async function referenceFilesOf(client: StackClient): Promise<ReferenceFile[]> {
  const files: ReferenceFile[] = [];
  const ignored = new Diagnostics();
  for (const key of (await client.list(REFERENCE_PREFIX)).keys()) {
    try {
      files.push(...readReferenceFiles([{ bytes: await client.get(key), name: key, found: true }], ignored));
    } catch (error) {
      ignored.addCaught('notice', error, {});
    }
  }
  return files;
}
