import { firstIndex } from '../../core/collections.js';
import { SECONDS_PER_DAY } from '../../core/constants.js';
import type { Weather } from '../../earth/troposphere.js';
import { dayOffset, type BlockHeader, type WeatherRecord } from './crd-records.js';

/** No weather changes the pressure so much within a block: a reading is wrong. */
const MAX_PRESSURE_SPREAD_HPA = 30;

/** A block's weather: linear in time between records, in whatever order they came, and held beyond the ends. */
export class WeatherSeries {
  /** A record has lost a value, so the rest may lie further from the truth than their age suggests. */
  readonly isInDoubt: boolean;
  private readonly pressure: Readings;
  private readonly temperature = new Readings();
  private readonly humidity = new Readings();

  constructor(records: readonly WeatherRecord[], header: BlockHeader) {
    // A record without its time serves only where there is no other, and then for the start of the block.
    const dated = records.filter((record) => record.secondsOfDay !== null);
    const timeOf = ({ secondsOfDay }: WeatherRecord): number => {
      const seconds = secondsOfDay ?? header.start.seconds;
      return seconds + SECONDS_PER_DAY * dayOffset(seconds, header, SECONDS_PER_DAY);
    };
    const isInOrder = dated.every((record, i) => i === 0 || timeOf(dated[i - 1]!) <= timeOf(record));
    if (!isInOrder) dated.sort((a, b) => timeOf(a) - timeOf(b));

    const pressure = new Readings();
    for (const record of dated.length > 0 ? dated : records.slice(0, 1)) {
      const timeS = timeOf(record);
      pressure.add(timeS, record.pressureHpa);
      this.temperature.add(timeS, record.temperatureK);
      this.humidity.add(timeS, record.humidityPercent);
    }
    this.pressure = pressure.withoutOutliers(MAX_PRESSURE_SPREAD_HPA);
    this.isInDoubt =
      Math.min(dated.length, this.pressure.count, this.temperature.count, this.humidity.count) < records.length;
  }

  at(timeS: number): Partial<Weather> {
    const { pressure, temperature, humidity } = this;
    if (!this.isInDoubt && pressure.count > 0)
      return {
        pressureHpa: pressure.at(timeS),
        temperatureK: temperature.at(timeS),
        humidityPercent: humidity.at(timeS),
      };
    return {
      ...(pressure.count > 0 && { pressureHpa: pressure.at(timeS) }),
      ...(temperature.count > 0 && { temperatureK: temperature.at(timeS) }),
      ...(humidity.count > 0 && { humidityPercent: humidity.at(timeS) }),
    };
  }

  ageS(timeS: number): number {
    return this.pressure.count > 0 ? this.pressure.ageS(timeS) : 0;
  }
}

/** Of one quantity, in order of time. */
class Readings {
  private readonly timesS: number[] = [];
  private readonly values: number[] = [];

  get count(): number {
    return this.values.length;
  }

  add(timeS: number, value: number | null): void {
    if (value === null) return;
    this.timesS.push(timeS);
    this.values.push(value);
  }

  at(timeS: number): number {
    const { timesS, values } = this;
    const after = this.firstAfter(timeS);
    if (after === 0 || after === values.length) return values[Math.max(after - 1, 0)]!;
    const before = after - 1;
    return (
      values[before]! +
      ((values[after]! - values[before]!) * (timeS - timesS[before]!)) / (timesS[after]! - timesS[before]!)
    );
  }

  ageS(timeS: number): number {
    const after = this.firstAfter(timeS);
    const sinceS = after > 0 ? timeS - this.timesS[after - 1]! : Infinity;
    return after < this.count ? Math.min(sinceS, this.timesS[after]! - timeS) : sinceS;
  }

  /** If they spread further: those near the median, provided that they are most of them. */
  withoutOutliers(maxSpread: number): Readings {
    const { values } = this;
    if (values.every((value) => Math.abs(value - values[0]!) <= maxSpread / 2)) return this;
    const sorted = values.toSorted((a, b) => a - b);
    if (sorted.at(-1)! - sorted[0]! <= maxSpread) return this;
    const near = new Readings();
    values.forEach((value, i) =>
      near.add(this.timesS[i]!, Math.abs(value - sorted[sorted.length >> 1]!) <= maxSpread / 2 ? value : null),
    );
    return near.count > this.count / 2 ? near : new Readings();
  }

  private firstAfter(timeS: number): number {
    return firstIndex(this.timesS, (each) => each > timeS);
  }
}
