import { SPEED_OF_LIGHT_M_PER_S } from '../core/constants.js';
import type { Vec3 } from '../core/vector.js';
import type { Motion } from '../ephemeris/chebyshev.js';

/**
 * Half the length of the path from station to reflector and back, in the barycentric frame. Both motions are
 * expansions about time zero, near the bounce; their third derivatives move the range by under 0.01 mm.
 */
export function geometricRangeM(station: Motion, reflector: Motion, transmitS: number): number {
  const outboundM = legM(positionAfter(station, transmitS), reflector, transmitS);
  const bounceS = transmitS + outboundM / SPEED_OF_LIGHT_M_PER_S;
  const inboundM = legM(positionAfter(reflector, bounceS), station, bounceS);
  return (outboundM + inboundM) / 2;
}

function positionAfter({ position: p, velocity: v, acceleration: a }: Motion, t: number): Vec3 {
  return [p[0] + t * (v[0] + (t * a[0]) / 2), p[1] + t * (v[1] + (t * a[1]) / 2), p[2] + t * (v[2] + (t * a[2]) / 2)];
}

/** Each iteration gains a factor v/c = 10⁻⁴, so four bring 400,000 km to under a micrometre. */
function legM(fromM: Vec3, { position: p, velocity: v, acceleration: a }: Motion, departureS: number): number {
  let lengthM = 3.84e8;
  for (let iteration = 0; iteration < 4; iteration++) {
    const t = departureS + lengthM / SPEED_OF_LIGHT_M_PER_S;
    const x = p[0] - fromM[0] + t * (v[0] + (t * a[0]) / 2);
    const y = p[1] - fromM[1] + t * (v[1] + (t * a[1]) / 2);
    const z = p[2] - fromM[2] + t * (v[2] + (t * a[2]) / 2);
    lengthM = Math.sqrt(x * x + y * y + z * z);
  }
  return lengthM;
}
