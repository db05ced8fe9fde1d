/** The columns of each kind of record, the same in the terminal and on the page. */
import { marksOf } from '../science/assessment/marks.js';
import { stationsLabel } from '../science/assessment/tally.js';
import type { AdjustedSite } from '../science/calibration/fit-record.js';
import { appliedInWords, stationBiasesInWords, type AppliedBias } from '../science/common-view/applied-biases.js';
import {
  isCheckedBySecondStation,
  pointsScreenedOut,
  pointsUsed,
  type PointBasics,
  type Solution,
} from '../science/common-view/solution.js';
import { fixed, GROSS_ERROR_M, millimetres, percent, rounded, shortEpoch } from '../science/core/phrases.js';
import type { Pass, StationState } from '../science/passes/pass.js';
import { conditionsOf, type Opportunity } from '../science/planning/opportunity.js';
import type { Cell, Column } from './table.js';

/** A sigma says nothing of a value that no error of measurement explains. */
const sigmaMm = (sigmaM: number, ofM: number): string => millimetres(Math.abs(ofM) < GROSS_ERROR_M ? sigmaM : null);
const minute = (epoch: string): string => shortEpoch(epoch).slice(0, 16);
const clock = (epoch: string): string => epoch.slice(11, 16);
const minus = (value: number | null, reference: number): number | null => (value === null ? null : value - reference);

const APPLIED = '<Applied bias';
const APPLIED_COLUMN: Column<AppliedBias> = [APPLIED, appliedInWords, 'unless empty'];

export const POINT_COLUMNS: readonly Column<PointBasics>[] = [
  ['<Epoch (UTC)', (point) => shortEpoch(point.epoch)],
  ['<Station', (point) => point.station],
  ['<Reflector', (point) => point.reflector],
  ['Elev. (°)', (point) => fixed(point.elevationDeg, 1)],
  ['Residual (mm)', (point) => millimetres(point.residualM)],
  ['σ (mm)', (point) => millimetres(point.sigmaM)],
  APPLIED_COLUMN,
  ['<Source', ({ source }) => `${source.file}:${source.line}`],
];

const AXES = [
  ['X', 0],
  ['Y', 1],
  ['Z', 2],
] as const;

export const SITE_COLUMNS: readonly Column<AdjustedSite>[] = [
  ['<Name', (site) => site.name],
  ['Points', (site) => site.points],
  ...AXES.map(([axis, i]): Column<AdjustedSite> => [`${axis} (m)`, (site) => fixed(site.positionM[i], 3)]),
  ...AXES.map(([axis, i]): Column<AdjustedSite> => [
    `Δ${axis} ± σ (mm)`,
    (site) => `${fixed(site.offsetM[i], 0, 1000)} ± ${fixed(site.sigmaM[i], 0, 1000).padStart(2)}`,
  ]),
];

const POLE_COLUMNS: Column<Solution>[] = [
  ['xp (mas)', (s) => fixed(s.xpMas, 2)],
  ['±', (s) => rounded(s.sigmaXpMas)],
  ['yp (mas)', (s) => fixed(s.ypMas, 2)],
  ['±', (s) => rounded(s.sigmaYpMas)],
  ['xp−ref', (s) => rounded(minus(s.xpMas, s.referenceXpMas))],
  ['yp−ref', (s) => rounded(minus(s.ypMas, s.referenceYpMas))],
];

const UT1_COLUMNS: Column<Solution>[] = [
  ['UT1−UTC (s)', (s) => fixed(s.ut1MinusUtcS, 6)],
  ['± (µs)', (s) => fixed(s.sigmaUt1S, 0, 1e6)],
  ['−ref (µs)', (s) => fixed(minus(s.ut1MinusUtcS, s.referenceUt1MinusUtcS), 0, 1e6)],
  ['<2nd station', (s) => (isCheckedBySecondStation(s) ? 'yes' : 'no')],
];

function pointsInWords(solution: Solution): Cell {
  return pointsScreenedOut(solution) > 0
    ? `${pointsUsed(solution)} of ${solution.points.length}`
    : pointsUsed(solution);
}

/** For solutions of the same method and estimate as the one given. The first column is the epoch. */
export function solutionColumns({ method, estimate }: Solution): Column<Solution>[] {
  const columns: Column<Solution>[] = [
    ['<Epoch (UTC)', (s) => shortEpoch(s.epoch)],
    ['<Stations', stationsLabel],
    method === 'pair' ? ['<Reflector', (s) => s.event!.reflector] : ['Points', pointsInWords],
    ...(estimate === 'ut1' ? [] : POLE_COLUMNS),
    ...(estimate === 'pole' ? [] : UT1_COLUMNS),
  ];
  if (method === 'pair' && estimate === 'pole') columns.push(['Precision', (s) => rounded(s.precisionMas)]);
  return [
    ...columns,
    [APPLIED, (s) => stationBiasesInWords(s.appliedBiases), 'unless empty'],
    ['<', (s) => ({ marks: marksOf(s) })],
  ];
}

function passMarks({ status, provisional, simulated }: Pass): Cell {
  return { marks: [status, ...(provisional ? ['provisional'] : []), ...(simulated ? ['simulated'] : [])] };
}

export const PASS_COLUMNS: readonly Column<Pass>[] = [
  ['<Start (UTC)', (pass) => minute(pass.start)],
  ['<Station', (pass) => pass.station],
  ['Points', (pass) => pass.points],
  ['Outliers', (pass) => pass.outliers],
  ['Bias (mm)', (pass) => millimetres(pass.biasM)],
  ['±', (pass) => sigmaMm(pass.sigmaBiasM, pass.biasM)],
  ['Time bias (ms)', (pass) => fixed(pass.timeBiasS ?? null, 2, 1000)],
  ['±', (pass) => fixed(pass.sigmaTimeBiasS ?? null, 2, 1000)],
  ['Scatter (mm)', (pass) => millimetres(pass.scatterM)],
  APPLIED_COLUMN,
  ['<Status', passMarks],
  [
    '<Minus others (mm)',
    (pass) =>
      pass.differences
        .map(
          (each) =>
            `${each.station} ${millimetres(each.differenceM)} ± ${sigmaMm(each.sigmaDifferenceM, each.differenceM)}`,
        )
        .join(', '),
  ],
];

export const STATION_COLUMNS: readonly Column<StationState>[] = [
  ['<Station', (state) => state.station],
  ['<Last pass (UTC)', (state) => minute(state.lastPass.start)],
  ['<Status', (state) => passMarks(state.lastPass)],
  ['Recent bias (mm)', (state) => millimetres(state.recentBiasM)],
  ['Recent scatter (mm)', (state) => millimetres(state.recentScatterM)],
  ['Suspect', (state) => `${state.suspectPasses} of ${state.passes}`],
  ['Share', (state) => percent(state.suspectShare)],
];

export const OPPORTUNITY_COLUMNS: readonly Column<Opportunity>[] = [
  ['<Best (UTC)', (each) => minute(each.best)],
  ['<Stations', (each) => each.stations.join('+')],
  ['σx (mas)', (each) => rounded(each.sigmaXpMas)],
  ['σy (mas)', (each) => rounded(each.sigmaYpMas)],
  ['<Open (UTC)', (each) => `${clock(each.start)}–${clock(each.end)}`],
  ['Elev. (°)', (each) => each.elevationsDeg.map((value) => fixed(value, 0)).join(' / ')],
  ['Lit (%)', (each) => fixed(each.moonPhase, 0, 100)],
  ['<', (each) => ({ marks: conditionsOf(each) })],
];
