import type { CombinedTable } from '../../combination/combined-table.js';
import { writeCsv } from './csv.js';

// prettier-ignore
const COLUMNS = [
  'date', 'mjd', 'xpMas', 'ypMas', 'ut1MinusUtcS', 'sigmaXpMas', 'sigmaYpMas', 'sigmaUt1S',
  'referenceXpMas', 'referenceYpMas', 'referenceUt1MinusUtcS', 'corrected', 'series', 'lastObservedDay', 'simulated',
] as const;

export function combinedCsv({ days, lastObservedDay, simulated }: CombinedTable): string {
  return writeCsv(
    COLUMNS,
    days.map((day) => ({ ...day, lastObservedDay, simulated })),
  );
}
