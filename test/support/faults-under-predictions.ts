/** Adds a fault to one station's real night, and solves xp, yp and UT1 under a prediction of the IERS. */
import { Analysis } from '../../layers/library.js';
import { EopTable } from '../../layers/science/earth/eop.js';
import { ERA_MAS_PER_UT1_S } from '../../layers/science/earth/rotation.js';
import { mjdOfUnixMs } from '../../layers/science/time/epoch.js';
import { contains } from '../../layers/science/time/span.js';
import { isWarned } from './injection.js';
import { issuedTables } from './replay.js';
import { model, rms } from './science.js';

const MAX_AGE_DAYS = 8;
const finalRow = (mjd) => model.eop.rows(mjd, mjd)[0];

/** Each night's solution with final C04, and its normal points by station. */
export function nightsOf(points) {
  return new Analysis(points, model).solve('night').solutions.map((final) => {
    const [first, last] = [final.points[0], final.points.at(-1)].map(({ epoch }) => Date.parse(epoch));
    const span = { fromMs: first - 60_000, toMs: last + 60_000 };
    const ofStation = (name) => {
      const { pad } = model.catalog.stations.find((station) => station.name === name);
      return points.filter((point) => point.pad === pad && contains(span, point.transmit));
    };
    const stations = new Map(final.stations.map((name) => [name, ofStation(name)]));
    return { final, mjd: mjdOfUnixMs(Date.parse(final.epoch)), stations };
  });
}

/** Each night with each issue that was under 8 days old on it. */
export function asIssued(nights) {
  const issues = issuedTables();
  return nights.flatMap((night) =>
    issues
      .filter(({ observedMjd }) => night.mjd >= observedMjd && night.mjd < observedMjd + MAX_AGE_DAYS)
      .map(({ rows }) => ({ ...night, using: { ...model, eop: EopTable.of(rows) } })),
  );
}

/** Few nights of two stations have an issue. So each night also gets the errors of other weeks' issues, at four ages. */
export function withBorrowedErrors(nights) {
  const issues = issuedTables().filter(({ rows }) => rows.every(({ mjd }) => model.eop.isFinalAround(mjd)));
  return nights.flatMap((night, n) =>
    [1, 3, 5, 7].map((ageDays, k) => {
      const { rows, observedMjd } = issues[(4 * n + k) % issues.length];
      const shiftDays = Math.floor(night.mjd) - ageDays - observedMjd;
      const moved = rows.slice(rows.findIndex(({ mjd }) => mjd === observedMjd - 5)).map((row) => {
        const mjd = row.mjd + shiftDays;
        const fields = ['xpMas', 'ypMas', 'ut1MinusUtcS', 'dXMas', 'dYMas'];
        const values = fields.map((field) => [field, finalRow(mjd)[field] + row[field] - finalRow(row.mjd)[field]]);
        return { ...row, mjd, ...Object.fromEntries(values) };
      });
      return { ...night, using: { ...model, eop: EopTable.of(moved) } };
    }),
  );
}

/** One trial for each case, station and fault. The night is given alone, and errors are against C04, in mas. */
export function trialsOf(cases, faults) {
  return cases.flatMap(({ stations, using }) =>
    [...stations].flatMap(([faulty, own]) =>
      faults.map(({ apply }) => {
        const points = [...stations.values()].flatMap((each) => (each === own ? own.map(apply) : each));
        const [solution] = new Analysis(points, using, { estimate: 'eop' }).solve('night').solutions;
        return { faulty, solution, ...(solution?.status === 'accepted' && errorsOf(solution)) };
      }),
    ),
  );
}

function errorsOf(s) {
  const mjd = mjdOfUnixMs(Date.parse(s.epoch));
  const truth = model.eop.at({ mjd: Math.floor(mjd), seconds: (mjd % 1) * 86_400 }, model.leapSeconds);
  const minusTruth = (xpMas, ypMas, ut1S) => [
    xpMas - truth.xpMas,
    ypMas - truth.ypMas,
    (ut1S - truth.ut1MinusUtcS) * ERA_MAS_PER_UT1_S,
  ];
  const errorsMas = minusTruth(s.xpMas, s.ypMas, s.ut1MinusUtcS);
  const sigmasMas = [s.sigmaXpMas, s.sigmaYpMas, s.sigmaUt1S * ERA_MAS_PER_UT1_S];
  return {
    errorMas: Math.hypot(...errorsMas),
    predictionMas: Math.hypot(...minusTruth(s.referenceXpMas, s.referenceYpMas, s.referenceUt1MinusUtcS)),
    sigmasOff: Math.max(...errorsMas.map((errorMas, i) => Math.abs(errorMas) / sigmasMas[i])),
  };
}

export function statisticsOf(trials) {
  const accepted = trials.filter(({ errorMas }) => errorMas !== undefined);
  const farOff = accepted.filter(({ sigmasOff }) => sigmasOff > 4);
  return {
    trials: trials.length,
    accepted: accepted.length,
    rmsMas: rms(accepted.map(({ errorMas }) => errorMas)),
    predictionMas: rms(accepted.map(({ predictionMas }) => predictionMas)),
    farOff: farOff.length,
    silent: farOff.filter(({ solution }) => !isWarned(solution)).length,
    confirmed: trials.filter(({ solution }) => solution?.departure === 'confirmed').length,
  };
}
