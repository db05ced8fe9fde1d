/** The points that a period's results depend on: its own, and those that its calibration is fitted to. */
import pMap from 'p-map';
import {
  defaultCalibration,
  fractionalMjd,
  monthOf,
  unixMsOfMjd,
  type FitMemory,
  type Model,
  type NormalPoint,
} from '../../layers/index.js';
import type { Table } from '../shared/aws/table.js';
import { readPoints, type FilePoints } from '../shared/store/files.js';
import { periodsIn, type Period } from '../shared/store/periods.js';
import { inputMonthsDigest, inputSpanOf } from '../shared/calibration-input.js';

export interface PeriodInput {
  readonly points: readonly NormalPoint[];
  /** The files of the period itself, and those of all its input months if the calibration is fitted to them. */
  readonly own: readonly FilePoints[];
  readonly inputMonths: readonly FilePoints[];
  /** Absent unless the calibration is adaptive. */
  readonly teachersDigest?: string;
  readonly fitMemory?: FitMemory;
}

interface Month {
  readonly pointsRevision: number;
  readonly files: readonly FilePoints[];
}

const pointsIn = (files: readonly FilePoints[]): NormalPoint[] => files.flatMap(({ points }) => points);
const alone = (own: readonly FilePoints[]): PeriodInput => ({ points: pointsIn(own), own, inputMonths: [] });

/** Neighbouring periods have the same input months, so a warm function keeps the last ones, and the fits to them. */
export class PeriodInputs {
  private months = new Map<string, Month>();
  private readonly fits = new WeakMap<Model, FitMemory>();

  constructor(private readonly table: Table) {}

  async read(period: string, model: Model): Promise<PeriodInput> {
    if (defaultCalibration(model) !== 'adaptive') return alone(await readPoints(this.table, period));

    // The revisions come first: whatever is read after them is at least as new.
    const inputMonths: Period[] = [];
    for await (const inputMonth of periodsIn(this.table, inputSpanOf(period))) inputMonths.push(inputMonth);
    const own = await this.month(inputMonths.find(({ sk }) => sk === period)!);
    if (pointsIn(own.files).every(({ simulated }) => simulated)) return alone(own.files);
    const months = await pMap(inputMonths, (inputMonth) => (inputMonth.sk === period ? own : this.month(inputMonth)), {
      concurrency: 8,
    });
    this.months = new Map(inputMonths.map(({ sk }, i) => [sk, months[i]!]));
    if (!this.fits.has(model)) this.fits.set(model, new Map());

    // A point near the end of a month is stored in two periods, and is taken from its own where that is read.
    const isTaken = (point: NormalPoint, from: string): boolean => {
      const home = monthOf(unixMsOfMjd(Math.floor(fractionalMjd(point.transmit))));
      return home === from || !this.months.has(home);
    };
    return {
      points: inputMonths.flatMap(({ sk }, i) => pointsIn(months[i]!.files).filter((point) => isTaken(point, sk))),
      own: own.files,
      inputMonths: months.flatMap(({ files }) => files),
      teachersDigest: inputMonthsDigest(inputMonths, model),
      fitMemory: this.fits.get(model)!,
    };
  }

  private async month({ sk, pointsRevision = 0 }: Period): Promise<Month> {
    const kept = this.months.get(sk);
    return kept?.pointsRevision === pointsRevision ? kept : { pointsRevision, files: await readPoints(this.table, sk) };
  }
}
