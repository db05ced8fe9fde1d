import type { TtSeconds } from '../time/scales.js';
import type { NormalPoint } from './normal-point.js';
import type { RangeSetup } from './range.js';

/** A normal point whose station and reflector have been found in the catalogue. */
export interface IdentifiedPoint extends RangeSetup {
  readonly point: NormalPoint;
  readonly tt: TtSeconds;
  /** The biases that the catalogue's data handling gives it. `transmit` and `tt` are already corrected. */
  readonly declared?: { readonly rangeBiasM: number; readonly timeBiasS: number };
  /** Another colour shares its epoch, so the epoch alone does not name it. */
  readonly isSecondColour?: true;
}
