/** Station coordinates, velocities and eccentricities from SINEX. */
import type { CatalogChanges } from '../../catalog/catalog.js';
import type { GivenSolution, StationChange } from '../../catalog/station-changes.js';
import { groupBy } from '../../core/collections.js';
import { SECONDS_PER_DAY } from '../../core/constants.js';
import { InputError, quote } from '../../core/diagnostics.js';
import { mjdOfDate } from '../../time/epoch.js';
import { forEachTableLine, numberIn } from '../bytes/text.js';
import { isOnEarth } from './catalog-json.js';

/** The estimated parameters of one solution of one station, by their names in SINEX. */
interface StationParameters {
  readonly pad: number;
  readonly epochMjd: number;
  readonly values: Record<string, number>;
}

export function readSinex(content: string, file: string): CatalogChanges {
  const reader = new SinexReader();
  forEachTableLine(content, (text) => reader.read(text.trim().toUpperCase()));
  return { file, stations: reader.finish(), reflectors: [] };
}

class SinexReader {
  /** Both by site, point and solution number. */
  private readonly parameters = new Map<string, StationParameters>();
  private readonly startsMjd = new Map<string, number>();
  /** The latest of each pad. */
  private readonly eccentricities = new Map<number, { fromMjd: number; change: StationChange }>();
  private block = '';
  private ended = false;

  read(line: string): void {
    const fields = line.split(/\s+/);
    if (line.startsWith('%')) this.ended = line.startsWith('%ENDSNX');
    else if (/^[+-][A-Z]/.test(line)) this.block = line.startsWith('+') ? fields[0]!.slice(1) : '';
    else if (line.startsWith('*')) return;
    else if (this.block === 'SOLUTION/EPOCHS') this.readStart(fields);
    else if (this.block === 'SOLUTION/ESTIMATE') this.readParameter(fields);
    else if (this.block === 'SITE/ECCENTRICITY') this.readEccentricity(fields);
  }

  finish(): StationChange[] {
    if (!this.ended) throw new InputError('cut-off', 'the file has no %ENDSNX, and seems cut off');
    if (this.parameters.size + this.eccentricities.size === 0)
      throw new InputError('bad-catalog', 'the file has no station with a pad number');
    const positions = [...groupBy(this.parameters, ([, { pad }]) => pad)].map(([pad, entries]) => ({
      pad,
      solutions: entries
        .map(([key, parameters]) => solutionOf(parameters, this.startsMjd.get(key) ?? 0))
        .sort((a, b) => a.fromMjd - b.fromMjd),
    }));
    return [...positions, ...[...this.eccentricities.values()].map(({ change }) => change)];
  }

  private readStart([site, point, solution, , start]: string[]): void {
    if (isPad(site)) this.startsMjd.set(`${site} ${point} ${solution}`, mjdOf(start));
  }

  private readParameter([, name = '', site, point, solution, epoch, unit, , value]: string[]): void {
    if (!/^(STA|VEL)[XYZ]$/.test(name) || !isPad(site)) return;
    const isPosition = name.startsWith('STA');
    if (unit !== (isPosition ? 'M' : 'M/Y'))
      throw new InputError('unsupported', `the unit of ${name} is ${quote(unit)}, not ${isPosition ? 'm' : 'm/y'}`);
    const key = `${site} ${point} ${solution}`;
    if (!this.parameters.has(key)) this.parameters.set(key, { pad: Number(site), epochMjd: mjdOf(epoch), values: {} });
    const limit = isPosition ? 7e6 : 10;
    this.parameters.get(key)!.values[name] = numberIn(value, name, -limit, limit);
  }

  private readEccentricity([site, , , , start, , axes, ...rest]: string[]): void {
    if (!isPad(site)) return;
    if (axes !== 'UNE' && axes !== 'XYZ')
      throw new InputError('unsupported', `the axes of this eccentricity are ${quote(axes)}, not UNE or XYZ`);
    // Large values fill their columns and run together.
    const numbers = rest.join(' ').match(/-?\d*\.\d{1,4}/g) ?? [];
    const componentM = (i: number): number => numberIn(numbers[i], 'eccentricity', -1e5, 1e5);
    const vectorM = [componentM(0), componentM(1), componentM(2)] as const;
    const pad = Number(site);
    const fromMjd = mjdOf(start);
    const change = axes === 'UNE' ? { pad, eccentricityM: vectorM } : { pad, eccentricityXyzM: vectorM };
    if (fromMjd >= (this.eccentricities.get(pad)?.fromMjd ?? 0)) this.eccentricities.set(pad, { fromMjd, change });
  }
}

function isPad(code: string | undefined): boolean {
  return /^\d{4}$/.test(code ?? '');
}

function solutionOf({ pad, epochMjd, values }: StationParameters, fromMjd: number): GivenSolution {
  const { STAX = NaN, STAY = NaN, STAZ = NaN, VELX, VELY, VELZ } = values;
  const positionM = [STAX, STAY, STAZ] as const;
  if (!isOnEarth(positionM))
    throw new InputError('bad-catalog', `station ${pad} lacks a coordinate, or is not on the Earth`);
  if ((VELX ?? VELY ?? VELZ) === undefined) return { fromMjd, epochMjd, positionM };
  return { fromMjd, epochMjd, positionM, velocityMPerYr: [VELX ?? 0, VELY ?? 0, VELZ ?? 0] };
}

/** YY:DDD:SSSSS, where all zeros mean an open end. */
function mjdOf(text: string | undefined): number {
  const [year, day, seconds] = (/^(\d\d|[12]\d{3}):(\d{3}):(\d{5})$/.exec(text ?? '') ?? []).slice(1).map(Number);
  if (year === undefined) throw new InputError('malformed-record', `the epoch is ${quote(text)}, not YY:DDD:SSSSS`);
  if (year === 0 && day === 0) return 0;
  const century = year > 99 ? 0 : year > 50 ? 1900 : 2000;
  return mjdOfDate(century + year, 1, 1)! + day! - 1 + seconds! / SECONDS_PER_DAY;
}
