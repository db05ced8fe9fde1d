/** The options that several commands share, and the checks on their values. */
import { existsSync } from 'node:fs';
import { InvalidArgumentError, Option, type Command } from 'commander';
import {
  CALIBRATION_WORDS,
  DEFAULT_PATIENCE,
  DEFAULT_SETTINGS,
  DEFAULT_URLS,
  MAX_SEPARATION_LIMIT_S,
  spanNamed,
  TIME_FORMS,
  type Patience,
  type Settings,
  type SourceUrls,
} from '../layers/commands.js';

export function examples(...commands: string[]): string {
  return `\nExamples:\n${commands.map((command) => `  llrcv ${command}`).join('\n')}`;
}

export function numberFrom(min: number, max: number): (text: string) => number {
  return (text) => {
    if (text.trim() !== '' && Number(text) >= min && Number(text) <= max) return Number(text);
    throw new InvalidArgumentError(
      `Give a number ${max === Infinity ? `of at least ${min}` : `from ${min} to ${max}`}.`,
    );
  };
}

export function wholeNumberFrom(min: number, max: number): (text: string) => number {
  return (text) => {
    if (Number.isInteger(Number(text))) return numberFrom(min, max)(text);
    throw new InvalidArgumentError('Give a whole number.');
  };
}

export function url(text: string): string {
  if (URL.canParse(text) && /^https?:/i.test(text)) return text;
  throw new InvalidArgumentError('Give an address that starts with http:// or https://.');
}

function time(text: string): string {
  if (spanNamed(text)) return text;
  throw new InvalidArgumentError(`Give ${TIME_FORMS}.`);
}

function duration(text: string): number {
  const [, value, unit = 's'] = /^([\d.]+) ?(s|m|min|h)?$/.exec(text) ?? [];
  const seconds = Number(value) * (unit === 'h' ? 3600 : unit === 's' ? 1 : 60);
  if (seconds > 0 && seconds <= MAX_SEPARATION_LIMIT_S) return seconds;
  throw new InvalidArgumentError('Give seconds (1800), minutes (30m) or hours (2h), up to 12h.');
}

/** A bare word that names no file is more likely a misspelt choice than a missing file. */
function calibration(text: string): string {
  if (CALIBRATION_WORDS.some((word) => word === text) || !/^[a-z][a-z_ -]*$/i.test(text) || existsSync(text))
    return text;
  throw new InvalidArgumentError(`Give one of ${CALIBRATION_WORDS.join(', ')}, or the path of a calibration file.`);
}

function repeatable<T>(parse: (text: string) => T): (text: string, earlier?: T[]) => T[] {
  return (text, earlier = []) => [...earlier, parse(text)];
}

/** In any letter case. */
export function choice(flags: string, description: string, values: readonly string[], initial = values[0]): Option {
  const option = new Option(flags, description).choices(values).default(initial);
  const parse = option.parseArg!;
  return option.argParser((text, previous: string) =>
    parse(values.find((value) => value.toLowerCase() === text.toLowerCase()) ?? text, previous),
  );
}

export interface SpanOptions {
  readonly from?: string;
  readonly to?: string;
}

export function addSpanOptions(command: Command, required = false): Command {
  return command
    .addOption(
      new Option('--from <time>', 'the start of the span: a year, month, date, UTC time or MJD')
        .argParser(time)
        .makeOptionMandatory(required),
    )
    .addOption(
      new Option('--to <time>', 'the end of the span, which is included').argParser(time).makeOptionMandatory(required),
    );
}

export interface ReferenceOptions {
  readonly eop?: string[];
  readonly ephemeris?: string;
  readonly librations?: string;
  readonly catalog?: string[];
  readonly reference?: string[];
}

export function referenceOption(): Option {
  const description = 'an EOP table, calibration, catalogue or ephemeris, or a folder of such files; can be repeated';
  return new Option('--reference <path>', description).argParser(repeatable(String));
}

export function addReferenceOptions(command: Command): Command {
  return command
    .option(
      '--eop <file>',
      'use this 20 C04, 14 C04 or finals2000A table instead of the embedded one; repeat it to merge tables',
      repeatable(String),
    )
    .option('--ephemeris <file>', 'use this SPK or JPL binary file instead of the embedded DE440')
    .option('--librations <file>', "the binary PCK file with the Moon's librations, which an SPK file needs")
    .option(
      '--catalog <file>',
      'new or corrected stations and reflectors, in JSON or SINEX; can be repeated',
      repeatable(String),
    )
    .addOption(referenceOption());
}

export interface InputOptions extends SpanOptions, ReferenceOptions {
  readonly calibration?: string;
  readonly maxResidual: number;
  readonly strict?: boolean;
  readonly verbose?: boolean;
}

/** For the commands that read normal points. */
export function addInputOptions(command: Command, { calibrated = true } = {}): Command {
  addReferenceOptions(
    addSpanOptions(
      command.argument('<paths...>', 'CRD or MINI files, archives or folders of them, or - for standard input'),
    ),
  );
  if (calibrated)
    command.option(
      '--calibration <which>',
      'adaptive (the default), embedded, cross-validated, none, or the path of a calibration file',
      calibration,
    );
  return command
    .option(
      '--max-residual <metres>',
      'a point with a larger residual is an outlier, and is not used',
      numberFrom(0, Infinity),
      DEFAULT_SETTINGS.maxResidualM,
    )
    .option('--strict', 'exit with status 1 if there is any warning')
    .option('--verbose', 'show every row and message');
}

export interface StationOptions {
  readonly station?: string;
}

export function stationOption(results: string): Option {
  return new Option('--station <name>', `show only the ${results}, such as GRSM or Grasse; all ranges are still used`);
}

export interface FailOnOptions {
  readonly failOn?: 'suspect';
}

export function failOnOption(condition = ''): Option {
  const description = `${condition}exit with status 1 for a suspect pass, as for unusable input, but not for other warnings`;
  return choice('--fail-on <what>', description, ['suspect']).default(undefined);
}

export interface SolveOptions extends InputOptions, Pick<Settings, 'pairing'> {
  readonly maxSeparation: number;
  readonly maxPrecision: number;
  readonly maxSigma: number;
}

export function maxSigmaOption(): Option {
  return new Option('--max-sigma <mas>', 'mark a window or night as imprecise if its sigma is larger')
    .argParser(numberFrom(0, Infinity))
    .default(DEFAULT_SETTINGS.maxSigmaMas);
}

export function addSolveOptions(command: Command): Command {
  return command
    .option(
      '--max-separation <time>',
      'the two points of an event must be closer in time than this: 1800 (seconds), 30m or 2h',
      duration,
      DEFAULT_SETTINGS.maxSeparationS,
    )
    .option(
      '--max-precision <mas>',
      'mark a pair as imprecise if its precision bound is larger',
      numberFrom(0, Infinity),
      DEFAULT_SETTINGS.maxPrecisionMas,
    )
    .addOption(maxSigmaOption())
    .addOption(
      choice(
        '--pairing <rule>',
        'pair a point with all points of other stations within --max-separation, or only with the nearest',
        ['all', 'nearest'],
      ),
    );
}

export type Format = 'table' | 'json' | 'csv';

export function formatOption(formats: readonly string[] = ['table', 'json', 'csv']): Option {
  return choice('--format <format>', 'the format of the results on standard output', formats);
}

export interface SourceOptions {
  readonly edcUrl?: string;
  readonly c04Url?: string;
  readonly finalsUrl?: string[];
  readonly leapSecondsUrl?: string;
  readonly timeout: number;
}

export function addSourceOptions(command: Command): Command {
  return command
    .option('--edc-url <url>', 'the address of the archive of normal points, instead of EDC', url)
    .option('--c04-url <url>', 'the address of the 20 C04 series', url)
    .option('--finals-url <url>', 'the address of finals2000A; repeat it to add mirrors', repeatable(url))
    .option('--leap-seconds-url <url>', 'the address of Leap_Second.dat', url)
    .option(
      '--timeout <seconds>',
      'the time limit for each try at a download',
      numberFrom(0.05, 3600),
      DEFAULT_PATIENCE.timeoutMs / 1000,
    );
}

export function sourceUrls({ edcUrl, c04Url, finalsUrl, leapSecondsUrl }: SourceOptions): SourceUrls {
  const { edc, c04, finals, leapSeconds } = DEFAULT_URLS;
  return {
    edc: edcUrl ?? edc,
    c04: c04Url ?? c04,
    finals: finalsUrl ?? finals,
    leapSeconds: leapSecondsUrl ?? leapSeconds,
  };
}

export function patienceOf({ timeout }: SourceOptions): Patience {
  return { ...DEFAULT_PATIENCE, timeoutMs: Math.round(1000 * timeout) };
}

export interface StackOptions {
  readonly stack?: string;
  readonly wait?: boolean;
}

export function stackOption(): Option {
  return new Option('--stack <name>', 'use this stack on AWS, instead of the local one');
}

export function addStackOptions(command: Command): Command {
  return command.addOption(stackOption()).option('--wait', 'return only when the stack is idle');
}
