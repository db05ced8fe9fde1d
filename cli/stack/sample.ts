/**
 * The simulated ranges that a new local stack starts with. Their newest night falls on a day that the embedded EOP table
 * only predicts. The sample therefore needs no table of its own, which would also be applied to real ranges.
 */
import {
  INCOMING_PREFIX,
  InputError,
  loadModel,
  simulate,
  spanBetween,
  unixMsOfMjd,
  type Model,
  type SimulatedFile,
  type Span,
} from '../../layers/commands.js';
import type { Upload } from './uploads.js';

export const SAMPLE_FOLDER = 'simulated-sample/';
export const SAMPLE_PREFIX = INCOMING_PREFIX + SAMPLE_FOLDER;
/** How far the simulated pole of the newest night is from the prediction: a usual error after about a week. */
export const PREDICTION_ERROR = { xpMas: 3, ypMas: -2 } as const;

const FINAL = { points: 800, days: 120 };
const POINTS_OF_NEWEST_NIGHT = 40;

const daysFrom = (mjd: number, days: number): Span => ({ fromMs: unixMsOfMjd(mjd), toMs: unixMsOfMjd(mjd + days) });

/** A user's own tables may hold old predictions for the embedded one's last months, so with those the sample is of an earlier year. */
export function sampleFiles(hasOwnReference: boolean): Upload[] {
  const model = loadModel();
  const rows = model.eop.rows();
  const lastFinalMjd = rows.findLast(({ series }) => series.endsWith('C04'))!.mjd;
  // Interpolation reaches two days ahead, and all those days must be final.
  const span = hasOwnReference
    ? spanBetween('2025-01', '2025-04')
    : daysFrom(lastFinalMjd - 2 - FINAL.days, FINAL.days);
  const predictedMjds = rows.filter(({ series }) => series === 'finals2000A predicted').map(({ mjd }) => mjd);
  const named = (folder: string, files: readonly SimulatedFile[]): Upload[] =>
    files.map(({ name, text }) => ({ key: SAMPLE_PREFIX + folder + name, read: () => Buffer.from(text) }));
  return [
    ...named('', simulate(model, { points: FINAL.points, span })),
    ...named('newest-night/', hasOwnReference ? [] : firstNightAmong(predictedMjds.slice(3), model)),
  ];
}

function firstNightAmong(mjds: readonly number[], model: Model): SimulatedFile[] {
  for (const mjd of mjds) {
    try {
      return simulate(model, { points: POINTS_OF_NEWEST_NIGHT, span: daysFrom(mjd, 1), poleOffset: PREDICTION_ERROR });
    } catch (error) {
      // On that day, the Moon is too low or too near the Sun.
      if (!(error instanceof InputError && error.code === 'span-too-short')) throw error;
    }
  }
  return [];
}
