/** What stations know of their own faults, as the ILRS's data handling file lists it for satellite ranging. */
import { InputError, quote } from '../core/diagnostics.js';
import type { UtcEpoch } from '../time/epoch.js';
import { contains, spanBetween } from '../time/span.js';
import { findByPad } from './station-codes.js';
import { isSameStation } from './station-names.js';
import type { Station } from './stations.js';

/** The biases have the signs of a pass's: the ranges are too long, and the epochs too late. */
export interface Handling {
  readonly rangeBiasM?: number;
  readonly timeBiasS?: number;
  readonly exclude?: true;
}

export interface DataHandlingEntry extends Handling {
  /** A name or a pad number. In a catalogue, it is the name. */
  readonly station: string;
  /** Both ends are included. They stay text, because JSON cannot hold an open end. */
  readonly from: string;
  readonly to?: string;
}

/** The entries of one file, each with the name that its station has once all catalogues are applied. */
export function withStationNames(
  entries: readonly DataHandlingEntry[],
  stations: readonly Station[],
  file: string,
): DataHandlingEntry[] {
  return entries.map((entry, i) => {
    const station =
      stations.find(({ name }) => isSameStation(name, entry.station)) ?? findByPad(stations, Number(entry.station));
    if (station) return { ...entry, station: station.name };
    const message = `dataHandling.${i}.station: no catalogue has the station ${quote(entry.station)}`;
    throw new InputError('bad-catalog', message, { file });
  });
}

/** What holds for a point, by its recorded epoch. Where entries overlap, each field comes from the last that has it. */
export function handlingBy(
  entries: readonly DataHandlingEntry[] = [],
): (station: Station, epoch: UtcEpoch) => Handling | undefined {
  const spans = entries.map(({ from, to }) => spanBetween(from, to));
  return ({ name }, epoch) => {
    let handling: Handling | undefined;
    entries.forEach((entry, i) => {
      if (entry.station === name && contains(spans[i]!, epoch)) handling = { ...handling, ...entry };
    });
    return handling;
  };
}
