/** Where a telescope is, and how it moves, around the time of a normal point. */
import { markerAtM, type Station } from '../catalog/stations.js';
import { add, cross, rotate, rotateBack, scale, type Vec3 } from '../core/vector.js';
import type { EarthState } from '../earth/earth-state.js';
import type { HarmonicSeries } from '../earth/harmonic-series.js';
import type { Pole } from '../earth/mean-pole.js';
import { oceanLoadingSeries } from '../earth/ocean-loading.js';
import { poleTideM } from '../earth/pole-tide.js';
import { EARTH_ROTATION_RAD_PER_S } from '../earth/rotation.js';
import { siteAt, type Site } from '../earth/site.js';
import { SolidTide } from '../earth/solid-tide.js';
import { standardWeather, type Weather } from '../earth/troposphere.js';
import type { Motion } from '../ephemeris/chebyshev.js';
import type { SolarSystem } from '../ephemeris/ephemeris.js';
import { julianYear } from '../time/epoch.js';

export interface GroundEnd {
  readonly site: Site;
  readonly standardWeather: Weather;
  /** With all displacements. */
  readonly terrestrialM: Vec3;
  /** Geocentric, on celestial axes. */
  readonly motion: Motion;
  /** Radial, north and east. */
  readonly solidTideM: Vec3;
  readonly poleTideM: Vec3;
  /** Up, north and east. */
  readonly oceanLoadingM: Vec3;
}

interface StationModels {
  readonly site: Site;
  readonly standardWeather: Weather;
  readonly solidTide: SolidTide;
  readonly oceanLoading: HarmonicSeries;
}

const models = new WeakMap<Station, StationModels>();

function modelsOf(station: Station): StationModels {
  let found = models.get(station);
  if (!found) {
    const site = siteAt(station.solutions[0]!.positionM);
    found = {
      site,
      standardWeather: standardWeather(site),
      solidTide: new SolidTide(site),
      oceanLoading: oceanLoadingSeries(station.oceanLoading),
    };
    models.set(station, found);
  }
  return found;
}

export function groundEndAt(station: Station, mjd: number, pole: Pole, earth: EarthState, sky: SolarSystem): GroundEnd {
  const { site, standardWeather, solidTide, oceanLoading } = modelsOf(station);
  const { toCelestial, axis } = earth.rotation;
  const moonM = rotateBack(toCelestial, sky.moon.position);
  const solidTideM = solidTide.displacementM(moonM, rotateBack(toCelestial, sky.sunM), earth.phasors);
  const poleTide = poleTideM(site, pole, julianYear(mjd));
  const oceanLoadingM = oceanLoading.at(earth.phasors);
  const displacementM = add(
    rotateBack(site.sphere, add(solidTideM, poleTide)),
    rotateBack(site.horizon, add(oceanLoadingM, station.eccentricityM)),
  );
  const terrestrialM = add(markerAtM(station, mjd), displacementM);

  const spin = scale(axis, EARTH_ROTATION_RAD_PER_S);
  const position = rotate(toCelestial, terrestrialM);
  const velocity = cross(spin, position);
  const motion = { position, velocity, acceleration: cross(spin, velocity) };
  return { site, standardWeather, terrestrialM, motion, solidTideM, poleTideM: poleTide, oceanLoadingM };
}
