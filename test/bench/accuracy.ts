/** The figures of docs/reference/accuracy.md and docs/reproduce-the-paper.md, from the real ranges in the validation data. */
import { Analysis, spanBetween } from '../../layers/library.js';
import { groupBy } from '../../layers/science/core/collections.js';
import { PAPER_ARCHIVE } from '../../layers/science/simulation/simulate.js';
import { contains } from '../../layers/science/time/span.js';
import { hasData } from '../support/data.js';
import {
  bothMethods,
  isEuropean,
  modelFittedTo,
  NEW_SETS,
  nightStatistics,
  SETS,
} from '../support/night-statistics.js';
import { model, realPoints, rms } from '../support/science.js';
import { report } from './support.js';

function residualLine(label, points) {
  const kept = points.filter((point) => point.reflector !== 'nglr1' && !point.outlier);
  const each = [...groupBy(kept, ({ station }) => station)].map(
    ([station, own]) => `${station} ${(1000 * rms(own.map((point) => point.residualM))).toFixed(1)} (${own.length})`,
  );
  report(label, each.join(', '));
}

function nightsLine(label, s) {
  if (s.solutions === 0) return;
  const [rmsMas, wrmsMas, zX, zY, sigmaMas] = [s.rmsMas, s.wrmsMas, s.zX, s.zY, s.medianSigmaMas].map((v) =>
    v.toFixed(2),
  );
  report(
    label,
    `${s.accepted} of ${s.solutions} in ${s.nights} nights; RMS ${rmsMas}, WRMS ${wrmsMas}, error/σ ${zX} / ${zY}, median σ ${sigmaMas}`,
  );
}

function bothLines(label, { nights, windows }) {
  nightsLine(`${label}: European nights`, nights);
  nightsLine(`${label}: windows`, windows);
}

/** As the paper counts: each event weighs the same. */
function paperLine(label, s) {
  const both = (name) => `${s[`${name}XpMas`]?.toFixed(1)} / ${s[`${name}YpMas`]?.toFixed(1)}`;
  const shares = `within 150: ${s.shareWithin150Mas}, beats prediction: ${s.shareBeatingPrediction}, slope: ${s.errorPerPrecision}`;
  report(
    label,
    `${s.accepted} of ${s.solutions} in ${s.nights} nights; mean ${both('mean')}, RMS ${both('rms')}; ${shares}`,
  );
}

export function accuracy() {
  if (!hasData) return console.log('No validation data: set LLRCV_TEST_DATA.');
  const points = realPoints(...SETS);
  const analysis = new Analysis(points, model);
  bothLines('Default', bothMethods(points));
  nightsLine(
    'Default: nights of APOL',
    nightStatistics(analysis.solve('night').solutions.filter((s) => !isEuropean(s))),
  );
  nightsLine('Default: pairs', nightStatistics(analysis.solve('pair').solutions));
  const ut1 = new Analysis(points, model, { estimate: 'ut1' }).solve('night').summary;
  report(
    'Default: UT1',
    `${ut1.accepted} of ${ut1.solutions}; RMS ${ut1.rmsUt1Us} µs, error/σ ${ut1.errorOverSigmaUt1}`,
  );
  residualLine('Residual RMS (mm), default', analysis.residuals());
  residualLine('Residual RMS (mm), none', new Analysis(points, model, { calibration: 'none' }).residuals());

  for (const set of NEW_SETS)
    bothLines(
      `${set}, not embedded`,
      bothMethods(realPoints(set), modelFittedTo(realPoints(...SETS.filter((other) => other !== set)))),
    );

  // As for tonight's ranges: all that is embedded is older.
  const isLater = ({ transmit }) => contains(spanBetween('2025', null), transmit);
  const earlier = modelFittedTo(points.filter((point) => !isLater(point)));
  bothLines('From 2025 on, not embedded', bothMethods(points.filter(isLater), earlier));

  const span = spanBetween(PAPER_ARCHIVE.from, PAPER_ARCHIVE.to);
  for (const [method, calibration] of [
    ['pair', 'none'],
    ['pair', 'adaptive'],
    ['window', 'adaptive'],
  ])
    paperLine(
      `The paper's span: ${method}, ${calibration}`,
      new Analysis(points, model, { span, calibration }).solve(method).summary,
    );

  for (const calibration of ['none', 'adaptive']) {
    const of1990 = new Analysis(realPoints('mcdonald'), model, { calibration, span: spanBetween('1990', '1990') });
    residualLine(`McDonald in 1990 (mm), ${calibration}`, of1990.residuals());
  }
}
