/** The shapes of the API's answers. The compiler holds each to its record, and the OpenAPI document is made from them. */
import * as z from 'zod';
import {
  DEPARTURES,
  ESTIMATES,
  FAULT_KINDS,
  FILE_STATES,
  METHODS,
  RUN_KINDS,
  RUN_STATES,
  STATUSES,
  type FileStatus,
  type Point,
  type PoleDay,
  type Run,
  type Solution,
  type StackStatus,
  type Summary,
} from '../../layers/index.js';

export const components = z.registry<{ id: string }>();

export function component<T>(id: string, schema: z.ZodType<T>): z.ZodType<T> {
  components.add(schema, { id });
  return schema;
}

export const text = z.string();
export const texts = z.array(text);
export const number = z.number();
export const maybe = number.nullable();
export const count = z.int().nonnegative();
export const flag = z.boolean();

export const provenance = z.object({
  software: text,
  ephemeris: text,
  eop: text,
  eopDigest: text,
  calibration: text,
  catalog: text,
});

const biases = {
  appliedBiasM: number.describe("The range bias that llrcv took out: the catalogue's, plus that between two breaks."),
  appliedTimeBiasS: number.describe("The catalogue's time bias, which llrcv took out of the epochs."),
};
/** Results from before release 0.4.0 lack these. */
export const appliedBias = z.object(biases).partial().shape;

const pointBasics = {
  epoch: text.describe('The transmit time, in UTC with seven decimals.'),
  station: text,
  reflector: text,
  source: z.object({ file: text.describe("The file's name in the bucket, without incoming/."), line: count }),
  residualM: number.describe('Observed minus computed, one way, with the IERS table and after calibration.'),
  sigmaM: number,
  elevationDeg: number,
  dXpMPerMas: number,
  dYpMPerMas: number,
  dEraMPerMas: number,
  ...appliedBias,
};

const point = component<Point>(
  'Point',
  z.object({
    ...pointBasics,
    timeOfFlightS: number,
    wavelengthNm: number,
    rmsM: maybe.describe('The RMS that the file records, as a one-way length.'),
    outlier: flag.describe('True if the residual is too large for the point to be used in any solution.'),
    warning: text
      .optional()
      .describe('Present only if many points of the night are outliers. It gives their number and the likely cause.'),
    provisional: flag,
    simulated: flag,
    geometricM: number,
    shapiroM: number,
    troposphereM: number,
    clockM: number,
    calibrationM: number,
    solidTideM: number,
    poleTideM: number,
    oceanLoadingM: number,
    lunarTideM: number,
    relativisticFramesM: number,
    subdailyEopM: number,
    cipOffsetsM: number,
  }),
);

const adjustment = z.object({
  priors: z
    .object({
      xpMas: number,
      ypMas: number,
      ut1S: number,
      xpMasPerDay: number,
      ypMasPerDay: number,
      ut1SPerDay: number,
      celestialPoleMas: number,
    })
    .nullable()
    .describe('The sigmas of a provisional table: of its values, of their rates, and of dX and dY.'),
  chiSquare: number.describe('This and the next two are of the most probable hypothesis.'),
  redundancy: count,
  varianceFactor: number,
  confirmableXpMas: number
    .nullable()
    .optional()
    .describe('Of a night: from what size a departure in xp alone would have been confirmed. Null if none would.'),
  confirmableYpMas: number.nullable().optional(),
  normalEquations: z
    .object({ version: z.literal(1), stations: texts, matrix: z.array(number), rightSide: z.array(number) })
    .optional()
    .describe(
      'Of an eop night, without priors. The parameters are the offsets of xp, yp and the rotation angle (mas), their rates ' +
        "(mas/day), and each station's range bias (m) and time bias (ms). The matrix is its lower triangle, row after row.",
    ),
  hypotheses: z
    .array(
      z.object({
        kind: z.enum(FAULT_KINDS),
        station: text.nullable(),
        tableJump: flag.describe("Whether the Earth's orientation has also jumped away from the table."),
        probability: number,
        chiSquare: number,
        rangeBiasM: maybe,
        timeBiasS: maybe,
      }),
    )
    .describe('Those with a probability of at least 0.001, the most probable first.'),
});

export const solution = component<Solution>(
  'Solution',
  z.object({
    id: text,
    method: z.enum(METHODS),
    estimate: z.enum(ESTIMATES),
    epoch: text.describe('UTC.'),
    night: text.describe('The date on which the Moon crossed the meridian of Greenwich on this lunar day.'),
    stations: texts,
    reflectors: texts,
    event: z
      .object({ stations: texts, reflector: text })
      .nullable()
      .describe('The common-view event. It is null for the method night.'),
    status: z.enum(STATUSES),
    reason: text.nullable().describe('Why the solution is not accepted.'),
    xpMas: maybe,
    ypMas: maybe,
    sigmaXpMas: maybe,
    sigmaYpMas: maybe,
    correlation: maybe.describe('The correlation of xp with yp.'),
    correlationXpUt1: maybe.describe('Null unless the estimate is eop.'),
    correlationYpUt1: maybe,
    precisionMas: maybe.describe('The precision bound of Liang et al. (2025). Only a pair has it.'),
    predictedXpMas: number.describe('The IERS 2010 mean pole.'),
    predictedYpMas: number,
    referenceXpMas: number.describe('The value of the IERS table, which provenance.eop names.'),
    referenceYpMas: number,
    ut1MinusUtcS: maybe,
    sigmaUt1S: maybe,
    referenceUt1MinusUtcS: number,
    departure: z
      .enum(DEPARTURES)
      .nullable()
      .describe(
        'none: the solution agrees with the IERS table. confirmed: it differs, and no fault at one station explains that. ' +
          'unconfirmed: it differs, but such a fault could explain it. Null for pairs, and where nothing was solved.',
      ),
    checkedBySecondStation: flag.optional().describe("If false, an error of the one station's clock passes for UT1."),
    faultProbability: maybe.optional().describe('The probability that one of the stations has a range or time bias.'),
    adjustment: adjustment.nullable().optional().describe('How the solution was computed. Null wherever departure is.'),
    provisional: flag.describe('The EOP was rapid or predicted, not C04.'),
    eopLastObservedDay: text.nullable().optional().describe('The last observed day of that EOP. Null under C04.'),
    eopAgeDays: maybe.optional().describe('Days from that day to the epoch, and negative before it. Null under C04.'),
    simulated: flag,
    warnings: texts,
    appliedBiases: z
      .array(z.object({ station: text, ...biases }))
      .optional()
      .describe('One entry for each station whose ranges llrcv corrected for a bias.'),
    points: z.array(z.object({ ...pointBasics, used: flag.describe('False if the fit removed this point.') })),
    provenance,
  }),
);

const statistics = {
  solutions: count,
  accepted: count,
  imprecise: count,
  unsolvable: count,
  provisional: count,
  simulated: count,
  confirmedDepartures: count,
  unconfirmedDepartures: count,
  screenedPoints: count.describe('Points that a fit screened out, counted once for each solution.'),
  nights: count.describe('The number of nights that have an accepted solution.'),
  meanXpMas: maybe,
  meanYpMas: maybe,
  stdXpMas: maybe,
  stdYpMas: maybe,
  rmsXpMas: maybe,
  rmsYpMas: maybe,
  wrmsXpMas: maybe,
  wrmsYpMas: maybe,
  rmsMas: maybe.describe('The RMS of the error √(x² + y²), with each solution counted once.'),
  wrmsMas: maybe,
  errorOverSigmaXp: maybe.describe('The RMS of the errors, each divided by its own sigma.'),
  errorOverSigmaYp: maybe,
  shareWithin150Mas: maybe,
  shareBeatingPrediction: maybe.describe(
    'The share of solutions that are closer to the IERS table than the IERS 2010 mean pole is.',
  ),
  errorPerPrecision: maybe.describe("The slope of a pair's error against its precision bound."),
  meanUt1Us: maybe,
  stdUt1Us: maybe,
  rmsUt1Us: maybe,
  wrmsUt1Us: maybe,
  errorOverSigmaUt1: maybe,
  equalNights: z
    .object({
      rmsMas: maybe,
      wrmsMas: maybe,
      errorOverSigmaXp: maybe,
      errorOverSigmaYp: maybe,
      rmsUt1Us: maybe,
      wrmsUt1Us: maybe,
      errorOverSigmaUt1: maybe,
    })
    .describe('Each night has the same weight, however many solutions it has.'),
};

export const summary = component<Summary>(
  'Summary',
  z.object({
    method: z.enum(METHODS),
    ...statistics,
    byNetwork: z
      .array(z.object({ stations: text, ...statistics }))
      .describe('A network is a group of stations that are linked by shared solutions.'),
    byStations: z.array(z.object({ stations: text, ...statistics })),
    byStationsAndReflector: z.array(z.object({ stations: text, reflector: text.nullable(), ...statistics })),
  }),
);

const file = component<FileStatus>(
  'File',
  z.object({
    key: text,
    status: z.enum(FILE_STATES),
    updatedAt: text,
    etag: text.nullable(),
    versionId: text.nullable(),
    content: text.nullable(),
    points: count,
    cause: text.nullable(),
    diagnostics: z.array(
      z.object({
        severity: z.enum(['error', 'warning', 'notice']),
        code: text,
        file: text.nullable(),
        line: count.nullable(),
        message: text,
        count,
      }),
    ),
  }),
);

const notes = z.array(z.object({ step: text, cause: text }));

export const run = component<Run>(
  'Run',
  z.object({
    id: text,
    kind: z.enum(RUN_KINDS),
    from: text.nullable(),
    to: text.nullable(),
    pull: flag,
    status: z.enum(RUN_STATES),
    startedAt: text,
    finishedAt: text.nullable(),
    periods: count.nullable(),
    periodsDone: count,
    periodsFailed: count,
    solutions: count,
    filesWritten: count,
    filesUnchanged: count,
    filesMissing: count,
    filesFailed: count,
    failures: notes,
    warnings: notes,
  }),
);

export const status = component<StackStatus>(
  'Status',
  z.object({
    software: text,
    idle: flag,
    queuedFiles: count,
    deadLetters: count,
    activeRuns: count,
    periods: count,
    outdatedPeriods: count,
    points: count,
    solutions: count,
    unfetchedMonths: z
      .array(text)
      .describe('Months within the pulled span that have never been downloaded completely.'),
  }),
);

const poleDay: z.ZodType<PoleDay> = z.object({
  date: text,
  xpMas: number,
  ypMas: number,
  predictedXpMas: number.describe('The IERS 2010 mean pole.'),
  predictedYpMas: number,
  provisional: flag,
});

export function pageOf(id: string, name: string, item: z.ZodType): z.ZodType {
  const nextCursor = text.nullable().describe('Null on the last page. An earlier page may be short, or even empty.');
  return component(id, z.object({ [name]: z.array(item), nextCursor }));
}

export const solutionPage = pageOf('SolutionPage', 'solutions', solution);
export const pointPage = pageOf('PointPage', 'points', point);
export const filePage = pageOf('FilePage', 'files', file);
export const runPage = pageOf('RunPage', 'runs', run);
export const polePath = component('PolePath', z.object({ days: z.array(poleDay) }));
export const problem = component(
  'Problem',
  z.object({ type: text, title: text, status: count.optional(), detail: text, parameter: text.optional() }),
);
