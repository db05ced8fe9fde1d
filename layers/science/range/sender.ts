/**
 * A file that a station has sent with its token lies in that station's own folder, and speaks for that station alone.
 * Otherwise one sender could replace another's points with a higher release, or confirm a departure by itself.
 */
import { stationOnPad, type Catalog } from '../catalog/catalog.js';
import { findByPad } from '../catalog/station-codes.js';
import { isSameStation } from '../catalog/station-names.js';
import type { Station } from '../catalog/stations.js';
import { InputError } from '../core/diagnostics.js';
import type { NormalPoint } from './normal-point.js';

/** It has a folder for each station. The names of an archive's members go on from the archive's, so they are in it too. */
export const STATION_UPLOADS = 'station-uploads/';

function senderOf({ source: { file } }: NormalPoint): string | null {
  const end = file.startsWith(STATION_UPLOADS) ? file.indexOf('/', STATION_UPLOADS.length) : -1;
  return end < 0 ? null : file.slice(STATION_UPLOADS.length, end);
}

export function isOfOtherStation(point: NormalPoint, catalog: Catalog): boolean {
  const sender = senderOf(point);
  return sender !== null && !isSameStation(findByPad(catalog.stations, point.pad)?.name ?? '', sender);
}

/** Throws for an unknown station, and for one that is not the sender of the point's file. */
export function stationOf(point: NormalPoint, catalog: Catalog): Station {
  const station = stationOnPad(catalog, point.pad);
  if (!isOfOtherStation(point, catalog)) return station;
  const message = `this range of ${station.name} is not used: a file sent by ${senderOf(point)} may hold only that station's own ranges`;
  throw new InputError('other-station', message);
}
