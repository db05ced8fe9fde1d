/** What ordinary tools and downloads leave in and beside the data. */
import { gzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { Diagnostics, readReferenceFiles } from '../../layers/index.js';
import { signed, tar, zip } from '../support/archives.js';
import { CRD, SINEX } from '../support/fixtures.js';
import { refusal } from '../support/reference-files.js';
import { read } from '../support/science.js';

const joined = (...parts) => Buffer.concat(parts.map((part) => Buffer.from(part)));
const outcome = (bytes) => {
  const { points, messages } = read(bytes);
  return [points.length, ...messages.map(({ severity }) => severity)];
};

describe('archives', () => {
  test("GNU tar's volume label, which has no size and no magic, is no member", () => {
    const label = Buffer.alloc(512);
    label.write('Backup of 2024');
    label.write('V', 156);
    expect(outcome(joined(signed(label), tar({ a: CRD })))).toEqual([2]);
  });

  test.each(['\n', '\r\n', ' \n\n', '\x1a', '\0\0\0'])('%j after an archive is ignored', (padding) => {
    for (const packed of [gzipSync(CRD), tar({ a: CRD }), gzipSync(tar({ a: CRD })), zip({ a: CRD })])
      expect(outcome(joined(packed, padding))).toEqual([2]);
  });

  test.each(['x', '<!-- served in 0.2 s -->\n', CRD])('other data after a gzip stream gets a warning: %#', (text) => {
    expect(outcome(joined(gzipSync(CRD), gzipSync(CRD), text))).toEqual([4, 'warning']);
  });

  test('a gzip stream that fails its checksum is still damaged', () => {
    const packed = gzipSync(CRD);
    packed[packed.length - 6] ^= 1;
    expect(outcome(joined(packed, '\n'))).toEqual([0, 'error']);
  });
});

describe('files beside the data', () => {
  test.each([
    ['Icon\r', ''],
    ['a.np2:Zone.Identifier', '[ZoneTransfer]\r\nZoneId=3\r\n'],
    ['a.np2\uf03aZone.Identifier', '[ZoneTransfer]\r\nZoneId=3\r\n'],
    ['EDC.url', '[InternetShortcut]\r\n'],
    ['SOURCE.txt', 'Fetched from EDC on 2025-03-07. See doi:10.1007/s00190-019-01228-4\n'],
  ])('%j is passed over', (name, content) => {
    expect(outcome(zip({ 'ranges/a.np2': CRD, [`ranges/${name}`]: content }))).toEqual([2, 'notice']);
  });

  test('ranges are read under such a name too', () => {
    expect(outcome(zip({ 'SOURCE.txt': `From the station\n${CRD}` }))).toEqual([2]);
  });

  test.each([
    ['SOLUTION/DATA_HANDLING', ' 7845 -- ---- A 24:050:00000 24:052:00000 X', /the ILRS data handling file/],
    ['MODEL/RANGE_BIAS', ' 7941 51  501 A 24:001:00000 00:000:00000 R 2.0 0.4 mm', /the ILRS data handling file/],
    ['SOLUTION/ESTIMATE', '     1 ALOG_E 7405  A ---- 10:058:23656 m    2 -1.2e-01 1e-03', /post-seismic/],
  ])('a SINEX file of %s is named, and passed over in a folder', (block, line, name) => {
    const bytes = Buffer.from(`%=SNX 2.00 TST\n+${block}\n${line}\n-${block}\n%ENDSNX\n`);
    expect(refusal(() => readReferenceFiles([{ bytes, name: 'a', found: false }], new Diagnostics()))).toMatch(name);

    const diagnostics = new Diagnostics();
    const folder = [bytes, Buffer.from(SINEX)].map((each, i) => ({ bytes: each, name: `${i}`, found: true }));
    expect(readReferenceFiles(folder, diagnostics)).toMatchObject([{ file: '1', kind: 'catalogue' }]);
    const notice = [{ severity: 'notice', message: expect.stringMatching(name) }];
    expect(diagnostics.list()).toMatchObject(notice);
    expect(read(bytes).messages).toMatchObject(notice);
  });
});
