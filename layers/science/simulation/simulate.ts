/** Runs the range model forwards into CRD files, named as EDC names its monthly ones and marked as simulated. */
import { groupBy, round } from '../core/collections.js';
import { oneWayM, SECONDS_PER_DAY } from '../core/constants.js';
import type { Pole } from '../earth/mean-pole.js';
import { siteAt } from '../earth/site.js';
import { standardWeather } from '../earth/troposphere.js';
import { writeCrdBlock, writeCrdFile, type WrittenPoint } from '../formats/writers/crd-writer.js';
import type { Model } from '../model/model.js';
import { modelRange } from '../range/range.js';
import { formatDate } from '../time/epoch.js';
import { spanBetween, type Span } from '../time/span.js';
import { Random } from './random.js';
import { schedule, type PlannedPoint } from './schedule.js';

export interface SimulationOptions {
  readonly points: number;
  readonly span: Span;
  readonly seed: number;
  /** The standard deviation of each one-way range. */
  readonly noiseMm: number;
  /** Added to the reference pole. */
  readonly poleOffset: Pole;
}

export const PAPER_ARCHIVE = { points: 10_513, from: '2012-05-02', to: '2022-12-07' } as const;

export const DEFAULT_SIMULATION: SimulationOptions = {
  points: 1000,
  span: spanBetween(PAPER_ARCHIVE.from, PAPER_ARCHIVE.to),
  seed: 1,
  noiseMm: 10,
  poleOffset: { xpMas: 0, ypMas: 0 },
};

export interface SimulatedFile {
  readonly name: string;
  readonly text: string;
}

const INFRARED_STATIONS = ['GRSM', 'WETL'];

export function simulate(model: Model, given: Partial<SimulationOptions> = {}): SimulatedFile[] {
  const options = { ...DEFAULT_SIMULATION, ...given };
  const random = new Random(options.seed);
  return filesOf(schedule(options.points, options.span, model, random), model, options, random);
}

/** The ranges of these planned nights. */
export function filesOf(
  nights: Iterable<readonly PlannedPoint[]>,
  model: Model,
  options: Pick<SimulationOptions, 'noiseMm' | 'poleOffset'>,
  random: Random,
): SimulatedFile[] {
  const blocks: { name: string; text: string }[] = [];
  for (const night of nights) {
    const climate = {
      pressureHpa: 5 * random.normal(),
      temperatureK: 5 * random.normal(),
      humidityPercent: random.between(20, 80),
    };
    const fileOf = ({ reflector, mjd }: PlannedPoint): string =>
      `${reflector.name}_${formatDate(mjd).slice(0, 7).replace('-', '')}.np2`;
    for (const planned of groupBy(night, (point) => `${fileOf(point)} ${point.station.name}`).values()) {
      const { station, reflector } = planned[0]!;
      const standard = standardWeather(siteAt(station.solutions[0]!.positionM));
      const weather = {
        pressureHpa: round(standard.pressureHpa + climate.pressureHpa, 2),
        temperatureK: round(standard.temperatureK + climate.temperatureK, 2),
        humidityPercent: Math.round(climate.humidityPercent),
      };
      const wavelengthNm = INFRARED_STATIONS.includes(station.name) ? 1064 : 532;
      const points = planned.map(({ mjd, biasM = 0 }): WrittenPoint => {
        const transmit = { mjd: Math.floor(mjd), seconds: Math.floor((mjd % 1) * SECONDS_PER_DAY * 1e6) / 1e6 };
        const range = modelRange(
          { transmit, station, reflector, wavelengthNm, weather, refractionApplied: false },
          model,
        );
        const offsetM = range.dXpMPerMas * options.poleOffset.xpMas + range.dYpMPerMas * options.poleOffset.ypMas;
        const rangeM = range.computedM + offsetM + biasM + (options.noiseMm / 1000) * random.normal();
        const returns = Math.round(random.between(10, 60));
        const rmsM = (Math.max(options.noiseMm, 1) / 1000) * Math.sqrt(returns);
        return { transmit, timeOfFlightS: rangeM / oneWayM(1), returns, rmsPs: rmsM / oneWayM(1e-12), weather };
      });
      blocks.push({
        name: fileOf(planned[0]!),
        text: writeCrdBlock({ station, reflector, wavelengthNm, points, simulated: true }),
      });
    }
  }
  return [...groupBy(blocks, (block) => block.name)].map(([name, parts]) => ({
    name,
    text: writeCrdFile(parts.map((part) => part.text)),
  }));
}
