/** States what is to be solved. A problem is complete in itself, so that any worker can solve it. */
import { distinctSorted, firstIndex, groupBy } from '../core/collections.js';
import type { Diagnostics } from '../core/diagnostics.js';
import { digest } from '../core/digest.js';
import { lazy } from '../core/lazy.js';
import { EOP_SERIES, type EopValues } from '../earth/eop.js';
import type { Model } from '../model/model.js';
import { formatDate, formatEpoch, type UtcEpoch } from '../time/epoch.js';
import { contains, type Span } from '../time/span.js';
import type { Equation } from './equation.js';
import { matchEvents, MAX_EVENTS_PER_DAY, type Matches } from './events.js';
import { findNights } from './nights.js';
import type { Settings } from './settings.js';
import type { Estimated, Method, Provenance, Solution } from './solution.js';

export interface Problem {
  readonly id: string;
  readonly method: Method;
  readonly estimate: Estimated;
  readonly epoch: UtcEpoch;
  readonly event: Solution['event'];
  readonly equations: readonly Equation[];
  /** At the epoch. */
  readonly eop: EopValues;
  readonly provenance: Provenance;
  /** Those of its points' passes that are suspect. */
  readonly suspectPasses?: readonly SuspectPass[];
}

export interface SuspectPass extends Pick<Equation, 'station' | 'lunarDay'> {
  readonly warning: string;
}

/** The real points or the simulated ones, which never meet in one solution. Every method and estimate shares these. */
export interface CommonView {
  readonly equations: readonly Equation[];
  readonly nights: () => readonly (readonly Equation[])[];
  readonly matches: () => Matches;
}

/** `usable` have passed the gate and are in order of time. */
export function commonViewsOf(
  usable: readonly Equation[],
  model: Model,
  settings: Omit<Settings, 'method'>,
): CommonView[] {
  return [...groupBy(usable, (equation) => equation.simulated).values()].map((equations) => ({
    equations,
    nights: lazy(() => findNights(equations, model.catalog)),
    matches: lazy(() => matchEvents(equations, settings)),
  }));
}

/** The problems whose epochs lie in `span`, in order of time. */
export function findProblems(
  views: readonly CommonView[],
  model: Model,
  settings: Settings,
  span: Span,
  diagnostics: Diagnostics,
): Problem[] {
  const problems: Problem[] = [];
  const { method, estimate, maxSeparationS } = settings;
  const add = (first: Equation, last: Equation, used: readonly Equation[], event: Solution['event']): void => {
    const epoch = model.leapSeconds.normalize({
      mjd: first.transmit.mjd,
      seconds: first.transmit.seconds + (last.timeS - first.timeS) / 2,
    });
    const stamp = formatEpoch(epoch, 3);
    if (!contains(span, stamp)) return;
    const identity = [first, last].map(
      (end) => `${end.station} ${end.reflector} ${formatEpoch(end.transmit, 4)} ${end.simulated}`,
    );
    // Two colours at one epoch make two events. The first colour's has the id that it has when alone.
    const colours = [first, last].map((end) => end.secondColourNm ?? '');
    if (event && colours.some(Boolean)) identity.push(colours.join());
    const id = `${method}-${stamp.replace(/[-:.]/g, '')}-${digest(estimate, ...identity).slice(0, 12)}`;
    const eop = model.eop.at(epoch, model.leapSeconds);
    problems.push({
      id,
      method,
      estimate,
      epoch,
      event,
      equations: used,
      eop,
      provenance: provenanceOf(used, model),
    });
  };

  for (const { equations, nights, matches } of views) {
    if (method === 'night') {
      for (const night of nights()) add(night[0]!, night.at(-1)!, night, null);
      continue;
    }
    const { events, refused } = matches();
    for (const { transmit, source } of refused.filter((first) => contains(span, first.transmit))) {
      const message = `${formatDate(transmit.mjd)} would make more events than the limit of ${MAX_EVENTS_PER_DAY.toLocaleString('en')} a day, and is not solved`;
      diagnostics.add('error', 'too-many-events', source, message);
    }
    for (const [first, second] of events) {
      const used =
        method === 'pair' ? [first, second] : within(equations, (first.timeS + second.timeS) / 2, maxSeparationS);
      add(first, second, used, { stations: [first.station, second.station].sort(), reflector: first.reflector });
    }
  }
  return problems.sort((a, b) => (a.id < b.id ? -1 : 1));
}

function within(equations: readonly Equation[], timeS: number, reachS: number): Equation[] {
  return equations.slice(
    firstIndex(equations, (equation) => equation.timeS >= timeS - reachS),
    firstIndex(equations, (equation) => equation.timeS > timeS + reachS),
  );
}

function provenanceOf(equations: readonly Equation[], model: Model): Provenance {
  return {
    software: model.software,
    ephemeris: model.ephemeris.name,
    eop: EOP_SERIES.findLast((series) => equations.some((equation) => equation.eop.series === series))!,
    eopDigest: model.eop.digestOf(equations[0]!.transmit.mjd, equations.at(-1)!.transmit.mjd),
    calibration: distinctSorted(equations.map((equation) => equation.calibration)).join(', '),
    catalog: model.catalogName,
  };
}

/** The month, as YYYY-MM, and the method that an id names; null for what cannot be an id. */
export function parseSolutionId(id: string): { method: Method; month: string } | null {
  const [, method, year, month] = /^(pair|window|night)-(\d{4})(\d\d)\d\dT\d{9}Z-[0-9a-f]{12}$/.exec(id) ?? [];
  return method ? { method: method as Method, month: `${year}-${month}` } : null;
}
