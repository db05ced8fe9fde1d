import { mkdir, readFile, rename, writeFile } from 'node:fs/promises';
import { basename, dirname, join } from 'node:path';
import { Command } from 'commander';
import {
  counted,
  edcDownloads,
  failedInARow,
  INCOMING_PREFIX,
  isGone,
  monthsOf,
  pull,
  referenceDownloads,
  signOfMove,
  signOfOutage,
  spanBetween,
  warningOf,
  type Destination,
  type Download,
  type Outcome,
} from '../../layers/commands.js';
import {
  addSourceOptions,
  addSpanOptions,
  examples,
  patienceOf,
  sourceUrls,
  type SourceOptions,
  type SpanOptions,
} from '../options.js';
import { EXIT, print, tell } from '../output/terminal.js';

interface Options extends SpanOptions, SourceOptions {
  readonly out: string;
  readonly iers?: boolean;
}

export function pullCommand(): Command {
  const command = addSpanOptions(
    new Command('pull').description('download normal points from EDC, and Earth orientation tables from the IERS'),
    true,
  )
    .requiredOption('--out <folder>', 'the folder for the files; the IERS files go to its subfolder reference/')
    .option('--iers', 'fetch the IERS files, even though --edc-url is the only address given')
    .option('--no-iers', 'fetch normal points only');
  return addSourceOptions(command)
    .addHelpText(
      'after',
      examples('pull --from 2025-01 --to 2025-12 --out ranges', 'solve ranges --reference ranges/reference'),
    )
    .action(run);
}

async function run(options: Options): Promise<void> {
  const urls = sourceUrls(options);
  const span = spanBetween(options.from, options.to);
  const months = monthsOf({ ...span, toMs: Math.min(span.toMs, Date.now()) });
  // Whoever names a mirror of EDC alone may have no way out to the IERS.
  const withIers =
    options.iers ?? (!options.edcUrl || Boolean(options.c04Url ?? options.finalsUrl ?? options.leapSecondsUrl));
  const references = withIers ? referenceDownloads(urls) : [];
  const byMonth = new Map(months.map((month) => [month, edcDownloads(month, urls)]));
  tell(`Asking for ${counted([references, ...byMonth.values()].flat().length, 'file')}`);

  const fetchAll = (downloads: readonly Download[]): Promise<Outcome[]> =>
    pull(downloads, folder(options.out), patienceOf(options), (outcome) => tellOf(outcome, options.out));
  const outcomes = await fetchAll(references);
  let failedMonths: string[] = [];
  for (const [month, downloads] of byMonth) {
    const outage = signOfOutage(failedMonths);
    if (outage) {
      tell(`error: the months from ${month} on were not asked for: ${outage}`);
      break;
    }
    const ofMonth = await fetchAll(downloads);
    outcomes.push(...ofMonth);
    failedMonths = failedInARow(failedMonths, month, ofMonth);
  }
  const count = (result: Outcome['result']): number => outcomes.filter((outcome) => outcome.result === result).length;
  print([
    `${count('written')} written, ${count('unchanged')} unchanged, ${count('missing')} not at EDC, ${count('failed')} failed`,
  ]);
  const held = outcomes.filter(({ key, wasStored }) => wasStored && key.startsWith(INCOMING_PREFIX));
  const moved = signOfMove(held.filter(isGone).length, held.length);
  if (moved) tell(`error: ${moved}. Check --edc-url.`);
  if (count('failed') > 0) tell('Run the same command again to fetch what failed.');
  if (moved || count('failed') > 0) process.exitCode = EXIT.failed;
}

function tellOf(outcome: Outcome, root: string): void {
  const { key, result, cause } = outcome;
  const warning = warningOf(outcome);
  if (warning) tell(`warning: ${pathOf(root, key)}: ${warning}`);
  else if (result === 'skipped') tell(`notice: the pull goes on without this optional file: ${cause}`);
  if (result === 'written') tell(`  ${pathOf(root, key)}`);
  if (result === 'failed') tell(`error: ${cause}`);
}

/** Normal points get the names that they would have in the bucket. */
function pathOf(root: string, key: string): string {
  return join(root, key.replace(INCOMING_PREFIX, ''));
}

function folder(root: string): Destination {
  return {
    read: (key) => readFile(pathOf(root, key)).catch(() => null),
    // Written aside and renamed, so that an interruption leaves the old file whole.
    write: async (key, bytes) => {
      const path = pathOf(root, key);
      const draft = join(dirname(path), `.${basename(path)}.part`);
      await mkdir(dirname(path), { recursive: true });
      await writeFile(draft, bytes);
      await rename(draft, path);
    },
  };
}
