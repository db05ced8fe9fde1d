/** The one-way range from a station to a lunar reflector, term by term, with its partial derivatives. */
import type { Reflector } from '../catalog/reflectors.js';
import type { Station } from '../catalog/stations.js';
import { RAD_PER_DEG, RAD_PER_MAS } from '../core/constants.js';
import { add, addScaled, cross, dot, rotate, rotateBack, subtract, unit, type Vec3 } from '../core/vector.js';
import { earthStateAt, type EarthState } from '../earth/earth-state.js';
import type { EopValues } from '../earth/eop.js';
import { EARTH_ROTATION_RAD_PER_S, ERA_MAS_PER_UT1_S, rotationPartials } from '../earth/rotation.js';
import { mappingFactor, zenithDelayM, type Weather } from '../earth/troposphere.js';
import type { Motion } from '../ephemeris/chebyshev.js';
import { solarSystemAt, type SolarSystem } from '../ephemeris/ephemeris.js';
import type { Model } from '../model/model.js';
import { fractionalMjd, type UtcEpoch } from '../time/epoch.js';
import { tdbOf, ttOf } from '../time/scales.js';
import { groundEndAt, type GroundEnd } from './ground-end.js';
import { geometricRangeM } from './light-time.js';
import { lunarEndAt, type LunarEnd } from './lunar-end.js';
import * as relativity from './relativity.js';

/** All that the computed range depends on. An identified point has it, and so has a range that is only simulated. */
export interface RangeSetup {
  /** Normalized. */
  readonly transmit: UtcEpoch;
  readonly station: Station;
  readonly reflector: Reflector;
  readonly wavelengthNm: number;
  /** What is not measured is taken from the standard atmosphere. */
  readonly weather: Partial<Weather> | null;
  readonly refractionApplied: boolean;
}

export interface ModelledRange {
  readonly computedM: number;
  readonly geometricM: number;
  readonly shapiroM: number;
  readonly troposphereM: number;
  readonly clockM: number;
  readonly dXpMPerMas: number;
  readonly dYpMPerMas: number;
  readonly dEraMPerMas: number;
  readonly elevationDeg: number;
  readonly mappingFactor: number;
  readonly eop: EopValues;
  readonly geometry: Geometry;
}

/** The state that a range was computed from, for those who need more of it than the range. */
interface Geometry {
  readonly mjd: number;
  readonly earth: EarthState;
  readonly sky: SolarSystem;
  readonly ground: GroundEnd;
  readonly lunar: LunarEnd;
  /** From station to reflector, on celestial and on terrestrial axes. The legs' aberrations cancel in it. */
  readonly sight: Vec3;
  readonly terrestrialSight: Vec3;
  /** What the move to the barycentric frame adds to the vector from station to reflector. */
  readonly frameShiftM: Vec3;
}

/** All states are evaluated once, this long after transmit, and expanded over the flight. */
const MID_FLIGHT_S = 1.28;

export function modelRange(
  setup: RangeSetup,
  { leapSeconds, eop: eopTable, cip, ephemeris, catalog }: Model,
): ModelledRange {
  const eop = eopTable.at(setup.transmit, leapSeconds);
  const epoch = { mjd: setup.transmit.mjd, seconds: setup.transmit.seconds + MID_FLIGHT_S };
  const mjd = fractionalMjd(epoch);
  const tt = ttOf(epoch, leapSeconds);
  const sky = solarSystemAt(ephemeris, tdbOf(tt));
  const earth = earthStateAt(epoch, tt, eop, cip);
  const ground = groundEndAt(setup.station, mjd, eop, earth, sky);
  const lunar = lunarEndAt(setup.reflector, catalog.love, sky);

  const stationM = ground.motion.position;
  const potential = relativity.potentialAtEarth(sky);
  const moonVelocity = add(sky.earth.velocity, sky.moon.velocity);
  const stationShiftM = relativity.frameShiftM(stationM, sky.earth.velocity, potential, relativity.L_C);
  const reflectorShiftM = relativity.frameShiftM(
    lunar.selenocentricM,
    moonVelocity,
    relativity.potentialAtMoon(sky),
    relativity.L_B,
  );
  // The sky was evaluated at the geocentre's TDB. At the station's, the Moon has moved on a little.
  const lagS = relativity.stationClockOffsetS(sky.earth.velocity, stationM);
  const geometricM = geometricRangeM(
    barycentric(ground.motion, stationShiftM, sky.earth),
    barycentric(lunar.motion, addScaled(reflectorShiftM, sky.moon.velocity, lagS), sky.earth),
    -MID_FLIGHT_S,
  );

  const sight = unit(subtract(lunar.motion.position, stationM));
  const terrestrialSight = rotateBack(earth.rotation.toCelestial, sight);
  const sinElevation = dot(atTransmit(terrestrialSight), ground.site.horizon[0]);
  const weather = weatherOr(ground.standardWeather, setup.weather);
  const mapping = mappingFactor(ground.site, weather, sinElevation);

  const shapiroM = relativity.shapiroDelayM(stationM, lunar.motion.position, sky);
  const troposphereM = setup.refractionApplied ? 0 : mapping * zenithDelayM(ground.site, weather, setup.wavelengthNm);
  const clockM = relativity.clockTermM(geometricM, sky, stationM, ground.motion.velocity, potential);
  const computedM = geometricM + shapiroM + troposphereM + clockM;

  const { dXpMPerMas, dYpMPerMas, dEraMPerMas } = rotationPartials(terrestrialSight, ground.terrestrialM);
  return {
    computedM,
    geometricM,
    shapiroM,
    troposphereM,
    clockM,
    dXpMPerMas,
    dYpMPerMas,
    dEraMPerMas,
    elevationDeg: Math.asin(Math.min(sinElevation, 1)) / RAD_PER_DEG,
    mappingFactor: mapping,
    eop,
    geometry: {
      mjd,
      earth,
      sky,
      ground,
      lunar,
      sight,
      terrestrialSight,
      frameShiftM: subtract(reflectorShiftM, stationShiftM),
    },
  };
}

/** The origin is where the geocentre is at time zero, so that no coordinate is as large as the distance to the Sun. */
function barycentric(geocentric: Motion, shiftM: Vec3, earth: Motion): Motion {
  return {
    position: add(geocentric.position, shiftM),
    velocity: add(geocentric.velocity, earth.velocity),
    acceleration: add(geocentric.acceleration, earth.acceleration),
  };
}

/** The elevation is that of the point's epoch, when the Earth had turned a little less than at mid-flight. */
function atTransmit(terrestrialSight: Vec3): Vec3 {
  return add(terrestrialSight, cross([0, 0, EARTH_ROTATION_RAD_PER_S * MID_FLIGHT_S], terrestrialSight));
}

function weatherOr(standard: Weather, measured: Partial<Weather> | null): Weather {
  return {
    pressureHpa: measured?.pressureHpa ?? standard.pressureHpa,
    temperatureK: measured?.temperatureK ?? standard.temperatureK,
    humidityPercent: measured?.humidityPercent ?? standard.humidityPercent,
  };
}

/** What each of the smaller effects adds to the computed range. All are part of `geometricM`. */
export interface RangeEffects {
  readonly solidTideM: number;
  readonly poleTideM: number;
  readonly oceanLoadingM: number;
  readonly lunarTideM: number;
  readonly relativisticFramesM: number;
  readonly subdailyEopM: number;
  readonly cipOffsetsM: number;
}

export function effectsOf({ geometry, eop, dXpMPerMas, dYpMPerMas, dEraMPerMas }: ModelledRange): RangeEffects {
  const { ground, lunar, sight, terrestrialSight, earth } = geometry;
  const sphericalSight = rotate(ground.site.sphere, terrestrialSight);
  const celestialLeverM = cross(sight, ground.motion.position);
  const { xpMas, ypMas, ut1S } = earth.subdaily;
  return {
    solidTideM: -dot(sphericalSight, ground.solidTideM),
    poleTideM: -dot(sphericalSight, ground.poleTideM),
    oceanLoadingM: -dot(rotate(ground.site.horizon, terrestrialSight), ground.oceanLoadingM),
    lunarTideM: dot(sight, lunar.tideM),
    relativisticFramesM: dot(sight, geometry.frameShiftM),
    subdailyEopM: dXpMPerMas * xpMas + dYpMPerMas * ypMas + dEraMPerMas * ERA_MAS_PER_UT1_S * ut1S,
    cipOffsetsM: (celestialLeverM[1] * eop.dXMas - celestialLeverM[0] * eop.dYMas) * RAD_PER_MAS,
  };
}
