/** The biases that llrcv itself took out of a station's ranges: those of the catalogue, and those between breaks. */
import { compareText, groupBy, round, sum } from '../core/collections.js';
import { signedLength, signedMs } from '../core/phrases.js';

/** With the signs of a pass's biases. llrcv always gives both, but records from before release 0.4.0 lack them. */
export interface AppliedBias {
  readonly appliedBiasM?: number;
  readonly appliedTimeBiasS?: number;
}

export interface StationBias extends Required<AppliedBias> {
  readonly station: string;
}

/** The mean, since an entry of the catalogue can begin in the middle of a pass. */
export function appliedBiasOf(points: readonly AppliedBias[]): Required<AppliedBias> {
  return {
    appliedBiasM: round(sum(points, (point) => point.appliedBiasM ?? 0) / points.length, 6),
    appliedTimeBiasS: round(sum(points, (point) => point.appliedTimeBiasS ?? 0) / points.length, 9),
  };
}

/** For each station that was corrected. */
export function appliedBiasesOf(points: readonly (AppliedBias & { readonly station: string })[]): StationBias[] {
  if (!points.some(isCorrected)) return [];
  return Array.from(
    groupBy(points, ({ station }) => station),
    ([station, own]) => ({ station, ...appliedBiasOf(own) }),
  )
    .filter(isCorrected)
    .sort((a, b) => compareText(a.station, b.station));
}

function isCorrected({ appliedBiasM, appliedTimeBiasS }: AppliedBias): boolean {
  return Boolean(appliedBiasM) || Boolean(appliedTimeBiasS);
}

/** Such as "+60 mm and −0.20 ms". Empty if nothing was applied. */
export function appliedInWords({ appliedBiasM, appliedTimeBiasS }: AppliedBias): string {
  const range = appliedBiasM ? [signedLength(appliedBiasM)] : [];
  return [...range, ...(appliedTimeBiasS ? [signedMs(1000 * appliedTimeBiasS)] : [])].join(' and ');
}

export function stationBiasesInWords(biases: readonly StationBias[] = []): string {
  return biases.map((bias) => `${bias.station} ${appliedInWords(bias)}`).join(', ');
}

/** For a suspect pass, whose misfit may be llrcv's own doing. Empty if nothing was applied. */
export function appliedNote(points: readonly AppliedBias[]): string[] {
  const applied = appliedBiasOf(points);
  return isCorrected(applied) ? [`this is after llrcv took out a bias of ${appliedInWords(applied)}`] : [];
}
