import { Command } from 'commander';
import {
  counted,
  ofOneKind,
  PASS_COLUMNS,
  passesCsv,
  STATION_COLUMNS,
  stationStates,
  type Pass,
} from '../../layers/commands.js';
import { Input } from '../input.js';
import {
  addInputOptions,
  examples,
  failOnOption,
  formatOption,
  stationOption,
  type FailOnOptions,
  type Format,
  type InputOptions,
  type StationOptions,
} from '../options.js';
import { simulatedBanner } from '../output/science-tables.js';
import { hintUnless, shortTable, table, type Column } from '../output/table.js';
import { failForSuspects } from '../output/diagnostics.js';
import { print, printData, printJson } from '../output/terminal.js';

function reasonTable(passes: readonly Pass[], heading: string, hint: string | null): string[] {
  const columns: Column<Pass>[] = [...PASS_COLUMNS.slice(0, 2), [`<${heading}`, (pass) => pass.reason!]];
  return passes.length > 0 ? ['', ...shortTable(passes, columns, hint)] : [];
}

export function passesCommand(): Command {
  return addInputOptions(
    new Command('passes')
      .description("give the range bias of each station's passes of the Moon, and mark the suspect ones")
      .addOption(stationOption('passes of this station'))
      .addOption(failOnOption())
      .addOption(formatOption()),
  )
    .addHelpText('after', examples('passes ranges/', 'passes ranges/ --from 2025-07 --format csv > passes.csv'))
    .action(judge);
}

function judge(paths: string[], options: InputOptions & StationOptions & FailOnOptions & { format: Format }): void {
  const input = new Input(paths, options);
  input.analyze((analysis) => {
    const passes = input.ofStation(analysis.passes().passes, (pass) => [pass.station]);
    if (options.failOn && passes.some(({ status }) => status === 'suspect')) failForSuspects();
    if (options.format === 'json') return printJson({ passes, settings: input.settingsOf(analysis) });
    if (options.format === 'csv') return printData(passesCsv(passes));
    if (passes.length === 0) return print(['There are no passes. Check the messages, the paths, and --from and --to.']);

    const ofKind = ofOneKind(passes, (pass) => pass.simulated);
    const suspects = ofKind.filter(({ status }) => status === 'suspect');
    const excused = ofKind.filter(({ status, reason }) => status === 'ok' && reason !== null);
    const stations = stationStates(ofKind);
    const hint = hintUnless(options.verbose);
    print([
      ...simulatedBanner(passes.filter((pass) => pass.simulated).length, passes.length, 'result'),
      `${suspects.length} suspect of ${ofKind.length === 1 ? '1 pass' : `${ofKind.length} passes`}, by ${counted(stations.length, 'station')}`,
      '',
      ...table(stations, STATION_COLUMNS),
      ...reasonTable(suspects, 'Why it is suspect', hint),
      ...reasonTable(excused, 'Why it is not suspect', hint),
      '',
      ...shortTable(passes, PASS_COLUMNS, hint),
    ]);
  });
}
