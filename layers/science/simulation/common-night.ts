/** Simulates one long night of Grasse and Wettzell together, with a known error of the pole or of Wettzell. */
import type { Pole } from '../earth/mean-pole.js';
import type { Model } from '../model/model.js';
import { findOpportunities } from '../planning/opportunities.js';
import { mjdOfUnixMs, unixMsOf } from '../time/epoch.js';
import type { Span } from '../time/span.js';
import { Random } from './random.js';
import type { PlannedPoint } from './schedule.js';
import { DEFAULT_SIMULATION, filesOf, type SimulatedFile } from './simulate.js';

const STATIONS = ['GRSM', 'WETL'];
/** The stations take turns, and each two points share a reflector and so make one event. */
const REFLECTORS = ['apollo15', 'apollo11', 'apollo14', 'luna17'];
const POINTS = 16;
const LENGTH_MS = 4 * 3_600_000;
/** Lower than stations like to range, so that almost any week has such a night. */
const MIN_ELEVATION_DEG = 12;

/** The four-hour nights that the span has, in order of time. */
export function commonNightsIn(span: Span, model: Model): Span[] {
  const { opportunities } = findOpportunities(model, { span, stations: STATIONS, minElevationDeg: MIN_ELEVATION_DEG });
  return opportunities.flatMap(({ start, end, nearSun }) => {
    const spareMs = unixMsOf(end) - unixMsOf(start) - LENGTH_MS;
    return nearSun || spareMs < 0 ? [] : { fromMs: unixMsOf(start) + spareMs / 2, toMs: unixMsOf(end) - spareMs / 2 };
  });
}

export function simulateCommonNight(
  { fromMs, toMs }: Span,
  model: Model,
  { poleOffset = DEFAULT_SIMULATION.poleOffset, wettzellBiasM = 0 }: { poleOffset?: Pole; wettzellBiasM?: number },
): SimulatedFile[] {
  const { stations, reflectors } = model.catalog;
  const planned = Array.from({ length: POINTS }, (_, i): PlannedPoint => ({
    mjd: mjdOfUnixMs(fromMs + ((toMs - fromMs) * i) / (POINTS - 1)),
    station: stations.find(({ name }) => name === STATIONS[i % 2])!,
    reflector: reflectors.find(({ name }) => name === REFLECTORS[(i >> 1) % REFLECTORS.length])!,
    biasM: (i % 2) * wettzellBiasM,
  }));
  return filesOf([planned], model, { ...DEFAULT_SIMULATION, poleOffset }, new Random(DEFAULT_SIMULATION.seed));
}
