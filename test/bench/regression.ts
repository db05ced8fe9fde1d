/** Whole commands against those of the last release, side by side. One that is slower makes the benchmark's status 1. */
import { join } from 'node:path';
import { dataPath, hasData } from '../support/data.js';
import { SETS } from '../support/night-statistics.js';
import { built, RELEASES } from './releases.js';
import { archive, BIN, median, report, scratch, soundNode } from './support.js';

/** A sign test: a command is slower if it takes over 5% longer in all rounds but one. Noise does not last that long. */
const ROUNDS = 7;
const MARGIN = 1.05;

function commands() {
  const small = archive(1, { countsAsReal: true }).folder;
  const real = SETS.map((set) => dataPath('normal-points', set));
  return {
    'solve, uncalibrated pairs, 105,130 points': [
      'solve',
      archive(10).folder,
      '--method',
      'pair',
      '--calibration',
      'none',
    ],
    ...Object.fromEntries(
      ['pair', 'window', 'night'].map((method) => [
        `solve --method ${method}, 10,513 points`,
        ['solve', small, '--method', method],
      ]),
    ),
    'passes, 10,513 points': ['passes', small],
    'report, 10,513 points': ['report', small, '--out', join(scratch, 'report.html')],
    ...(hasData && { 'solve, the validation data': ['solve', ...real] }),
    'a year of opportunities': ['opportunities', '--from', '2031', '--to', '2031'],
  };
}

export function regression() {
  const [version, commit] = Object.entries(RELEASES).at(-1);
  const bins = Object.entries({ before: built(commit), now: BIN });
  for (const [name, args] of Object.entries(commands())) {
    // They take turns to go first, so that a drift in the machine's speed favours neither.
    const rounds = Array.from({ length: ROUNDS }, (_, i) =>
      Object.fromEntries(
        (i % 2 ? bins : bins.toReversed()).map(([side, bin]) => [side, soundNode([bin, ...args]).seconds]),
      ),
    );
    const ratios = rounds.map(({ before, now }) => now / before);
    const figure = `${median(rounds.map(({ now }) => now)).toFixed(2)} s, ${median(ratios).toFixed(2)}× as long as ${version}`;
    report(name, figure, `${MARGIN}×, beyond the noise`, ratios.filter((ratio) => ratio > MARGIN).length < ROUNDS - 1);
  }
}
