/** Loads what the science commands work on: the model, then the points. */
import {
  Analysis,
  CALIBRATION_WORDS,
  defaultCalibration,
  Diagnostics,
  distinctSorted,
  InputError,
  isSameStation,
  loadModel,
  readNormalPoints,
  readReferenceFiles,
  settingsRecordOf,
  spanBetween,
  type AnalysisOptions,
  type Model,
  type NormalPoint,
  type ReferenceFile,
  type ReferenceKind,
  type SettingsRecord,
} from '../layers/commands.js';
import { findFiles, readBytes, shownAs, type InputFile } from './files.js';
import type { InputOptions, ReferenceOptions, SolveOptions, StationOptions } from './options.js';
import { concludeWith } from './output/diagnostics.js';

/** A reference file that cannot be used stops the command: results without it would not be what was asked for. */
export function modelFor(
  { eop, ephemeris, librations, catalog, reference = [], calibration }: ReferenceOptions & { calibration?: string },
  notices = new Diagnostics(),
): Model {
  const readAll = (files: readonly Omit<InputFile, 'name'>[], kind?: ReferenceKind): ReferenceFile[] =>
    readReferenceFiles(
      files.map(({ path, found }) => ({ bytes: readBytes(path), name: shownAs(path), found })),
      notices,
      kind,
    );
  const read = (paths: string[] | string | undefined, kind: ReferenceKind): ReferenceFile[] =>
    readAll(
      [paths ?? []].flat().map((path) => ({ path, found: false })),
      kind,
    );
  const diagnostics = new Diagnostics();
  const found = readAll(findFiles(reference, diagnostics, { piped: true }));
  const [fault] = diagnostics.list();
  if (fault) throw new InputError(fault.code, fault.message, { file: fault.file! });

  const isWord = CALIBRATION_WORDS.some((word) => word === calibration);
  return loadModel([
    ...found.filter((file) => !isWord || file.kind !== 'calibration'),
    ...read(eop, 'EOP'),
    ...read(ephemeris, 'ephemeris'),
    ...read(librations, 'librations'),
    ...read(catalog, 'catalogue'),
    ...read(isWord ? undefined : calibration, 'calibration'),
  ]);
}

export class Input {
  readonly model: Model;
  readonly points: NormalPoint[];
  private readonly diagnostics: Diagnostics;
  private readonly pathsByName: ReadonlyMap<string, string>;
  private readonly settings: AnalysisOptions;

  constructor(
    paths: readonly string[],
    private readonly options: InputOptions & Partial<SolveOptions> & StationOptions,
  ) {
    const { calibration } = options;
    this.settings = {
      span: spanBetween(options.from, options.to),
      calibration: CALIBRATION_WORDS.find((word) => word === calibration),
      maxResidualM: options.maxResidual,
      maxSeparationS: options.maxSeparation,
      maxPrecisionMas: options.maxPrecision,
      maxSigmaMas: options.maxSigma,
      pairing: options.pairing,
    };
    this.diagnostics = new Diagnostics(options.verbose ? Infinity : undefined);
    this.model = modelFor(options, this.diagnostics);
    const files = findFiles(paths, this.diagnostics, { piped: true });
    this.pathsByName = new Map(files.map(({ name, path }) => [name, shownAs(path)]));
    this.points = files.flatMap(({ path, name, found }) => {
      try {
        return readNormalPoints(readBytes(path, { limited: true }), name, this.diagnostics, { found });
      } catch (error) {
        this.diagnostics.addCaught('error', error, {});
        return [];
      }
    });
  }

  /** Gives `work` the analysis, then prints the messages and sets the exit status, even if `work` throws. */
  analyze(work: (analysis: Analysis) => void, overrides: AnalysisOptions = {}, points = this.points): void {
    try {
      work(new Analysis(points, this.model, { ...this.settings, ...overrides }, this.diagnostics));
    } finally {
      const located = this.diagnostics.list().map((each) => ({ ...each, file: each.file && this.pathOf(each.file) }));
      concludeWith(located, { strict: this.options.strict, verbose: this.options.verbose ?? false });
    }
  }

  settingsOf(analysis: Analysis): SettingsRecord {
    const choice = this.settings.calibration ?? defaultCalibration(this.model);
    return settingsRecordOf(analysis.settings, choice === 'model' ? 'file' : choice);
  }

  /** Applies --station to finished results, as the API does, so that it changes no number. */
  ofStation<T>(results: readonly T[], stationsOf: (result: T) => readonly string[]): readonly T[] {
    const { station } = this.options;
    if (station === undefined) return results;
    const isWanted = (name: string): boolean => isSameStation(name, station);
    const kept = results.filter((result) => stationsOf(result).some(isWanted));
    if (kept.length === 0 && results.length > 0) {
      const others = distinctSorted(results.flatMap(stationsOf)).join(', ');
      const message = `there is no result for the station "${station}"; there are results for ${others}`;
      this.diagnostics.add('warning', 'no-such-station', {}, message);
    }
    return kept;
  }

  /** A member's name goes on from its archive's. */
  private pathOf(name: string): string {
    for (let end = name.length; end > 0; end = name.lastIndexOf('/', end - 1)) {
      const path = this.pathsByName.get(name.slice(0, end));
      if (path !== undefined) return path + name.slice(end);
    }
    return name;
  }
}
