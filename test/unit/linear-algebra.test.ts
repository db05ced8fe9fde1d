/** The numerical building blocks, against ml-matrix on seeded random problems. */
import { CholeskyDecomposition, determinant, inverse, Matrix } from 'ml-matrix';
import { describe, expect, test } from 'vitest';
import { NormalEquations } from '../../layers/science/calibration/normal-equations.js';
import { blockFor, Parameters } from '../../layers/science/calibration/parameters.js';
import { TERMS } from '../../layers/science/calibration/terms.js';
import { forstnerSums } from '../../layers/science/calibration/variance-components.js';
import { Cholesky, gramOf, symmetricOf } from '../../layers/science/core/symmetric.js';

let state = 1;
const random = () => (state = (state * 48_271) % 2_147_483_647) / 2_147_483_647 - 0.5;
const randomMatrix = (rows, columns) => Matrix.rand(rows, columns, { random });
const gram = (matrix) => matrix.transpose().mmul(matrix);
const positiveDefinite = (size) => gram(randomMatrix(size + 2, size)).add(Matrix.eye(size).mul(0.1));
const lowerOf = (matrix) => symmetricOf(matrix.rows, (i, j) => matrix.get(i, j));
const vectorOf = (matrix) => Float64Array.from(matrix.to1DArray());
const expectClose = (found, expected) => expect([...found]).toEqual([...expected].map((v) => expect.closeTo(v, 8)));

// The factor is formed four rows and two columns at a time, so every remainder is tried.
describe.each([1, 2, 3, 4, 5, 6, 7, 8, 9, 31])('of size %i', (size) => {
  test('the Cholesky factor solves, inverts and decorrelates', () => {
    const matrix = positiveDefinite(size);
    const vectors = randomMatrix(size, 6);
    const factor = new Cholesky(lowerOf(matrix));
    expectClose(factor.inverse(), lowerOf(inverse(matrix)));
    expectClose(factor.solve(Float64Array.from(vectors.getColumn(0))), inverse(matrix).mmul(vectors).getColumn(0));
    expect(factor.logDeterminant()).toBeCloseTo(Math.log(determinant(matrix)), 8);

    const whitened = vectorOf(vectors.transpose());
    factor.whitenEach(whitened);
    const expected = inverse(new CholeskyDecomposition(matrix).lowerTriangularMatrix).mmul(vectors);
    expectClose(whitened, vectorOf(expected.transpose()));
    expectClose(gramOf(whitened, 6), lowerOf(gram(expected)));
  });
});

test('a matrix that is not positive definite is recognised', () =>
  expect(new Cholesky(Float64Array.of(1, 2, 1)).isPositiveDefinite).toBe(false));

test('eliminating parameters leaves the estimates and the covariance of the others as they were', () => {
  const termCalled = (name) => TERMS.find((term) => term.name === name);
  const knots = [4030, 4031, 4032, 4033, 4036].map((knot) => blockFor(termCalled('station.wander'), 'GRSM', knot));
  const positions = ['GRSM', 'WETL'].map((station) => blockFor(termCalled('station.position'), station, 0));
  const all = new Parameters([...knots, ...positions]);
  const kept = new Parameters([knots[2], positions[1]]);
  const matrix = gram(randomMatrix(20, all.size));
  const rightSide = randomMatrix(all.size, 1);

  const covariance = inverse(Matrix.add(matrix, Matrix.eye(all.size)));
  const columns = [...kept.columnsIn(all)];
  const { values, factor } = new NormalEquations(all, lowerOf(matrix), vectorOf(rightSide)).reducedTo(kept).solve();
  expectClose(values, vectorOf(covariance.mmul(rightSide).selection(columns, [0])));
  expectClose(factor.inverse(), lowerOf(covariance.selection(columns, columns)));
});

describe("Förstner's sums", () => {
  const size = 12;
  const cofactors = [Matrix.eye(size), Matrix.ones(size, size), positiveDefinite(size)];
  const variances = Float64Array.of(0.3, 2, 0.1);
  const covariance = cofactors.reduce(
    (total, each, c) => total.add(Matrix.mul(each, variances[c])),
    Matrix.zeros(size, size),
  );
  const interleaved = Float64Array.from(
    [...lowerOf(covariance).keys()].flatMap((at) => cofactors.map((each) => lowerOf(each)[at])),
  );
  const sumsOf = (residuals) => forstnerSums(vectorOf(residuals), lowerOf(covariance), interleaved, variances);

  function expectSumsOfRows({ squares, redundancies }, residuals, rows) {
    const weights = inverse(covariance.selection(rows, rows));
    const weighted = weights.mmul(residuals.selection(rows, [0]));
    const parts = cofactors.map((each, c) => Matrix.mul(each.selection(rows, rows), variances[c]));
    expectClose(
      squares,
      parts.map((part, c) => variances[c] * weighted.transpose().mmul(part).mmul(weighted).get(0, 0)),
    );
    expectClose(
      redundancies,
      parts.map((part) => weights.mmul(part).trace()),
    );
  }

  test('equal their matrix formulas', () => {
    const residuals = randomMatrix(size, 1);
    expectSumsOfRows(sumsOf(residuals), residuals, [...Array(size).keys()]);
  });

  test('leave out an outlier as if it had not been measured', () => {
    const residuals = randomMatrix(size, 1).set(5, 0, 30);
    expectSumsOfRows(sumsOf(residuals), residuals, [...Array(size).keys()].toSpliced(5, 1));
  });

  test('give the true variances on average', () => {
    const lower = new CholeskyDecomposition(covariance).lowerTriangularMatrix;
    const draws = Array.from({ length: 2000 }, () => sumsOf(lower.mmul(randomMatrix(size, 1).mul(Math.sqrt(12)))));
    const total = (name, c) => draws.reduce((sum, draw) => sum + draw[name][c], 0);
    variances.forEach((variance, c) =>
      expect(total('squares', c) / total('redundancies', c) / variance).toBeCloseTo(1, 1),
    );
  });
});
