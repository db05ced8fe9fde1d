/** Mutated input for every parser. The unit tests run a short seeded round; `npm run fuzz` runs a long one. */
import { gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { loadModel } from '../../layers/data/embedded.js';
import { InputError, readReferenceFile, writeCalibration } from '../../layers/library.js';
import { signed, tar, zip } from './archives.js';
import { jplBinary, pck, spk } from './binary-files.js';
import { EOP_WRITERS, leapSecondText } from './eop-text.js';
import { CATALOG, MINI, SINEX } from './fixtures.js';
import { analyze, crd, EVENING, every, model, read } from './science.js';

const ranges =
  crd('GRSM', every(25, 5, EVENING), { simulated: false }) + crd('WETL', every(20, 2, EVENING), { simulated: false });
const rows = model.eop.rows(60_357, 60_364);
const calibration = { ...model.calibration, estimates: model.calibration.estimates.filter((_, i) => i % 25 === 0) };

const POINT_SAMPLES = {
  CRD: ranges,
  MINI,
  'gzipped CRD': gzipSync(ranges),
  'UTF-16 CRD': Buffer.from(`\uFEFF${ranges}`, 'utf16le'),
};
const ARCHIVE_SAMPLES = {
  tar: tar({ [`${'long/'.repeat(25)}a`]: MINI, b: gzipSync(ranges) }, { pax: true }),
  'tar.gz': gzipSync(tar({ a: ranges, b: MINI })),
  zip: zip({ a: ranges, b: MINI }),
  'nested archives': zip({ a: tar({ b: gzipSync(MINI), c: zip({ d: ranges }) }) }, 0),
};
const REFERENCE_SAMPLES = {
  ...Object.fromEntries(Object.entries(EOP_WRITERS).map(([name, write]) => [`EOP as ${name}`, write(rows)])),
  'leap seconds': leapSecondText(model.leapSeconds.steps),
  SPK: spk(),
  PCK: pck(),
  'JPL binary': jplBinary(),
  'JSON catalogue': JSON.stringify(CATALOG),
  SINEX,
  calibration: writeCalibration(calibration),
};

const TOKENS = [
  '',
  ' ',
  '\n',
  '\t',
  '\0',
  '-',
  '.',
  '0',
  '9',
  '-1',
  'na',
  'NaN',
  'Infinity',
  '1e308',
  '1e-320',
  '99999999999',
  '86400',
  'H4',
  'H8\n',
  'H9\n',
  '11 ',
  '"',
  'null',
  '__proto__',
  'é',
];
/** Where the binary formats keep their headers and summaries. */
const HEADERS = [0, 512, 1024, 2048, 2652, 2752];

const edit = fc.record({
  place: fc.nat(2 ** 30),
  header: fc.option(fc.constantFrom(...HEADERS), { freq: 2 }),
  removed: fc.constantFrom(0, 1, 1, 2, 8, 70, 5000, 'same', 'same', 'same', 'field', 'field'),
  inserted: fc.oneof(
    fc.constantFrom(...TOKENS).map((token) => Buffer.from(token)),
    fc.uint8Array({ minLength: 1, maxLength: 4 }),
    fc.nat(9).map((digit) => Buffer.from(String(digit))),
  ),
});

export function mutationsOf(sample) {
  const original = Buffer.from(sample);
  return fc.array(fc.noBias(edit), { minLength: 1, maxLength: 4, size: 'xsmall' }).map((edits) =>
    edits.reduce((bytes, { place, header, removed, inserted }) => {
      let at = (header !== null && original.includes(0) ? header + (place % 240) : place) % (bytes.length + 1);
      if (removed === 'field') at = bytes.lastIndexOf(' ', at) + 1;
      const length =
        removed === 'same' ? inserted.length : removed === 'field' ? Math.max(bytes.indexOf(' ', at) - at, 0) : removed;
      return Buffer.concat([bytes.subarray(0, at), inserted, bytes.subarray(at + length)]);
    }, original),
  );
}

function requireFinite(analysis) {
  const results = [analysis.residuals(), ...['pair', 'window', 'night'].map((method) => analysis.solve(method))];
  JSON.stringify(results, (key, value) => {
    if (typeof value === 'number' && !Number.isFinite(value)) throw new Error(`${key} is ${value}`);
    return value;
  });
}

/** Each of these throws if the input causes a crash, or a number that is not finite. */
const usePoints = (bytes) => requireFinite(analyze({ mutated: bytes }));

const valuesOf = (point) => JSON.stringify({ ...point, source: null });
const TRUE_POINTS = new Set([ranges, MINI].flatMap((text) => read(text).points.map(valuesOf)));

/** This one also throws for a changed point that a checksum should have caught. A plain tar has none for its members. */
function useArchive(bytes) {
  const { points, messages } = read(bytes);
  const isChecked = !bytes.subarray(0, 4096).includes('ustar') || bytes.toString('latin1', 0, 4) === 'PK\x03\x04';
  if (isChecked && messages.length === 0 && points.some((point) => !TRUE_POINTS.has(valuesOf(point))))
    throw new Error('a point was changed in silence');
  // With their checksums made good, mutated headers reach the code behind that check.
  const resigned = Buffer.from(bytes);
  for (let at = 0; at + 512 <= resigned.length; at += 512)
    if (resigned.toString('latin1', at + 257, at + 262) === 'ustar') signed(resigned.subarray(at, at + 512));
  read(resigned);
}

function useReference(bytes) {
  let using;
  try {
    using = loadModel([readReferenceFile(bytes, 'mutated')]);
  } catch (error) {
    if (error instanceof InputError) return;
    throw error;
  }
  requireFinite(analyze({ ranges }, {}, using));
}

/** Each sample's name and content, and the function that reads it. */
export const FUZZ_CASES = [
  [POINT_SAMPLES, usePoints],
  [ARCHIVE_SAMPLES, useArchive],
  [REFERENCE_SAMPLES, useReference],
].flatMap(([samples, use]) => Object.entries(samples).map(([name, sample]) => [name, sample, use]));
