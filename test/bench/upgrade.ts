/** Stores real ranges with each released build, and opens its state and its calibration file with this one. */
import { cpSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import { DynamoDBClient, ListTablesCommand } from '@aws-sdk/client-dynamodb';
import { Table } from '../../functions/shared/aws/table.js';
import { emulatorAccess } from '../../layers/service/emulator-access.js';
import { dataPath } from '../support/data.js';
import { SETS } from '../support/night-statistics.js';
import { built, RELEASES } from './releases.js';
import { start } from './stack.js';
import { BIN, report, scratch, soundNode } from './support.js';

/** Each list of the API, and the command that must give the same. */
const LISTS = [
  ...['pair', 'window', 'night'].map((method) => ['solutions', { method }, ['solve', '--method', method]]),
  ['solutions', { estimate: 'ut1' }, ['solve', '--method', 'night', '--estimate', 'ut1']],
  ['passes', {}, ['passes']],
];

const output = (args, env = {}) => soundNode(args, env).stdout;

/** Nobody can subscribe before the upgrade makes the topic. But each message is made from an item that then stays. */
async function newsIn(home) {
  const dynamo = new DynamoDBClient(
    emulatorAccess(JSON.parse(readFileSync(join(home, 'stack.json'), 'utf8')).endpoint),
  );
  const [name] = (await dynamo.send(new ListTablesCommand())).TableNames;
  return new Table(name, dynamo).queryAll('NEWS');
}

export async function upgrade() {
  const ranges = join(scratch, 'real');
  for (const set of SETS) cpSync(dataPath('normal-points', set), join(ranges, set), { recursive: true });
  const json = (...args) => JSON.parse(output([BIN, ...args, ranges, '--format', 'json']));

  for (const [version, commit] of Object.entries(RELEASES)) {
    const [old, home, file] = [built(commit), join(scratch, `home-${version}`), join(scratch, `${version}.json`)];
    output([old, 'local', ranges, '--once'], { LLRCV_HOME: home });
    const { seconds, client, stop } = await start(home, []);
    try {
      report(`A stack of ${version}, started with this build`, `serves after ${seconds.toFixed(0)} s`);
      const { idle, outdatedPeriods } = await client.call('status');
      report('  months that could not be solved', String(outdatedPeriods), 'none', idle && outdatedPeriods === 0);
      const news = (await newsIn(home)).length;
      report('  months with news for subscribers', String(news), 'none', news === 0);
      const changes = await client.all('changes');
      const nights = await client.all('solutions', { method: 'night' });
      const logged = nights.filter(({ id }) => changes.some(({ after }) => after?.id === id)).length;
      report('  nights in the log', `${logged} of ${nights.length}`, 'all', logged > 0 && logged === nights.length);
      for (const [name, query, args] of LISTS) {
        const served = await client.all(name, query);
        const isEqual = served.length > 0 && isDeepStrictEqual(served, json(...args)[name]);
        report(`  /${name} ${new URLSearchParams(query)}`, String(served.length), 'equality', isEqual);
      }
    } finally {
      await stop();
    }

    output([old, 'calibrate', ranges, '--out', file]);
    const then = JSON.parse(output([old, 'solve', ranges, '--calibration', file, '--format', 'json'])).solutions;
    const now = new Set(json('solve', '--calibration', file).solutions.map(({ id }) => id));
    const kept = then.filter(({ id }) => now.has(id)).length;
    const figure = `${kept} of ${then.length} solutions keep their ids`;
    report(`A calibration file of ${version}`, figure, 'all', kept > 0 && kept === then.length);
  }
}
