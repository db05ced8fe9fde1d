/** Writes a few days of the embedded ephemeris as SPK, PCK and JPL binary. */
import { positionAt } from '../../layers/science/ephemeris/chebyshev.js';
import { model } from './science.js';

const DAYS = 32;
/** The start of the 32-day record that holds 2024-02-20. */
const { startS, intervalS } = model.ephemeris.jupiter[0];
const START_S = startS + intervalS * Math.floor((8816 * 86_400 - startS) / intervalS);

function excerpt([series], factor) {
  const first = (START_S - series.startS) / series.intervalS;
  const count = (DAYS * 86_400) / series.intervalS;
  const values = [...series.coefficients.subarray(3 * series.order * first, 3 * series.order * (first + count))].map(
    (value) => value * factor,
  );
  return { ...series, count, values };
}

function writer(size, littleEndian) {
  const bytes = Buffer.alloc(size);
  const order = littleEndian ? 'LE' : 'BE';
  return {
    bytes,
    ints: (at, ...values) => values.forEach((value, i) => bytes[`writeInt32${order}`](value, at + 4 * i)),
    doubles: (at, ...values) => values.forEach((value, i) => bytes[`writeDouble${order}`](value, at + 8 * i)),
  };
}

function daf(kind, name, segments, littleEndian) {
  const { bytes, ints, doubles } = writer(32_768, littleEndian);
  bytes.write(`DAF/${kind} `);
  ints(8, 2, segments[0][0].length + 4);
  ints(76, 2);
  doubles(1024, 0, 0, segments.length);
  let address = 385;
  segments.forEach(([ids, { values, order, count, intervalS }], i) => {
    const records = Array.from({ length: count }, (_, k) => [
      0,
      0,
      ...values.slice(3 * order * k, 3 * order * (k + 1)),
    ]).flat();
    const words = [...records, START_S, intervalS, 3 * order + 2, count];
    ints(1024 + 24 + 40 * i + 16, ...ids, 1, 2, address, address + words.length - 1);
    bytes.write(name, 2048 + 40 * i);
    doubles(8 * (address - 1), ...words);
    address += words.length;
  });
  return bytes.subarray(0, 8 * (address - 1));
}

const { earthMoonBarycentre, moon, sun, jupiter, librations, earthMoonMassRatio: ratio } = model.ephemeris;

/** The same positions about other centres. `layout` lists the pairs of body and centre that take the place of JPL's. */
export function chainedSpk(layout) {
  const share = 1 / (1 + ratio);
  const barycentric = {
    0: [],
    3: [[earthMoonBarycentre, 1]],
    5: [[jupiter, 1]],
    10: [[sun, 1]],
    301: [
      [earthMoonBarycentre, 1],
      [moon, 1 - share],
    ],
    399: [
      [earthMoonBarycentre, 1],
      [moon, -share],
    ],
  };
  // Fitted here at the nodes of intervals of 4 or 2 days, so that the segments' intervals differ.
  const order = 14;
  const fitted = ([body, centre], i) => {
    const terms = [...barycentric[body], ...barycentric[centre].map(([track, factor]) => [track, -factor])];
    const factors = new Map();
    for (const [track, factor] of terms) factors.set(track, (factors.get(track) ?? 0) + factor);
    const kmAt = (timeS, axis) =>
      [...factors].reduce((km, [[series], factor]) => km + 1e-3 * factor * positionAt(series, timeS)[axis], 0);
    const count = DAYS / (i % 2 ? 4 : 2);
    const intervalS = (DAYS * 86_400) / count;
    const angles = Array.from({ length: order }, (_, k) => (Math.PI * (k + 0.5)) / order);
    const values = Array.from({ length: 3 * count }, (_, at) => {
      const km = angles.map((angle) =>
        kmAt(START_S + intervalS * (Math.floor(at / 3) + Math.cos(angle / 2) ** 2), at % 3),
      );
      return angles.map(
        (_, degree) =>
          (angles.reduce((total, angle, k) => total + km[k] * Math.cos(degree * angle), 0) * (degree ? 2 : 1)) / order,
      );
    }).flat();
    return [[body, centre], { values, order, count, intervalS }];
  };
  return daf('SPK', 'DE-0440LE-0440', layout.map(fitted), true);
}

export function spk(number = 440, littleEndian = true) {
  const segments = [
    [[3, 0], excerpt(earthMoonBarycentre, 1e-3)],
    [[5, 0], excerpt(jupiter, 1e-3)],
    [[10, 0], excerpt(sun, 1e-3)],
    [[301, 3], excerpt(moon, (1e-3 * ratio) / (1 + ratio))],
    [[399, 3], excerpt(moon, -1e-3 / (1 + ratio))],
  ];
  return daf('SPK', `DE-0${number}LE-0${number}`, segments, littleEndian);
}

export const pck = (number = 440, littleEndian = true) =>
  daf('PCK', `de${number}.nio`, [[[31_000], excerpt(librations, 1)]], littleEndian);

export function jplBinary(number = 440, littleEndian = true) {
  const items = [
    [2, earthMoonBarycentre],
    [4, jupiter],
    [9, moon],
    [10, sun],
    [12, librations],
  ].map(([item, track]) => [item, excerpt(track, item === 12 ? 1 : 1e-3)]);
  const startJd = 2_451_545 + START_S / 86_400;
  const record = [startJd, startJd + DAYS, ...items.flatMap(([, { values }]) => values)];
  const { bytes, ints, doubles } = writer(3 * 8 * record.length, littleEndian);
  bytes.write('JPL Planetary Ephemeris');
  doubles(2652, startJd, startJd + DAYS, DAYS);
  doubles(2680, 149_597_870.7, ratio);
  ints(2840, number);
  let start = 3;
  for (const [item, { order, count, values }] of items) {
    ints(item === 12 ? 2844 : 2696 + 12 * item, start, order, count);
    start += values.length;
  }
  doubles(2 * 8 * record.length, ...record);
  return bytes;
}
