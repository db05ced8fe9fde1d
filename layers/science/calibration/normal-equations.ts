/** Normal equations, without the a priori weights of one that solving adds. */
import type { NormalSums } from '../model/a-priori.js';
import { groupBy } from '../core/collections.js';
import { cell, Cholesky, gramOf, innerAt, rowStart, symmetricOf } from '../core/symmetric.js';
import type { Parameters, ParameterBlock } from './parameters.js';

export interface ParameterValues {
  readonly parameters: Parameters;
  readonly values: Float64Array;
  /** Of the normal matrix, whose inverse is their covariance. */
  readonly factor: Cholesky;
}

export class NormalEquations implements NormalSums {
  constructor(
    readonly parameters: Parameters,
    readonly matrix: Float64Array = new Float64Array(rowStart(parameters.size)),
    readonly rightSide: Float64Array = new Float64Array(parameters.size),
  ) {}

  /** `columns` say where the parameters of `sums` lie among these, in ascending order. */
  add(sums: NormalSums, columns: Int32Array, weight: number): void {
    const { matrix } = this;
    const added = sums.matrix;
    for (let i = 0, at = 0; i < columns.length; i++) {
      this.rightSide[columns[i]!]! += weight * sums.rightSide[i]!;
      const row = rowStart(columns[i]!);
      for (let j = 0; j <= i; j++) matrix[row + columns[j]!]! += weight * added[at++]!;
    }
  }

  /** Of equations for the same parameters. */
  addAll(other: NormalEquations): void {
    const { matrix, rightSide } = this;
    for (let i = 0; i < matrix.length; i++) matrix[i]! += other.matrix[i]!;
    for (let i = 0; i < rightSide.length; i++) rightSide[i]! += other.rightSide[i]!;
  }

  /** Counts a parameter from an origin that is `by` further on. */
  shift(column: number, by: number): void {
    for (let i = 0; i < this.parameters.size; i++) this.rightSide[i]! -= by * this.matrix[cell(i, column)]!;
  }

  /** What these sums say of `kept`, once all their other parameters are eliminated. */
  reducedTo(kept: Parameters): NormalEquations {
    const { parameters } = this;
    const places = parameters.columnsIn(kept);
    const rest = new NormalEquations(parameters, this.matrix.slice(), this.rightSide.slice());
    // A knot is tied only to those near it in time, so a year's elimination touches few columns.
    const yearOf = ({ term, knot }: ParameterBlock): number =>
      term.knotYears ? Math.floor(knot * term.knotYears) : Infinity;
    const dropped = parameters.blocks.filter((block) => kept.firstColumnOf(block) === undefined);
    const isGone = new Uint8Array(parameters.size);
    for (const [, blocks] of [...groupBy(dropped, yearOf)].sort(([a], [b]) => a - b))
      rest.eliminate(
        blocks.flatMap((block) => block.term.components.map((_, k) => parameters.firstColumnOf(block)! + k)),
        isGone,
      );

    const reduced = new NormalEquations(kept);
    const columns = places.map((_, column) => column).filter((column) => !isGone[column]);
    for (let i = 0; i < columns.length; i++) {
      const from = rowStart(columns[i]!);
      const to = rowStart(places[columns[i]!]!);
      reduced.rightSide[places[columns[i]!]!] = rest.rightSide[columns[i]!]!;
      for (let j = 0; j <= i; j++) reduced.matrix[to + places[columns[j]!]!] = rest.matrix[from + columns[j]!]!;
    }
    return reduced;
  }

  solve(): ParameterValues {
    const matrix = this.matrix.slice();
    for (let i = 0; i < this.parameters.size; i++) matrix[rowStart(i) + i]! += 1;
    const factor = new Cholesky(matrix);
    return { parameters: this.parameters, values: factor.solve(this.rightSide.slice()), factor };
  }

  /** Leaves the Schur complement in the columns that are not yet gone. */
  private eliminate(columns: readonly number[], isGone: Uint8Array): void {
    const { matrix, rightSide } = this;
    const factor = new Cholesky(
      symmetricOf(columns.length, (i, j) => matrix[cell(columns[i]!, columns[j]!)]! + +(i === j)),
    );
    const known = factor.whiten(new Float64Array(columns.map((column) => rightSide[column]!)));
    for (const column of columns) isGone[column] = 1;

    const tied: number[] = [];
    const all = new Float64Array(rightSide.length * columns.length);
    for (let i = 0; i < rightSide.length; i++) {
      if (isGone[i]) continue;
      let isTied = false;
      for (let k = 0, to = tied.length * columns.length; k < columns.length; k++) {
        if ((all[to + k] = matrix[cell(i, columns[k]!)]!) !== 0) isTied = true;
      }
      if (isTied) tied.push(i);
    }
    const ties = all.subarray(0, tied.length * columns.length);
    factor.whitenEach(ties);
    const shares = new Float64Array(tied.length);
    for (let i = 0; i < tied.length; i++) shares[i] = innerAt(ties, i * columns.length, known, 0, columns.length);
    this.add({ matrix: gramOf(ties, tied.length), rightSide: shares }, new Int32Array(tied), -1);
  }
}
