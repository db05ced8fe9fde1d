import { DescribeStateMachineCommand, SFNClient } from '@aws-sdk/client-sfn';
import { afterAll, expect, test } from 'vitest';
import { folderWith } from '../support/cli.js';
import { crd, EVENING } from '../support/science.js';
import { startStack } from '../support/stack.js';

let stack;
afterAll(() => stack?.stop());

test('a start with other options updates the stack, and the first can be had back', async () => {
  const folder = folderWith({ 'a.np2': crd('GRSM', [EVENING]) + crd('WETL', ['2024-02-20T19:20Z']) });
  const startWith = async (concurrency) => {
    await stack?.leave();
    stack = await startStack([folder, '--concurrency', concurrency], stack?.home);
    const { definition } = await new SFNClient(stack.access).send(
      new DescribeStateMachineCommand({ stateMachineArn: stack.outputs.StateMachineArn }),
    );
    return [/Deploying|Updating/.exec(stack.output.stderr)?.[0], JSON.parse(definition).States.Periods.MaxConcurrency];
  };
  expect(await startWith('2')).toEqual(['Deploying', 2]);
  expect(await startWith('3')).toEqual(['Updating', 3]);
  expect(await startWith('2')).toEqual(['Updating', 2]);
  expect((await stack.llrcv(['reprocess', '--wait'])).stdout).toContain('1 of 1 month solved');
  await stack.expectEqualToCommandLine([folder]);
}, 480_000);
