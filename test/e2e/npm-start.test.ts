import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { expect, onTestFinished, test } from 'vitest';
import { StackClient } from '../../cli/stack/client.js';
import { folderWith } from '../support/cli.js';
import { examplesIn } from '../support/docs.js';
import { EXTERNAL } from '../support/stack.js';

test.skipIf(EXTERNAL)(
  "the README's first command serves the simulated sample, and stops when npm gets SIGINT",
  async () => {
    const [program, ...args] = examplesIn('README.md', 'sh')[0].split('#')[0].trim().split(/ +/);
    const home = folderWith();
    const npm = spawn(program, args, { env: { ...process.env, LLRCV_HOME: home } });
    onTestFinished(() => npm.kill());
    const closed = once(npm, 'close');
    const output = { stdout: '', stderr: '' };
    for (const stream of ['stdout', 'stderr']) npm[stream].on('data', (text) => (output[stream] += text));
    while (!output.stderr.includes('Serving') && npm.exitCode === null) await sleep(50);
    expect(output.stderr).toMatch(/llrcv upload[^]*Serving/);
    expect(output.stderr).not.toContain('warning:');
    const screen =
      output.stdout.slice(output.stdout.indexOf('The ranges are')) +
      output.stderr.slice(output.stderr.indexOf('Open the page'));
    expect(screen).toMatch(/SIMULATED[^]*On the newest night[^]*UT1−UTC[^]*\nPage +http/);
    expect(screen.split('\n').length).toBeLessThanOrEqual(30);

    const api = /^API +(\S+)$/m.exec(screen)[1];
    const ask = async (path) => (await fetch(`${api}/${path}`)).json();
    expect((await ask('passes?status=suspect')).passes).toContainEqual(
      expect.objectContaining({ station: 'WETL', biasM: expect.closeTo(0.15, 1), simulated: true }),
    );
    expect((await ask('solutions?method=night&departure=confirmed')).solutions).toMatchObject([{ simulated: true }]);

    // A table in reference/ would apply to the user's real ranges too.
    const client = StackClient.local(JSON.parse(readFileSync(join(home, 'stack.json'), 'utf8')));
    expect((await client.list('reference/')).size).toBe(0);
    const nights = await client.all('solutions', { method: 'night', estimate: 'eop' });
    expect(nights).toMatchObject([{ status: 'accepted', provisional: true, simulated: true }]);
    const [{ xpMas, ypMas, referenceXpMas, referenceYpMas }] = nights;
    const errorMas = Math.hypot(xpMas - referenceXpMas - 3, ypMas - referenceYpMas + 2);
    expect(errorMas).toBeLessThan(Math.hypot(3, 2));

    npm.kill('SIGINT');
    await closed;
    expect([output.stderr.endsWith('Stopping\n'), existsSync(join(home, 'emulator.pid'))]).toEqual([true, false]);
  },
);
