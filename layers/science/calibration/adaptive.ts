/** The default calibration: for each year, the embedded normal equations joined with the user's ranges around it. */
import { groupBy } from '../core/collections.js';
import { Diagnostics } from '../core/diagnostics.js';
import { digest } from '../core/digest.js';
import type { Model } from '../model/model.js';
import { observe, type IdentifiedPoint } from '../range/observations.js';
import { ALL_TIME } from '../time/span.js';
import { lunarDayOf } from '../visibility/lunar-day.js';
import { aPrioriEquationsFor, aPrioriSolutionFor, contradict } from './a-priori-equations.js';
import { withBreaks } from './breaks.js';
import { Calibrator } from './calibrator.js';
import { isEopSettled } from './datum.js';
import { annualCalibrationOf, breaksOf, fitRecordOf, type FitRecord } from './fit-record.js';
import { CalibrationFit } from './fit.js';
import { annualFitSpan, GUARDED_FOLDS, holdsLunarDay, yearOfLunarDay } from './folds.js';
import type { Correction } from './range-errors.js';
import { sessionsOf, type Session } from './session.js';

/** Before this, the embedded trends would be drawn back into years that the ephemeris was fitted to. */
const FIRST_A_PRIORI_YEAR = 2005;
/** A span of results that crosses New Year needs two. */
const YEARS_REMEMBERED = 2;

/** The last annual fits, by name. Analyses of one model that share this do not repeat a fit. */
export type FitMemory = Map<string, Calibrator>;

interface LunarDayInput {
  readonly lunarDay: number;
  readonly points: readonly IdentifiedPoint[];
  digest?: string;
  sessions?: Session[] | undefined;
}

export class AdaptiveCalibration {
  private readonly days: readonly LunarDayInput[];
  private current?: { readonly year: number; readonly calibrator: Calibrator };

  /** `points` are real, and in order of time. Those further than `gateM` from the model are not fitted. */
  constructor(
    points: readonly IdentifiedPoint[],
    private readonly model: Model,
    private readonly gateM: number,
    private readonly memory: FitMemory = new Map(),
  ) {
    this.days = [...groupBy(points, lunarDayOf)]
      .map(([lunarDay, own]) => ({ lunarDay, points: own }))
      .sort((a, b) => a.lunarDay - b.lunarDay);
  }

  correctionOf(point: IdentifiedPoint): Correction {
    return this.calibratorOf(yearOfLunarDay(lunarDayOf(point))).correctionOf(point);
  }

  /** The fits that correct these lunar days. A year without a usable range and without a priori equations has none. */
  recordsFor(lunarDays: readonly number[]): FitRecord[] {
    const years = [...new Set(lunarDays.map(yearOfLunarDay))].sort((a, b) => a - b);
    return years.flatMap((year) => {
      const { name, fit } = this.calibratorOf(year);
      const calibration = annualCalibrationOf(fit, this.model);
      return calibration ? fitRecordOf(name, year, calibration, breaksOf(fit)) : [];
    });
  }

  private calibratorOf(year: number): Calibrator {
    if (this.current?.year === year) return this.current.calibrator;
    const span = annualFitSpan(year);
    const days = this.days.filter(({ lunarDay }) => holdsLunarDay(span, lunarDay));
    for (const day of this.days) if (!holdsLunarDay(span, day.lunarDay)) day.sessions = undefined;

    const { ephemeris, catalogName, software } = this.model;
    const embedded = this.model.knowledge();
    const inputs = [software, embedded.digest, ephemeris.name, catalogName, String(this.gateM)];
    const name = `adaptive ${year}-${digest(...inputs, ...days.map((day) => (day.digest ??= this.digestOf(day))))}`;
    if (!this.memory.has(name)) {
      const sessions = days.flatMap((day) => (day.sessions ??= this.sessionsOf(day)));
      for (const old of [...this.memory.keys()].slice(0, 1 - YEARS_REMEMBERED)) this.memory.delete(old);
      this.memory.set(name, new Calibrator(name, this.fitOf(year, sessions)));
    }
    this.current = { year, calibrator: this.memory.get(name)! };
    return this.current.calibrator;
  }

  /** Without a priori equations there is nothing to measure a break against, and each station's bias is free anyway. */
  private fitOf(year: number, sessions: readonly Session[]): CalibrationFit {
    const { ephemeris, catalog, knowledge } = this.model;
    const settings = { folds: GUARDED_FOLDS.forYear(year), isAnnual: true };
    if (knowledge().calibration.ephemeris === ephemeris.name && year >= FIRST_A_PRIORI_YEAR) {
      const aPriori = aPrioriEquationsFor(year, knowledge(), catalog);
      const solution = aPrioriSolutionFor(sessions, aPriori);
      if (!contradict(sessions, solution))
        return new CalibrationFit(withBreaks(sessions, solution), { ...settings, aPriori });
    }
    return new CalibrationFit(sessions, { ...settings, aPriori: null });
  }

  private sessionsOf({ points }: LunarDayInput): Session[] {
    // Faults are reported when the ranges are modelled for the results.
    const observations = observe(points, this.model, ALL_TIME, new Diagnostics());
    return sessionsOf(observations, this.model, { gateM: this.gateM, isAdaptive: true });
  }

  /** Of all that a lunar day's sessions are made from. The names of its files are no part of that. */
  private digestOf({ points }: LunarDayInput): string {
    const values: number[] = [];
    for (const { transmit, station, wavelengthNm, weather, point } of points) {
      values.push(transmit.mjd, transmit.seconds, station.pad, wavelengthNm, point.timeOfFlightS, point.sigmaM ?? -1);
      values.push(weather?.pressureHpa ?? -1, weather?.temperatureK ?? -1, weather?.humidityPercent ?? -1);
      values.push(point.weatherAgeS, +!!point.weatherInDoubt, +point.suspect, +point.refractionApplied);
      values.push(+(point.format === 'MINI'), +isEopSettled(transmit.mjd, this.model));
    }
    const { eop, leapSeconds } = this.model;
    const firstMjd = points[0]!.transmit.mjd;
    const lastMjd = points.at(-1)!.transmit.mjd;
    const reflectors = points.map(({ reflector }) => reflector.name).join();
    return digest(
      new Float64Array(values),
      reflectors,
      eop.digestOf(firstMjd, lastMjd),
      leapSeconds.digestUpTo(lastMjd),
    );
  }
}
