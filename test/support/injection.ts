/** Adds known faults and known jumps of the pole to real ranges. */
import { Analysis, kindOfWarning } from '../../layers/library.js';
import { groupBy } from '../../layers/science/core/collections.js';
import { contains } from '../../layers/science/time/span.js';
import { changed, lengthened } from './lifelike.js';
import { model } from './science.js';

export const delayed = (point, seconds) => ({
  ...point,
  transmit: model.leapSeconds.normalize({ ...point.transmit, seconds: point.transmit.seconds + seconds }),
});

const bothSigns = (sizes) => sizes.flatMap((size) => [size, -size]);

export const TIME_FAULTS = bothSigns([0.2, 0.5, 1, 2]).map((ms) => ({
  name: `${ms} ms`,
  apply: (point) => delayed(point, ms / 1000),
}));
export const RANGE_FAULTS = bothSigns([80, 150, 300]).map((mm) => ({
  name: `${mm} mm`,
  apply: (point) => lengthened(point, mm / 1000),
}));
export const FAULTS = [...TIME_FAULTS, ...RANGE_FAULTS];

/** The station that a solution's warning blames, if it rules out the others. */
export const stationNamedBy = ({ warnings }) =>
  warnings.map((warning) => /^(\w+) has a /.exec(warning)?.[1]).find(Boolean);

/**
 * Each night on which neighbouring stations ranged together, with each station's normal points. `points` may repeat a
 * file's name, so those of a night are told by their epochs too.
 */
export function commonNights(points) {
  const analysis = new Analysis(points, model);
  const solved = ['night', 'window'].flatMap((method) => analysis.solve(method).solutions);
  const nights = new Set(solved.filter(({ stations }) => stations.length > 1).map(({ night }) => night));
  const passes = analysis.passes().passes.filter(({ night, station }) => nights.has(night) && station !== 'APOL');
  return [...groupBy(passes, ({ night }) => night)].map(([night, own]) => {
    const span = {
      fromMs: Date.parse(own[0].start) - 60_000,
      toMs: Math.max(...own.map(({ end }) => Date.parse(end))) + 60_000,
    };
    const ofStation = (name) => {
      const { pad } = model.catalog.stations.find((station) => station.name === name);
      return points.filter((point) => point.pad === pad && contains(span, point.transmit));
    };
    return { night, span, stations: new Map(own.map(({ station }) => [station, ofStation(station)])) };
  });
}

/** The night's `night` and `window` solutions with each fault at each station in turn. It is given that night alone. */
export function* withEachFault({ span, stations }, options = {}, using = model) {
  for (const [station, own] of stations) {
    const others = [...stations.values()].filter((each) => each !== own).flat();
    for (const fault of FAULTS) {
      const analysis = new Analysis([...others, ...own.map(fault.apply)], using, { span, ...options });
      const solutions = ['night', 'window'].flatMap((method) => analysis.solve(method).solutions);
      yield { station, fault: fault.name, solutions, analysis };
    }
  }
}

/** The larger of the errors of xp and yp against the table, in sigmas. */
export const sigmasOff = ({ xpMas, ypMas, referenceXpMas, referenceYpMas, sigmaXpMas, sigmaYpMas }) =>
  Math.max(Math.abs(xpMas - referenceXpMas) / sigmaXpMas, Math.abs(ypMas - referenceYpMas) / sigmaYpMas);

export const withJump = (points, xpMas, ypMas = 0) =>
  changed(points, ({ dXpMPerMas, dYpMPerMas }) => xpMas * dXpMPerMas + ypMas * dYpMPerMas);

/** Of a station, and not only of its calibration. */
export const isWarned = ({ warnings }) =>
  warnings.some((warning) =>
    ['station fault', 'unconfirmed departure', 'suspect pass'].includes(kindOfWarning(warning)),
  );
