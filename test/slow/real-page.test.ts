/** A report of EDC's real files passes the same tests as the served page. */
import { join } from 'node:path';
import { beforeAll, describe } from 'vitest';
import { chromiumPath } from '../support/browser-path.js';
import { pageTests, useBrowser } from '../support/browser.js';
import { folderWith, llrcv } from '../support/cli.js';
import { dataPath, hasData } from '../support/data.js';

describe.skipIf(!chromiumPath || !hasData)('a report', () => {
  const report = join(folderWith(), 'report.html');
  beforeAll(() => llrcv(['report', dataPath('normal-points/edc'), '--out', report]));
  pageTests(useBrowser(), () => `file://${report}`);
});
