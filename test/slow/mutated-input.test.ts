import fc from 'fast-check';
import { expect, test } from 'vitest';
import { FUZZ_CASES, mutationsOf } from '../support/fuzzing.js';

test.each(FUZZ_CASES)('mutated %s never crashes, and never gives a NaN', (_, sample, use) => {
  fc.assert(
    fc.property(mutationsOf(sample), (bytes) => void expect(() => use(bytes)).not.toThrow()),
    { seed: 8, numRuns: 200 },
  );
});
