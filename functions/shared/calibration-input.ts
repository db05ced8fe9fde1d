/** The input months of a period: those whose points its calibration is fitted to. */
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

/** The periods that overlap this span are the input months of `period`. It is one of them. */
export function inputSpanOf(period: string): Span {
  return calibrationInputSpan(spanNamed(period)!);
}

export function inputMonthsOf(period: string, all: readonly Period[]): Period[] {
  const span = inputSpanOf(period);
  return all.filter((other) => overlaps(other, span));
}

/** Changes whenever anything does that a fit takes from them. */
export function inputMonthsDigest(inputMonths: readonly Period[], model: Model): string {
  const revisions = inputMonths.map(
    ({ sk, pointsRevision = 0 }) => `${sk} ${pointsRevision} ${settledDays(sk, model)}`,
  );
  return digest(
    modelDigest(
      model,
      inputMonths.map(({ sk }) => sk),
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
