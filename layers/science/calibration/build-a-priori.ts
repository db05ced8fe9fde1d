/** Makes the a priori normal equations that llrcv embeds, from real ranges. */
import { groupBy, median, round } from '../core/collections.js';
import { digest } from '../core/digest.js';
import type { APriori, NormalSums } from '../model/a-priori.js';
import type { Model } from '../model/model.js';
import type { IdentifiedPoint } from '../range/observations.js';
import { WHOLE_FIT, GUARDED_FOLDS, yearOfLunarDay } from './folds.js';
import { aPrioriVariances, rangeErrorsOf } from './range-errors.js';
import type { Session } from './session.js';
import { WholeInputCalibration } from './whole-input.js';

export function aPrioriFrom(points: readonly IdentifiedPoint[], model: Model, gateM: number): APriori {
  const { fit, calibration } = new WholeInputCalibration(points, model, gateM, GUARDED_FOLDS);
  const { sessions, parameters } = fit.without(WHOLE_FIT);
  const byStation = [...groupBy(sessions, ({ station }) => station)];
  const sumsWithout = (fold: number): NormalSums => {
    const { matrix, rightSide } = fit.without(fold).equations;
    return { matrix, rightSide };
  };
  return {
    formatVersion: 2,
    calibration: calibration(),
    digest: digest(JSON.stringify(calibration())),
    blockKeys: parameters.blocks.map(({ key }) => key),
    lunarDays: Object.fromEntries(byStation.map(([name, own]) => [name, own.map(({ lunarDay }) => lunarDay)])),
    typical: byStation.flatMap(([station, own]) =>
      Array.from(
        groupBy(own, ({ lunarDay }) => yearOfLunarDay(lunarDay)),
        ([year, ofYear]) => ({
          station,
          year,
          pointM: round(median(ofYear.flatMap(pointErrorsM)), 4),
        }),
      ),
    ),
    byFold: Array.from({ length: GUARDED_FOLDS.count }, (_, fold) => sumsWithout(fold)),
    whole: sumsWithout(WHOLE_FIT),
  };
}

function pointErrorsM({ station, rows, used }: Session): number[] {
  return used.map((i) => rangeErrorsOf(rows[i]!, aPrioriVariances(station), { fitM: [], learnt: true }).pointM);
}
