/** The unknowns of a fit, in an order that depends on which they are and not on how they were met. */
import { compareText, round } from '../core/collections.js';
import type { Estimate } from '../model/calibration.js';
import { SEGMENT_BIAS, TERMS, type Term } from './terms.js';

/** One term's components, for one owner and one knot. Each is scaled to a prior of one. */
export interface ParameterBlock {
  readonly key: string;
  readonly term: Term;
  /** The term's place among TERMS. */
  readonly rank: number;
  /** Empty if the term has none. */
  readonly owner: string;
  readonly knot: number;
}

const blocks = new Map<Term, Map<string, Map<number, ParameterBlock>>>(
  [...TERMS, SEGMENT_BIAS].map((term) => [term, new Map()]),
);

/** Always the same object for the same three, so that a block can be a key. */
export function blockFor(term: Term, owner: string, knot: number): ParameterBlock {
  const byOwner = blocks.get(term)!;
  let byKnot = byOwner.get(owner);
  if (!byKnot) byOwner.set(owner, (byKnot = new Map<number, ParameterBlock>()));
  let block = byKnot.get(knot);
  if (!block)
    byKnot.set(knot, (block = { key: `${term.name} ${knot} ${owner}`, term, rank: TERMS.indexOf(term), owner, knot }));
  return block;
}

export function blockCalled(key: string): ParameterBlock {
  const [name, knot, ...owner] = key.split(' ');
  const term = TERMS.find((candidate) => candidate.name === name);
  if (!term) throw new Error(`The embedded normal equations have the term ${name}, which is gone: rebuild them.`);
  return blockFor(term, owner.join(' '), Number(knot));
}

export class Parameters {
  readonly blocks: readonly ParameterBlock[];
  readonly size: number = 0;
  private readonly firstColumns = new Map<ParameterBlock, number>();

  /** A block may be given more than once. */
  constructor(given: Iterable<ParameterBlock>) {
    this.blocks = [...new Set(given)].sort(
      (a, b) => a.rank - b.rank || compareText(a.owner, b.owner) || a.knot - b.knot,
    );
    for (const block of this.blocks) {
      this.firstColumns.set(block, this.size);
      this.size += block.term.components.length;
    }
  }

  firstColumnOf(block: ParameterBlock): number | undefined {
    return this.firstColumns.get(block);
  }

  /** Where each of these lies among `others`, in ascending order, or −1 where it does not. */
  columnsIn(others: Parameters): Int32Array {
    const columns = new Int32Array(this.size);
    let at = 0;
    for (const block of this.blocks) {
      const first = others.firstColumnOf(block);
      for (let k = 0; k < block.term.components.length; k++) columns[at++] = first === undefined ? -1 : first + k;
    }
    return columns;
  }

  trendColumns(): number[] {
    return this.blocks.flatMap((block) => {
      const { components, trends = [] } = block.term;
      return trends.map((trend) => this.firstColumnOf(block)! + components.indexOf(trend));
    });
  }

  estimates(values: Float64Array, sigmas: Float64Array): Estimate[] {
    return this.blocks
      .filter(({ term }) => term !== SEGMENT_BIAS)
      .map((block) => {
        const { term, owner, knot } = block;
        const first = this.firstColumnOf(block)!;
        const inMetres = (scaled: Float64Array): Record<string, number> =>
          Object.fromEntries(
            term.components.map((name, k) => [name, round(scaled[first + k]! * term.priorM(owner), 6)]),
          );
        return {
          term: term.name,
          owner: owner || null,
          year: term.knotYears ? knot * term.knotYears : null,
          valuesM: inMetres(values),
          sigmasM: inMetres(sigmas),
        };
      });
  }
}
