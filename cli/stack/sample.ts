/**
 * The simulated ranges that a new local stack starts with. Their newest night falls on a day that the embedded EOP table
 * only predicts. The sample therefore needs no table of its own, which would also be applied to real ranges.
 */
import {
  commonNightsIn,
  INCOMING_PREFIX,
  loadModel,
  mjdOfUnixMs,
  simulate,
  simulateCommonNight,
  unixMsOfMjd,
  type SimulatedFile,
  type Span,
} from '../../layers/commands.js';
import type { Upload } from './uploads.js';

export const SAMPLE_FOLDER = 'simulated-sample/';
export const SAMPLE_PREFIX = INCOMING_PREFIX + SAMPLE_FOLDER;
/** How far the simulated pole of the newest night is from the prediction: a usual error after about a week. */
export const PREDICTION_ERROR = { xpMas: 3, ypMas: -2 } as const;

const ORDINARY = { points: 600, days: 90 };
/** Europe has a long night with the Moon in any such span. */
const MONTH_DAYS = 28;

const daysFrom = (mjd: number, days: number): Span => ({ fromMs: unixMsOfMjd(mjd), toMs: unixMsOfMjd(mjd + days) });

/** A user's own tables may hold old predictions for the embedded one's last months, so with those the sample is older. */
export function sampleFiles(hasOwnReference: boolean): Upload[] {
  const model = loadModel();
  // Interpolation reaches two days ahead, and all those days must be final.
  const endMjd = hasOwnReference
    ? mjdOfUnixMs(Date.UTC(2025, 4))
    : model.eop.rows().findLast(({ series }) => series.endsWith('C04'))!.mjd - 2;
  const lastMonth = commonNightsIn(daysFrom(endMjd - MONTH_DAYS, MONTH_DAYS), model);
  const [predicted] = hasOwnReference ? [] : commonNightsIn(daysFrom(model.eop.lastObservedMjd + 4, MONTH_DAYS), model);
  const ordinary = daysFrom(endMjd - MONTH_DAYS - 1 - ORDINARY.days, ORDINARY.days);
  const named = (folder: string, files: readonly SimulatedFile[]): Upload[] =>
    files.map(({ name, text }) => ({ key: SAMPLE_PREFIX + folder + name, read: () => Buffer.from(text) }));
  return [
    ...named('', simulate(model, { points: ORDINARY.points, span: ordinary })),
    ...named('pole-jump/', simulateCommonNight(lastMonth[0]!, model, { poleOffset: { xpMas: 8, ypMas: 0 } })),
    ...named('faulty-pass/', simulateCommonNight(lastMonth.at(-1)!, model, { wettzellBiasM: 0.15 })),
    ...named('newest-night/', predicted ? simulateCommonNight(predicted, model, { poleOffset: PREDICTION_ERROR }) : []),
  ];
}
