import { compareText } from '../core/collections.js';
import { SECONDS_PER_DAY } from '../core/constants.js';
import { InputError } from '../core/diagnostics.js';
import { digest } from '../core/digest.js';
import { formatDate, type UtcEpoch } from '../time/epoch.js';
import type { LeapSeconds } from '../time/leap-seconds.js';
import { ageFromStatedSigmas, type Angles, type EopErrors } from './eop-errors.js';
import { errorsAcrossSteps } from './eop-steps.js';
import type { Pole } from './mean-pole.js';
import { ERA_MAS_PER_UT1_S } from './rotation.js';

/** The series that a day may come from, best first. */
export const EOP_SERIES = [
  '20 C04',
  '14 C04',
  '08 C04',
  '05 C04',
  'finals2000A rapid',
  'finals2000A predicted',
] as const;
export type EopSeries = (typeof EOP_SERIES)[number];

/** What a row stores for each of them. Tables and their fingerprints hold these, so a series keeps its code. */
const CODES = [1, 2, 5, 6, 3, 4];
const RANK_BY_CODE = Array.from({ length: CODES.length + 1 }, (_, code) => CODES.indexOf(code));

/** One day's values at 0h UTC. */
export interface EopRow extends Pole {
  readonly mjd: number;
  readonly series: EopSeries;
  readonly ut1MinusUtcS: number;
  readonly dXMas: number;
  readonly dYMas: number;
  readonly sigmaPoleMas: number;
  readonly sigmaUt1S: number;
}

export interface EopValues extends Omit<EopRow, 'mjd'> {
  /** True unless all four days around the epoch are from a C04 series. */
  readonly provisional: boolean;
  /** Of the issue that provisional values are from; of the older one, where they are from two. Null for final values. */
  readonly lastObservedMjd?: number | null;
  /** Days since that day, and negative before it. It has no meaning for final values. */
  readonly ageDays: number;
  /** Only where the four days are from more than one table. Elsewhere, the errors follow from the age. */
  readonly errors?: EopErrors;
}

/** A row of a table, which knows the issue that it is from. */
export type EopDay = EopRow & Pick<EopValues, 'lastObservedMjd'>;

/** Columns of a stored row, all integers at the resolution that the IERS publishes: 1 µas and 0.1 µs. */
const [SERIES, XP, YP, UT1, DX, DY, SIGMA_POLE, SIGMA_UT1] = [0, 1, 2, 3, 4, 5, 6, 7];
const WIDTH = 8;
const PER_MAS = 1e3;
const PER_S = 1e7;
const LAST_FINAL_RANK = EOP_SERIES.indexOf('05 C04');
const PREDICTED = CODES[EOP_SERIES.indexOf('finals2000A predicted')]!;
const RAPID = CODES[EOP_SERIES.indexOf('finals2000A rapid')]!;
/** Final values are as good as rapid ones of this age. */
const FINAL_AGE_DAYS = -3;
/** Stands for the last observed day of a final day, which has none. */
const FINAL = 0;
const NO_STEP: Angles = { xp: 0, yp: 0, era: 0 };
/** How far before an epoch's day the four days may start, best first. The last suits only the table's final instant. */
const DAYS_BEFORE = [1, 0, 2, 3];

/** Of two stored codes. Zero is no series. */
function isBetter(code: number, than: number): boolean {
  return code !== 0 && RANK_BY_CODE[code]! < RANK_BY_CODE[than]!;
}

/** For each day, the last observed day of its issue. The cells hold at most one issue of finals2000A. */
function observedMjdsOf(firstMjd: number, cells: Int32Array): Int32Array {
  const lastMjd = lastObservedMjdOf(firstMjd, cells);
  let latestMjd: number | undefined;
  return new Int32Array(cells.length / WIDTH).map((_, day) => {
    const at = WIDTH * day;
    const code = cells[at + SERIES]!;
    if (code === PREDICTED)
      return (
        latestMjd ??
        firstMjd + day - ageFromStatedSigmas(cells[at + SIGMA_POLE]! / PER_MAS, cells[at + SIGMA_UT1]! / PER_S)
      );
    if (code !== 0) latestMjd = firstMjd + day;
    return code === RAPID ? lastMjd : FINAL;
  });
}

function lastObservedMjdOf(firstMjd: number, cells: Int32Array): number {
  let day = cells.length / WIDTH - 1;
  while (day >= 0 && [0, PREDICTED].includes(cells[WIDTH * day + SERIES]!)) day--;
  return firstMjd + day;
}

/** Daily Earth orientation parameters. A day that no series covers is a row of zeros. */
export class EopTable {
  constructor(
    readonly firstMjd: number,
    readonly cells: Int32Array,
    private readonly observedMjds = observedMjdsOf(firstMjd, cells),
    /** By the first day that is from another table than the day before. */
    private readonly stepsMas: ReadonlyMap<number, Angles> = new Map(),
    /**
     * The day after which the table predicts, or the day before the table if it only predicts. Where the tables that
     * were given end in predictions, it is theirs, even if the fallback goes on after them with newer days.
     */
    readonly lastObservedMjd = lastObservedMjdOf(firstMjd, cells),
  ) {}

  /**
   * Takes each day from the best series that has it. Among issues of finals2000A the later one wins, in whatever order
   * they are given. Among other equals, the table given last wins. `fallback` serves only the days that all others lack.
   */
  static merged(tables: readonly EopTable[], fallback?: EopTable): EopTable {
    const all = fallback ? [...tables, fallback] : tables;
    if (all.length === 1) return all[0]!;
    const firstMjd = Math.min(...all.map((table) => table.firstMjd));
    const days = Math.max(...all.map((table) => table.lastMjd)) - firstMjd + 1;
    const cells = new Int32Array(WIDTH * days);
    const observedMjds = new Int32Array(days);
    const sources = new Array<EopTable | undefined>(days);
    const take = (table: EopTable, wins: (code: number, held: number) => boolean): void =>
      table.observedMjds.forEach((observedMjd, own) => {
        const day = table.firstMjd + own - firstMjd;
        const code = table.cells[WIDTH * own + SERIES]!;
        if (code === 0 || !wins(code, cells[WIDTH * day + SERIES]!)) return;
        for (let column = 0; column < WIDTH; column++) cells[WIDTH * day + column] = table.cells[WIDTH * own + column]!;
        observedMjds[day] = observedMjd;
        sources[day] = table;
      });

    const issues = tables.map((table) => ({ table, issue: table.issue() }));
    for (const { table } of issues.sort((a, b) => compareText(a.issue, b.issue)))
      take(table, (code, held) => !isBetter(held, code));
    const endsInPredictions = cells[WIDTH * sources.findLastIndex(Boolean) + SERIES] === PREDICTED;
    const givenMjd = Math.max(lastObservedMjdOf(firstMjd, cells), Math.min(...tables.map((each) => each.firstMjd)) - 1);
    if (fallback) take(fallback, (_, held) => held === 0);

    const stepsMas = new Map<number, Angles>();
    sources.forEach((source, day) => {
      const stepMas = source!.stepAfter(sources[day - 1], firstMjd + day);
      if (stepMas) stepsMas.set(firstMjd + day, stepMas);
    });
    return new EopTable(firstMjd, cells, observedMjds, stepsMas, endsInPredictions ? givenMjd : undefined);
  }

  /** Of the rows of one file. Takes each day from the best series that has it, and among equals from the later row. */
  static of(rows: readonly EopRow[]): EopTable {
    const firstMjd = rows.reduce((first, row) => Math.min(first, row.mjd), Infinity);
    const lastMjd = rows.reduce((last, row) => Math.max(last, row.mjd), -Infinity);
    const cells = new Int32Array(WIDTH * (lastMjd - firstMjd + 1));
    for (const row of rows) {
      const at = WIDTH * (row.mjd - firstMjd);
      const rank = EOP_SERIES.indexOf(row.series);
      if (isBetter(cells[at + SERIES]!, CODES[rank]!)) continue;
      cells[at + SERIES] = CODES[rank]!;
      cells[at + XP] = Math.round(row.xpMas * PER_MAS);
      cells[at + YP] = Math.round(row.ypMas * PER_MAS);
      cells[at + UT1] = Math.round(row.ut1MinusUtcS * PER_S);
      cells[at + DX] = Math.round(row.dXMas * PER_MAS);
      cells[at + DY] = Math.round(row.dYMas * PER_MAS);
      cells[at + SIGMA_POLE] = Math.round(row.sigmaPoleMas * PER_MAS);
      cells[at + SIGMA_UT1] = Math.round(row.sigmaUt1S * PER_S);
    }
    return new EopTable(firstMjd, cells);
  }

  get lastMjd(): number {
    return this.firstMjd + this.cells.length / WIDTH - 1;
  }

  /** The end of the predictions that follow the last observed day. Any later days are from another table. */
  get lastPredictedMjd(): number {
    let mjd = this.lastObservedMjd;
    const goesOn = (): boolean => mjd === this.lastObservedMjd || !this.stepsMas.has(mjd + 1);
    while (this.has(mjd + 1) && this.cell(mjd + 1, SERIES) === PREDICTED && goesOn()) mjd++;
    return mjd;
  }

  /** The days from `fromMjd` to `toMjd` that the table has. */
  rows(fromMjd = this.firstMjd, toMjd = this.lastMjd): EopDay[] {
    const rows: EopDay[] = [];
    for (let mjd = Math.max(fromMjd, this.firstMjd); mjd <= Math.min(toMjd, this.lastMjd); mjd++) {
      if (this.has(mjd)) rows.push({ mjd, ...this.valuesOf(mjd, [1]) });
    }
    return rows;
  }

  /** Four-point Lagrange interpolation for a normalized epoch. It never extrapolates. */
  at(epoch: UtcEpoch, leapSeconds: LeapSeconds): EopValues {
    const start = this.stencilStart(epoch);
    const t = epoch.mjd - start + epoch.seconds / SECONDS_PER_DAY;
    const weights = [
      (-(t - 1) * (t - 2) * (t - 3)) / 6,
      (t * (t - 2) * (t - 3)) / 2,
      (-t * (t - 1) * (t - 3)) / 2,
      (t * (t - 1) * (t - 2)) / 6,
    ];
    const values = this.valuesOf(start, weights);
    if (values.provisional) values.ageDays = start + t - values.lastObservedMjd!;
    if (this.stepsMas.has(start + 1) || this.stepsMas.has(start + 2) || this.stepsMas.has(start + 3))
      values.errors = this.errorsAcross(start, t, weights);

    // UT1 − UTC jumps at a leap second; UT1 − TAI does not.
    const taiMinusUtcS = leapSeconds.taiMinusUtcS(epoch.mjd);
    let beforeS = 0;
    for (let i = 0; i < 4; i++) {
      const leapS = taiMinusUtcS - leapSeconds.taiMinusUtcS(start + i);
      const nodeS = this.cell(start + i, UT1) / PER_S + leapS;
      if (i > 0 && Math.abs(nodeS - beforeS) > 0.5) {
        const message = `the EOP and the leap seconds disagree about a leap second before ${formatDate(start + i)}`;
        throw new InputError('leap-second-mismatch', `${message}; update the older of the two`);
      }
      beforeS = nodeS;
      values.ut1MinusUtcS += weights[i]! * leapS;
    }
    return values;
  }

  isFinalAround(mjd: number): boolean {
    return [mjd - 1, mjd, mjd + 1, mjd + 2].every(
      (day) => this.has(day) && RANK_BY_CODE[this.cell(day, SERIES)]! <= LAST_FINAL_RANK,
    );
  }

  /** A fingerprint of the rows that any epoch from `fromMjd` to `toMjd` is interpolated from. */
  digestOf(fromMjd: number, toMjd: number): string {
    const from = Math.max(fromMjd - 2, this.firstMjd);
    const to = Math.min(toMjd + 3, this.lastMjd);
    if (from > to) return digest();
    const cells = this.cells.subarray(WIDTH * (from - this.firstMjd), WIDTH * (to - this.firstMjd + 1));
    const observedMjds = this.observedMjds.subarray(from - this.firstMjd, to - this.firstMjd + 1);
    const steps = [...this.stepsMas].filter(([mjd]) => mjd > from && mjd <= to);
    // The final rows of one table keep the fingerprints that earlier releases gave them.
    const isPlain = steps.length === 0 && observedMjds.every((mjd) => mjd === FINAL);
    return digest(String(from), cells, ...(isPlain ? [] : [observedMjds, JSON.stringify(steps)]));
  }

  /** Sorts by the last observed day, and then by content, so that no order of files matters. Empty for C04. */
  private issue(): string {
    const observedMjd = this.observedMjds.findLast((mjd) => mjd !== FINAL);
    return observedMjd ? `${String(observedMjd).padStart(6, '0')} ${digest(this.cells)}` : '';
  }

  /** From the table that serves the day before `mjd` to this one. None between final tables that agree. */
  private stepAfter(before: EopTable | undefined, mjd: number): Angles | undefined {
    if (!before) return undefined;
    if (before === this) return this.stepsMas.get(mjd);
    const shared = [mjd - 1, mjd].find((day) => this.has(day) && before.has(day));
    const change = (column: number): number => (shared ? this.cell(shared, column) - before.cell(shared, column) : 0);
    if ([XP, YP, UT1].every((column) => change(column) === 0))
      return this.observedMjdOn(mjd) === before.observedMjdOn(mjd - 1) ? undefined : NO_STEP;
    return { xp: change(XP) / PER_MAS, yp: change(YP) / PER_MAS, era: (change(UT1) / PER_S) * ERA_MAS_PER_UT1_S };
  }

  /** `t` is the epoch, in days after `start`. */
  private errorsAcross(start: number, t: number, weights: readonly number[]): EopErrors {
    const weightsPerDay = [
      -(3 * t * t - 12 * t + 11) / 6,
      (3 * t * t - 10 * t + 6) / 2,
      -(3 * t * t - 8 * t + 3) / 2,
      (3 * t * t - 6 * t + 2) / 6,
    ];
    return errorsAcrossSteps(
      weights.map((weight, i) => {
        const observedMjd = this.observedMjdOn(start + i);
        const ageDays = observedMjd === FINAL ? FINAL_AGE_DAYS : start + i - observedMjd;
        return { weight, weightPerDay: weightsPerDay[i]!, ageDays, stepMas: this.stepsMas.get(start + i) };
      }),
    );
  }

  /** The first of four days around the epoch: centred if the table allows, else shifted at its ends. */
  private stencilStart({ mjd, seconds }: UtcEpoch): number {
    for (let choice = 0; choice < (seconds === 0 ? 4 : 3); choice++) {
      const start = mjd - DAYS_BEFORE[choice]!;
      if (this.has(start) && this.has(start + 1) && this.has(start + 2) && this.has(start + 3)) return start;
    }
    const span = `${formatDate(this.firstMjd)} to ${formatDate(this.lastMjd)}`;
    const where = mjd > this.firstMjd && mjd < this.lastMjd ? 'in a gap of' : 'outside';
    throw new InputError(
      'outside-eop',
      `${formatDate(mjd)} is ${where} the EOP (${span}); give a table that covers it`,
    );
  }

  private valuesOf(start: number, weights: readonly number[]): { -readonly [K in keyof EopValues]: EopValues[K] } {
    const { cells } = this;
    // prettier-ignore
    let xp = 0, yp = 0, ut1 = 0, dX = 0, dY = 0, sigmaPole = 0, sigmaUt1 = 0, rank = 0;
    let lastObservedMjd: number | null = null;
    for (let i = 0, at = WIDTH * (start - this.firstMjd); i < weights.length; i++, at += WIDTH) {
      const weight = weights[i]!;
      xp += weight * cells[at + XP]!;
      yp += weight * cells[at + YP]!;
      ut1 += weight * cells[at + UT1]!;
      dX += weight * cells[at + DX]!;
      dY += weight * cells[at + DY]!;
      sigmaPole = Math.max(sigmaPole, cells[at + SIGMA_POLE]!);
      sigmaUt1 = Math.max(sigmaUt1, cells[at + SIGMA_UT1]!);
      rank = Math.max(rank, RANK_BY_CODE[cells[at + SERIES]!]!);
      const observedMjd = this.observedMjdOn(start + i);
      if (observedMjd !== FINAL) lastObservedMjd = Math.min(lastObservedMjd ?? Infinity, observedMjd);
    }
    return {
      series: EOP_SERIES[rank]!,
      provisional: rank > LAST_FINAL_RANK,
      lastObservedMjd,
      ageDays: lastObservedMjd === null ? FINAL_AGE_DAYS : start - lastObservedMjd,
      xpMas: xp / PER_MAS,
      ypMas: yp / PER_MAS,
      ut1MinusUtcS: ut1 / PER_S,
      dXMas: dX / PER_MAS,
      dYMas: dY / PER_MAS,
      sigmaPoleMas: sigmaPole / PER_MAS,
      sigmaUt1S: sigmaUt1 / PER_S,
    };
  }

  private has(mjd: number): boolean {
    return mjd >= this.firstMjd && mjd <= this.lastMjd && this.cell(mjd, SERIES) !== 0;
  }

  private observedMjdOn(mjd: number): number {
    return this.observedMjds[mjd - this.firstMjd]!;
  }

  private cell(mjd: number, column: number): number {
    return this.cells[WIDTH * (mjd - this.firstMjd) + column]!;
  }
}
