/** Deploys the stack to an emulator through CloudFormation. */
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import {
  CloudFormationClient,
  CreateStackCommand,
  DeleteStackCommand,
  DescribeStackEventsCommand,
  DescribeStacksCommand,
  UpdateStackCommand,
  type Stack,
} from '@aws-sdk/client-cloudformation';
import { CreateBucketCommand, PutObjectCommand, S3Client } from '@aws-sdk/client-s3';
import { digest } from '../../layers/science/core/digest.js';
import { emulatorAccess } from '../../layers/service/emulator-access.js';
import { SetupError } from '../../layers/service/setup-error.js';
import type { StackAddress } from '../../layers/service/work.js';
import { DIST } from '../dist-folder.js';
import type { LlrcvProps } from '../llrcv.js';

export interface Deployment extends StackAddress {
  /** The stack was there before, and may hold work that a stop interrupted. */
  readonly existed: boolean;
}

const ASSET_BUCKET = 'llrcv-local-assets';
/** An output, since LocalStack does not update a stack's tags. */
const BUILD_OUTPUT = 'Build';
const DEPLOY_TIMEOUT_MS = 300_000;

export async function deploy(
  endpoint: string,
  stackName: string,
  given: LlrcvProps,
  progress: (message: string) => void,
): Promise<Deployment> {
  const cloudFormation = new CloudFormationClient(emulatorAccess(endpoint));
  // A local stack pulls only when asked, and its requests cost nothing.
  const throttle = { requestsPerSecond: 1000, heavyRequestsPerSecond: 1000 };
  const props: LlrcvProps = { schedule: false, settleSeconds: 1, throttle, ...given };
  const build = digest(readFileSync(join(DIST, 'build-id')), JSON.stringify(props));

  let stack = await settled(cloudFormation, stackName);
  if (stack && /^(CREATE_FAILED|ROLLBACK)/.test(stack.StackStatus!)) {
    await cloudFormation.send(new DeleteStackCommand({ StackName: stackName }));
    stack = await settled(cloudFormation, stackName);
  }
  // LocalStack neither rolls such an update back, nor remembers what is left to do.
  if (stack?.StackStatus === 'UPDATE_FAILED')
    throw new SetupError(
      `The last update of ${stackName} failed. Restart LocalStack, or set LLRCV_STACK_NAME to start another stack.`,
    );
  const existed = stack !== null;
  if (outputsOf(stack)[BUILD_OUTPUT] !== build) {
    progress(`${existed ? 'Updating' : 'Deploying'} the stack`);
    const input = {
      StackName: stackName,
      TemplateURL: await publishAssets(endpoint, stackName, props, build),
      Capabilities: ['CAPABILITY_IAM' as const],
    };
    await (existed
      ? cloudFormation.send(new UpdateStackCommand(input))
      : cloudFormation.send(new CreateStackCommand(input)));
    stack = await settled(cloudFormation, stackName);
    if (!/^(CREATE|UPDATE)_COMPLETE$/.test(stack?.StackStatus ?? ''))
      throw await failureOf(cloudFormation, stack?.StackId ?? stackName);
  }

  const outputs = outputsOf(stack);
  const stage = new URL(outputs.ApiUrl!).pathname;
  return {
    endpoint,
    bucket: outputs.Bucket!,
    table: outputs.Table,
    apiUrl: `${endpoint}/_aws/execute-api/${outputs.ApiId}${stage}`,
    existed,
  };
}

function outputsOf(stack: Stack | null): Record<string, string> {
  return Object.fromEntries((stack?.Outputs ?? []).map(({ OutputKey, OutputValue }) => [OutputKey!, OutputValue!]));
}

/** Returns the template's address. */
async function publishAssets(endpoint: string, stackName: string, props: LlrcvProps, build: string): Promise<string> {
  // CDK takes seconds to load, which a start with nothing to deploy is spared.
  const { synthesize } = await import('./synthesize.js');
  const s3 = new S3Client(emulatorAccess(endpoint));
  const outdir = mkdtempSync(join(tmpdir(), 'llrcv-synth-'));
  try {
    const { templateKey, assets } = synthesize(stackName, props, { [BUILD_OUTPUT]: build }, ASSET_BUCKET, outdir);
    await s3.send(new CreateBucketCommand({ Bucket: ASSET_BUCKET })).catch((error: Error) => {
      if (error.name !== 'BucketAlreadyOwnedByYou') throw error;
    });
    for (const [Key, Body] of assets) await s3.send(new PutObjectCommand({ Bucket: ASSET_BUCKET, Key, Body }));
    return `${endpoint}/${ASSET_BUCKET}/${templateKey}`;
  } finally {
    rmSync(outdir, { recursive: true });
  }
}

/** The stack once nothing is in progress; null if there is none. */
async function settled(client: CloudFormationClient, StackName: string): Promise<Stack | null> {
  for (const deadline = Date.now() + DEPLOY_TIMEOUT_MS; Date.now() < deadline; await sleep(200)) {
    const stack = await client.send(new DescribeStacksCommand({ StackName })).then(
      ({ Stacks }) => Stacks?.[0],
      (error: Error) => (error.message.includes('does not exist') ? undefined : Promise.reject(error)),
    );
    if (!stack || stack.StackStatus === 'DELETE_COMPLETE') return null;
    if (!stack.StackStatus!.endsWith('IN_PROGRESS')) return stack;
  }
  throw new SetupError(`The stack ${StackName} was still changing after ${DEPLOY_TIMEOUT_MS / 60_000} minutes.`);
}

async function failureOf(client: CloudFormationClient, StackName: string): Promise<SetupError> {
  const { StackEvents = [] } = await client.send(new DescribeStackEventsCommand({ StackName }));
  const failed = StackEvents.find((event) => event.ResourceStatus?.endsWith('FAILED'));
  return new SetupError(`The deployment failed at ${failed?.LogicalResourceId}: ${failed?.ResourceStatusReason}`);
}
