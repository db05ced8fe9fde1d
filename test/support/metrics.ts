import { Metrics } from '@aws-lambda-powertools/metrics';
import { vi } from 'vitest';

/** The metrics that the functions in this process report while `work` runs, as pairs of name and value. */
export async function metricsDuring(work) {
  const added = vi.spyOn(Metrics.prototype, 'addMetric');
  try {
    await work();
    return added.mock.calls.map(([name, , value]) => [name, value]);
  } finally {
    added.mockRestore();
  }
}
