import { writeFileSync } from 'node:fs';
import { Command } from 'commander';
import {
  adjustedSites,
  ALL_TIME,
  contains,
  counted,
  SITE_COLUMNS,
  spanBetween,
  writeCalibration,
  writeCsv,
  type AdjustedSite,
} from '../../layers/commands.js';
import { Input } from '../input.js';
import { addInputOptions, examples, formatOption, type Format, type InputOptions } from '../options.js';
import { simulatedBanner, stationTable } from '../output/science-tables.js';
import { table } from '../output/table.js';
import { print, printData, printJson, tell } from '../output/terminal.js';

export function calibrateCommand(): Command {
  const command = new Command('calibrate')
    .description('fit corrections for the stations, the reflectors, and the orbit and librations of the Moon')
    .requiredOption('--out <file>', 'where to write the calibration')
    .addOption(formatOption());
  return addInputOptions(command, { calibrated: false })
    .addHelpText(
      'after',
      examples('calibrate archive/ --out calibration.json', 'solve ranges/ --calibration calibration.json'),
    )
    .action(calibrate);
}

function calibrate(paths: string[], options: InputOptions & { out: string; format: Format }): void {
  const input = new Input(paths, { ...options, calibration: 'cross-validated' });
  const span = spanBetween(options.from, options.to);
  input.analyze(
    (analysis) => {
      const crossValidated = analysis.inputSummary();
      const calibration = analysis.calibrate();
      writeFileSync(options.out, writeCalibration(calibration));
      tell(`Wrote ${options.out}`);

      const { ephemeris, points, simulated } = calibration;
      const { stations, reflectors } = adjustedSites(calibration);
      if (options.format === 'json')
        return printJson({
          ephemeris,
          span: calibration.span,
          points,
          simulated,
          stations,
          reflectors,
          crossValidated,
        });
      if (options.format === 'csv') return printData(sitesCsv([...stations, ...reflectors]));
      print([
        ...simulatedBanner(+simulated, 1, 'coordinate'),
        `Fitted to ${counted(points, 'normal point')}, ${calibration.span.from} to ${calibration.span.to}, with ${ephemeris}`,
        '',
        'Residuals of points that the fit did not see (ten folds of ten-day blocks)',
        ...stationTable(crossValidated),
        '',
        'Stations: ITRF at 2020.0, and the change from the catalogue',
        ...table(stations, SITE_COLUMNS),
        '',
        `Reflectors: principal axes of ${ephemeris}, and the change from the catalogue`,
        ...table(reflectors, SITE_COLUMNS),
      ]);
    },
    { span: ALL_TIME },
    input.points.filter((point) => contains(span, point.transmit)),
  );
}

function sitesCsv(sites: readonly AdjustedSite[]): string {
  const rows = sites.map(({ name, points, positionM: [xM, yM, zM], sigmaM: [sigmaXM, sigmaYM, sigmaZM] }) => ({
    name,
    points,
    xM,
    yM,
    zM,
    sigmaXM,
    sigmaYM,
    sigmaZM,
  }));
  return writeCsv(['name', 'points', 'xM', 'yM', 'zM', 'sigmaXM', 'sigmaYM', 'sigmaZM'], rows);
}
