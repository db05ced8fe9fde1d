/** Files that llrcv does not read are named. All are made up in their formats' layouts. */
import { expect, test } from 'vitest';
import { Diagnostics, readReferenceFile, readReferenceFiles } from '../../layers/index.js';
import { pck } from '../support/binary-files.js';
import { EOP_WRITERS } from '../support/eop-text.js';
import { model, read } from '../support/science.js';

/** The Moon's PCK, with the Earth's frame in the summary of its one segment. */
function earthPck() {
  const bytes = Buffer.from(pck());
  bytes.writeInt32LE(3000, (bytes.readInt32LE(76) - 1) * 1024 + 40);
  return bytes;
}

test.each([
  ["the IERS's EOP as XML", '<?xml version="1.0"?>\n<EOP>\n<data/>\n</EOP>\n'],
  ["the IERS's EOP as JSON", '{\n  "EOP": { "data": { "timeSeries": [] } }\n}\n'],
  ["JPL's EOP2", " EOP2LBL='test'\n EOP2=\n 60000.0, 1.0, 2.0, 37000.0,\n"],
  ["the IERS's C01", '#  MJD    PM-X    PM-Y    UT1-TAI    DX    DY\n 60000.25 0.1 0.3 -37.01 0.0 0.0\n'],
  ['an IGS ERP file', 'version 2\n  MJD   Xpole  Ypole  UT1-UTC  LOD\n60000.50 1000 3000 -100 5\n'],
  ['an IGS ERP file', 'VERSION 2\n  MJD    X-P   Y-P  UT1UTC  LOD\n60000.50 1000 3000 -100 5\n'],
  ["NAIF's Earth PCK", earthPck()],
])('%s is named, with what to give instead', (name, content) => {
  expect(() => readReferenceFile(Buffer.from(content), 'file', 'EOP')).toThrow(
    `this is ${name}, which is not supported; give 20 C04 or finals2000A.all`,
  );
});

test.each([
  '#$ 3900000000\n2272060800\t10\t# 1 Jan 1972\n',
  ' 1972 JAN  1 =JD 2441317.5  TAI-UTC=  10.0       S\n',
  'KPL/LSK\n',
])('another list of leap seconds is named: %j', (content) => {
  expect(() => readReferenceFile(Buffer.from(content), 'file')).toThrow(/not supported; give Leap_Second.dat/);
});

test('a table that only mentions another format is read', () => {
  const text = `# Compared with EOP2\n${EOP_WRITERS.c04(model.eop.rows(60_000, 60_004))}`;
  expect(readReferenceFile(Buffer.from(text), 'file').rows).toHaveLength(5);
});

test.each([
  '00 a comment\nH1 CPF 2 ABC 2024 2 20 0 51 1 luna17\nH9\n99\n',
  'SAT\n1 12345U 80001A   24051.50000000  .00000000  00000-0  00000-0 0  9990\n',
])('a prediction is passed over among ranges and among reference files: %j', (content) => {
  const passedOver = [{ severity: 'notice', message: expect.stringContaining('passed over') }];
  expect(read(content)).toMatchObject({ points: [], messages: passedOver });
  const notices = new Diagnostics();
  expect(readReferenceFiles([{ bytes: Buffer.from(content), name: 'file', found: true }], notices)).toEqual([]);
  expect(notices.list()).toMatchObject(passedOver);
});
