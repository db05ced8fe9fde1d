/** Librations fit only the orbits that they were integrated with. Those of another ephemeris cost up to metres. */
import { InputError } from '../core/diagnostics.js';
import { endS, positionAt, seriesAt, type Track } from './chebyshev.js';

export const UNKNOWN_EPHEMERIS = 'an unnamed ephemeris';

/** A DE number, or else the name of another institute's ephemeris, as far as a file gives either. */
export interface Named {
  readonly name: string;
  readonly otherName?: string;
}

export interface Librations extends Named {
  readonly librations: Track;
}

/** Five millimetres on the Moon's surface. Ephemerides differ by a hundred times as much. */
const SAME_ANGLE_RAD = 3e-9;
const SAMPLES = 16;

/** Compares the angles if the orbits have their `own` librations for the same days, and otherwise the names. */
export function requireBelonging(given: Librations, orbits: Named, own: Track | null, file: string): void {
  const refusal = (cause: string): InputError =>
    new InputError('wrong-ephemeris', `${cause}; mixing two ephemerides would put the ranges off by up to metres`, {
      file,
    });
  const givenName = knownNameOf(given);
  const orbitsName = knownNameOf(orbits);
  if (givenName && givenName !== orbitsName)
    throw refusal(`these librations belong to ${givenName}, but the ephemeris is ${orbitsName ?? orbits.name}`);
  const apartRad = own && largestDifferenceRad(given.librations, own);
  if (apartRad !== null && apartRad > SAME_ANGLE_RAD)
    throw refusal(
      `these librations are not those of ${orbitsName}: they differ by ${(1_738_000 * apartRad).toFixed(2)} m on the Moon`,
    );
  if (apartRad === null && !givenName)
    throw refusal(`these librations name no ephemeris, and cannot be shown to belong to ${orbitsName ?? orbits.name}`);
}

function knownNameOf({ name, otherName }: Named): string | undefined {
  return name === UNKNOWN_EPHEMERIS ? otherName : name;
}

/** Null if they have no time in common. */
function largestDifferenceRad(a: Track, b: Track): number | null {
  let largest: number | null = null;
  for (const series of a) {
    const fromS = Math.max(series.startS, b[0]!.startS);
    const toS = Math.min(endS(series), endS(b.at(-1)!));
    for (let i = 0.5; i < SAMPLES && fromS < toS; i++) {
      const timeS = fromS + ((toS - fromS) * i) / SAMPLES;
      const other = seriesAt(b, timeS);
      if (!other) continue;
      const otherRad = positionAt(other, timeS);
      // Whole turns of an angle make no difference.
      const apart = positionAt(series, timeS).map((angleRad, k) =>
        Math.abs(2 * Math.sin((angleRad - otherRad[k]!) / 2)),
      );
      largest = Math.max(largest ?? 0, ...apart);
    }
  }
  return largest;
}
