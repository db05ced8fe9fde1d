/** `--stack` with a profile that needs MFA, against STS and CloudFormation on loopback. */
import { once } from 'node:events';
import { createServer } from 'node:http';
import { join } from 'node:path';
import { PassThrough } from 'node:stream';
import { text } from 'node:stream/consumers';
import { afterAll, beforeAll, expect, test, vi } from 'vitest';
import { findStack } from '../../cli/stack/account.js';
import { folderWith } from '../support/cli.js';

const PROFILES = `[profile own]
aws_access_key_id = own
aws_secret_access_key = made-up
[profile guarded]
role_arn = arn:aws:iam::000000000000:role/operator
source_profile = own
mfa_serial = arn:aws:iam::000000000000:mfa/phone
`;
const xml = (fields) =>
  Object.entries(fields)
    .map(
      ([name, value]) => `<${name}>${typeof value === 'string' ? value : [value].flat().map(xml).join('')}</${name}>`,
    )
    .join('');
const refusal = (Code, Message) => [400, { ErrorResponse: { Error: { Code, Message } } }];

function answerTo({ Action, TokenCode, StackName }) {
  const result = (content) => [200, { [`${Action}Response`]: { [`${Action}Result`]: content } }];
  if (Action === 'AssumeRole') {
    const Credentials = { AccessKeyId: 'role', SecretAccessKey: 'made-up', SessionToken: 'made-up' };
    return TokenCode === '123456' ? result({ Credentials }) : refusal('AccessDenied', 'invalid MFA one time pass code');
  }
  if (StackName !== 'llrcv') return refusal('ValidationError', 'it does not exist');
  const Outputs = ['Bucket', 'ApiUrl'].map((name) => ({ member: { OutputKey: name, OutputValue: `the ${name}` } }));
  return result({ Stacks: { member: { Outputs } } });
}

const server = createServer(async (request, response) => {
  const [status, body] = answerTo(Object.fromEntries(new URLSearchParams(await text(request))));
  response.writeHead(status).end(xml(body));
});

beforeAll(async () => {
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const folder = folderWith({ config: PROFILES, credentials: '' });
  const env = {
    AWS_CONFIG_FILE: join(folder, 'config'),
    AWS_SHARED_CREDENTIALS_FILE: join(folder, 'credentials'),
    AWS_PROFILE: 'guarded',
    AWS_REGION: 'us-east-1',
    AWS_EC2_METADATA_DISABLED: 'true',
    AWS_ENDPOINT_URL: `http://127.0.0.1:${server.address().port}`,
  };
  for (const [name, value] of Object.entries(env)) vi.stubEnv(name, value);
});
afterAll(() => {
  server.close();
  vi.unstubAllEnvs();
  vi.restoreAllMocks();
});

/** Returns the prompts that are answered with this code from now on. Without a code, there is no terminal. */
function typing(code) {
  const [input, prompts] = [Object.assign(new PassThrough(), { isTTY: Boolean(code) }), []];
  vi.spyOn(process, 'stdin', 'get').mockReturnValue(input);
  vi.spyOn(process.stderr, 'write').mockImplementation((prompt) => {
    if (/MFA/.test(prompt)) setImmediate(() => (prompts.push(prompt), input.write(`${code}\n`)));
    return true;
  });
  return prompts;
}

test('without a terminal, the message names the need for an MFA code', async () => {
  typing(null);
  await expect(findStack('llrcv')).rejects.toThrow(/^Your AWS profile needs an MFA code for .*mfa\/phone/);
});

test('in a terminal the code is asked for once, and a wrong code is not taken for a missing stack', async () => {
  const prompts = typing('123456');
  const { access, bucket } = await findStack('llrcv');
  expect([bucket, (await access.credentials()).accessKeyId]).toEqual(['the Bucket', 'role']);
  expect(prompts).toEqual(['MFA code for arn:aws:iam::000000000000:mfa/phone: ']);
  await expect(findStack('other')).rejects.toThrow(/could not be found/);

  typing('000000');
  await expect(findStack('llrcv')).rejects.toThrow(/credentials could not be loaded: invalid MFA/);
});
