/**
 * Averages over which of many rare effects are present in a set of observations. Each set of effects is one linear fit
 * with Gaussian priors, and weighs as much as it is probable.
 */
import { sum } from '../core/collections.js';
import { cell, Cholesky, gramOf, inner, rowStart, symmetricOf } from '../core/symmetric.js';

export interface Effect {
  /** A priori, against its absence. */
  readonly odds: number;
  /** What one sigma of each of its parameters adds to the observations, which have unit variance. */
  readonly columns: readonly Float64Array[];
}

export interface EffectAverage<E> {
  /** Of the parameters of all effects in their order, in sigmas. */
  readonly mean: Float64Array;
  readonly covariance: Float64Array;
  /** That at least one effect of this kind is present. */
  probabilityOf(isOfKind: (effect: E) => boolean): number;
}

interface EffectSet {
  /** Places in the list of effects, ascending. */
  readonly members: readonly number[];
  readonly logWeight: number;
}

/** The sets are too many to list. The search tries all neighbours of this many sets, the most probable first. */
const SETS_EXPANDED = 30;
const NEGLIGIBLE_WEIGHT = 1e-9;

export function averageOverEffects<E extends Effect>(
  effects: readonly E[],
  observations: Float64Array,
): EffectAverage<E> {
  const columns = effects.flatMap((effect) => effect.columns);
  let count = 0;
  const placesOf = effects.map((effect) => effect.columns.map(() => count++));
  const endToEnd = new Float64Array(count * observations.length);
  columns.forEach((column, i) => endToEnd.set(column, i * observations.length));
  const normal = gramOf(endToEnd, count);
  const rightSide = columns.map((column) => inner(column, observations));

  const fit = (members: readonly number[]): { places: number[]; factor: Cholesky; right: Float64Array } => {
    const places: number[] = [];
    for (const member of members) places.push(...placesOf[member]!);
    const matrix = symmetricOf(places.length, (i, j) => normal[cell(places[i]!, places[j]!)]! + (i === j ? 1 : 0));
    return { places, factor: new Cholesky(matrix), right: new Float64Array(places.map((place) => rightSide[place]!)) };
  };
  const sets = probableSets(effects.length, (members) => {
    const { factor, right } = fit(members);
    factor.whiten(right);
    return (
      sum(members, (member) => Math.log(effects[member]!.odds)) + (inner(right, right) - factor.logDeterminant()) / 2
    );
  });

  const mean = new Float64Array(count);
  const squares = new Float64Array(rowStart(count));
  for (const { members, probability } of sets.filter((set) => set.members.length > 0)) {
    const { places, factor, right } = fit(members);
    const values = factor.solve(right);
    const own = factor.inverse();
    places.forEach((place, i) => {
      mean[place]! += probability * values[i]!;
      for (let j = 0; j <= i; j++)
        squares[cell(place, places[j]!)]! += probability * (own[cell(i, j)]! + values[i]! * values[j]!);
    });
  }
  return {
    mean,
    covariance: symmetricOf(count, (i, j) => squares[cell(i, j)]! - mean[i]! * mean[j]!),
    probabilityOf: (isOfKind) =>
      sum(sets, ({ members, probability }) => (members.some((member) => isOfKind(effects[member]!)) ? probability : 0)),
  };
}

/** A best-first search from the empty set. A set's neighbours have one member more or one fewer. */
function probableSets(
  count: number,
  logWeightOf: (members: readonly number[]) => number,
): { members: readonly number[]; probability: number }[] {
  const seen = new Map<string, EffectSet>([['', { members: [], logWeight: 0 }]]);
  let open = [...seen.values()];
  for (let expanded = 0; expanded < SETS_EXPANDED && open.length > 0; expanded++) {
    const best = open.shift()!;
    for (let effect = 0; effect < count; effect++) {
      const members = best.members.includes(effect)
        ? best.members.filter((member) => member !== effect)
        : [...best.members, effect].sort((a, b) => a - b);
      const key = members.join();
      if (seen.has(key)) continue;
      const set = { members, logWeight: logWeightOf(members) };
      seen.set(key, set);
      open.push(set);
    }
    open = open.sort((a, b) => b.logWeight - a.logWeight).slice(0, SETS_EXPANDED);
  }
  const all = [...seen.values()];
  const largest = all.reduce((most, { logWeight }) => Math.max(most, logWeight), 0);
  const kept = all
    .map(({ members, logWeight }) => ({ members, weight: Math.exp(logWeight - largest) }))
    .filter(({ weight }) => weight > NEGLIGIBLE_WEIGHT);
  const total = sum(kept, ({ weight }) => weight);
  return kept.map(({ members, weight }) => ({ members, probability: weight / total }));
}
