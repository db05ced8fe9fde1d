/** The numbers of Liang, Liu, Ping and Ibrahim (2025), beside those of these ranges. */
import { html } from 'htl';
import { percent, sum, type Point, type Summary } from '../layers/browser.js';
import { table } from './elements.js';
import { both } from './statistics.js';

type Row = readonly [quantity: string, paper: string, ours: string];

const REASONS = [
  'The ranges differ. The paper does not list the epochs of its events, so they cannot be matched to ours one by one. EDC has also added points since, and APOLLO publishes some that EDC lacks.',
  'The range model of llrcv has terms that the paper leaves out, such as the relativistic clock term of up to 185 mm.',
  "The paper adjusts the coordinates of the stations and reflectors. The calibration of llrcv also fits corrections to the Moon's orbit and librations.",
  'The paper used the ephemeris DE430. llrcv uses DE440, unless it is given another.',
  'The paper does not say whether a point may belong to several events. Here it may, unless the pairing is "nearest", so one busy night can give over a hundred events.',
];

const PROVISIONAL = 'Some of these solutions are provisional, so their errors include those of the IERS table.';

function rowsOf(points: readonly Point[], pairs: Summary, nights: Summary): Row[] {
  const inliers = points.filter((point) => !point.outlier);
  const rmsM = Math.sqrt(sum(inliers, ({ residualM }) => residualM ** 2) / inliers.length);
  const whole = (count: number): string => count.toLocaleString('en');
  return [
    ['Span', '2012-05 to 2022-12', [points[0]!, points.at(-1)!].map(({ epoch }) => epoch.slice(0, 7)).join(' to ')],
    ['Normal points', '10,513', whole(points.length)],
    ['Dropped for a large residual', '88', whole(points.length - inliers.length)],
    ['Residuals of the rest (m)', '0.05', inliers.length > 0 ? rmsM.toFixed(3) : '–'],
    ['Common-view events', '184', whole(pairs.solutions)],
    ['Accepted pairs', '167', whole(pairs.accepted)],
    ['Mean error, x / y (mas)', '-54 / -14', both(pairs.meanXpMas, pairs.meanYpMas)],
    ['RMS error, x / y (mas)', '398 / 392', both(pairs.rmsXpMas, pairs.rmsYpMas)],
    ['Within 150 mas', '29.3%', percent(pairs.shareWithin150Mas)],
    ['Closer than the IERS mean pole', '21.7%', percent(pairs.shareBeatingPrediction)],
    ['WRMS of whole nights, x / y (mas)', '1.30 / 1.63', both(nights.wrmsXpMas, nights.wrmsYpMas)],
  ];
}

export function paperNumbersSection(points: readonly Point[], pairs: Summary, nights: Summary): HTMLElement {
  const isSimulated = points[0]!.simulated;
  const reasons = isSimulated
    ? [
        'These ranges are simulated with the model that also solves them, so their errors say nothing about the paper.',
        ...REASONS.slice(1),
      ]
    : REASONS;
  return html`<section id="comparison">
    <h2>The paper's numbers and ours</h2>
    <div class="beside">
      ${table<Row>('The paper and these ranges', rowsOf(points, pairs, nights), [
        ['<Quantity', (row) => row[0]],
        ['The paper', (row) => row[1]],
        [isSimulated ? 'Simulated' : 'These ranges', (row) => row[2]],
      ])}
      <div>
        <h3>Why they differ</h3>
        <ul>
          ${reasons.map((reason) => html`<li>${reason}</li>`)}
        </ul>
        <p class="note">
          The errors are those of the pair method against the IERS pole, and each event has the same weight. The last
          row is what the paper quotes for conventional solutions, beside our night method. We could not run the paper's
          own archive, so we do not know how much of the difference each reason explains.
          ${pairs.provisional + nights.provisional > 0 ? PROVISIONAL : ''}
        </p>
      </div>
    </div>
  </section>`;
}
