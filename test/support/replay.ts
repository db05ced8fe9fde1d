/** Replays real nights with the IERS tables as they were issued, and compares the results with final C04. */
import { Analysis, loadModel, readReferenceFile, spanBetween } from '../../layers/library.js';
import { EopTable } from '../../layers/science/earth/eop.js';
import { ERA_MAS_PER_UT1_S } from '../../layers/science/earth/rotation.js';
import { fractionalMjd, mjdOfUnixMs } from '../../layers/science/time/epoch.js';
import { contains } from '../../layers/science/time/span.js';
import { dataFiles } from './data.js';
import { modelFittedTo, SETS } from './night-statistics.js';
import { realPoints, rms } from './science.js';

/** C04 is published about this long after the day. */
const C04_DELAY_DAYS = 35;
const final = loadModel();

export const issuedTables = () =>
  dataFiles('eop/as-issued').map(({ name, bytes }) => {
    const { rows } = readReferenceFile(bytes, name);
    return { rows, observedMjd: rows.findLast(({ series }) => series === 'finals2000A rapid').mjd };
  });

const mjdOf = (epoch) => mjdOfUnixMs(Date.parse(epoch));

function truthAt(epoch) {
  const mjd = Math.floor(mjdOf(epoch));
  return final.eop.at({ mjd, seconds: (mjdOf(epoch) - mjd) * 86_400 }, final.leapSeconds);
}

/** Errors against C04 and their sigmas, in mas, for each angle that the solution has. */
function errorsOf(solution, truth) {
  const { xpMas, ypMas, ut1MinusUtcS, sigmaXpMas, sigmaYpMas, sigmaUt1S } = solution;
  const errors = {};
  if (xpMas !== null) errors.xp = { mas: xpMas - truth.xpMas, sigmaMas: sigmaXpMas };
  if (ypMas !== null) errors.yp = { mas: ypMas - truth.ypMas, sigmaMas: sigmaYpMas };
  if (ut1MinusUtcS !== null)
    errors.ut1 = {
      mas: (ut1MinusUtcS - truth.ut1MinusUtcS) * ERA_MAS_PER_UT1_S,
      sigmaMas: sigmaUt1S * ERA_MAS_PER_UT1_S,
    };
  return errors;
}

/**
 * One case for each night of `points` and each issue before it. A case knows only the ranges up to its night, and the
 * EOP that had been published. `model` must have no embedded data from these ranges.
 */
function replay(points, model, maxAgeDays) {
  const issues = issuedTables().map(({ rows, observedMjd }) => {
    const published = EopTable.of(final.eop.rows(observedMjd - 1500, observedMjd - C04_DELAY_DAYS));
    const eop = EopTable.merged([published, EopTable.of(rows)]);
    return { observedMjd, using: { ...model, eop, datumEop: eop } };
  });
  const nights = new Analysis(points, model).solve('night').solutions;
  return nights.flatMap(({ epoch, points: own }) => {
    const span = spanBetween(own[0].epoch.slice(0, 19), own.at(-1).epoch.slice(0, 19));
    const known = points.filter(({ transmit }) => fractionalMjd(transmit) <= mjdOfUnixMs(span.toMs) + 1e-4);
    const truth = truthAt(epoch);
    return issues.flatMap(({ observedMjd, using }) => {
      const ageDays = mjdOf(epoch) - observedMjd;
      if (ageDays < 0 || ageDays >= maxAgeDays) return [];
      const fitMemory = new Map();
      const solve = (estimate, change = (point) => point) => {
        const given = known.map((point) => (contains(span, point.transmit) ? change(point) : point));
        return new Analysis(given, using, { span, estimate, fitMemory })
          .solve('night')
          .solutions.find(({ points: all }) => all.some(({ station }) => station === own[0].station));
      };
      const solutions = Object.fromEntries(['eop', 'pole', 'ut1'].map((estimate) => [estimate, solve(estimate)]));
      const { referenceXpMas, referenceYpMas, referenceUt1MinusUtcS, epoch: solvedAt } = solutions.eop;
      const table = { xpMas: referenceXpMas, ypMas: referenceYpMas, ut1MinusUtcS: referenceUt1MinusUtcS };
      const errors = Object.fromEntries(
        Object.entries({ ...solutions, prediction: table }).map(([name, each]) => [
          name,
          errorsOf(each, solvedAt === epoch ? truth : truthAt(solvedAt)),
        ]),
      );
      return [{ ageDays, using, solve, solutions, errors }];
    });
  });
}

/** With embedded data that ends before 2025. */
export function replayFrom2025(maxAgeDays) {
  const points = realPoints(...SETS);
  const isLater = ({ transmit }) => contains(spanBetween('2025', null), transmit);
  return replay(points.filter(isLater), modelFittedTo(points.filter((point) => !isLater(point))), maxAgeDays);
}

const lengthOf = (errors, angles = Object.keys(errors)) => Math.hypot(...angles.map((angle) => errors[angle].mas));

/** Every case counts, whatever its status. The RMS is of the length of the error, with UT1 as an angle. */
export function replayStatistics(cases) {
  const rmsOf = (name, angles) => rms(cases.map(({ errors }) => lengthOf(errors[name], angles)));
  const scoresOf = (name, angle) => cases.map(({ errors }) => errors[name][angle].mas / errors[name][angle].sigmaMas);
  const better = cases.filter(({ errors }) => lengthOf(errors.eop) < lengthOf(errors.prediction));
  const held = [...scoresOf('pole', 'xp'), ...scoresOf('pole', 'yp'), ...scoresOf('ut1', 'ut1')];
  return {
    predictionMas: rmsOf('prediction'),
    eopMas: rmsOf('eop'),
    predictionPoleMas: rmsOf('prediction', ['xp', 'yp']),
    eopPoleMas: rmsOf('eop', ['xp', 'yp']),
    poleMas: rmsOf('pole'),
    shareBetter: better.length / cases.length,
    eopOverSigma: ['xp', 'yp', 'ut1'].map((angle) => rms(scoresOf('eop', angle))),
    poleOverSigma: ['xp', 'yp'].map((angle) => rms(scoresOf('pole', angle))),
    worstOfPoleAndUt1: Math.max(...held.map(Math.abs)),
  };
}
