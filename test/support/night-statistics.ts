/** Errors against the reference pole, with each night weighing the same. */
import { Analysis, Diagnostics } from '../../layers/library.js';
import { groupBy, median } from '../../layers/science/core/collections.js';
import { aPrioriFrom } from '../../layers/science/calibration/build-a-priori.js';
import { identify } from '../../layers/science/range/observations.js';
import { ALL_TIME } from '../../layers/science/time/span.js';
import { model } from './science.js';

export const NEW_SETS = ['edc-2015', 'europe-2018', 'edc-2023', 'edc-late'];
export const SETS = ['apollo', 'edc', ...NEW_SETS];

export const isEuropean = ({ stations }) => !stations.includes('APOL');

export function nightStatistics(solutions) {
  const accepted = solutions.filter(({ status }) => status === 'accepted');
  const nights = [...groupBy(accepted, ({ night }) => night).values()];
  const average = (valueOf) =>
    nights.reduce((total, own) => total + own.reduce((sum, each) => sum + valueOf(each), 0) / own.length, 0) /
    nights.length;
  const [x, y] = [(s) => s.xpMas - s.referenceXpMas, (s) => s.ypMas - s.referenceYpMas];
  const [square, variance] = [(s) => x(s) ** 2 + y(s) ** 2, (s) => s.sigmaXpMas ** 2 + s.sigmaYpMas ** 2];
  return {
    solutions: solutions.length,
    accepted: accepted.length,
    nights: nights.length,
    rmsMas: Math.sqrt(average(square)),
    wrmsMas: Math.sqrt(average((s) => square(s) / variance(s)) / average((s) => 1 / variance(s))),
    zX: Math.sqrt(average((s) => (x(s) / s.sigmaXpMas) ** 2)),
    zY: Math.sqrt(average((s) => (y(s) / s.sigmaYpMas) ** 2)),
    medianSigmaMas: median(accepted.map((s) => Math.sqrt(variance(s)))),
  };
}

/** The model, as if these points had been embedded. */
export function modelFittedTo(points) {
  const knowledge = aPrioriFrom(
    identify(points, model, ALL_TIME, ALL_TIME, new Diagnostics()).identifiedPoints,
    model,
    0.4,
  );
  const { calibration } = knowledge;
  return { ...model, calibration, embeddedCalibration: calibration, knowledge: () => knowledge };
}

export function bothMethods(points, using = model, options = {}) {
  const analysis = new Analysis(points, using, options);
  return {
    nights: nightStatistics(analysis.solve('night').solutions.filter(isEuropean)),
    windows: nightStatistics(analysis.solve('window').solutions),
  };
}
