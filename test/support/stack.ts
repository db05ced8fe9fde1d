import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { CloudFormationClient, DescribeStacksCommand } from '@aws-sdk/client-cloudformation';
import { StackClient } from '../../cli/stack/client.js';
import { waitUntilIdle } from '../../cli/stack/waiting.js';
import { emulatorAccess } from '../../layers/service/emulator-access.js';
import { BIN, folderWith, llrcv } from './cli.js';
import { expectEqualToCommandLine } from './equal-to-solve.js';
import { deleteStack } from './tidying.js';

/** Set when the tests are to use a running LocalStack instead of the embedded emulator. */
export const EXTERNAL = process.env.LLRCV_TEST_ENDPOINT;

const newHome = () => folderWith({ 'package.json': '{ "type": "module" }' });

/** Runs `llrcv local` as a user does, often inside an ES module package. */
export function launch(args, home = newHome(), [program, ...start] = [process.execPath, BIN, 'local']) {
  const name = `llrcv-${home.slice(-6).toLowerCase()}`;
  const env = { LLRCV_HOME: home, LLRCV_STACK_NAME: name };
  const child = spawn(program, [...start, ...args, ...(EXTERNAL ? ['--endpoint', EXTERNAL] : [])], {
    env: { ...process.env, ...env },
  });
  const output = { stdout: '', stderr: '' };
  for (const stream of ['stdout', 'stderr']) child[stream].on('data', (text) => (output[stream] += text));
  const until = async (isSo) => {
    while (!(await isSo())) {
      if (child.exitCode !== null) throw new Error(`llrcv local ended:\n${output.stderr}`);
      await sleep(20);
    }
  };
  return { name, home, env, child, output, until, closed: once(child, 'close') };
}

/** Launches a stack, and waits until it serves. */
export async function startStack(args, givenHome = undefined, command = undefined) {
  const { name, home, env, child, output, until, closed } = launch(args, givenHome, command);
  await until(() => output.stderr.includes('Serving'));

  const address = JSON.parse(readFileSync(join(home, 'stack.json'), 'utf8'));
  const client = StackClient.local(address);
  const access = emulatorAccess(address.endpoint);
  const { Stacks } = await new CloudFormationClient(access).send(new DescribeStacksCommand({ StackName: name }));
  const leave = async () => (child.kill('SIGINT'), (await closed)[0]);
  return {
    ...address,
    name,
    home,
    child,
    closed,
    output,
    client,
    access,
    outputs: Object.fromEntries(Stacks[0].Outputs.map(({ OutputKey, OutputValue }) => [OutputKey, OutputValue])),
    llrcv: (commandArgs) => llrcv(commandArgs, commandArgs[0] === 'local' ? { env } : { home }),
    get: (route, init = undefined) => fetch(address.apiUrl + route, init),
    idle: () => waitUntilIdle(client),
    /** Ends the command, and keeps the stack for another start. */
    leave,
    async stop() {
      const status = await leave();
      if (EXTERNAL) await deleteStack(access, name);
      return status;
    },
    expectEqualToCommandLine: (cliArgs) => expectEqualToCommandLine(client, cliArgs),
    /** On MiniStack, the workflow's pauses before its retries last a tenth of their time while `work` runs. */
    async hurried(work) {
      const scalePauses = async (scale) => {
        const body = JSON.stringify({ 'stepfunctions._SFN_WAIT_SCALE': scale });
        if (!EXTERNAL) await fetch(`${address.endpoint}/_ministack/config`, { method: 'POST', body });
      };
      await scalePauses(0.1);
      return work().finally(() => scalePauses(1));
    },
  };
}
