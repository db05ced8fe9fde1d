import { chromiumPath } from './browser-path.js';
import { DATA, hasData } from './data.js';

export default function setup() {
  const needs = [
    {
      isMet: hasData,
      mayLackInCi: process.env.LLRCV_WITHOUT_SHARED === '1',
      what: `No validation data in ${DATA} (set LLRCV_TEST_DATA, or LLRCV_WITHOUT_SHARED=1): the tests on real ranges`,
    },
    { isMet: Boolean(chromiumPath), what: 'No Chromium on PATH (or set LLRCV_CHROMIUM): the tests of the page' },
  ];
  const missing = needs.filter(({ isMet }) => !isMet);
  const refused = missing.filter(({ mayLackInCi }) => process.env.CI && !mayLackInCi).map(({ what }) => what);
  if (refused.length > 0) throw new Error(`${refused.join(' and ')} cannot run, and CI may not skip them.`);
  for (const { what } of missing) console.warn(`${what} are SKIPPED.`);
}
