import { InputError, quote } from '../core/diagnostics.js';
import type { LoveNumbers } from '../moon/tide.js';
import { withStationNames, type DataHandlingEntry } from './data-handling.js';
import { LUNAR_FRAMES, type LunarFrame, type Reflector } from './reflectors.js';
import { stationsWith, type StationChange } from './station-changes.js';
import { findByPad, unknownStation } from './station-codes.js';
import type { Station } from './stations.js';

export interface Catalog extends LunarFrame {
  readonly stations: readonly Station[];
  readonly dataHandling?: readonly DataHandlingEntry[];
}

/** New or corrected entries. What an entry leaves out is kept from the one that it corrects. */
export interface CatalogChanges {
  readonly file: string;
  /** The ephemeris that the reflectors belong to, if the file says. */
  readonly ephemeris?: string;
  readonly love?: LoveNumbers;
  readonly stations: readonly StationChange[];
  readonly reflectors: readonly (Omit<Reflector, 'id'> & Partial<Reflector>)[];
  readonly dataHandling?: readonly DataHandlingEntry[];
}

export function catalogFor(ephemeris: string, changes: readonly CatalogChanges[]): Catalog {
  const frame = LUNAR_FRAMES.get(ephemeris);
  const reflectors = new Map(frame?.reflectors.map((reflector) => [reflector.name, reflector]));
  let love = frame?.love;
  for (const { file, ...change } of changes) {
    const isLunar = change.reflectors.length > 0 || change.love !== undefined;
    if (isLunar && (change.ephemeris ?? ephemeris) !== ephemeris) {
      const message = `its reflectors belong to ${change.ephemeris}, but the ephemeris is ${ephemeris}`;
      throw new InputError('bad-catalog', message, { file });
    }
    love = change.love ?? love;
    for (const { name, id = reflectors.get(name)?.id, positionM } of change.reflectors) {
      if (id === undefined) throw new InputError('bad-catalog', `the new reflector ${name} needs an id`, { file });
      reflectors.set(name, { name, id, positionM });
    }
  }
  if (!love || reflectors.size === 0) {
    const known = [...LUNAR_FRAMES.keys()].join(' and ');
    const message = `reflectors and Love numbers are built in for ${known} only; give those of ${ephemeris} with --catalog`;
    throw new InputError('unknown-ephemeris', message);
  }
  const stations = stationsWith(changes.flatMap((change) => change.stations));
  const dataHandling = changes.flatMap((change) => withStationNames(change.dataHandling ?? [], stations, change.file));
  // An empty list is left out, because it would change the fingerprint of every earlier catalogue.
  const catalog = {
    stations,
    reflectors: [...reflectors.values()],
    love,
    ...(dataHandling.length > 0 && { dataHandling }),
  };
  requireDistinct(catalog.stations.map((station) => `the station name ${station.name}`));
  requireDistinct(catalog.reflectors.map((reflector) => `the reflector id ${reflector.id}`));
  return catalog;
}

function requireDistinct(labels: readonly string[]): void {
  const twice = labels.find((label, i) => labels.indexOf(label) !== i);
  if (twice) throw new InputError('bad-catalog', `the catalogue gives ${twice} to two entries`);
}

export function stationOnPad(catalog: Catalog, pad: number): Station {
  const station = findByPad(catalog.stations, pad);
  if (station) return station;
  throw new InputError('unknown-station', unknownStation(pad));
}

export function reflectorCalled(catalog: Catalog, name: string | null, id: number | null): Reflector {
  const byName = catalog.reflectors.find((reflector) => reflector.name === name);
  const byId = catalog.reflectors.find((reflector) => reflector.id === id);
  if (byName && byId && byName !== byId) {
    throw new InputError('unknown-reflector', `the target is named ${byName.name}, but id ${id} is ${byId.name}`);
  }
  const reflector = byId ?? byName;
  if (reflector) return reflector;
  const label = name === null ? id : quote(name);
  throw new InputError('unknown-reflector', `unknown reflector ${label}; give its coordinates with --catalog`);
}
