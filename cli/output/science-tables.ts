/** Residuals and solutions as text for people. */
import {
  counted,
  fixed,
  isOfOutliers,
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

export function inputLine({ points, outliers, repeats, rmsM }: InputSummary): string {
  const counts = [
    `${counted(outliers, 'outlier')} dropped`,
    ...(repeats > 0 ? [`${counted(repeats, 'repeat')} merged`] : []),
  ];
  return `${counted(points, 'normal point')} (${counts.join(', ')})${rmsM === null ? '' : `, residual RMS ${fixed(rmsM, 1, 1000)} mm`}`;
}

export function warningLines({ warnings }: InputSummary): string[] {
  return warnings.map((warning) => `WARNING: ${warning}`);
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
export function flatteryNote(solutions: readonly Solution[]): string[] {
  const mayBeSeen = solutions.some(
    ({ provenance, warnings }) => /^(embedded|custom)/.test(provenance.calibration) && warnings.every(isOfOutliers),
  );
  return mayBeSeen
    ? [
        'These errors are optimistic if the calibration was fitted to the same ranges. "solve --calibration cross-validated" avoids that.',
      ]
    : [];
}

export function summaryLines(summary: Summary): string[] {
  const { method, solutions, accepted, imprecise, unsolvable, provisional, nights } = summary;
  const lines = [
    ...simulatedBanner(summary.simulated, solutions, 'solution'),
    `Method ${method}: ${counted(solutions, 'solution')}; ${accepted} accepted from ${counted(nights, 'night')}, ${imprecise} imprecise, ${unsolvable} unsolvable`,
    ...(provisional > 0 ? [`${provisional} provisional: solved with, and compared with, rapid or predicted EOP`] : []),
  ];
  if (accepted === 0) return lines;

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
  return `${percent(shareWithin150Mas)} within 150 mas; ${percent(shareBeatingPrediction)} closer than the prediction${slope}`;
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
  ];
}
