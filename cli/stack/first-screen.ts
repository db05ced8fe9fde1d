/** What `llrcv local` says once its stack is ready. */
import {
  fixed,
  isCheckedBySecondStation,
  marksOf,
  rounded,
  type Solution,
  type Summary,
} from '../../layers/commands.js';
import { optimismNote, solutionTable, summaryLines } from '../output/science-tables.js';
import { tell } from '../output/terminal.js';
import type { StackClient } from './client.js';
import { PREDICTION_ERROR, SAMPLE_FOLDER } from './sample.js';

export async function firstScreen(client: StackClient, isSample: boolean, withTables: boolean): Promise<string[]> {
  const newest = await newestSolution(client);
  const { xpMas, ypMas } = PREDICTION_ERROR;
  return [
    ...(withTables ? await tables(client) : []),
    '',
    ...(isSample ? ['The ranges are SIMULATED, and none of these results is an observation.', ''] : []),
    ...(newest ? inWords(newest) : ['There are no solutions yet. To learn why, run "llrcv solve" on the same files.']),
    ...(isSample && newest?.estimate === 'eop'
      ? [`The simulation put it ${xpMas} and ${ypMas} mas away. It also has a faulty pass and a jump of the pole.`]
      : []),
    '',
    `Page  ${client.apiUrl}`,
    `API   ${client.apiUrl}`,
  ];
}

export function nextSteps(client: StackClient, isSample: boolean): string[] {
  const llrcv = process.env.npm_lifecycle_event ? 'npx llrcv' : 'llrcv';
  return [
    '',
    'Open the page in a browser, or try these in a second terminal:',
    `  curl '${client.apiUrl}solutions?method=night&format=csv'`,
    ...(isSample ? [`  ${llrcv} remove ${SAMPLE_FOLDER}                 # take the simulated ranges out`] : []),
    `  ${llrcv} upload FOLDER --wait                     # add your own CRD or MINI files`,
    `  ${llrcv} reprocess --pull --from 2025-01 --wait   # or the public ranges`,
    '',
  ];
}

/** A provisional night has a joint solution, which is the better one. */
async function newestSolution(client: StackClient): Promise<Solution | undefined> {
  const newestOf = async (series: string): Promise<Solution[]> =>
    (await client.call<{ solutions: Solution[] }>(`solutions?${series}&status=accepted&order=desc&limit=1`)).solutions;
  const [joint] = await newestOf('method=night&estimate=eop');
  const [night] = await newestOf('method=night');
  if (joint && !(night && night.epoch > joint.epoch)) return joint;
  return night ?? (await newestOf('method=window'))[0];
}

function inWords(solution: Solution): string[] {
  const { night, stations, xpMas, ypMas, ut1MinusUtcS, provisional } = solution;
  const marks = marksOf(solution).filter((mark) => mark !== 'provisional');
  const pole = `x = ${fixed(xpMas, 2)} ± ${rounded(solution.sigmaXpMas)}, y = ${fixed(ypMas, 2)} ± ${rounded(solution.sigmaYpMas)}`;
  const offsets = `${fixed(xpMas! - solution.referenceXpMas, 1)} and ${fixed(ypMas! - solution.referenceYpMas, 1)} mas`;
  const check = isCheckedBySecondStation(solution) ? 'checked' : 'not checked';
  return [
    `On the newest night, ${night}, the ranges of ${stations.join(' and ')}${marks.length > 0 ? ` (${marks.join(', ')})` : ''} put the Earth's pole at`,
    `  ${pole} milliarcseconds (mas)${ut1MinusUtcS === null ? '.' : ', and give'}`,
    ...(ut1MinusUtcS === null
      ? []
      : [`  UT1−UTC = ${fixed(ut1MinusUtcS, 6)} ± ${fixed(solution.sigmaUt1S, 6)} s, ${check} by a second station.`]),
    `That pole is ${offsets} away from the ${provisional ? 'provisional' : 'final'} one of the IERS.`,
  ];
}

async function tables(client: StackClient): Promise<string[]> {
  for (const method of ['window', 'night']) {
    const summary = await client.call<Summary>(`summary?method=${method}`);
    if (summary.solutions === 0) continue;
    if (method === 'night')
      tell('No two stations ranged to one reflector within an hour, so each solution below is from a whole night.');
    const solutions = await client.all<Solution>('solutions', { method });
    return [
      '',
      ...summaryLines(summary),
      ...optimismNote(solutions),
      '',
      ...solutionTable(solutions, 'the page and the API have all'),
    ];
  }
  return [];
}
