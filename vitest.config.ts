import { defineConfig } from 'vitest/config';

export default defineConfig(({ mode }) => {
  const env = {
    AWS_EC2_METADATA_DISABLED: 'true',
    AWS_SDK_JS_NODE_VERSION_SUPPORT_WARNING_DISABLED: 'true',
    CDK_DISABLE_CLI_TELEMETRY: 'true',
    POWERTOOLS_LOG_LEVEL: 'SILENT',
    POWERTOOLS_METRICS_DISABLED: 'true',
    POWERTOOLS_METRICS_NAMESPACE: 'llrcv',
    ...(mode === 'localstack' && { LLRCV_TEST_ENDPOINT: process.env.LLRCV_TEST_ENDPOINT ?? 'http://127.0.0.1:4566' }),
  };
  // The limits only catch hangs. Speed is measured by the benchmark.
  const project = (name: string, timeoutMs: number, groupOrder: number) => ({
    test: {
      name,
      env,
      include: [`test/${name}/**/*.test.ts`],
      testTimeout: timeoutMs,
      hookTimeout: timeoutMs,
      sequence: { groupOrder },
    },
  });
  return {
    test: {
      maxWorkers: 2,
      globalSetup: ['test/support/global-setup.ts'],
      projects: [
        project('unit', 120_000, 0),
        project('validation', 120_000, 0),
        project('infra', 120_000, 0),
        project('e2e', 240_000, 0),
        project('slow', 240_000, 0),
      ],
    },
  };
});
