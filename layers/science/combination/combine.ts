/** The IERS table, corrected after its last observed day by the nights since then. */
import type { Solution } from '../common-view/solution.js';
import { SUSPECTED } from '../common-view/hypotheses.js';
import { compareText, round } from '../core/collections.js';
import { percent } from '../core/phrases.js';
import { eopErrorsAt } from '../earth/eop-errors.js';
import type { EopDay, EopTable } from '../earth/eop.js';
import { ERA_MAS_PER_UT1_S } from '../earth/rotation.js';
import type { Model } from '../model/model.js';
import { formatDate, mjdOfUnixMs, unixMsOf, unixMsOfMjd } from '../time/epoch.js';
import { contains, spanBetween, type Span } from '../time/span.js';
import type { CombinedDay, CombinedNight, CombinedTable, NightName } from './combined-table.js';
import { correctionFrom, type Correction } from './correction.js';

export interface CombineOptions {
  /** The days to list. It never selects nights. The default is from the last observed day on. */
  readonly span?: Span;
  /** Uses only the nights that a second station checked. */
  readonly checkedOnly?: boolean;
  /** Uses the simulated nights in place of the real ones. */
  readonly simulated?: boolean;
}

/** From the last observed day to the last day that its issue predicts. Only the nights in this span correct the table. */
export function predictedSpan({ eop }: Model): Span {
  return { fromMs: unixMsOfMjd(eop.lastObservedMjd), toMs: unixMsOfMjd(eop.lastPredictedMjd) };
}

/** The days from `from` to `to`. Without a start, they begin on the last observed day, unless they end before it. */
export function combinedSpan(model: Model, from?: string, to?: string): Span {
  const span = spanBetween(from, to);
  const { fromMs } = predictedSpan(model);
  return from === undefined && fromMs < span.toMs ? { ...span, fromMs } : span;
}

/** `solutions` must have been solved with this model. Only those of the method `night` and the estimate `eop` count. */
export function combine(
  model: Model,
  solutions: readonly Solution[],
  { span = combinedSpan(model), checkedOnly = false, simulated = false }: CombineOptions = {},
): CombinedTable {
  const { eop } = model;
  const { lastObservedMjd, lastPredictedMjd } = eop;
  const nights = solutions.filter(
    ({ method, estimate, epoch }) => method === 'night' && estimate === 'eop' && contains(predictedSpan(model), epoch),
  );
  const judged = [...new Map(nights.map((night) => [night.id, night])).values()]
    .filter((night) => night.simulated === simulated)
    .sort((a, b) => compareText(a.id, b.id))
    .map((night) => ({ night, reason: whyUnused(night, model, checkedOnly) }));
  const used = judged.filter(({ reason }) => reason === null).map(({ night }) => night);

  // The issue is older than the table where a final series has replaced its first predictions.
  const issueMjd = eop.rows(lastObservedMjd + 1, lastObservedMjd + 1)[0]?.lastObservedMjd ?? lastObservedMjd;
  const correction = correctionFrom(
    used.map(({ epoch, adjustment }) => ({ ageDays: mjdOf(epoch) - issueMjd, normals: adjustment!.normalEquations! })),
    lastPredictedMjd - issueMjd,
  );
  const isCorrected = (mjd: number): boolean => used.length > 0 && mjd > lastObservedMjd && mjd <= lastPredictedMjd;
  const days = rowsIn(eop, span).map((row) =>
    isCorrected(row.mjd) ? correctedDay(row, correction, row.mjd - issueMjd) : plainDay(row),
  );

  const table = {
    days,
    lastObservedDay: formatDate(lastObservedMjd),
    nights: used.map((night, i) => combinedNight(night, correction.faultProbabilities[i]!)),
    unusedNights: judged.flatMap(({ night, reason }) => (reason === null ? [] : [{ ...nameOf(night), reason }])),
    simulated,
  };
  const hasOtherKind = nights.some((night) => night.simulated !== simulated);
  return { ...table, warnings: [...warningsOf(table, hasOtherKind), ...gapWarnings(eop)] };
}

function mjdOf(epoch: string): number {
  return mjdOfUnixMs(unixMsOf(epoch));
}

function whyUnused(night: Solution, { eop, leapSeconds }: Model, checkedOnly: boolean): string | null {
  if (night.status !== 'accepted') return night.reason ?? night.status;
  if (!night.adjustment?.normalEquations) return 'it was solved by an earlier release';
  const [fromMjd, toMjd] = [night.points[0]!, night.points.at(-1)!].map(({ epoch }) => Math.floor(mjdOf(epoch)));
  if (night.provenance.eopDigest !== eop.digestOf(fromMjd!, toMjd!)) return 'it was solved with another table';
  // Its table was interpolated across the step, so its offsets are not those of one prediction.
  if ([fromMjd!, toMjd!].some((mjd) => eop.at({ mjd, seconds: 0 }, leapSeconds).errors))
    return 'it lies where two tables meet';
  return checkedOnly && !night.checkedBySecondStation ? 'no second station checked it' : null;
}

/**
 * The table ends before any day that was issued later than its last observed one. After an old issue, the embedded
 * table goes on with final values, and those are no part of that issue's prediction.
 */
function rowsIn(eop: EopTable, span: Span): EopDay[] {
  const { lastObservedMjd, lastPredictedMjd } = eop;
  const beyond = eop.rows(lastPredictedMjd + 1);
  const older = beyond.findIndex(
    (row, i) => row.mjd !== lastPredictedMjd + 1 + i || !isPredictedBy(row, lastObservedMjd),
  );
  const lastMjd = lastPredictedMjd + (older < 0 ? beyond.length : older);
  return eop.rows(Math.ceil(mjdOfUnixMs(span.fromMs)), Math.min(Math.ceil(mjdOfUnixMs(span.toMs)) - 1, lastMjd));
}

function isPredictedBy({ series, lastObservedMjd }: EopDay, mjd: number): boolean {
  return series === 'finals2000A predicted' && lastObservedMjd! <= mjd;
}

/** A final day has its stated sigmas, and any other the errors that such a day really has. */
function plainDay({ mjd, series, xpMas, ypMas, ut1MinusUtcS, ...row }: EopDay): CombinedDay {
  const errorsMas = row.lastObservedMjd
    ? eopErrorsAt(mjd - row.lastObservedMjd).offsetMas
    : { xp: row.sigmaPoleMas, yp: row.sigmaPoleMas, era: row.sigmaUt1S * ERA_MAS_PER_UT1_S };
  return {
    date: formatDate(mjd),
    mjd,
    xpMas,
    ypMas,
    ut1MinusUtcS,
    sigmaXpMas: round(errorsMas.xp, MAS_DECIMALS),
    sigmaYpMas: round(errorsMas.yp, MAS_DECIMALS),
    sigmaUt1S: round(errorsMas.era / ERA_MAS_PER_UT1_S, S_DECIMALS),
    referenceXpMas: xpMas,
    referenceYpMas: ypMas,
    referenceUt1MinusUtcS: ut1MinusUtcS,
    corrected: false,
    series,
  };
}

/** The resolution of the IERS files, so that every format has the same numbers. */
const MAS_DECIMALS = 3;
const S_DECIMALS = 7;

function correctedDay(row: EopDay, correction: Correction, ageDays: number): CombinedDay {
  const xp = correction.at('xp', ageDays);
  const yp = correction.at('yp', ageDays);
  const era = correction.at('era', ageDays);
  return {
    ...plainDay(row),
    xpMas: round(row.xpMas + xp.valueMas, MAS_DECIMALS),
    ypMas: round(row.ypMas + yp.valueMas, MAS_DECIMALS),
    ut1MinusUtcS: round(row.ut1MinusUtcS + era.valueMas / ERA_MAS_PER_UT1_S, S_DECIMALS),
    sigmaXpMas: round(xp.sigmaMas, MAS_DECIMALS),
    sigmaYpMas: round(yp.sigmaMas, MAS_DECIMALS),
    sigmaUt1S: round(era.sigmaMas / ERA_MAS_PER_UT1_S, S_DECIMALS),
    corrected: true,
  };
}

function nameOf({ id, night, epoch, stations }: Solution): NightName {
  return { id, night, epoch, stations };
}

function combinedNight(night: Solution, faultProbability: number): CombinedNight {
  const { referenceXpMas, referenceYpMas, referenceUt1MinusUtcS, checkedBySecondStation = false } = night;
  return {
    ...nameOf(night),
    xpMas: night.xpMas!,
    ypMas: night.ypMas!,
    ut1MinusUtcS: night.ut1MinusUtcS!,
    sigmaXpMas: night.sigmaXpMas!,
    sigmaYpMas: night.sigmaYpMas!,
    sigmaUt1S: night.sigmaUt1S!,
    referenceXpMas,
    referenceYpMas,
    referenceUt1MinusUtcS,
    checkedBySecondStation,
    faultProbability: round(faultProbability, 4),
  };
}

function warningsOf(
  { nights, lastObservedDay, simulated }: Omit<CombinedTable, 'warnings'>,
  hasOtherKind: boolean,
): string[] {
  if (nights.length === 0) {
    const other = simulated ? '; real nights are left out' : '; simulated nights are used only on request';
    const cause = `there is no usable night since ${lastObservedDay}, the table's last observed day`;
    return [`${cause}, so these are the IERS's values${hasOtherKind ? other : ''}`];
  }
  return [
    ...(simulated ? ['this table is corrected by SIMULATED ranges, and says nothing about the real Earth'] : []),
    ...nights
      .filter(({ faultProbability }) => faultProbability >= SUSPECTED)
      .map(
        ({ night, stations, faultProbability }) =>
          `the night of ${night} (${stations.join('+')}) has a station's fault with a probability of ${percent(faultProbability)}, and the table allows for that`,
      ),
  ];
}

/** A short table that begins after the embedded observations end leaves days that nobody has observed. */
function gapWarnings(eop: EopTable): string[] {
  const rows = eop.rows(eop.firstMjd, eop.lastObservedMjd);
  const at = rows.findIndex((row, i) => row.mjd !== eop.firstMjd + i || row.series === 'finals2000A predicted');
  if (at < 0) return [];
  const days = `some days from ${formatDate(eop.firstMjd + at)} to the last observed one`;
  return [`${days} are missing or are old predictions; give a whole finals2000A.all`];
}
