import { fileURLToPath } from 'node:url';
import { defineConfig } from 'vitest/config';

const ROOT = fileURLToPath(new URL('.', import.meta.url)).replaceAll('\\', '/');
const PRODUCT = new RegExp(`^${ROOT.replace(/\W/g, '\\$&')}(cli|functions|infra|layers)/`);

export default defineConfig(({ mode }) => {
  const env = {
    AWS_EC2_METADATA_DISABLED: 'true',
    AWS_SDK_JS_NODE_VERSION_SUPPORT_WARNING_DISABLED: 'true',
    CDK_DISABLE_CLI_TELEMETRY: 'true',
    // CDK's own check of a template takes ten seconds, so only one test makes it.
    CDK_VALIDATION: 'false',
    POWERTOOLS_LOG_LEVEL: 'SILENT',
    POWERTOOLS_METRICS_DISABLED: 'true',
    POWERTOOLS_METRICS_NAMESPACE: 'llrcv',
    ...(mode === 'localstack' && { LLRCV_TEST_ENDPOINT: process.env.LLRCV_TEST_ENDPOINT ?? 'http://127.0.0.1:4566' }),
  };
  // The limits only catch hangs. Speed is measured by the benchmark.
  const project = (name: string, folders = name) => ({
    test: {
      name,
      env,
      include: [`test/${folders}/**/*.test.ts`],
      testTimeout: 240_000,
      hookTimeout: 240_000,
      // Node loads the product itself, once for all files. Through vitest's modules, every call between them is slow.
      isolate: false,
      execArgv: ['--import', 'tsx', '--single-threaded-gc', '--min-semi-space-size=32', '--max-semi-space-size=64'],
      server: { deps: { external: [PRODUCT] } },
      setupFiles: ['test/support/setup.ts'],
    },
  });
  return {
    test: {
      // More than the cores, since the end-to-end tests often wait.
      maxWorkers: 3,
      globalSetup: ['test/support/global-setup.ts'],
      // Each project starts workers of its own, so there are only two.
      projects: [
        mode === 'localstack' ? project('e2e') : project('quick', '{e2e,infra,unit,validation}'),
        project('slow'),
      ],
    },
  };
});
