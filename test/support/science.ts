import { loadModel } from '../../layers/data/embedded.js';
import { Analysis, Diagnostics, readNormalPoints } from '../../layers/library.js';
import { oneWayM } from '../../layers/science/core/constants.js';
import { EopTable } from '../../layers/science/earth/eop.js';
import { writeCrdBlock, writeCrdFile } from '../../layers/science/formats/writers/crd-writer.js';
import { modelRange } from '../../layers/science/range/range.js';
import { mjdOfUnixMs } from '../../layers/science/time/epoch.js';
import { dataFiles } from './data.js';

export const model = loadModel();

export const rms = (values) => Math.sqrt(values.reduce((total, value) => total + value ** 2, 0) / values.length);
export const largest = (values) => values.reduce((most, value) => Math.max(most, Math.abs(value)), 0);

export function read(content, file = 'test.np2') {
  const diagnostics = new Diagnostics();
  const points = readNormalPoints(typeof content === 'string' ? Buffer.from(content) : content, file, diagnostics);
  return { points, messages: diagnostics.list() };
}

export const realPoints = (...folders) =>
  folders.flatMap((folder) =>
    dataFiles(`normal-points/${folder}`).flatMap(({ name, bytes }) => read(bytes, name).points),
  );

/** `files` maps names to contents. */
export const analyze = (files, options = {}, using = model) =>
  new Analysis(
    Object.entries(files).flatMap(([name, content]) => read(content, name).points),
    using,
    options,
  );

export const withEop = (change) => ({
  ...model,
  eop: EopTable.of(model.eop.rows().map((row) => ({ ...row, ...change(row) }))),
});

const WEATHER = { pressureHpa: 900, temperatureK: 280, humidityPercent: 50 };

export function setupAt(time, station = 'GRSM', reflector = 'apollo15') {
  const ms = typeof time === 'string' ? Date.parse(time) : null;
  return {
    transmit: ms === null ? time : { mjd: Math.floor(mjdOfUnixMs(ms)), seconds: (ms % 86_400_000) / 1000 },
    station: model.catalog.stations.find(({ name }) => name === station),
    reflector: model.catalog.reflectors.find(({ name }) => name === reflector),
    wavelengthNm: 532,
    weather: WEATHER,
    refractionApplied: false,
  };
}

/** A simulated CRD file, one block a point, with no error but those given. */
export function crd(station, times, { reflector = 'apollo15', errorsM = [], simulated = true, truth = model } = {}) {
  const blocks = times.map((time, i) => {
    const setup = setupAt(time, station, reflector);
    const timeOfFlightS = (modelRange(setup, truth).computedM + (errorsM[i] ?? 0)) / oneWayM(1);
    return writeCrdBlock({ ...setup, simulated, points: [{ ...setup, timeOfFlightS, returns: 25, rmsPs: 150 }] });
  });
  return writeCrdFile(blocks);
}

/** `count` times, `minutes` apart. */
export const every = (minutes, count, from) =>
  Array.from({ length: count }, (_, i) => new Date(Date.parse(from) + i * minutes * 60_000).toISOString());

/** The Moon is high over Europe all through this evening. */
export const EVENING = '2024-02-20T19:00:00Z';
/** And across this midnight, which ends a month. */
export const MONTH_END = '2023-10-31T23:20:00Z';
