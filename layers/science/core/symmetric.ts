/**
 * Symmetric matrices as their lower triangle, row after row. A calibration factors thousands of them, and the libraries on
 * npm, with an array for each row, take several times as long.
 */

export function rowStart(row: number): number {
  return (row * (row + 1)) >>> 1;
}

export function cell(i: number, j: number): number {
  return i >= j ? rowStart(i) + j : rowStart(j) + i;
}

export function symmetricOf(size: number, valueAt: (i: number, j: number) => number): Float64Array {
  const matrix = new Float64Array(rowStart(size));
  for (let i = 0, at = 0; i < size; i++) for (let j = 0; j <= i; j++) matrix[at++] = valueAt(i, j);
  return matrix;
}

export function inner(a: ArrayLike<number>, b: ArrayLike<number>): number {
  let total = 0;
  for (let i = 0; i < a.length; i++) total += a[i]! * b[i]!;
  return total;
}

/** Of two stretches of arrays. Two sums at once keep the processor from waiting on one. */
export function innerAt(a: Float64Array, fromA: number, b: Float64Array, fromB: number, length: number): number {
  let even = 0,
    odd = 0,
    k = 0;
  for (; k + 1 < length; k += 2) {
    even += a[fromA + k]! * b[fromB + k]!;
    odd += a[fromA + k + 1]! * b[fromB + k + 1]!;
  }
  return k < length ? even + odd + a[fromA + k]! * b[fromB + k]! : even + odd;
}

/** The inner products of `count` vectors that lie end to end. Four are formed at once, to read each element less often. */
export function gramOf(vectors: Float64Array, count: number): Float64Array {
  const length = vectors.length / count;
  const matrix = new Float64Array(rowStart(count));
  for (let i = 0, at = 0; i < count; i++) {
    const own = i * length;
    let j = 0;
    for (; j + 3 <= i; j += 4, at += 4) {
      // prettier-ignore
      let a = 0, b = 0, c = 0, d = 0;
      for (let k = 0, other = j * length; k < length; k++, other++) {
        const value = vectors[own + k]!;
        a += value * vectors[other]!;
        b += value * vectors[other + length]!;
        c += value * vectors[other + 2 * length]!;
        d += value * vectors[other + 3 * length]!;
      }
      matrix[at] = a;
      matrix[at + 1] = b;
      matrix[at + 2] = c;
      matrix[at + 3] = d;
    }
    for (; j <= i; j++) matrix[at++] = innerAt(vectors, own, vectors, j * length, length);
  }
  return matrix;
}

/** The factor L of a matrix L Lᵀ. It is formed in place of the matrix. */
export class Cholesky {
  readonly size: number;

  constructor(private readonly lower: Float64Array) {
    this.size = Math.floor(Math.sqrt(2 * lower.length));
    for (let i = 0, done = 0; i < this.size; i++) {
      const row = rowStart(i);
      if (i % 4 === 0) {
        done = i + 3 < this.size ? i : 0;
        this.whitenFour(lower, row, rowStart(i + 1), rowStart(i + 2), rowStart(i + 3), done);
      }
      for (let j = done, other = rowStart(j); j < i; other += ++j)
        lower[row + j] = (lower[row + j]! - innerAt(lower, row, lower, other, j)) / lower[other + j]!;
      lower[row + i] = Math.sqrt(lower[row + i]! - innerAt(lower, row, lower, row, i));
    }
  }

  get isPositiveDefinite(): boolean {
    return Number.isFinite(this.logDeterminant());
  }

  logDeterminant(): number {
    let total = 0;
    for (let i = 0; i < this.size; i++) total += 2 * Math.log(this.lower[rowStart(i) + i]!);
    return total;
  }

  /** Overwrites v with L⁻¹ v. */
  whiten(v: Float64Array): Float64Array {
    const { lower, size } = this;
    for (let i = 0, row = 0; i < size; row += ++i) v[i] = (v[i]! - innerAt(lower, row, v, 0, i)) / lower[row + i]!;
    return v;
  }

  /** The same for each of several vectors that lie end to end. */
  whitenEach(vectors: Float64Array): void {
    const { size } = this;
    let at = 0;
    for (; at + 4 * size <= vectors.length; at += 4 * size)
      this.whitenFour(vectors, at, at + size, at + 2 * size, at + 3 * size, size);
    for (; at < vectors.length; at += size) this.whiten(vectors.subarray(at, at + size));
  }

  /** Overwrites v with (L Lᵀ)⁻¹ v. */
  solve(v: Float64Array): Float64Array {
    const { lower, size } = this;
    this.whiten(v);
    for (let i = size - 1; i >= 0; i--) {
      const row = rowStart(i);
      const value = (v[i]! /= lower[row + i]!);
      for (let j = 0; j < i; j++) v[j]! -= lower[row + j]! * value;
    }
    return v;
  }

  inverse(): Float64Array {
    const { size } = this;
    const columns = new Float64Array(size * size);
    for (let i = 0; i < size; i++) columns[i * size + i] = 1;
    this.whitenEach(columns);
    return gramOf(columns, size);
  }

  /** The first `length` elements of four stretches of `v`. Taking them two rows at a time halves the reading. */
  // prettier-ignore
  private whitenFour(v: Float64Array, a: number, b: number, c: number, d: number, length: number): void {
    const { lower } = this;
    for (let i = 0; i < length; i += 2) {
      const row = rowStart(i);
      // An odd last row is paired with itself.
      const next = i + 1 < length ? row + i + 1 : row;
      let a0 = 0, b0 = 0, c0 = 0, d0 = 0, a1 = 0, b1 = 0, c1 = 0, d1 = 0;
      for (let k = 0; k < i; k++) {
        const upper = lower[row + k]!, under = lower[next + k]!;
        const va = v[a + k]!, vb = v[b + k]!, vc = v[c + k]!, vd = v[d + k]!;
        a0 += upper * va; b0 += upper * vb; c0 += upper * vc; d0 += upper * vd;
        a1 += under * va; b1 += under * vb; c1 += under * vc; d1 += under * vd;
      }
      this.finishPair(v, a + i, a0, a1, row + i, next + i);
      this.finishPair(v, b + i, b0, b1, row + i, next + i);
      this.finishPair(v, c + i, c0, c1, row + i, next + i);
      this.finishPair(v, d + i, d0, d1, row + i, next + i);
    }
  }

  /** `pivot` and `below` are the places in L of the diagonal, and of the cell under it. */
  private finishPair(v: Float64Array, at: number, sum: number, nextSum: number, pivot: number, below: number): void {
    const { lower } = this;
    const value = (v[at] = (v[at]! - sum) / lower[pivot]!);
    if (below !== pivot) v[at + 1] = (v[at + 1]! - nextSum - lower[below]! * value) / lower[below + 1]!;
  }
}
