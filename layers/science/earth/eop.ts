import { compareText } from '../core/collections.js';
import { SECONDS_PER_DAY } from '../core/constants.js';
import { InputError } from '../core/diagnostics.js';
import { digest } from '../core/digest.js';
import { formatDate, type UtcEpoch } from '../time/epoch.js';
import type { LeapSeconds } from '../time/leap-seconds.js';
import { ageFromStatedSigmas } from './eop-errors.js';
import type { Pole } from './mean-pole.js';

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
  /** Days since the last observed day of the issue that the values are from. Negative before that day. */
  readonly ageDays: number;
}

/** Columns of a stored row, all integers at the resolution that the IERS publishes: 1 µas and 0.1 µs. */
const [SERIES, XP, YP, UT1, DX, DY, SIGMA_POLE, SIGMA_UT1] = [0, 1, 2, 3, 4, 5, 6, 7];
const WIDTH = 8;
const PER_MAS = 1e3;
const PER_S = 1e7;
const LAST_FINAL_RANK = EOP_SERIES.indexOf('05 C04');
const PREDICTED = CODES[EOP_SERIES.indexOf('finals2000A predicted')]!;
const RAPID = CODES[EOP_SERIES.indexOf('finals2000A rapid')]!;
/** The age of a final day, and of any rapid day that is at least this far before the last observed one. */
const SETTLED_AGE_DAYS = -3;
/** How far before an epoch's day the four days may start, best first. The last suits only the table's final instant. */
const DAYS_BEFORE = [1, 0, 2, 3];

/** Of two stored codes. Zero is no series. */
function isBetter(code: number, than: number): boolean {
  return code !== 0 && RANK_BY_CODE[code]! < RANK_BY_CODE[than]!;
}

function agesWithin(cells: Int32Array): Int32Array {
  const agesDays = new Int32Array(cells.length / WIDTH).fill(SETTLED_AGE_DAYS);
  const codeOf = (day: number): number => cells[WIDTH * day + SERIES] ?? 0;
  let lastObserved = -1;
  for (let day = 0; day < agesDays.length; day++) {
    if (codeOf(day) === PREDICTED) {
      const at = WIDTH * day;
      agesDays[day] =
        lastObserved >= 0
          ? day - lastObserved
          : ageFromStatedSigmas(cells[at + SIGMA_POLE]! / PER_MAS, cells[at + SIGMA_UT1]! / PER_S);
    } else if (codeOf(day) !== 0) lastObserved = day;
    if (codeOf(day) !== RAPID || (codeOf(day + 1) !== PREDICTED && day + 1 < agesDays.length)) continue;
    for (let age = 0; age > SETTLED_AGE_DAYS && codeOf(day + age) === RAPID; age--) agesDays[day + age] = age;
  }
  return agesDays;
}

/** Daily Earth orientation parameters. A day that no series covers is a row of zeros. */
export class EopTable {
  constructor(
    readonly firstMjd: number,
    readonly cells: Int32Array,
    /** For each day. By default, the cells are taken to hold at most one issue of finals2000A. */
    private readonly agesDays = agesWithin(cells),
  ) {}

  /**
   * Takes each day from the best series that has it. Among issues of finals2000A the later one wins, in whatever order
   * they are given. Among other equals, the table given last wins.
   */
  static merged(tables: readonly EopTable[]): EopTable {
    if (tables.length === 1) return tables[0]!;
    const firstMjd = Math.min(...tables.map((table) => table.firstMjd));
    const days = Math.max(...tables.map((table) => table.lastMjd)) - firstMjd + 1;
    const cells = new Int32Array(WIDTH * days);
    const agesDays = new Int32Array(days).fill(SETTLED_AGE_DAYS);
    const issues = tables.map((table) => ({ table, issue: table.issue() }));
    for (const { table } of issues.sort((a, b) => compareText(a.issue, b.issue))) {
      table.agesDays.forEach((ageDays, own) => {
        const day = table.firstMjd + own - firstMjd;
        const code = table.cells[WIDTH * own + SERIES]!;
        if (code === 0 || isBetter(cells[WIDTH * day + SERIES]!, code)) return;
        cells.set(table.cells.subarray(WIDTH * own, WIDTH * (own + 1)), WIDTH * day);
        agesDays[day] = ageDays;
      });
    }
    return new EopTable(firstMjd, cells, agesDays);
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

  /**
   * The last day that is not a prediction, or the day before the table if all are. Do not assume that all later days
   * are predictions of one issue: a table may go on with the days of another.
   */
  get lastObservedMjd(): number {
    let mjd = this.lastMjd;
    while (mjd >= this.firstMjd && [0, PREDICTED].includes(this.cell(mjd, SERIES))) mjd--;
    return mjd;
  }

  /** The days from `fromMjd` to `toMjd` that the table has. */
  rows(fromMjd = this.firstMjd, toMjd = this.lastMjd): EopRow[] {
    const rows: EopRow[] = [];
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
    if (values.provisional) {
      const today = epoch.mjd - this.firstMjd;
      const ageDays = this.agesDays[today]!;
      const tomorrowDays = this.agesDays[today + 1] ?? ageDays;
      values.ageDays = ageDays + ((tomorrowDays - ageDays) * epoch.seconds) / SECONDS_PER_DAY;
    }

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
    const agesDays = this.agesDays.subarray(from - this.firstMjd, to - this.firstMjd + 1);
    // Final rows keep the fingerprints that earlier releases gave them.
    return digest(String(from), cells, ...(agesDays.some((age) => age > SETTLED_AGE_DAYS) ? [agesDays] : []));
  }

  /** Sorts by the last observed day, and then by content, so that no order of files matters. Empty for C04. */
  private issue(): string {
    const day = this.agesDays.findLastIndex((age) => age > SETTLED_AGE_DAYS);
    if (day < 0) return '';
    const observedMjd = Math.max(this.firstMjd + day - this.agesDays[day]!, 0);
    return `${String(observedMjd).padStart(6, '0')} ${digest(this.cells)}`;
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
    }
    return {
      series: EOP_SERIES[rank]!,
      provisional: rank > LAST_FINAL_RANK,
      ageDays: this.agesDays[start - this.firstMjd]!,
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

  private cell(mjd: number, column: number): number {
    return this.cells[WIDTH * (mjd - this.firstMjd) + column]!;
  }
}
