/** The default solve against the last release's, side by side. */
import { dataPath, hasData } from '../support/data.js';
import { SETS } from '../support/night-statistics.js';
import { built, RELEASES } from './releases.js';
import { archive, BIN, median, report, soundNode } from './support.js';

const ROUNDS = 11;

export function regression() {
  const [version, commit] = Object.entries(RELEASES).at(-1);
  const inputs = {
    ...(hasData && { 'the validation data': SETS.map((set) => dataPath('normal-points', set)) }),
    '10,513 simulated points that count as real': [archive(1, { countsAsReal: true }).folder],
  };
  for (const [name, folders] of Object.entries(inputs)) {
    const seconds = (bin) => soundNode([bin, 'solve', ...folders]).seconds;
    const rounds = Array.from({ length: ROUNDS }, () => ({ before: seconds(built(commit)), now: seconds(BIN) }));
    const ratio = median(rounds.map(({ before, now }) => now / before));
    const figure = `${median(rounds.map(({ now }) => now)).toFixed(2)} s, ${ratio.toFixed(2)}× as long as ${version}`;
    report(`solve, ${name}`, figure, '1×', ratio <= 1);
  }
}
