/** The shapes of the answers that are for the stations: passes, states and opportunities. */
import * as z from 'zod';
import { PASS_STATES, type Opportunity, type Pass, type StationState } from '../../layers/index.js';
import { component, count, flag, maybe, number, pageOf, text, texts } from './schemas.js';

const pass = component<Pass>(
  'Pass',
  z.object({
    station: text,
    night: text.describe("As a solution's."),
    start: text.describe('Of the first point, in UTC. A pass belongs to the span that holds it.'),
    end: text,
    points: count,
    outliers: count.describe('Points beyond the residual gate.'),
    biasM: number.describe('The weighted mean residual of the points that agree with each other.'),
    sigmaBiasM: number.describe('How far from the model a valid pass may be.'),
    timeBiasS: maybe.describe("What the station's epochs are too late by. Null if the points cannot show it."),
    sigmaTimeBiasS: maybe,
    scatterM: maybe.describe('Of those points about their mean. Null for one point.'),
    status: z.enum(PASS_STATES),
    reason: text.nullable().describe('What is wrong, with the likely cause if the data shows one.'),
    differences: z
      .array(z.object({ station: text, differenceM: number, sigmaDifferenceM: number }))
      .describe("This bias minus that of each other station of the pass. The Moon's errors cancel in it."),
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
    suspectShare: number.describe('From 0 to 1.'),
    recentPasses: count.describe('How many of the last passes the recent figures are of.'),
    recentSuspectPasses: count,
    recentBiasM: number.describe('The median.'),
    recentScatterM: maybe.describe('The median.'),
  }),
);

const opportunity = component<Opportunity>(
  'Opportunity',
  z.object({
    id: text,
    stations: texts,
    start: text.describe('UTC. A stretch is cut at the ends of the span.'),
    end: text,
    best: text.describe('When the sigma is smallest. All that follows is of this time.'),
    elevationsDeg: z.array(number).describe("Of the Moon's centre at each station, without refraction."),
    daylight: z.array(flag).describe('Whether the Sun is up at each station.'),
    moonPhase: number.describe('The lit share of the disc: 0 at new Moon and 1 at full.'),
    elongationDeg: number,
    nearSun: flag.describe('Too close to the Sun to be ranged to.'),
    points: count.describe('Of both stations together.'),
    sigmaXpMas: maybe.describe('What the window method would give with those points. Null if it is singular.'),
    sigmaYpMas: maybe,
  }),
);

export const passPage = pageOf('PassPage', 'passes', pass);
export const stationList = component('StationList', z.object({ stations: z.array(station) }));
export const opportunityList = component('OpportunityList', z.object({ opportunities: z.array(opportunity) }));
