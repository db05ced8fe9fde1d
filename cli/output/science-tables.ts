/** Residuals and solutions as text for people. */
import {
  counted,
  fixed,
  groupBy,
  kindOfWarning,
  percent,
  POINT_COLUMNS,
  rounded,
  solutionColumns,
  type InputSummary,
  type Point,
  type ResidualSummary,
  type Solution,
  type Statistics,
  type Summary,
} from '../../layers/commands.js';
import { shortTable, table, type Column } from './table.js';

export function simulatedBanner(simulated: number, of: number, noun: string): string[] {
  if (simulated === 0) return [];
  return [
    `SIMULATED: ${simulated === of ? `these ${noun}s are` : `${simulated} of these ${noun}s are`} from simulated ranges, not observations.${simulated < of ? ' The statistics leave them out.' : ''}`,
  ];
}

/** A point that several windows screen out is counted once. */
export function inputLine(
  { points, outliers, repeats, excluded = 0, rmsM }: InputSummary,
  solutions: readonly Solution[] = [],
): string {
  const unused = solutions.flatMap((solution) => solution.points.filter(({ used }) => !used));
  const screened = new Set(unused.map(({ source }) => `${source.file}:${source.line}`)).size;
  const counts = [
    `${counted(outliers, 'outlier')} dropped${screened > 0 ? ` by the gate, ${screened} screened out of solutions` : ''}`,
    ...(repeats > 0 ? [`${counted(repeats, 'repeat')} merged`] : []),
    ...(excluded > 0 ? [`${counted(excluded, 'more point')} excluded by the catalogue`] : []),
  ];
  return `${counted(points, 'normal point')} (${counts.join(', ')})${rmsM === null ? '' : `, residual RMS ${fixed(rmsM, 1, 1000)} mm`}`;
}

export function warningLines({ warnings }: InputSummary): string[] {
  return warnings.map((warning) => `WARNING: ${warning}`);
}

const NIGHTS_WITH_WARNINGS_SHOWN = 5;

/** The windows of a night differ little, so the first warning of each kind stands for them. Without `hint`, all are shown. */
export function stationWarningLines(solutions: readonly Solution[], hint: string | null): string[] {
  const all = solutions.flatMap(({ night, warnings }) =>
    warnings
      .map((warning) => ({ night, warning, kind: kindOfWarning(warning) }))
      .filter(({ kind }) => kind === 'station fault' || kind === 'unconfirmed departure' || kind === 'suspect pass'),
  );
  const nights = [...groupBy(all, ({ night }) => night)].map(([night, own]) =>
    [...groupBy(own, ({ kind, warning }) => (kind === 'suspect pass' ? warning : kind)).values()].map(([first]) =>
      first!.kind === 'suspect pass'
        ? `WARNING: ${first!.warning}`
        : `WARNING: on the night of ${night}, ${first!.warning}`,
    ),
  );
  if (hint === null || nights.length <= NIGHTS_WITH_WARNINGS_SHOWN) return nights.flat();
  const earlier = counted(nights.length - NIGHTS_WITH_WARNINGS_SHOWN, 'earlier night');
  return [...nights.slice(-NIGHTS_WITH_WARNINGS_SHOWN).flat(), `There are such warnings for ${earlier} too; ${hint}`];
}

export function stationTable({ byStation }: ResidualSummary): string[] {
  return table(byStation, [
    ['<Station', (row) => row.station],
    ['Points', (row) => row.points],
    ['Outliers', (row) => row.outliers],
    ['Mean (mm)', (row) => fixed(row.meanM, 1, 1000)],
    ['RMS (mm)', (row) => fixed(row.rmsM, 1, 1000)],
  ]);
}

export function pointTable(points: readonly Point[], hint: string | null): string[] {
  const columns: Column<Point>[] = [
    ...POINT_COLUMNS,
    ['<', (point) => ({ marks: (['outlier', 'provisional', 'simulated'] as const).filter((mark) => point[mark]) })],
  ];
  return shortTable(points, columns, hint);
}

/** Within its span, a fitted calibration has probably seen the ranges that it is now judged on. */
export function optimismNote(solutions: readonly Solution[]): string[] {
  const mayBeSeen = solutions.some(
    ({ provenance, warnings }) =>
      /^(embedded|custom)/.test(provenance.calibration) && !warnings.map(kindOfWarning).includes('outside calibration'),
  );
  return mayBeSeen
    ? [
        'These errors are optimistic if the calibration was fitted to the same ranges. "solve --calibration cross-validated" avoids that.',
      ]
    : [];
}

export function summaryLines(summary: Summary): string[] {
  const { method, solutions, accepted, imprecise, unsolvable, provisional, nights } = summary;
  const { confirmedDepartures, unconfirmedDepartures } = summary;
  const lines = [
    ...simulatedBanner(summary.simulated, solutions, 'solution'),
    `Method ${method}: ${counted(solutions, 'solution')}; ${accepted} accepted from ${counted(nights, 'night')}, ${imprecise} imprecise, ${unsolvable} unsolvable`,
    ...(provisional > 0 ? [`${provisional} provisional: solved with, and compared with, rapid or predicted EOP`] : []),
    ...(confirmedDepartures + unconfirmedDepartures > 0
      ? [`Departures from the IERS table: ${confirmedDepartures} confirmed, ${unconfirmedDepartures} unconfirmed`]
      : []),
  ];
  if (accepted === 0) return lines;
  if (summary.rmsXpMas === null && summary.rmsUt1Us === null)
    return [...lines, 'The IERS table is the prior of these solutions, so it cannot show how accurate they are.'];

  const isPole = summary.rmsXpMas !== null;
  const networks = summary.byNetwork.filter((network) => network.accepted > 0);
  const groups = [{ ...summary, stations: 'All' }, ...(networks.length > 1 ? networks : [])];
  return [
    ...lines,
    '',
    ...table(errorRows(summary), ERROR_COLUMNS),
    ...(isPole ? [sharesLine(summary)] : []),
    '',
    isPole ? 'With the same weight for each night, and errors as √(x² + y²):' : 'With the same weight for each night:',
    ...table(groups, [...GROUP_COLUMNS, ...(isPole ? EQUAL_NIGHT_POLE_COLUMNS : EQUAL_NIGHT_UT1_COLUMNS)]),
    ...(isPole && summary.byStations.length > 1
      ? ['', ...table(summary.byStations, [...GROUP_COLUMNS, ...RMS_COLUMNS])]
      : []),
  ];
}

type ErrorRow = readonly [quantity: string, ...figures: (number | null)[]];

const ERROR_COLUMNS: Column<ErrorRow>[] = [
  ['<Minus reference', ([quantity]) => quantity],
  ...['Mean', 'Std', 'RMS', 'WRMS', 'Error/σ'].map((heading, i): Column<ErrorRow> => [
    heading,
    ([, ...figures]) => rounded(figures[i] ?? null),
  ]),
];

function errorRows(of: Statistics): ErrorRow[] {
  if (of.rmsXpMas === null)
    return [['UT1 (µs)', of.meanUt1Us, of.stdUt1Us, of.rmsUt1Us, of.wrmsUt1Us, of.errorOverSigmaUt1]];
  return [
    ['xp (mas)', of.meanXpMas, of.stdXpMas, of.rmsXpMas, of.wrmsXpMas, of.errorOverSigmaXp],
    ['yp (mas)', of.meanYpMas, of.stdYpMas, of.rmsYpMas, of.wrmsYpMas, of.errorOverSigmaYp],
    ['Both (mas)', null, null, of.rmsMas, of.wrmsMas, null],
  ];
}

function sharesLine({ shareWithin150Mas, shareBeatingPrediction, errorPerPrecision }: Statistics): string {
  const slope = errorPerPrecision === null ? '' : `; error ≈ ${errorPerPrecision.toPrecision(2)} × precision`;
  return `${percent(shareWithin150Mas)} within 150 mas; ${percent(shareBeatingPrediction)} closer than the IERS mean pole${slope}`;
}

type Group = Statistics & { readonly stations: string };

const GROUP_COLUMNS: Column<Group>[] = [
  ['<Stations', (group) => group.stations],
  ['Accepted', (group) => group.accepted],
  ['Nights', (group) => group.nights],
];
const RMS_COLUMNS: Column<Group>[] = [
  ['RMS xp (mas)', (group) => rounded(group.rmsXpMas)],
  ['RMS yp (mas)', (group) => rounded(group.rmsYpMas)],
];
const EQUAL_NIGHT_POLE_COLUMNS: Column<Group>[] = [
  ['RMS (mas)', ({ equalNights }) => rounded(equalNights.rmsMas)],
  ['WRMS (mas)', ({ equalNights }) => rounded(equalNights.wrmsMas)],
  ['Error/σ x', ({ equalNights }) => rounded(equalNights.errorOverSigmaXp)],
  ['Error/σ y', ({ equalNights }) => rounded(equalNights.errorOverSigmaYp)],
];
const EQUAL_NIGHT_UT1_COLUMNS: Column<Group>[] = [
  ['RMS (µs)', ({ equalNights }) => rounded(equalNights.rmsUt1Us)],
  ['WRMS (µs)', ({ equalNights }) => rounded(equalNights.wrmsUt1Us)],
  ['Error/σ', ({ equalNights }) => rounded(equalNights.errorOverSigmaUt1)],
];

export function solutionTable(solutions: readonly Solution[], hint: string | null): string[] {
  const simulated = solutions.filter((solution) => solution.simulated).length;
  return [
    ...(simulated < solutions.length ? simulatedBanner(simulated, solutions.length, 'solution') : []),
    ...shortTable(solutions, solutionColumns(solutions[0]!), hint),
    ...eopAgeLines(solutions),
  ];
}

function eopAgeLines(solutions: readonly Solution[]): string[] {
  const provisional = solutions.filter(({ eopLastObservedDay }) => eopLastObservedDay);
  return [...groupBy(provisional, ({ eopLastObservedDay }) => eopLastObservedDay)].map(([day, own]) => {
    const ages = new Set([own[0]!, own.at(-1)!].map(({ eopAgeDays }) => eopAgeDays!.toFixed(1)));
    return `The EOP of ${counted(own.length, 'solution')} was last observed on ${day}, and has an age of ${[...ages].join(' to ')} days`;
  });
}
