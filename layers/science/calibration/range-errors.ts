/** The error components of a range. Every fit and every solution takes its weights from this one definition. */
import { rowStart } from '../core/symmetric.js';
import type { Observation } from '../range/observations.js';

/** The standard deviations of what is left in a range after its calibration, by who shares each error. */
export interface RangeErrors {
  /** The point's alone. */
  readonly pointM: number;
  /** Its station's, decorrelating as exp(−Δt / driftTimeS). */
  readonly driftM: number;
  readonly driftTimeS: number;
  /** Constant over a night: for its station, for its reflector, and for all points. */
  readonly stationM: number;
  readonly reflectorM: number;
  readonly commonM: number;
  /** What the error of its station's zenith delay adds to this point. */
  readonly troposphereM: number;
  /** A rotation about the Earth's axis: the errors of the reference UT1 and of the Moon's right ascension. */
  readonly rotationAngleMas: number;
  /** @deprecated The name of `rotationAngleMas` in earlier releases. */
  readonly turnMas: number;
  /** What each of the independent errors of the night's calibration adds to this point. */
  readonly fitM: readonly number[];
  /** Estimated from ranges, and so to be widened where a solution's own residuals say so. */
  readonly learnt: boolean;
  /** Before this night and those around it changed them. A pass is judged by these, or a fault would excuse itself. */
  readonly usual?: Pick<RangeErrors, 'pointM' | 'driftM' | 'stationM' | 'reflectorM' | 'rotationAngleMas' | 'turnMas'>;
}

export interface Correction {
  readonly calibrationM: number;
  /** The part of that which is the station's bias between two breaks. */
  readonly biasM?: number;
  readonly errors: RangeErrors;
  /** For the solution's provenance. */
  readonly name: string;
  /** Why the calibration does not cover this range. */
  readonly caveat: string | null;
}

export type Corrector = (observation: Observation) => Correction;

/** The limit of Baarda's w-test, in standard deviations of a point's post-fit residual. */
export const OUTLIER_THRESHOLD = 4;

/** How strongly a range feels each error component. */
export interface Sensitivities {
  readonly timeS: number;
  readonly reflector: string;
  /** The ephemeris was fitted without this reflector, and few good ranges fix it. */
  readonly isNewReflector: boolean;
  /** The standard error that its file implies, and the sigma added for missing weather or a quality alert. */
  readonly recordedM: number;
  readonly addedM: number;
  readonly mappingFactor: number;
  readonly dEraMPerMas: number;
}

const OLD_REFLECTORS = ['apollo11', 'apollo14', 'apollo15', 'luna17', 'luna21'];
/** The European stations' MINI records hold the scatter of single shots, about five times the point's error. */
const SINGLE_SHOT_STATIONS = ['GRSM', 'MATM', 'WETL'];
const SINGLE_SHOT_FACTOR = 0.2;

export function sensitivitiesOf({ identified, range, sigmaM }: Observation): Sensitivities {
  const recordedM = identified.point.sigmaM ?? 0;
  const isSingleShot = identified.point.format === 'MINI' && SINGLE_SHOT_STATIONS.includes(identified.station.name);
  return {
    timeS: identified.tt,
    reflector: identified.reflector.name,
    isNewReflector: !OLD_REFLECTORS.includes(identified.reflector.name),
    recordedM: isSingleShot ? SINGLE_SHOT_FACTOR * recordedM : recordedM,
    addedM: Math.sqrt(Math.max(sigmaM ** 2 - recordedM ** 2, 0)),
    mappingFactor: range.mappingFactor,
    dEraMPerMas: range.dEraMPerMas,
  };
}

/** The components that are estimated for each station, as indices of its `Variances`. */
const COMPONENT = { point: 0, recorded: 1, drift: 2, station: 3, reflector: 4, newReflector: 5, rotation: 6 };
const COMPONENTS = Object.keys(COMPONENT).length;
export type Variances = Float64Array;

/** `recorded` is a factor on the standard error that the file implies. */
interface StationSigmas {
  readonly pointM: number;
  readonly recorded: number;
  readonly driftM: number;
  readonly stationM: number;
}

/** All sigmas in this file are variance-component estimates from real residuals, as docs/reference/calibration.md describes. */
function variancesOf({ pointM, recorded, driftM, stationM }: StationSigmas): Variances {
  const sigmas = new Float64Array(COMPONENTS);
  sigmas[COMPONENT.point] = pointM;
  sigmas[COMPONENT.recorded] = recorded;
  sigmas[COMPONENT.drift] = driftM;
  sigmas[COMPONENT.station] = stationM;
  sigmas[COMPONENT.reflector] = 0.0025;
  sigmas[COMPONENT.newReflector] = 0.025;
  sigmas[COMPONENT.rotation] = 0.25;
  return sigmas.map((sigma) => sigma ** 2);
}

const STATION_VARIANCES = new Map([
  ['APOL', variancesOf({ pointM: 0.0033, recorded: 1.6, driftM: 0.003, stationM: 0.007 })],
  ['GRSM', variancesOf({ pointM: 0.0025, recorded: 1.4, driftM: 0.0035, stationM: 0.005 })],
  ['MATM', variancesOf({ pointM: 0.01, recorded: 1.7, driftM: 0.0045, stationM: 0.01 })],
  ['WETL', variancesOf({ pointM: 0.0035, recorded: 1.7, driftM: 0.0045, stationM: 0.02 })],
]);
/** About the mean of those four. */
const OTHER_VARIANCES = variancesOf({ pointM: 0.005, recorded: 1.6, driftM: 0.004, stationM: 0.012 });

export function aPrioriVariances(station: string): Variances {
  return STATION_VARIANCES.get(station) ?? OTHER_VARIANCES;
}

/** These stay fixed, because one station's ranges cannot tell them from its other errors. */
const DRIFT_TIME_S = 8 * 3600;
const COMMON_M = 0.004;
const ZENITH_DELAY_M = 0.0007;

/** The covariance of one session's points: a known part, and the part that a unit variance of each component makes. */
export class SessionCovariance {
  private readonly knownM2: Float64Array;
  /** For each cell of the lower triangle, one value for each component. */
  readonly cofactors: Float64Array;

  constructor(points: readonly Sensitivities[]) {
    this.knownM2 = new Float64Array(rowStart(points.length));
    const cofactors = (this.cofactors = new Float64Array(COMPONENTS * this.knownM2.length));
    for (let i = 0, cell = 0; i < points.length; i++) {
      for (let j = 0; j <= i; j++, cell++) {
        const a = points[i]!;
        const b = points[j]!;
        const at = COMPONENTS * cell;
        this.knownM2[cell] = COMMON_M ** 2 + ZENITH_DELAY_M ** 2 * a.mappingFactor * b.mappingFactor;
        cofactors[at + COMPONENT.station] = 1;
        cofactors[at + COMPONENT.drift] = Math.exp(-Math.abs(a.timeS - b.timeS) / DRIFT_TIME_S);
        cofactors[at + COMPONENT.rotation] = a.dEraMPerMas * b.dEraMPerMas;
        if (a.reflector === b.reflector) cofactors[at + reflectorComponent(a)] = 1;
        if (i !== j) continue;
        this.knownM2[cell]! += a.addedM ** 2;
        cofactors[at + COMPONENT.point] = 1;
        cofactors[at + COMPONENT.recorded] = a.recordedM ** 2;
      }
    }
  }

  matrixM2(variances: Variances): Float64Array {
    const matrix = this.knownM2.slice();
    for (let cell = 0, at = 0; cell < matrix.length; cell++)
      for (let c = 0; c < COMPONENTS; c++) matrix[cell]! += variances[c]! * this.cofactors[at++]!;
    return matrix;
  }
}

function reflectorComponent({ isNewReflector }: Pick<Sensitivities, 'isNewReflector'>): number {
  return isNewReflector ? COMPONENT.newReflector : COMPONENT.reflector;
}

/** The error of the calibration itself, which comes on top of the components. */
export type CalibrationErrors = Pick<RangeErrors, 'fitM' | 'learnt'> &
  Partial<Pick<RangeErrors, 'pointM' | 'stationM' | 'reflectorM' | 'commonM' | 'rotationAngleMas'>>;

/** The same components as in `SessionCovariance`, in the form that a solution needs to join several stations. */
export function rangeErrorsOf(
  point: Pick<Sensitivities, 'isNewReflector' | 'recordedM' | 'addedM' | 'mappingFactor'>,
  variances: Variances,
  { fitM, learnt, pointM = 0, stationM = 0, reflectorM = 0, commonM = 0, rotationAngleMas = 0 }: CalibrationErrors,
): RangeErrors {
  const ownM2 = variances[COMPONENT.point]! + variances[COMPONENT.recorded]! * point.recordedM ** 2 + point.addedM ** 2;
  const totalRotationMas = Math.sqrt(variances[COMPONENT.rotation]! + rotationAngleMas ** 2);
  return {
    pointM: Math.sqrt(ownM2 + pointM ** 2),
    driftM: Math.sqrt(variances[COMPONENT.drift]!),
    driftTimeS: DRIFT_TIME_S,
    stationM: Math.sqrt(variances[COMPONENT.station]! + stationM ** 2),
    reflectorM: Math.sqrt(variances[reflectorComponent(point)]! + reflectorM ** 2),
    commonM: Math.sqrt(COMMON_M ** 2 + commonM ** 2),
    troposphereM: ZENITH_DELAY_M * point.mappingFactor,
    rotationAngleMas: totalRotationMas,
    turnMas: totalRotationMas,
    fitM,
    learnt,
  };
}
