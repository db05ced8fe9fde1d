/** The nightly rule's target, against a loopback EDC and IERS that serve simulated files and misbehave as the real ones do. */
import { setTimeout as sleep } from 'node:timers/promises';
import { CloudFormationClient, GetTemplateCommand } from '@aws-sdk/client-cloudformation';
import { ListObjectVersionsCommand, S3Client } from '@aws-sdk/client-s3';
import { DescribeExecutionCommand, SFNClient, StartExecutionCommand } from '@aws-sdk/client-sfn';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { folderWith, llrcv } from '../support/cli.js';
import { EOP_WRITERS, leapSecondText } from '../support/eop-text.js';
import { crd, EVENING, every, model } from '../support/science.js';
import { startSources } from '../support/sources.js';
import { startStack } from '../support/stack.js';

/** The rule asks for the months up to today, so February 2024 is served as this month. Files are read by content. */
const THIS_MONTH = new Date().toISOString().slice(0, 7).replace('-', '');
const APOLLO15 = `apollo15_${THIS_MONTH}.np2`;
const LUNA21 = `luna21_${THIS_MONTH}.np2`;

const commonView = (reflector) =>
  crd('GRSM', every(20, 2, EVENING), { reflector }) + crd('WETL', ['2024-02-20T19:10Z'], { reflector });
/** From before the McDonald range of 2011. Those of February 2024 are on day 60,360. */
const rowsUntil = (mjd) => [...model.eop.rows(55_570, 55_590), ...model.eop.rows(60_300, mjd)];
/** The daily file is looked for beside a weekly file that has its usual name. */
const withWeeklyName = (flags) => flags.map((flag) => flag.replace(/\/finals$/, '/finals2000A.all'));

describe('the nightly pull', () => {
  let sources, stack, rule;
  beforeAll(async () => {
    const files = {
      [APOLLO15]: commonView('apollo15'),
      [LUNA21]: commonView('luna21'),
      c04: EOP_WRITERS.c04(rowsUntil(60_330)),
      'finals2000A.all': EOP_WRITERS.finals(rowsUntil(60_350)),
      leap: leapSecondText(model.leapSeconds.steps),
    };
    sources = await startSources(files);
    stack = await startStack([
      folderWith({ 'notes.txt': 'no ranges yet' }),
      ...withWeeklyName(sources.stackFlags),
      '--timeout',
      '3',
    ]);
    const { TemplateBody } = await new CloudFormationClient(stack.access).send(
      new GetTemplateCommand({ StackName: stack.name }),
    );
    rule = Object.values(JSON.parse(TemplateBody).Resources).find(
      ({ Properties }) => Properties?.ScheduleExpression && Properties.Targets[0].Input.includes('nightly'),
    ).Properties;
  });
  afterAll(async () => {
    await stack?.stop();
    sources?.close();
  });

  async function night() {
    const sfn = new SFNClient(stack.access);
    const { executionArn } = await sfn.send(
      new StartExecutionCommand({ stateMachineArn: stack.outputs.StateMachineArn, input: rule.Targets[0].Input }),
    );
    let execution;
    while ((execution = await sfn.send(new DescribeExecutionCommand({ executionArn }))).status === 'RUNNING')
      await sleep(300);
    await stack.idle();
    return { execution: execution.status, ...(await stack.client.call(`runs/${execution.name}`)) };
  }
  const versions = async () =>
    (await new S3Client(stack.access).send(new ListObjectVersionsCommand({ Bucket: stack.bucket }))).Versions.map(
      ({ Key, VersionId }) => [Key, VersionId],
    );
  const windows = () => stack.client.all('solutions');

  test('a local stack pulls only when asked', () => {
    expect([rule.State, sources.requests]).toEqual(['DISABLED', []]);
  });

  test('the first night gets past 503s and hangs, and stores no page; the embedded table serves the days that are missing', async () => {
    sources.faults = { [APOLLO15]: [503, 503], [LUNA21]: ['hang'], c04: [429] };
    expect(await night()).toMatchObject({ execution: 'SUCCEEDED', kind: 'nightly', filesWritten: 5, filesFailed: 0 });
    expect(await versions()).toHaveLength(6);
    expect(new Set(sources.requests.filter((path) => path.includes(THIS_MONTH))).size).toBe(6);
    expect(await windows()).toMatchObject(Array(4).fill({ provisional: false }));
  });

  test('when finals2000A.daily reaches their days, they are solved again, as provisional', async () => {
    sources.files['finals2000A.daily'] = EOP_WRITERS.finals(model.eop.rows(60_340, 60_370));
    expect(await night()).toMatchObject({ filesWritten: 1, filesUnchanged: 5 });
    expect(await windows()).toMatchObject(
      Array(4).fill({ provisional: true, provenance: { eop: 'finals2000A rapid' } }),
    );
  });

  test('a night with nothing new writes nothing', async () => {
    const before = await versions();
    expect(await night()).toMatchObject({ execution: 'SUCCEEDED', filesWritten: 0, periods: 0 });
    expect(await versions()).toEqual(before);
  });

  test('a page in place of a table fails the run with its cause, and replaces nothing', async () => {
    const before = await versions();
    sources.faults = { c04: ['maintenance'] };
    expect(await night()).toMatchObject({
      execution: 'FAILED',
      status: 'failed',
      failures: [{ step: 'reference/eopc04.1962-now', cause: expect.stringContaining('HTML') }],
    });
    expect(await versions()).toEqual(before);
  });

  test('when C04 catches up, the same solutions become final, and equal those of a pull into a folder', async () => {
    const provisional = await windows();
    sources.files.c04 = EOP_WRITERS.c04(rowsUntil(60_370));
    await night();
    expect(await windows()).toMatchObject(provisional.map(({ id }) => ({ id, provisional: false })));

    const out = folderWith();
    const month = new Date().toISOString().slice(0, 7);
    await llrcv(['pull', '--from', month, '--to', month, '--out', out, ...withWeeklyName(sources.flags)]);
    await stack.expectEqualToCommandLine([out, '--reference', `${out}/reference`]);
  });

  test('reprocess --pull fetches both trees, then solves', async () => {
    sources.files['npt_crd/apollo15/2011/apollo15_201101.npt'] = crd('MDOL', ['2011-01-16T02:31Z']);
    const { status, stdout } = await stack.llrcv([
      'reprocess',
      '--from',
      '2011-01',
      '--to',
      '2011-02',
      '--pull',
      '--wait',
      '--format',
      'json',
    ]);
    expect([status, JSON.parse(stdout)]).toMatchObject([0, { filesWritten: 1, filesMissing: 19, periodsDone: 1 }]);
    expect((await stack.client.call('residuals?to=2011')).points).toMatchObject([{ station: 'MDOL' }]);
  });
});
