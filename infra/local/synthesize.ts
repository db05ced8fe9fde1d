/** Synthesizes the same stack that goes to AWS, with its assets in a plain bucket instead of a bootstrapped one. */
import { readdirSync, readFileSync, statSync } from 'node:fs';
import { join, sep } from 'node:path';
import { App, CfnOutput, CliCredentialsStackSynthesizer } from 'aws-cdk-lib';
import { zipSync } from 'fflate';
import { digest } from '../../layers/science/core/digest.js';
import { EMULATOR_ACCOUNT, EMULATOR_REGION } from '../../layers/service/emulator-access.js';
import type { LlrcvProps } from '../llrcv.js';
import { LlrcvStack } from '../stack.js';

export interface Assembly {
  readonly templateKey: string;
  /** By object key. The template is one of them. */
  readonly assets: ReadonlyMap<string, Uint8Array>;
}

interface AssetManifest {
  readonly files: Record<
    string,
    { source: { path: string; packaging: string }; destinations: Record<string, { objectKey: string }> }
  >;
}

export function synthesize(
  stackName: string,
  props: LlrcvProps,
  outputs: Record<string, string>,
  assetBucket: string,
  outdir: string,
): Assembly {
  // CDK's own check of the template takes seconds. The tests, and every real deployment, make it.
  process.env.CDK_VALIDATION ??= 'false';
  const app = new App({ outdir, analyticsReporting: false, autoSynth: false });
  const stack = new LlrcvStack(app, stackName, {
    ...props,
    env: { account: EMULATOR_ACCOUNT, region: EMULATOR_REGION },
    synthesizer: new CliCredentialsStackSynthesizer({ fileAssetsBucketName: assetBucket }),
  });
  for (const [name, value] of Object.entries(outputs)) new CfnOutput(stack, name, { value });
  app.synth();

  const { files } = JSON.parse(readFileSync(join(outdir, `${stack.artifactId}.assets.json`), 'utf8')) as AssetManifest;
  const assets = new Map<string, Uint8Array>();
  let templateKey = '';
  for (const { source, destinations } of Object.values(files)) {
    const { objectKey } = Object.values(destinations)[0]!;
    assets.set(
      objectKey,
      source.packaging === 'zip' ? zipFolder(join(outdir, source.path)) : readFileSync(join(outdir, source.path)),
    );
    if (source.path === stack.templateFile) templateKey = objectKey;
  }
  // Only a stack for LocalStack has its layer inlined.
  if (props.inlineLayer)
    assets.set(templateKey, Buffer.from(withLargerBatches(withReplaceableApi(String(assets.get(templateKey))))));
  return { templateKey, assets };
}

/** LocalStack cannot update an API or its stage. With its content in its logical ids, a changed API is a new one. */
function withReplaceableApi(template: string): string {
  const prefix = 'ServiceApiRest';
  const { Resources } = JSON.parse(template) as { Resources: object };
  const api = Object.entries(Resources).filter(([id]) => id.startsWith(prefix));
  return template.replaceAll(`"${prefix}`, `"${prefix}${digest(JSON.stringify(api)).slice(0, 8)}`);
}

/** LocalStack pauses for a second after each batch of messages, which would be after every file. */
function withLargerBatches(template: string): string {
  return template.replace(/"BatchSize": ?1\b/, '"BatchSize": 10');
}

function zipFolder(folder: string): Uint8Array {
  const files = readdirSync(folder, { recursive: true, encoding: 'utf8' }).filter((name) =>
    statSync(join(folder, name)).isFile(),
  );
  return zipSync(
    Object.fromEntries(files.map((name) => [name.replaceAll(sep, '/'), readFileSync(join(folder, name))])),
    // They only cross loopback, so compressing would just cost seconds.
    { level: 0 },
  );
}
