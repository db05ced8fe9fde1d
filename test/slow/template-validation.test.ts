import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { CfnResource } from 'aws-cdk-lib';
import { expect, test, vi } from 'vitest';
import { synthesized } from '../support/template.js';

test("CDK's own check of the template finds nothing but a faulty resource that is put beside the stack's", () => {
  vi.stubEnv('CDK_VALIDATION', 'true');
  const faulty = { type: 'AWS::Logs::LogGroup', properties: { RetentionInDays: 'soon' } };
  const { outdir } = synthesized({}, (stack) => new CfnResource(stack, 'Faulty', faulty));
  const { pluginReports } = JSON.parse(readFileSync(join(outdir, 'validation-report.json'), 'utf8'));
  const named = pluginReports.flatMap(({ violations }) => violations.flatMap((each) => each.violatingConstructs));
  expect(new Set(named.map(({ constructPath }) => constructPath))).toEqual(new Set(['llrcv/Faulty']));
});
