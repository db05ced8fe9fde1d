/** The shape of an entry of the log. */
import * as z from 'zod';
import {
  DEPARTURES,
  ESTIMATES,
  METHODS,
  NIGHT_KINDS,
  PASS_KINDS,
  POINT_KINDS,
  STATUSES,
  type Change,
  type LoggedSolution,
} from '../../layers/index.js';
import { component, count, flag, maybe, number, pageOf, provenance, text, texts } from './schemas.js';
import { pass } from './station-schemas.js';

const extent = { start: text.describe('The time of the first point, in UTC.'), end: text };

const loggedSolution = component<LoggedSolution>(
  'LoggedSolution',
  z.object({
    id: text,
    method: z.enum(METHODS),
    estimate: z.enum(ESTIMATES),
    epoch: text,
    night: text,
    stations: texts,
    status: z.enum(STATUSES),
    reason: text.nullable(),
    departure: z.enum(DEPARTURES).nullable(),
    xpMas: maybe,
    ypMas: maybe,
    ut1MinusUtcS: maybe,
    sigmaXpMas: maybe,
    sigmaYpMas: maybe,
    sigmaUt1S: maybe,
    referenceXpMas: number,
    referenceYpMas: number,
    referenceUt1MinusUtcS: number,
    provisional: flag,
    simulated: flag,
    provenance,
    ...extent,
  }),
);

const points = z.object({ file: text, line: count.describe('Of the first point.'), count, ...extent });
const conflict = points.extend({
  otherFile: text.describe('The file with the copies. The points of file are used.'),
  quantity: text.describe('What differs, such as range or pressure. Copies that differ in epoch are both used.'),
  largestM: maybe.describe('The largest one-way difference, if the quantity is the range.'),
});

const occasion = z.object({
  id: text.describe('It sorts in the order of the log.'),
  time: text.describe('When the change was published, in UTC.'),
  run: text,
  files: texts.describe('The keys of the files whose arrival, replacement or removal caused it.'),
  moreFiles: count.describe('How many more such files there are.'),
  stations: texts,
  night: text.nullable(),
  solution: text.nullable().describe('The id of the solution afterwards, or of the one that was withdrawn.'),
  simulated: flag,
});

function changeOf<const Kind extends string, Values>(
  kinds: readonly Kind[],
  values: z.ZodType<Values>,
): z.ZodType<z.output<typeof occasion> & { kind: Kind; before: Values | null; after: Values | null }> {
  return occasion.extend({
    kind: z.enum(kinds),
    before: values.nullable().describe('What the log last said of it. Null for what is new.'),
    after: values.nullable().describe('Null for what is no longer served.'),
  });
}

const change = component<Change>(
  'Change',
  z.union([
    changeOf([...NIGHT_KINDS, 'confirmed-departure'], loggedSolution),
    changeOf(PASS_KINDS, pass),
    changeOf(POINT_KINDS, points),
    changeOf(['conflict'], conflict),
  ]),
);

export const changePage = pageOf('ChangePage', 'changes', change);
