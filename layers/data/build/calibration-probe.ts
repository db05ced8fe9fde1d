/**
 * A few numbers that change whenever the embedded calibration would: made-up ranges, and the normal equations built from
 * them. They are saved with each build, so that a test can tell a stale calibration without the real ranges.
 */
import { aPrioriFrom } from '../../science/calibration/build-a-priori.js';
import { DEFAULT_SETTINGS } from '../../science/common-view/settings.js';
import { sum } from '../../science/core/collections.js';
import { oneWayM, SECONDS_PER_DAY } from '../../science/core/constants.js';
import { Diagnostics } from '../../science/core/diagnostics.js';
import type { Model } from '../../science/model/model.js';
import type { NormalPoint } from '../../science/range/normal-point.js';
import { identify } from '../../science/range/observations.js';
import { modelRange } from '../../science/range/range.js';
import { ALL_TIME } from '../../science/time/span.js';
import { transitMjd } from '../../science/visibility/lunar-day.js';

export const PROBE_FILE = new URL('calibration-probe.json', import.meta.url);

export interface CalibrationProbe {
  /** For each station, the sum of its computed ranges. */
  readonly rangesM: readonly number[];
  /** For each fold, the sums of the absolute values in its matrix and in its right side. */
  readonly sums: readonly number[];
}

/** Twelve nights from 2008 to 2025. */
const LUNAR_DAYS = Array.from({ length: 12 }, (_, i) => 3000 + 541 * i);

export function calibrationProbeOf(model: Model): CalibrationProbe {
  const byStation = model.catalog.stations.map((station) => {
    const [xM, yM] = station.solutions[0]!.positionM;
    return LUNAR_DAYS.flatMap((lunarDay) =>
      model.catalog.reflectors.map((reflector, i): NormalPoint => {
        const mjd = transitMjd(lunarDay, Math.atan2(yM, xM)) + (i - 2) / 30;
        const transmit = { mjd: Math.floor(mjd), seconds: Math.floor((mjd % 1) * SECONDS_PER_DAY) };
        const conditions = {
          transmit,
          wavelengthNm: i % 2 ? 532 : 1064,
          weather: { pressureHpa: 900, temperatureK: 280, humidityPercent: 50 },
          refractionApplied: false,
        };
        const { computedM } = modelRange({ ...conditions, station, reflector }, model);
        return {
          ...conditions,
          pad: station.pad,
          targetName: reflector.name,
          targetId: null,
          timeOfFlightS: (computedM + 0.03 * Math.sin(lunarDay + i)) / oneWayM(1),
          rmsM: 0.02,
          sigmaM: 0.005,
          format: i % 2 ? 'CRD' : 'MINI',
          weatherAgeS: 0,
          suspect: false,
          simulated: false,
          release: 0,
          producedMjd: 0,
          source: { file: 'probe', line: i + 1 },
        };
      }),
    );
  });
  const { identifiedPoints } = identify(byStation.flat(), model, ALL_TIME, ALL_TIME, new Diagnostics());
  const { byFold, whole } = aPrioriFrom(identifiedPoints, model, DEFAULT_SETTINGS.maxResidualM);
  return {
    rangesM: byStation.map((points) => sum(points, ({ timeOfFlightS }) => oneWayM(timeOfFlightS))),
    sums: [...byFold, whole].flatMap(({ matrix, rightSide }) =>
      [matrix, rightSide].map((each) => sum([...each], Math.abs)),
    ),
  };
}
