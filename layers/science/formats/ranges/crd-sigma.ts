/** The standard error of a CRD normal point, from the bin RMS field of its record 11. */
import { oneWayM } from '../../core/constants.js';

const APOLLO_PAD = 7045;
/** 2025-06-26. APOLLO's files up to that of 2025-06-19 give the point's uncertainty, and later ones the scatter. */
const APOLLO_BIN_RMS_SINCE_MJD = 60_852;
/** APOLLO's laser pulse lasts 100 ps, and its least published scatter of single returns is 89 ps. */
const APOLLO_LEAST_BIN_RMS_PS = 80;

interface Origin {
  readonly pad: number;
  /** 0 if the file does not say when it was produced. */
  readonly producedMjd: number;
  readonly simulated: boolean;
}

/** The format defines the field as the scatter of single returns, so their mean is better by √returns. */
export function sigmaMOf(rmsPs: number, returns: number | null, origin: Origin): number {
  const rmsM = oneWayM(rmsPs * 1e-12);
  return isUncertaintyOfPoint(rmsPs, origin) ? rmsM : rmsM / Math.sqrt(Math.max(returns ?? 1, 1));
}

/** The size of the value decides too, because a copy of an old file may bear a later date, or none. */
function isUncertaintyOfPoint(rmsPs: number, { pad, producedMjd, simulated }: Origin): boolean {
  if (pad !== APOLLO_PAD || simulated) return false;
  return rmsPs < APOLLO_LEAST_BIN_RMS_PS || (producedMjd > 0 && producedMjd < APOLLO_BIN_RMS_SINCE_MJD);
}
