/** The errors of values that are interpolated from the days of more than one table. */
import { sum } from '../core/collections.js';
import { eopErrorsAt, type Angles, type EopErrors } from './eop-errors.js';

/** One of the days that an epoch is interpolated from. */
export interface EopNode {
  readonly weight: number;
  readonly weightPerDay: number;
  readonly ageDays: number;
  /** If the day before is from another table: how far the two tables differ there. Zero if they share no day. */
  readonly stepMas: Angles | undefined;
}

/**
 * Each table has an error of its own, which enters with the weight of its days. That weight changes with time, which
 * turns the error into one of the rate. Where two tables are seen to differ, the way to the nearer one is added.
 */
export function errorsAcrossSteps(nodes: readonly EopNode[]): EopErrors {
  const settled = eopErrorsAt(-Infinity);
  const starts = [...nodes.keys()].filter((i) => i === 0 || nodes[i]!.stepMas);
  const tables = starts.map((start, k) => {
    const own = nodes.slice(start, starts[k + 1]);
    return { ...weightOf(own), errors: eopErrorsAt(Math.max(...own.map(({ ageDays }) => ageDays))) };
  });
  const steps = starts.slice(1).map((start) => ({ ...weightOf(nodes.slice(start)), mas: nodes[start]!.stepMas! }));
  const offsetMas = (angle: keyof Angles): number =>
    Math.hypot(
      ...tables.map(({ weight, errors }) => weight * errors.offsetMas[angle]),
      ...steps.map(({ weight, mas }) => Math.min(Math.abs(weight), Math.abs(1 - weight)) * mas[angle]),
    );
  const rateMasPerDay = (angle: keyof Angles): number =>
    Math.hypot(
      ...tables.map(({ weight, errors }) => weight * errors.rateMasPerDay[angle]),
      ...tables.map(({ weightPerDay, errors }) => weightPerDay * errors.offsetMas[angle]),
      ...steps.map(({ weightPerDay, mas }) => weightPerDay * mas[angle]),
    );
  return largestErrors([settled, { ...settled, offsetMas: byAngle(offsetMas), rateMasPerDay: byAngle(rateMasPerDay) }]);
}

export function largestErrors(all: readonly EopErrors[]): EopErrors {
  const largest = (valueOf: (errors: EopErrors) => number): number =>
    all.reduce((most, errors) => Math.max(most, valueOf(errors)), 0);
  return {
    offsetMas: byAngle((angle) => largest(({ offsetMas }) => offsetMas[angle])),
    rateMasPerDay: byAngle((angle) => largest(({ rateMasPerDay }) => rateMasPerDay[angle])),
    celestialPoleMas: largest(({ celestialPoleMas }) => celestialPoleMas),
  };
}

function weightOf(nodes: readonly EopNode[]): Pick<EopNode, 'weight' | 'weightPerDay'> {
  return { weight: sum(nodes, (node) => node.weight), weightPerDay: sum(nodes, (node) => node.weightPerDay) };
}

function byAngle(valueOf: (angle: keyof Angles) => number): Angles {
  return { xp: valueOf('xp'), yp: valueOf('yp'), era: valueOf('era') };
}
