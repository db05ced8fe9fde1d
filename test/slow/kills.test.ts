/** One folder's local stack, killed again and again, and never stopped cleanly until the end of its first life. */
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { CloudFormationClient, DescribeStacksCommand } from '@aws-sdk/client-cloudformation';
import { afterAll, describe, expect, test } from 'vitest';
import { emulatorAccess } from '../../layers/service/emulator-access.js';
import { folderWith } from '../support/cli.js';
import { crd, EVENING, every, MONTH_END } from '../support/science.js';
import { EXTERNAL, launch, startStack } from '../support/stack.js';

describe.skipIf(EXTERNAL)('after SIGKILL, the next start serves every file that was uploaded', () => {
  const folder = folderWith({ 'a.np2': crd('GRSM', [EVENING]), 'b #+ é.np2': crd('WETL', ['2024-02-20T19:20Z']) });
  const home = folderWith();
  let stack;
  afterAll(() => stack?.stop());

  /** As a power cut does: the emulator with its workers, and the command. */
  async function killAll({ child, closed }) {
    process.kill(-Number(readFileSync(join(home, 'emulator.pid'), 'utf8')), 'SIGKILL');
    child.kill('SIGKILL');
    await closed;
  }
  async function upload(name, content) {
    writeFileSync(join(folder, name), content);
    await stack.client.put(`incoming/${name}`, Buffer.from(content));
  }
  async function expectAllServed() {
    stack = await startStack([], home);
    await stack.expectEqualToCommandLine([folder]);
    expect(await stack.client.call('status')).toMatchObject({ idle: true, outdatedPeriods: 0 });
  }

  test('of the command alone while it deploys, and then of all once its first files are in', async () => {
    const first = launch([folder], home);
    await first.until(() => first.output.stderr.includes('Deploying'));
    const [, port] = /port (\d+)/.exec(readFileSync(join(home, 'emulator.log'), 'utf8'));
    const stacks = new CloudFormationClient(emulatorAccess(`http://127.0.0.1:${port}`));
    await first.until(async () => (await stacks.send(new DescribeStacksCommand())).Stacks.length > 0);
    first.child.kill('SIGKILL');
    await first.closed;

    const second = launch([folder], home);
    await second.until(() => second.output.stderr.includes('Uploaded'));
    await killAll(second);
    // After a reboot, its number belongs to someone else.
    writeFileSync(join(home, 'local.pid'), String(process.pid));
    await expectAllServed();
    await stack.leave();
  });

  test('in a later life, during a run, with a file deleted and another half replaced', async () => {
    stack = await startStack([], home);
    await upload('c.np2', crd('GRSM', every(20, 5, MONTH_END)) + crd('MATM', ['2023-11-01T00:05Z']));
    await stack.client.remove('incoming/b #+ é.np2');
    writeFileSync(join(folder, 'b #+ é.np2'), '');
    while ((await stack.client.call('status')).activeRuns === 0);
    await killAll(stack);
    const torn = join(home, 's3/000000000000', stack.bucket, 'incoming/a.np2');
    for (const file of [torn, join(folder, 'a.np2')])
      writeFileSync(file, crd('GRSM', [EVENING]) + crd('MATM', ['2024-02-20T19:10Z']));
    await expectAllServed();
  });

  test('while it saves its state, which leaves the save before whole', async () => {
    await upload('d.np2', crd('WETL', ['2024-02-20T19:30Z']));
    stack.child.kill('SIGINT');
    // A pause could miss the save, and vitest cannot end a loop that never yields.
    for (const deadlineMs = Date.now() + 60_000; !existsSync(join(home, 'state.draft'));)
      if (Date.now() > deadlineMs) throw new Error('No save was seen.');
    await killAll(stack);
    await expectAllServed();
    expect(stack.output.stderr).not.toMatch(/Deploying|Recovered/);
  });
});
