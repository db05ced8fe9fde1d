/** Numbers the lunar days. In one lunar day of about 24.8 hours, the Moon passes once over every station. */
import type { Station } from '../catalog/stations.js';
import { MJD_J2000, TWO_PI } from '../core/constants.js';
import { formatDate, fractionalMjd, type UtcEpoch } from '../time/epoch.js';

/** The mean Moon's Greenwich hour angle, in turns: mean sidereal time less its mean longitude. */
const TURNS_AT_J2000 = (280.46062 - 218.31665) / 360;
const TURNS_PER_DAY = (360.98564737 - 13.17639648) / 360;

/** The number changes at the lower transit, when no station can range. */
export function lunarDayAt(mjd: number, longitudeRad: number): number {
  return Math.round(TURNS_AT_J2000 + TURNS_PER_DAY * (mjd - MJD_J2000) + longitudeRad / TWO_PI);
}

export function lunarDayOf({ transmit, station }: { readonly transmit: UtcEpoch; readonly station: Station }): number {
  const { positionM } = station.solutions[0]!;
  return lunarDayAt(fractionalMjd(transmit), Math.atan2(positionM[1], positionM[0]));
}

/** When the mean Moon crosses the meridian on that lunar day. The true Moon is within 40 minutes of it. */
export function transitMjd(lunarDay: number, longitudeRad: number): number {
  return MJD_J2000 + (lunarDay - TURNS_AT_J2000 - longitudeRad / TWO_PI) / TURNS_PER_DAY;
}

/** The date that results call a lunar day's night: that of the Moon's transit over Greenwich. */
export function nightOf(lunarDay: number): string {
  return formatDate(transitMjd(lunarDay, 0));
}
