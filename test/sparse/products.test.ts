import { describe, expect, test } from "vitest";
import { flopCount, MultiVector, SparseMatrix, setThreads } from "../../lib/sparse/index.js";
import { expectWithin, fromRows, laplacian, noise, refuses } from "./inputs.js";

const A = fromRows([
  [1, 2, 0],
  [0, 3, 4],
]);
const C = fromRows([
  [[1, 1], 2],
  [0, [0, 3]],
]);
const list = (array) => [...array].map((number) => number + 0);

describe("products worked on paper", () => {
  test("A x, scaled and transposed", () => {
    expect(list(A.multiply([1, 2, 3]))).toEqual([5, 18]);
    expect(A.multiply([1, 2, 3], [10, 20], { alpha: 2, beta: -1 })).toEqual([0, 16]);
    expect(list(A.multiply([1, 2], undefined, { transpose: true }))).toEqual([1, 8, 8]);
  });

  test.each(["column", "row"])("a real matrix times complex vectors in %s layout", (layout) => {
    const X = MultiVector.zeros({ rows: 3, columns: 2, complex: true, layout });
    for (const row of [0, 1, 2]) X.set(row, 1, { re: row + 1, im: 1 });
    const second = (Y) => [0, 1].flatMap((row) => list(Object.values(Y.get(row, 1))));
    const Y = A.multiply(X);
    expect(second(Y)).toEqual([5, 3, 18, 7]);
    expect(second(A.multiply(X, Y, { alpha: { re: 0, im: 1 }, beta: 2 }))).toEqual([7, 11, 29, 32]);
    expect(second(A.multiply(Y, X, { transpose: true }))).toEqual([7, 11, 101, 118]);
  });

  test("both products with scalars of their own, and the intermediate vector of the normal product", () => {
    const [y, z] = [
      [1, 1],
      [1, 1, 1],
    ];
    A.multiplyBoth([1, 2, 3], y, [1, 2], z, { alpha: 2, transposeAlpha: -1, transposeBeta: 10 });
    expect([y, z]).toEqual([
      [10, 36],
      [9, 2, 2],
    ]);
    A.multiplyBoth([1, 2, 3], y, [1, Infinity], z, { transposeAlpha: 0, transposeBeta: 2 });
    expect([y, z]).toEqual([
      [5, 18],
      [18, 4, 4],
    ]);
    for (const alpha of [2, 0]) {
      const intermediate = [0, 0];
      expect(list(A.multiplyNormal([1, 2, 3], undefined, { alpha, intermediate }))).toEqual(
        [5, 64, 72].map((sum) => alpha * sum),
      );
      expect(intermediate).toEqual([5, 18]);
    }
  });

  test("complex products, with the transpose and the conjugate", () => {
    const product = (options) => list(C.multiply([1, 0, 0, 1], undefined, options));
    expect(product({})).toEqual([1, 3, -3, 0]);
    expect(product({ conjugate: true })).toEqual([1, 1, 3, 0]);
    expect(product({ transpose: true })).toEqual([1, 1, -1, 0]);
    expect(product({ transpose: true, conjugate: true })).toEqual([1, -1, 5, 0]);
    expect(product({ alpha: { re: 0, im: 1 } })).toEqual([-3, 1, 0, -3]);
  });

  test("Aᵀ A x and A Aᵀ x, and the same with the conjugate", () => {
    expect(list(A.multiplyNormal([1, 2, 3]))).toEqual([5, 64, 72]);
    expect(A.multiplyNormal([1, 2], [1, 1], { transpose: true, beta: 1 })).toEqual([18, 57]);
    expect(list(C.multiplyNormal([1, 0, 0, 1], undefined, { conjugate: true }))).toEqual([4, 2, 2, 15]);
    expect(list(C.multiplyNormal([1, 0, 0, 1], undefined, { conjugate: true, transpose: true }))).toEqual([
      12, 0, 0, 15,
    ]);
  });

  test("A x together with Aᵀ w", () => {
    const [y, z] = [
      [1, 1],
      [1, 1, 1],
    ];
    A.multiplyBoth([1, 2, 3], y, [1, 2], z, { alpha: 2, beta: 1 });
    expect([y, z]).toEqual([
      [11, 37],
      [3, 17, 17],
    ]);
  });

  test("powers", () => {
    const fibonacci = fromRows([
      [1, 1],
      [1, 0],
    ]);
    expect([0, 1, 2, 10].map((power) => list(fibonacci.multiplyPower(power, [1, 0])))).toEqual([
      [1, 0],
      [1, 1],
      [2, 1],
      [89, 55],
    ]);
    expect(fibonacci.multiplyPower(3, [1, 0], [1, 1], { alpha: 2, beta: 1 })).toEqual([7, 5]);
  });

  test("several vectors, in either layout", () => {
    const X = MultiVector.from([1, 2, 3, 0, 1, 0], { rows: 3, columns: 2 });
    expect(list(A.multiply(X).data)).toEqual([5, 18, 2, 3]);
    expect(list(A.multiply(X.copy("row")).data)).toEqual([5, 2, 18, 3]);
    expect(list(A.multiplyNormal(X).data)).toEqual([5, 64, 72, 2, 13, 12]);
  });

  test("triangular solves", () => {
    const T = fromRows([
      [2, 7, 0],
      [1, 4, 0],
      [0, 3, 5],
    ]);
    const solved = (b, options) => list(T.solveTriangular(b, undefined, { triangle: "lower", ...options }));
    expect(solved([2, 9, 21])).toEqual([1, 2, 3]);
    expect(solved([4, 17, 15], { transpose: true, alpha: 2 })).toEqual([2, 4, 6]);
    expect(solved([1, 3, 9], { unitDiagonal: true })).toEqual([1, 2, 3]);
    expect(solved([16, 8, 15], { triangle: "upper" })).toEqual([1, 2, 3]);
    const b = Float64Array.of(1, -1, 5, 0);
    expectWithin(C.solveTriangular(b, b, { transpose: true, conjugate: true }), [1, 0, 0, 1], 1e-15);
    T.set(0, 0, 1);
    expect(solved([1, 9, 21])).toEqual([1, 2, 3]);
  });
});

test("the levels of a grid are its diagonals", () => {
  const { numLevels, levels, order, offsets } = laplacian(3).levelSchedule("lower");
  expect([numLevels, ...[levels, order, offsets].map(list)]).toEqual([
    5,
    [0, 1, 2, 1, 2, 3, 2, 3, 4],
    [0, 1, 3, 2, 4, 6, 5, 7, 8],
    [0, 1, 3, 6, 8, 9],
  ]);
  expect(list(laplacian(2).levelSchedule("upper").levels)).toEqual([2, 1, 1, 0]);
});

test("a beta of 0 overwrites NaN, and an alpha of 0 ignores x", () => {
  const spoilt = (length) => new Float64Array(length).fill(Number.NaN);
  expect(list(A.multiply([1, 2, 3], spoilt(2)))).toEqual([5, 18]);
  expect(list(A.multiply([1, 2], spoilt(3), { transpose: true }))).toEqual([1, 8, 8]);
  expect(list(A.multiplyNormal([1, 2, 3], spoilt(3)))).toEqual([5, 64, 72]);
  expect(A.multiply(spoilt(3), [1, 2], { alpha: 0, beta: 3 })).toEqual([3, 6]);
});

test("wrong shapes, shared memory and zero pivots are refused, and nothing is written", () => {
  const [square, data] = [laplacian(2), Float64Array.of(1, 2, 3, 4, 5, 6, 7, 8)];
  const [x, y] = [data.subarray(0, 4), data.subarray(4)];
  refuses(() => A.multiply([1, 2]), /length of x must be 3, but is 2/);
  refuses(() => A.multiply([1, 2, 3], y), /length of y must be 2/);
  refuses(() => A.multiply([1, 2, 3], new Int32Array(2)), /fractions/);
  refuses(() => A.multiply([1, 2, 3], undefined, { alpha: Number.NaN }), /alpha must be finite/);
  refuses(() => A.multiply([1, 2, 3], undefined, { transposed: true }), /transposed/);
  refuses(() => A.multiply(MultiVector.zeros({ rows: 3, columns: 2 }), [0, 0]), /number of vectors in y/);
  refuses(() => A.multiplyPower(2, [1, 2, 3]), /columns/);
  refuses(() => square.multiply(x, x), /must not share memory with x/);
  refuses(() => square.multiply(x, data.subarray(3, 7)), /share memory/);
  refuses(() => square.multiply(x, square.values.subarray(0, 4)), /with the matrix/);
  refuses(() => square.multiplyBoth(x, y, x, y), /z is written/);
  refuses(() => square.solveTriangular(x, y), /triangle must be lower or upper/);
  refuses(
    () =>
      fromRows([
        [1, 0],
        [1, 0],
      ]).solveTriangular([1, 1]),
    /diagonal entry of row 1/,
  );
  refuses(() => setThreads(0), /threads/);
  expect(list(data)).toEqual([1, 2, 3, 4, 5, 6, 7, 8]);
  expect(list(square.multiply(x, y))).toEqual([-1, 3, 7, 11]);
});

test("the caller's index arrays can be changed without effect, and a transferred array is an error", () => {
  const [offsets, indices, values] = [Int32Array.of(0, 1, 2), Int32Array.of(1, 0), Float64Array.of(2, 3)];
  const shared = SparseMatrix.fromCsr({ rows: 2, columns: 2, offsets, indices, values, share: true });
  offsets.fill(2 ** 30);
  indices.fill(-(2 ** 30));
  expect(list(shared.multiply([1, 10]))).toEqual([20, 3]);
  structuredClone(values.buffer, { transfer: [values.buffer] });
  refuses(() => shared.multiply([1, 10]), /resized or transferred/);
});

test("a product counts two flops an entry", () => {
  const before = flopCount();
  A.multiply(noise(3));
  expect(flopCount() - before).toBe(8);
});
