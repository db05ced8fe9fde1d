/** The shapes of the answers that are for the stations: passes, states and opportunities. */
import * as z from 'zod';
import { PASS_STATES, type Opportunity, type Pass, type StationState } from '../../layers/index.js';
import { appliedBias, component, count, flag, maybe, number, pageOf, text, texts } from './schemas.js';

export const pass = component<Pass>(
  'Pass',
  z.object({
    station: text,
    night: text.describe('The date on which the Moon crossed the meridian of Greenwich on this lunar day.'),
    start: text.describe('The time of the first point, in UTC. The parameters from and to select passes by it.'),
    end: text,
    points: count,
    outliers: count.describe('The number of points whose residuals are too large for a solution.'),
    biasM: number.describe('The range bias against the IERS table, from the points that agree with each other.'),
    sigmaBiasM: number.describe('The standard deviation of biasM for a pass without a fault.'),
    timeBiasS: maybe.describe(
      "The time bias, positive if the station's epochs are too late. Null if the points cannot show it.",
    ),
    sigmaTimeBiasS: maybe,
    ...appliedBias,
    faultProbability: maybe.optional().describe('The probability that the station has a range or time bias.'),
    scatterM: maybe.describe('The standard deviation of the points that are used for biasM. Null for one point.'),
    status: z.enum(PASS_STATES),
    reason: text.nullable().describe('What is wrong, with the likely cause if the data shows one.'),
    differences: z
      .array(z.object({ station: text, differenceM: number, sigmaDifferenceM: number }))
      .describe(
        "This bias minus that of each other station on the same lunar day. Errors of the Moon's position cancel.",
      ),
    provisional: flag,
    simulated: flag,
  }),
);

const station = component<StationState>(
  'Station',
  z.object({
    station: text,
    simulated: flag,
    lastPass: pass,
    passes: count,
    suspectPasses: count,
    suspectShare: number.describe('The share of passes that are suspect, from 0 to 1.'),
    recentPasses: count.describe('The number of last passes that the recent figures cover.'),
    recentSuspectPasses: count,
    recentBiasM: number.describe('The median range bias of the recent passes.'),
    recentScatterM: maybe.describe('The median scatter of the recent passes.'),
  }),
);

const opportunity = component<Opportunity>(
  'Opportunity',
  z.object({
    id: text,
    stations: texts,
    start: text.describe('In UTC. An opportunity is cut at the ends of the requested span.'),
    end: text,
    best: text.describe('The time at which the sigma is smallest. The fields below are for this time.'),
    elevationsDeg: z.array(number).describe("The elevation of the Moon's centre at each station, without refraction."),
    daylight: z.array(flag).describe('Whether the Sun is up at each station.'),
    moonPhase: number.describe('The lit share of the disc: 0 at new Moon and 1 at full.'),
    elongationDeg: number,
    nearSun: flag.describe('True if the Moon is too close to the Sun for ranging.'),
    points: count.describe('The number of normal points in the forecast, counting both stations.'),
    sigmaXpMas: maybe.describe(
      'The sigma that the method window would give with those points. Null if the geometry is singular.',
    ),
    sigmaYpMas: maybe,
  }),
);

export const passPage = pageOf('PassPage', 'passes', pass);
export const stationList = component('StationList', z.object({ stations: z.array(station) }));
export const opportunityList = component('OpportunityList', z.object({ opportunities: z.array(opportunity) }));
