/** The user's own AWS account: its credentials, and the stack in it. */
import { createInterface } from 'node:readline/promises';
import { CloudFormationClient, DescribeStacksCommand } from '@aws-sdk/client-cloudformation';
import type { S3ClientConfig } from '@aws-sdk/client-s3';
import { defaultProvider } from '@aws-sdk/credential-provider-node';
import { inert, SetupError } from '../../layers/commands.js';

export interface DeployedStack {
  /** For every further client, since an MFA code can be used only once. */
  readonly access: Pick<S3ClientConfig, 'credentials'>;
  readonly bucket: string;
  readonly apiUrl: string;
  /** Only tokens and undoing need it. */
  readonly table: string | undefined;
}

export async function findStack(stackName: string): Promise<DeployedStack> {
  const client = new CloudFormationClient({
    credentialDefaultProvider: (init: object) => defaultProvider({ ...init, mfaCodeProvider: askForCode }),
  });
  const { credentials } = client.config;
  await credentials().catch((error: Error) => {
    if (error instanceof SetupError) throw error;
    throw new SetupError(`Your AWS credentials could not be loaded: ${error.message}. Check AWS_PROFILE.`);
  });
  const { Stacks } = await client.send(new DescribeStacksCommand({ StackName: stackName })).catch((error: Error) => {
    const verb = error.name === 'ValidationError' ? 'found' : 'looked up';
    throw new SetupError(
      `The stack ${stackName} could not be ${verb}: ${error.message}. Check AWS_PROFILE and AWS_REGION.`,
    );
  });
  const outputs = new Map(Stacks?.[0]?.Outputs?.map(({ OutputKey, OutputValue }) => [OutputKey, OutputValue]));
  const output = (key: string): string => {
    const value = outputs.get(key);
    if (value) return value;
    throw new SetupError(`The stack ${stackName} has no output ${key}. Is it a stack of llrcv?`);
  };
  return { access: { credentials }, bucket: output('Bucket'), apiUrl: output('ApiUrl'), table: outputs.get('Table') };
}

async function askForCode(device: string): Promise<string> {
  if (!process.stdin.isTTY) {
    const error = new SetupError(
      `Your AWS profile needs an MFA code for ${device}, and there is no terminal to ask for it. Run this in a terminal, or first put temporary credentials in the environment, for example with "aws configure export-credentials --format env".`,
    );
    // Otherwise the SDK would go on to look for other credentials.
    throw Object.assign(error, { tryNextLink: false });
  }
  const terminal = createInterface({ input: process.stdin, output: process.stderr });
  try {
    return (await terminal.question(`MFA code for ${inert(device)}: `)).trim();
  } finally {
    terminal.close();
  }
}
