import { mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Command, InvalidArgumentError } from 'commander';
import {
  counted,
  DEFAULT_SIMULATION,
  InputError,
  MS_PER_DAY,
  PAPER_ARCHIVE,
  simulate,
  SIMULATED_MARK,
  spanBetween,
  spanNamed,
  type Pole,
  type SimulatedFile,
  type Span,
} from '../../layers/commands.js';
import { modelFor } from '../input.js';
import {
  addReferenceOptions,
  addSpanOptions,
  examples,
  numberFrom,
  wholeNumberFrom,
  type ReferenceOptions,
  type SpanOptions,
} from '../options.js';
import { tell } from '../output/terminal.js';

interface Options extends SpanOptions, ReferenceOptions {
  readonly out: string;
  readonly points: number;
  readonly seed: number;
  readonly noiseMm: number;
  readonly poleOffsetMas?: Pole;
}

export function simulateCommand(): Command {
  const command = new Command('simulate')
    .description(`write simulated CRD files, by default for ${PAPER_ARCHIVE.from} to ${PAPER_ARCHIVE.to}`)
    .requiredOption('--out <folder>', 'the folder for the files')
    .option('--points <count>', 'the number of normal points', wholeNumberFrom(1, 2_000_000), DEFAULT_SIMULATION.points)
    .option(
      '--seed <number>',
      'the seed of the random numbers; the same seed gives the same files',
      wholeNumberFrom(0, 2 ** 32 - 1),
      DEFAULT_SIMULATION.seed,
    )
    .option(
      '--noise-mm <mm>',
      'the standard deviation of a one-way range',
      numberFrom(0, 10_000),
      DEFAULT_SIMULATION.noiseMm,
    )
    .option('--pole-offset-mas <x,y>', 'the simulated pole minus the IERS pole', poleOffset);
  return addReferenceOptions(addSpanOptions(command))
    .addHelpText(
      'after',
      examples(
        'simulate --out archive --points 10513',
        'simulate --out sample --from 2025 --to 2025 --pole-offset-mas 5,-3',
      ),
    )
    .action((options: Options) => {
      const { points, seed, noiseMm, poleOffsetMas = DEFAULT_SIMULATION.poleOffset } = options;
      const files = simulate(modelFor(options), {
        points,
        seed,
        noiseMm,
        poleOffset: poleOffsetMas,
        span: spanOf(options),
      });
      write(files, options.out);
      tell(`Wrote ${counted(points, 'simulated normal point')} in ${counted(files.length, 'file')} to ${options.out}`);
    });
}

function poleOffset(text: string): Pole {
  const parts = text.split(',');
  if (parts.length !== 2) throw new InvalidArgumentError('Give two numbers, such as 5,-3.');
  const [xpMas, ypMas] = parts.map(numberFrom(-10_000, 10_000)) as [number, number];
  return { xpMas, ypMas };
}

/** With one end given, the span is a year. */
function spanOf({ from, to }: SpanOptions): Span {
  if (from && !to) return { fromMs: spanNamed(from)!.fromMs, toMs: spanNamed(from)!.fromMs + 365 * MS_PER_DAY };
  if (to && !from) return { fromMs: spanNamed(to)!.toMs - 365 * MS_PER_DAY, toMs: spanNamed(to)!.toMs };
  return spanBetween(from ?? PAPER_ARCHIVE.from, to ?? PAPER_ARCHIVE.to);
}

/** The files are named as EDC's are, so real ones must not be overwritten. */
function write(files: readonly SimulatedFile[], folder: string): void {
  mkdirSync(folder, { recursive: true });
  const present = readdirSync(folder).filter((name) => /^\w+_\d{6}\.np2$/.test(name));
  const simulated = new Set(
    present.filter((name) => readFileSync(join(folder, name), 'latin1').includes(`00 ${SIMULATED_MARK}`)),
  );
  const real = files.find(({ name }) => present.includes(name) && !simulated.has(name));
  if (real)
    throw new InputError(
      'not-simulated',
      'this file is not simulated, and would be overwritten; choose another --out',
      { file: join(folder, real.name) },
    );
  const leftovers = [...simulated].filter((name) => !files.some((file) => file.name === name));
  if (leftovers.length > 0)
    tell(`warning: ${folder} also holds ${counted(leftovers.length, 'file')} of an earlier simulation`);
  for (const { name, text } of files) writeFileSync(join(folder, name), text);
}
