import type { Solution } from '../common-view/solution.js';
import { kindOfWarning } from '../common-view/warnings.js';

/** Whatever a reader must know before trusting a solution. */
export function marksOf({ status, departure, provisional, simulated, warnings }: Solution): string[] {
  return [
    ...(status === 'accepted' ? [] : [status]),
    ...(provisional ? ['provisional'] : []),
    ...(simulated ? ['simulated'] : []),
    ...(departure === 'confirmed' ? ['confirmed departure'] : []),
    ...new Set(warnings.map(kindOfWarning)),
  ];
}
