/** Writes rows in the layouts of the IERS files. */
import { formatDate } from '../../layers/science/time/epoch.js';
import { model } from './science.js';

const date = (row) => formatDate(row.mjd).split('-').map(Number);
const cell = (value, width, decimals = 0) => value.toFixed(decimals).padStart(width);
const arcsec = (mas, width = 12) => cell(mas / 1000, width, 6);
const lines = (header, rows, write) => `${[header, ...rows.map(write)].join('\n')}\n`;

export const EOP_WRITERS = {
  c04: (rows) =>
    lines('# YR MM DD HH MJD', rows, (r) =>
      [
        ...[...date(r), 0].map((part) => cell(part, 4)),
        cell(r.mjd, 10, 2),
        arcsec(r.xpMas),
        arcsec(r.ypMas),
        cell(r.ut1MinusUtcS, 12, 7),
        arcsec(r.dXMas),
        arcsec(r.dYMas),
        ...[0, 0, 0, r.sigmaPoleMas, 0].map((mas) => arcsec(mas)),
        cell(r.sigmaUt1S, 12, 7),
        arcsec(0),
      ].join(''),
    ),
  old: (rows) =>
    lines('  Date  MJD  x  y', rows, (r) =>
      [
        ...date(r).map((part) => cell(part, 4)),
        cell(r.mjd, 7),
        arcsec(r.xpMas),
        arcsec(r.ypMas),
        cell(r.ut1MinusUtcS, 12, 7),
        ...[0, r.dXMas, r.dYMas, r.sigmaPoleMas, 0].map((mas) => arcsec(mas)),
        cell(r.sigmaUt1S, 12, 7),
        arcsec(0),
      ].join(''),
    ),
  csv: (rows) =>
    lines('MJD;Year;Month;Day;x_pole;sigma_x_pole;y_pole;UT1-UTC;sigma_UT1-UTC;dX;dY;sigma_dY', rows, (r) =>
      [
        r.mjd,
        ...date(r),
        arcsec(r.xpMas, 0),
        arcsec(r.sigmaPoleMas, 0),
        arcsec(r.ypMas, 0),
        cell(r.ut1MinusUtcS, 0, 7),
        cell(r.sigmaUt1S, 0, 7),
        arcsec(r.dXMas, 0),
        arcsec(r.dYMas, 0),
        0,
      ].join(';'),
    ),
  finals: (rows, flag = 'I') =>
    lines(
      '',
      rows,
      (r) =>
        `${date(r)
          .map((part) => cell(part % 100, 2))
          .join(
            '',
          )}${cell(r.mjd, 9, 2)} ${flag}${arcsec(r.xpMas, 10)}${arcsec(r.sigmaPoleMas, 9)}${arcsec(r.ypMas, 10)}${arcsec(0, 9)}` +
        `  ${flag}${cell(r.ut1MinusUtcS, 10, 7)}${cell(r.sigmaUt1S, 10, 7)}  0.0000 0.0000  ${flag}${cell(r.dXMas, 10, 3)}    0.000${cell(r.dYMas, 10, 3)}    0.000`,
    ),
};

export const leapSecondText = (steps) =>
  lines(
    '# MJD Date TAI-UTC',
    steps,
    (step) => `    ${step.mjd}.0  ${date(step).reverse().join(' ')}   ${step.taiMinusUtcS}`,
  );

/** An issue of finals2000A with the embedded values, but for what `change` makes of the predicted days. */
export function issueText(observedMjd, change = () => ({})) {
  const predicted = model.eop.rows(observedMjd + 1, observedMjd + 40).map((row) => ({ ...row, ...change(row) }));
  const observed = EOP_WRITERS.finals(model.eop.rows(observedMjd - 20, observedMjd));
  return observed + EOP_WRITERS.finals(predicted, 'P').slice(1);
}
