/** Groups points into nights: one pass of the Moon over one station, or over neighbouring stations. */
import type { Catalog } from '../catalog/catalog.js';
import { groupBy } from '../core/collections.js';
import { distance } from '../core/vector.js';
import type { Equation } from './equation.js';

/** Joins Grasse, Matera and Wettzell, and Apache Point and McDonald. */
const NEIGHBOURS_M = 2_000_000;
export const MIN_NIGHT_POINTS = 5;
export const MIN_NIGHT_LENGTH_S = 3600;

/** `equations` are in order of time, and so is each night. */
export function findNights(equations: readonly Equation[], catalog: Catalog): Equation[][] {
  const positionsM = new Map(catalog.stations.map(({ name, solutions }) => [name, solutions[0]!.positionM]));
  const areNeighbours = (a: string, b: string): boolean =>
    distance(positionsM.get(a)!, positionsM.get(b)!) < NEIGHBOURS_M;

  return [...groupBy(equations, (equation) => equation.lunarDay).values()]
    .flatMap((together) => {
      let networks: string[][] = [];
      for (const station of new Set(together.map((equation) => equation.station))) {
        const joined = networks.filter((network) => network.some((other) => areNeighbours(station, other)));
        networks = [...networks.filter((network) => !joined.includes(network)), [station, ...joined.flat()]];
      }
      return networks.map((network) => together.filter((equation) => network.includes(equation.station)));
    })
    .filter((night) => night.length >= MIN_NIGHT_POINTS && night.at(-1)!.timeS - night[0]!.timeS > MIN_NIGHT_LENGTH_S);
}
