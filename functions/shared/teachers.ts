/** The periods whose points a period's calibration learns from. */
import {
  digest,
  isEopSettled,
  mjdOfUnixMs,
  REACH_DAYS,
  widen,
  calibrationInputSpan,
  spanNamed,
  type Model,
  type Span,
} from '../../layers/index.js';
import { modelDigest } from './model-store.js';
import { overlaps, type Period } from './store/periods.js';

/** `period` learns from the periods that overlap this. It is one of them. */
export function teachingSpan(period: string): Span {
  return calibrationInputSpan(spanNamed(period)!);
}

export function teachersOf(period: string, all: readonly Period[]): Period[] {
  const span = teachingSpan(period);
  return all.filter((other) => overlaps(other, span));
}

/** Changes whenever anything that can be learnt from them does. */
export function teachersDigest(teachers: readonly Period[], model: Model): string {
  const revisions = teachers.map(({ sk, pointsRevision = 0 }) => `${sk} ${pointsRevision} ${settledDays(sk, model)}`);
  return digest(
    modelDigest(
      model,
      teachers.map(({ sk }) => sk),
    ),
    ...revisions,
  );
}

/** A day of rapid EOP becomes usable as the table grows beyond it, though its own row stays the same. */
function settledDays(period: string, model: Model): number {
  const { fromMs, toMs } = widen(spanNamed(period)!, REACH_DAYS);
  let days = 0;
  for (let mjd = mjdOfUnixMs(fromMs); mjd < mjdOfUnixMs(toMs); mjd++) if (isEopSettled(mjd, model)) days++;
  return days;
}
