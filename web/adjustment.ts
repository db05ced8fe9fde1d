/** How a solution was adjusted: what llrcv took out of its ranges, its priors, and the hypotheses that it averages over. */
import { html } from 'htl';
import {
  fixed,
  probabilityInWords,
  rounded,
  stationBiasesInWords,
  type HypothesisRecord,
  type Priors,
  type Solution,
} from '../layers/browser.js';
import { facts, folded, table, type Section } from './elements.js';

function priorsInWords(priors: Priors): string {
  const angles = (xp: number, yp: number, ut1S: number, per: string): string =>
    `xp ${rounded(xp)} and yp ${rounded(yp)} mas${per}, UT1 ${fixed(ut1S, 3, 1000)} ms${per}`;
  const rates = angles(priors.xpMasPerDay, priors.ypMasPerDay, priors.ut1SPerDay, '/day');
  return `${angles(priors.xpMas, priors.ypMas, priors.ut1S, '')}; rates of ${rates}; dX and dY ${rounded(priors.celestialPoleMas)} mas`;
}

function hypothesisInWords({ kind, station, tableJump }: HypothesisRecord): string {
  return `${kind}${station ? ` at ${station}` : ''}${tableJump ? ', and a jump of the table' : ''}`;
}

function confirmableInWords({ confirmableXpMas, confirmableYpMas }: NonNullable<Solution['adjustment']>): string {
  const sizes = Object.entries({ xp: confirmableXpMas, yp: confirmableYpMas });
  return sizes.flatMap(([name, mas]) => (mas ? `${fixed(mas, 1)} mas in ${name}` : [])).join(', or ');
}

/** Pairs have no adjustment, nor have solutions that earlier releases stored. */
export function adjustmentSections({ adjustment, faultProbability, appliedBiases }: Solution): Section[] {
  const values = {
    'Bias that llrcv applied': appliedBiases && (stationBiasesInWords(appliedBiases) || 'none'),
    ...(adjustment && {
      'Probability of a fault': `${probabilityInWords(faultProbability!)}, that one station has a range bias or a time bias`,
      'Would confirm a departure from': confirmableInWords(adjustment),
      'χ²': `${fixed(adjustment.chiSquare, 1)} with ${adjustment.redundancy} degrees of freedom`,
      'Variance factor': fixed(adjustment.varianceFactor, 2),
      'Priors of the table (1σ)': adjustment.priors ? priorsInWords(adjustment.priors) : 'none, because it is final',
    }),
  };
  const known = Object.entries(values).flatMap(([name, value]) => (value ? [[name, value] as const] : []));
  if (known.length === 0) return [];
  return [
    html`<h3>The adjustment</h3>`,
    facts(Object.fromEntries(known)),
    adjustment &&
      folded(
        'The hypotheses that the solution averages over',
        html`<p class="note">χ² and the variance factor above are those of the first, which is the most probable.</p>`,
        table<HypothesisRecord>(
          'Hypotheses',
          adjustment.hypotheses,
          [
            ['<Hypothesis', hypothesisInWords],
            ['Probability (%)', ({ probability }) => fixed(probability, 2, 100)],
            ['χ²', ({ chiSquare }) => fixed(chiSquare, 1)],
            ['Range bias (mm)', ({ rangeBiasM }) => fixed(rangeBiasM, 0, 1000)],
            ['Time bias (ms)', ({ timeBiasS }) => fixed(timeBiasS, 2, 1000)],
          ],
          /^(Hypothesis|Probability|χ²)/,
        ),
      ),
  ];
}
