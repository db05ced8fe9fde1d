/** The combined table of each day, from the nights that had ended by then, against final C04. */
import { combine } from '../../layers/library.js';
import { groupBy } from '../../layers/science/core/collections.js';
import { ERA_MAS_PER_UT1_S } from '../../layers/science/earth/rotation.js';
import { mjdOfUnixMs, MS_PER_DAY, unixMsOfMjd } from '../../layers/science/time/epoch.js';
import { model, rms } from './science.js';

const mjdOf = (epoch) => mjdOfUnixMs(Date.parse(epoch));

/** xp, yp and UT1 in mas. */
export const anglesOf = (each, names = ['xpMas', 'ypMas', 'ut1MinusUtcS']) =>
  names.map((name, i) => each[name] * (i === 2 ? ERA_MAS_PER_UT1_S : 1));
export const sigmasOf = (day) => anglesOf(day, ['sigmaXpMas', 'sigmaYpMas', 'sigmaUt1S']);
const referenceOf = (day) => anglesOf(day, ['referenceXpMas', 'referenceYpMas', 'referenceUt1MinusUtcS']);
export const minus = (a, b) => a.map((value, i) => value - b[i]);

/** A day's errors against C04, and those of its prediction. */
export function errorsOfDay(day) {
  const truth = anglesOf(model.eop.rows(day.mjd, day.mjd)[0]);
  return { combined: minus(anglesOf(day), truth), prediction: minus(referenceOf(day), truth), sigmas: sigmasOf(day) };
}

/** `cases` are those of `replayFrom2025(maxAgeDays)`. A day counts once for each issue that has a night before it. */
export function replayCombined(cases, maxAgeDays) {
  return [...groupBy(cases, ({ using }) => using)].flatMap(([using, own]) =>
    Array.from({ length: maxAgeDays - 1 }, (_, i) => i + 1).flatMap((ageDays) => {
      const mjd = using.eop.lastObservedMjd + ageDays;
      const known = own.map(({ solutions }) => solutions.eop).filter(({ points }) => mjdOf(points.at(-1).epoch) < mjd);
      const span = { fromMs: unixMsOfMjd(mjd), toMs: unixMsOfMjd(mjd + 1) };
      const { days, nights } = combine(using, known, { span });
      if (nights.length === 0) return [];
      return [{ ageDays, sinceNightDays: mjd - mjdOf(nights.at(-1).epoch), ...errorsOfDay(days[0]) }];
    }),
  );
}

/**
 * The three days after each night, with `change` made to one station's ranges, for each of its stations in turn. With
 * `lasting`, that station's earlier nights since the last observed day have it too.
 */
export function replayWithFault(cases, change, { lasting = false } = {}) {
  const solved = new Map();
  const withFault = ({ solutions, solve, using }, station) => {
    if (!solutions.eop.stations.includes(station)) return solutions.eop;
    const { pad } = model.catalog.stations.find(({ name }) => name === station);
    const key = `${solutions.eop.id} ${using.eop.lastObservedMjd} ${station}`;
    if (!solved.has(key))
      solved.set(
        key,
        solve('eop', (point) => (point.pad === pad ? change(point) : point)),
      );
    return solved.get(key);
  };
  return cases.flatMap((last, i) =>
    last.solutions.eop.stations.flatMap((station) => {
      const earlier = cases.slice(0, i).filter(({ using }) => using === last.using);
      const nights = earlier.map((each) => (lasting ? withFault(each, station) : each.solutions.eop));
      const fromMs = Date.parse(last.solutions.eop.epoch);
      const { days } = combine(last.using, [...nights, withFault(last, station)].filter(Boolean), {
        span: { fromMs, toMs: fromMs + 3 * MS_PER_DAY },
      });
      return days.map((day) => ({ isChecked: last.solutions.eop.checkedBySecondStation, ...errorsOfDay(day) }));
    }),
  );
}

/** The RMS is of the length of the error. */
export function combinedStatistics(days) {
  const [predictionMas, combinedMas] = ['prediction', 'combined'].map((name) =>
    rms(days.map((day) => Math.hypot(...day[name]))),
  );
  const scores = [0, 1, 2].map((i) => days.map(({ combined, sigmas }) => combined[i] / sigmas[i]));
  return {
    predictionMas,
    combinedMas,
    ratio: combinedMas / predictionMas,
    worstMas: Math.max(...days.map(({ combined }) => Math.hypot(...combined))),
    shareOver4Sigma: days.filter((_, day) => scores.some((own) => Math.abs(own[day]) > 4)).length / days.length,
    overSigma: rms(scores.flat()),
    anglesOverSigma: scores.map(rms),
  };
}

/** Each bound is [from, to) in days. */
export const daysWith = (days, sinceNight, age) =>
  days.filter(
    ({ sinceNightDays, ageDays }) =>
      sinceNightDays >= sinceNight[0] && sinceNightDays < sinceNight[1] && ageDays >= age[0] && ageDays < age[1],
  );
