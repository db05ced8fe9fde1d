/** Adds Chebyshev tracks, even if their intervals differ. */
import { addScaled, ZERO, type Vec3 } from '../core/vector.js';
import { endS, positionAt, seriesAt, type ChebyshevSeries, type Track } from './chebyshev.js';

interface Run {
  readonly startS: number;
  readonly intervalS: number;
  count: number;
}

/**
 * The sum covers the time that all the tracks cover. Between two neighbouring boundaries each track is one polynomial,
 * so interpolation at the Chebyshev nodes gives their sum exactly, to rounding.
 */
export function sumOfTracks(tracks: readonly Track[]): Track {
  if (tracks.length === 1) return tracks[0]!;
  const order = tracks.flat().reduce((most, series) => Math.max(most, series.order), 0);
  const anglesRad = Array.from({ length: order }, (_, node) => (Math.PI * (node + 0.5)) / order);
  const weights = anglesRad.map((_, degree) =>
    anglesRad.map((angleRad) => ((degree === 0 ? 1 : 2) * Math.cos(degree * angleRad)) / order),
  );
  const sumAt = (timeS: number): Vec3 =>
    tracks.reduce((totalM, track) => addScaled(totalM, positionAt(seriesAt(track, timeS)!, timeS), 1), ZERO);

  return commonIntervals(tracks).map(({ startS, intervalS, count }): ChebyshevSeries => {
    const coefficients = new Float64Array(3 * order * count);
    for (let interval = 0, at = 0; interval < count; interval++) {
      const valuesM = anglesRad.map((angleRad) =>
        sumAt(startS + intervalS * (interval + (1 + Math.cos(angleRad)) / 2)),
      );
      for (const axis of [0, 1, 2] as const)
        for (const row of weights)
          coefficients[at++] = row.reduce((total, weight, node) => total + weight * valuesM[node]![axis], 0);
    }
    return { startS, intervalS, order, coefficients };
  });
}

/** Consecutive intervals of one length form one run. */
function commonIntervals(tracks: readonly Track[]): Run[] {
  const boundariesS = [...new Set(tracks.flat().flatMap(boundariesOf))].sort((a, b) => a - b);
  const runs: Run[] = [];
  for (let i = 1; i < boundariesS.length; i++) {
    const startS = boundariesS[i - 1]!;
    const intervalS = boundariesS[i]! - startS;
    if (intervalS < 1 || !tracks.every((track) => seriesAt(track, startS + intervalS / 2))) continue;
    const last = runs.at(-1);
    if (last?.intervalS === intervalS && last.startS + last.count * intervalS === startS) last.count++;
    else runs.push({ startS, intervalS, count: 1 });
  }
  return runs;
}

function boundariesOf(series: ChebyshevSeries): number[] {
  const count = Math.round((endS(series) - series.startS) / series.intervalS);
  return Array.from({ length: count + 1 }, (_, i) => series.startS + i * series.intervalS);
}
