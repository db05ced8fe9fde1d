/** Simulated archives through the local stack, and what each function needs. Memory is read from Linux's /proc. */
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { cpSync, readdirSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { isDeepStrictEqual } from 'node:util';
import { StackClient } from '../../cli/stack/client.js';
import { FUNCTIONS, LAYER_PACKAGE } from '../../infra/function-specs.js';
import { ministackPython } from '../../infra/local/python.js';
import { archive, BIN, median, report, scratch, timedNode } from './support.js';

/** Runs `npm start` until it serves. */
export async function start(home, args) {
  const began = performance.now();
  const child = spawn('npm', ['start', '--silent', '--', ...args], {
    env: { ...process.env, LLRCV_HOME: home },
    stdio: ['ignore', 'ignore', 'pipe'],
  });
  const closed = once(child, 'close');
  let messages = '';
  child.stderr.on('data', (text) => (messages += text));
  while (!messages.includes('Serving')) {
    if (child.exitCode !== null) throw new Error(messages);
    await sleep(50);
  }
  const stop = () => (process.kill(Number(readFileSync(join(home, 'local.pid'), 'utf8')), 'SIGINT'), closed);
  return {
    seconds: (performance.now() - began) / 1000,
    client: StackClient.local(JSON.parse(readFileSync(join(home, 'stack.json'), 'utf8'))),
    stop,
  };
}

/** The highest resident size of each function's workers under `home`. */
function peaksMb(home) {
  const peaks = {};
  for (const pid of readdirSync('/proc').filter((name) => /^\d+$/.test(name))) {
    try {
      const name = new RegExp(`${home}.*ServiceFunctions([a-z]+)Function`).exec(
        readFileSync(`/proc/${pid}/cmdline`, 'utf8'),
      )?.[1];
      if (name)
        peaks[name] = Math.max(
          peaks[name] ?? 0,
          Number(/VmHWM:\s+(\d+)/.exec(readFileSync(`/proc/${pid}/status`, 'utf8'))[1]) / 1024,
        );
    } catch {
      // It ended meanwhile.
    }
  }
  return peaks;
}

export async function stack() {
  await ministackPython(console.error);
  let peaks;
  for (const times of [1, 10]) {
    const { folder, points } = archive(times, { countsAsReal: true });
    const home = join(scratch, `home-${times}`);
    const { seconds, client, stop } = await start(home, [folder]);
    let isEqual = true;
    for (const method of ['pair', 'window', 'night']) {
      const { solutions } = JSON.parse(
        timedNode([BIN, 'solve', folder, '--method', method, '--format', 'json']).stdout,
      );
      isEqual &&= solutions.length > 0 && isDeepStrictEqual(await client.all('solutions', { method }), solutions);
    }
    const runs = (await client.call('runs')).runs.length;
    report(
      `npm start to served solutions, ${points} points`,
      `${seconds.toFixed(0)} s, ${runs} run(s), ${isEqual ? 'equal to' : 'UNLIKE'} solve`,
      times === 1 ? '60 s' : 'equality',
      isEqual && (times > 1 || seconds < 60),
    );
    const summaryMs = [];
    for (let i = 0; i < 5; i++) {
      const began = performance.now();
      await client.call('summary?method=night&from=2012-05-10&to=2022-12-03');
      summaryMs.push(performance.now() - began);
    }
    report('  GET /summary over all of it', `${median(summaryMs).toFixed(0)} ms`);
    peaks = peaksMb(home);
    await stop();
    if (times > 1) continue;
    const again = await start(home, []);
    report('  a second npm start', `${again.seconds.toFixed(1)} s`, '15 s', again.seconds < 15);
    await again.stop();
  }

  const modules = join(scratch, 'node_modules');
  cpSync('dist/layer', join(modules, LAYER_PACKAGE), { recursive: true });
  const names = [
    'TABLE_NAME',
    'DATA_BUCKET',
    'WORK_BUCKET',
    'QUEUE_URL',
    'TOPIC_ARN',
    'DEAD_LETTER_URL',
    'STATE_MACHINE_ARN',
    'PULL_SETTINGS',
    'SETTLE_SECONDS',
  ];
  const env = {
    ...Object.fromEntries(names.map((name) => [name, '1'])),
    NODE_PATH: modules,
    AWS_REGION: 'us-east-1',
    API_URL: 'http://127.0.0.1/v1/',
  };
  for (const [name, { memoryMb }] of Object.entries(FUNCTIONS)) {
    const bundle = `dist/functions/${name}/index.mjs`;
    const loads = Array.from({ length: 5 }, () => timedNode([bundle], env));
    const peakMb = Math.max(peaks[name] ?? 0, ...loads.map((load) => load.peakMb));
    const figure = `${(statSync(bundle).size / 2 ** 20).toFixed(1)} MB, starts in ${(1000 * median(loads.map((load) => load.seconds))).toFixed(0)} ms, peak ${peakMb.toFixed(0)} MB${peaks[name] ? '' : ' idle'}`;
    report(`Function ${name}`, figure, `${memoryMb} MB`, loads[0].status === 0 && peakMb < memoryMb);
  }
}
