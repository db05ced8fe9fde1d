/** One pass: its residuals against time, beside those of the other stations on the same night. */
import { html } from 'htl';
import {
  appliedInWords,
  fixed,
  GROSS_ERROR_M,
  isOfKind,
  length,
  MS_PER_DAY,
  PASS_KINDS,
  POINT_COLUMNS,
  pointsCsv,
  probabilityInWords,
  shortEpoch,
  spanNamed,
  unixMsOf,
  widen,
  type Change,
  type Pass,
  type Point,
  type Span,
} from '../layers/browser.js';
import { historySections } from './changes.js';
import { facts, saveButton, sentence, table, type Detail } from './elements.js';
import { passResidualsFigures } from './figures/pass-residuals.js';
import { passId, passLink } from './filters.js';
import { source, type Selection } from './source.js';

/** All stations' passes of one night start within this many days of any moment of one of them. */
const NIGHT_MARGIN_DAYS = 2;
const PASS_ID = /^(.+)-((?:19|20)\d\d-\d\d-\d\d(?:T\d\d:\d\d)?)$/;
const MS_PER_MINUTE = 60_000;
/** A pass's first and last epochs are rounded. */
const ROUNDING_MS = 1000;

export const ESSENTIAL_OF_POINTS = /^(Epoch|Station|Residual|Notes)/;

function selectionOf({ fromMs, toMs }: Span, simulated: boolean): Selection {
  return { from: new Date(fromMs).toISOString(), to: new Date(toMs).toISOString(), station: '', simulated };
}

function isInPass({ station, epoch }: Point, pass: Pass): boolean {
  const ms = unixMsOf(epoch);
  return station === pass.station && ms > unixMsOf(pass.start) - ROUNDING_MS && ms < unixMsOf(pass.end) + ROUNDING_MS;
}

/** The pass that an id names, and all passes of its night. With only a date, it is the last pass of that day. */
async function findPass(id: string, simulated: boolean): Promise<{ pass: Pass; passes: Pass[] } | null> {
  const [, station, time = ''] = PASS_ID.exec(id) ?? [];
  const span = spanNamed(time);
  if (!span) return null;
  const { items } = await source.newest('passes', selectionOf(widen(span, NIGHT_MARGIN_DAYS), simulated), Infinity);
  const pass = items.findLast(
    (each) =>
      each.station === station &&
      unixMsOf(each.start) - MS_PER_MINUTE < span.toMs &&
      unixMsOf(each.end) + ROUNDING_MS > span.fromMs,
  );
  return pass ? { pass, passes: items.filter(({ night }) => night === pass.night) } : null;
}

async function pointsOf(passes: readonly Pass[], simulated: boolean): Promise<Point[]> {
  const span = {
    fromMs: Math.min(...passes.map(({ start }) => unixMsOf(start))) - ROUNDING_MS,
    toMs: Math.max(...passes.map(({ end }) => unixMsOf(end))) + ROUNDING_MS,
  };
  const { items } = await source.newest('points', selectionOf(span, simulated), Infinity);
  return items.filter((point) => passes.some((pass) => isInPass(point, pass)));
}

function historyOf({
  station,
  night,
  simulated,
}: Pick<Pass, 'station' | 'night'> & { simulated?: boolean }): Promise<readonly Change[]> {
  return source.changes({ station, night, kind: PASS_KINDS.join(), simulated: String(simulated ?? '') });
}

/** Of a pass that is no longer served. Its night is within a day of its start. */
async function formerHistoryOf(id: string): Promise<readonly Change[]> {
  const [, station = '', time = ''] = PASS_ID.exec(id) ?? [];
  const span = spanNamed(time);
  if (!span || !/^\w{1,32}$/.test(station)) return [];
  const nights = [-1, 0, 1].map((days) => new Date(span.fromMs + days * MS_PER_DAY).toISOString().slice(0, 10));
  const namesIt = (change: Change): boolean =>
    isOfKind(change, PASS_KINDS) && [change.before, change.after].some((pass) => pass && passId(pass) === id);
  return (
    (await Promise.all(nights.map((night) => historyOf({ station, night })))).find((history) =>
      history.some(namesIt),
    ) ?? []
  );
}

export async function passDetail(id: string, simulated: boolean): Promise<Detail> {
  // A link from the feed does not say whether its pass is simulated.
  const found = (await findPass(id, simulated)) ?? (await findPass(id, !simulated));
  if (!found) return notFound(id, await formerHistoryOf(id));
  const { pass, passes } = found;
  const [points, history] = await Promise.all([pointsOf(passes, pass.simulated), historyOf(pass)]);
  const own = points.filter((point) => point.station === pass.station);
  const otherLinks = passes
    .filter((other) => other !== pass)
    .map((other) => passLink(`Open the pass of ${other.station}`, other));
  return {
    title: `${pass.station}, pass of ${pass.start.slice(0, 10)}`,
    marks: [pass.status, ...(pass.provisional ? ['provisional'] : []), ...(pass.simulated ? ['simulated'] : [])],
    sections: [
      pass.reason !== null && html`<p class="banner">${sentence(pass.reason)}</p>`,
      factsOf(pass),
      html`<p class="note">
        A positive range bias means that the ranges are too long. A positive time bias means that the recorded epochs
        are too late. The biases and residuals are what is left after any bias that llrcv applied.
      </p>`,
      html`<div class="figures">${passResidualsFigures(pass, points)}</div>`,
      html`<div class="actions links">${otherLinks}</div>`,
      html`<h3>Normal points of ${pass.station}</h3>`,
      table(
        'Normal points',
        own,
        [...POINT_COLUMNS, ['<', (point) => ({ marks: point.outlier ? ['outlier'] : [] })]],
        ESSENTIAL_OF_POINTS,
      ),
      html`<div class="actions">
        ${saveButton('Residuals of this night as CSV', `residuals-${pass.night}.csv`, 'text/csv', () => pointsCsv(points))}
      </div>`,
      ...historySections(history),
    ],
  };
}

export function mmWithSigma(valueM: number, sigmaM: number): string {
  // Such a value comes from a wrong field in a file, and its sigma would mean nothing.
  if (Math.abs(valueM) >= GROSS_ERROR_M) return length(valueM);
  return `${fixed(valueM, 0, 1000)} ± ${fixed(sigmaM, 0, 1000)} mm`.replace('-', '−');
}

/** Passes that releases 0.1.0 and 0.2.0 stored have no time bias. */
export function timeBiasInWords({ timeBiasS = null, sigmaTimeBiasS = null }: Pass): string {
  return timeBiasS === null
    ? 'not determined'
    : `${fixed(timeBiasS, 2, 1000)} ± ${fixed(sigmaTimeBiasS, 2, 1000)} ms`.replace('-', '−');
}

function factsOf(pass: Pass): HTMLElement {
  const differences = pass.differences.map(({ station, differenceM, sigmaDifferenceM }): [string, string] => [
    `Difference from ${station}`,
    mmWithSigma(differenceM, sigmaDifferenceM),
  ]);
  return facts({
    'Start (UTC)': shortEpoch(pass.start),
    'End (UTC)': shortEpoch(pass.end),
    'Normal points': String(pass.points),
    Outliers: String(pass.outliers),
    'Range bias': mmWithSigma(pass.biasM, pass.sigmaBiasM),
    ...Object.fromEntries(differences),
    'Time bias': timeBiasInWords(pass),
    ...(pass.scatterM !== null && { Scatter: length(pass.scatterM) }),
    ...(typeof pass.faultProbability === 'number' && {
      'Probability of a bias': probabilityInWords(pass.faultProbability),
    }),
    ...(pass.appliedBiasM !== undefined && { 'Bias that llrcv applied': appliedInWords(pass) || 'none' }),
  });
}

function notFound(id: string, history: readonly Change[]): Detail {
  if (history.length > 0)
    return {
      title: `The pass ${id}`,
      marks: ['withdrawn', ...(history[0]!.simulated ? ['simulated'] : [])],
      sections: [html`<p class="banner">This pass is no longer served.</p>`, ...historySections(history)],
    };
  return {
    title: 'This pass was not found',
    marks: [],
    sections: [
      html`<p class="banner" role="alert">
        There is no pass "${id}" in these results. A pass is named by its station and a UTC time during the pass, in the
        form GRSM-2025-03-07T18:30.
      </p>`,
    ],
  };
}
