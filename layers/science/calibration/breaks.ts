/**
 * A station's range bias is constant between breaks, such as changes of its hardware. Only their dates are found here,
 * from all sessions. Each size is a parameter of the fit, and so comes from outside the guard interval.
 */
import { groupBy, sum } from '../core/collections.js';
import { SECONDS_PER_DAY } from '../core/constants.js';
import { MIN_SESSIONS } from './fit.js';
import type { ParameterValues } from './normal-equations.js';
import { blockFor, type ParameterBlock } from './parameters.js';
import { runsAmong, type Run } from './runs.js';
import { Session } from './session.js';
import { SEGMENT_BIAS } from './terms.js';

/** A shorter change may be a movement of the pole, and is never corrected. */
const LASTING_S = 30 * SECONDS_PER_DAY;
/** Sound stations wander by 20 mm for months, and a short movement of the pole could tip that into a break. */
const LEAST_BIAS_M = 0.03;

/** The same sessions, each with its place between the breaks. `aPriori` solves the embedded equations alone. */
export function withBreaks(sessions: readonly Session[], aPriori: ParameterValues): Session[] {
  return [...groupBy(sessions, ({ station }) => station).values()]
    .flatMap((own) => placed(own, aPriori))
    .sort((a, b) => a.lunarDay - b.lunarDay);
}

function placed(sessions: readonly Session[], aPriori: ParameterValues): Session[] {
  const tested = sessions.filter(({ isTestable }) => isTestable);
  const lasts = (first: number, last: number): boolean =>
    last - first + 1 >= MIN_SESSIONS &&
    // Otherwise an error of the recent rapid values could pass for a bias.
    tested[first]!.isFittable &&
    tested[last]!.rows[0]!.timeS - tested[first]!.rows[0]!.timeS > LASTING_S;
  const runs = runsAmong(tested, aPriori).filter(
    ({ first, last, offsetM }) => !lasts(first, last) || Math.abs(offsetM) > LEAST_BIAS_M,
  );
  const lasting = runs.filter(({ first, last }) => lasts(first, last));

  // A session that cannot be tested takes the place of the one before it.
  let i = -1;
  let segment: ParameterBlock | null = null;
  const holds = ({ first, last }: Run): boolean => first <= i && i <= last;
  return sessions.map((session) => {
    if (session.isTestable) i++;
    const around = lasting.filter(holds);
    if (session.isTestable && lasting.some(({ first, last }) => i === first || i === last + 1))
      segment = around.length > 0 ? blockFor(SEGMENT_BIAS, session.station, session.lunarDay) : null;
    const isExcursion = runs.filter(holds).length > around.length;
    // A bias may have ended where a session does not confirm it, and may go on where its end has not yet lasted.
    const inDoubt = [
      ...(isExcursion || !session.isTestable ? around : []),
      ...lasting.filter(({ last }) => i > last && !lasts(last + 1, tested.length - 1)),
    ];
    const doubtM = Math.abs(sum(inDoubt, ({ offsetM }) => offsetM)) / 2;
    return segment || isExcursion || doubtM > 0 ? new Session(session.rows, { segment, isExcursion, doubtM }) : session;
  });
}
