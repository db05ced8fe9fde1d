import { spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { expect, test } from 'vitest';
import { BIN, folderWith } from '../support/cli.js';
import { crd, EVENING, every } from '../support/science.js';

const cwd = folderWith({ 'a.np2': crd('GRSM', every(10, 20, EVENING)) });
const inShell = (script) => spawnSync('sh', ['-c', script, process.execPath, BIN], { cwd, encoding: 'utf8' });

test.skipIf(!existsSync('/dev/full')).each(['table', 'json'])(
  'a full device gives one line of error (%s)',
  (format) => {
    expect(inShell(`"$0" "$1" residuals a.np2 --calibration none --format ${format} >/dev/full`)).toMatchObject({
      status: 1,
      stderr: expect.stringMatching(/^error: the output could not be written: ENOSPC[^\n]*\n$/),
    });
  },
);

test('a file that takes only the start of the output is an error too', () => {
  expect(inShell('ulimit -f 1; "$0" "$1" residuals a.np2 --calibration none --format csv >cut.csv')).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(/^error: the output could not be written: EFBIG[^\n]*\n$/),
  });
});
