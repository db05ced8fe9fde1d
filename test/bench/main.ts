/** `npm run bench` measures speed, and fails if it is below the last release's. `npm run bench -- PART...` runs the parts named. */
import { cpus } from 'node:os';

Object.assign(process.env, {
  AWS_EC2_METADATA_DISABLED: 'true',
  AWS_SDK_JS_NODE_VERSION_SUPPORT_WARNING_DISABLED: 'true',
  POWERTOOLS_LOG_LEVEL: 'SILENT',
  POWERTOOLS_METRICS_NAMESPACE: 'llrcv',
  POWERTOOLS_METRICS_DISABLED: 'true',
});

const PARTS = {
  speed: './speed.js',
  regression: './regression.js',
  limits: './speed.js',
  planning: './stations.js',
  page: './stations.js',
  stack: './stack.js',
  latency: './latency.js',
  requests: './requests.js',
  accuracy: './accuracy.js',
  independence: './independence.js',
  steps: './steps.js',
  instant: './instant.js',
  departures: './departures.js',
  upgrade: './upgrade.js',
};
const asked = process.argv.length > 2 ? process.argv.slice(2) : ['speed', 'limits', 'planning', 'regression'];
if (!asked.every((part) => part in PARTS)) throw new Error(`The parts are ${Object.keys(PARTS).join(', ')}.`);

console.log(`${cpus().length} × ${cpus()[0].model}, Node ${process.version}`);
for (const part of asked) await (await import(PARTS[part]))[part]();
