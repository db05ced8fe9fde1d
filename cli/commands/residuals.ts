import { Command } from 'commander';
import { chunks, pointsCsv, summarizeResiduals } from '../../layers/commands.js';
import { Input } from '../input.js';
import {
  addInputOptions,
  examples,
  formatOption,
  stationOption,
  type Format,
  type InputOptions,
  type StationOptions,
} from '../options.js';
import { inputLine, pointTable, simulatedBanner, stationTable, warningLines } from '../output/science-tables.js';
import { hintUnless } from '../output/table.js';
import { print, printData, printJson } from '../output/terminal.js';

export function residualsCommand(): Command {
  return addInputOptions(
    new Command('residuals')
      .description('give the observed minus the computed range of every normal point')
      .addOption(stationOption('normal points of this station'))
      .addOption(formatOption()),
  )
    .addHelpText(
      'after',
      examples('residuals ranges/', 'residuals ranges/ --calibration none --format csv > residuals.csv'),
    )
    .action(residuals);
}

function residuals(paths: string[], options: InputOptions & StationOptions & { format: Format }): void {
  const input = new Input(paths, options);
  input.analyze((analysis) => {
    const points = input.ofStation(analysis.residuals(), (point) => [point.station]);
    const summary = {
      ...analysis.inputSummary(),
      ...(options.station !== undefined && summarizeResiduals(points, (point) => point.outlier)),
    };
    if (options.format === 'json') return printJson({ points, summary, settings: input.settingsOf(analysis) });
    if (options.format === 'csv') {
      printData(pointsCsv([]));
      for (const part of chunks(points, 1000)) printData(pointsCsv(part, false));
      return;
    }
    print([
      ...simulatedBanner(summary.simulated, summary.points, 'residual'),
      inputLine(summary),
      ...warningLines(summary),
    ]);
    if (points.length > 0)
      print(['', ...stationTable(summary), '', ...pointTable(points, hintUnless(options.verbose))]);
  });
}
