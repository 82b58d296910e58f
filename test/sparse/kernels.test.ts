// Every format and instruction set against the fallback, which products.test.ts checks against results worked on paper.
//
// The bound: two ways to add up n products differ by at most (n + 4) ε times the sum of their moduli, where ε is 2^-52.
// Complex products get twice that.

import { describe, expect, test } from "vitest";
import { fallbackSparse } from "../../lib/backend/fallback/sparse/index.js";
import { columnOf, MAPS, REDUCTIONS } from "../../lib/backend/sparse.js";
import { triangleOf } from "../../lib/sparse/levels.js";
import { describePlan, parsePlans } from "../../lib/sparse/plan.js";
import { isCompiled } from "../support/files.js";
import { range } from "../support/inputs.js";
import { openKernels } from "./addon.js";
import { expectWithin, generate, KINDS, noise, refuses } from "./inputs.js";

const real = (re) => ({ re, im: 0 });
const PLAIN = { alpha: real(1), beta: real(0) };
const SCALED = { alpha: real(-0.75), beta: real(0.5) };
const TURNED = { alpha: { re: 0.25, im: -0.5 }, beta: { re: 0.5, im: 0.25 } };
const planOf = (text) => parsePlans(`kerf-plan 1\nproduct ${text}`).product;
const FORMATS = ["csr", "sliced", "sliced 16-bit", "diagonals", "symmetric", "blocks 3x3", "blocks 4x1", "blocks 6x2"];
const ORDERED = ["sliced 16-bit partitioned", "sliced 16-bit column-blocked", "csr column-blocked"];
const PLANS = [...FORMATS, ...FORMATS.map((format) => `${format} reordered`), ...ORDERED];

const made = new Map();
function matrixOf(kind, complex = false) {
  if (!made.has(kind + complex)) made.set(kind + complex, KINDS[kind]({ complex }));
  return made.get(kind + complex);
}

/** Vectors in column layout, or with `gap` in row layout with that many entries between rows. */
function vectors(rows, columns, complex, seed, gap) {
  const width = complex ? 2 : 1;
  const [rowStride, columnStride] = gap === undefined ? [width, rows * width] : [(columns + gap) * width, width];
  return { data: noise(rows * (columns + (gap ?? 0)) * width, seed), rows, columns, rowStride, columnStride };
}

/** The bound of each row of A, or of each column, for vectors whose numbers are at most `size`. */
function boundsOf(A, transpose, size = 1) {
  const [counts, sums] = [0, 1].map(() => new Float64Array(transpose ? A.columns : A.rows));
  for (let row = 0; row < A.rows; row++) {
    for (let k = A.offsets[row]; k < A.offsets[row + 1]; k++) {
      const i = transpose ? A.indices[k] : row;
      counts[i]++;
      sums[i] += A.complex ? Math.abs(A.values[2 * k]) + Math.abs(A.values[2 * k + 1]) : Math.abs(A.values[k]);
    }
  }
  return sums.map((sum, i) => (counts[i] + 4) * Number.EPSILON * (sum * size + 1) * (A.complex ? 2 : 1));
}

/** Returns a check of kernels against the fallback's product, which is worked out once. */
function productCheck(A, { count = 1, gap, scaling = PLAIN, transpose = false, conjugate = false, spoil } = {}) {
  const [inner, outer] = transpose ? [A.rows, A.columns] : [A.columns, A.rows];
  const [x, y] = [vectors(inner, count, A.complex, 2, gap), vectors(outer, count, A.complex, 3, gap)];
  spoil?.(x.data, y.data);
  const run = (kernels) => {
    const data = y.data.slice();
    kernels.multiply(x, { ...y, data }, scaling, transpose, conjugate);
    return data;
  };
  const [expected, rowBounds] = [run(fallbackSparse.matrix(A)), boundsOf(A, transpose)];
  const bounds = expected.map((_, at) => rowBounds[Math.floor(at / y.rowStride) % outer]);
  return (kernels, label) => expectWithin(run(kernels), expected, bounds, label);
}

for (const instructions of ["portable", "avx2", "avx512"]) {
  const open = (threads) => openKernels(threads, instructions);
  const backend = open(2);

  describe.skipIf(!backend)(`${instructions} kernels`, () => {
    test.each(Object.keys(KINDS))("each format of a %s matrix agrees with the fallback, also on infinities", (kind) => {
      const A = matrixOf(kind);
      const spoil = (x, y) => {
        [x[0], x[17], x[333], x[x.length - 1]] = [Infinity, Number.NaN, -Infinity, Infinity];
        y.fill(Number.NaN);
      };
      const checks = [{}, { scaling: SCALED }, { scaling: SCALED, count: 2, gap: 1 }, { spoil }].map((form) =>
        productCheck(A, form),
      );
      const kernels = backend.matrix(A);
      for (const plan of PLANS) {
        const suits = plan.startsWith("symmetric")
          ? kind === "symmetric"
          : planOf(plan).order === "given" || A.rows === A.columns;
        expect(kernels.apply(planOf(plan)), plan).toBe(suits);
        if (!suits) continue;
        expect(describePlan(kernels.plan())).toBe(plan);
        for (const check of checks) check(kernels, plan);
      }
    });

    test.each(["random", "empty rows", "wide, with long rows"])(
      "tuned forms of a %s matrix agree for complex numbers and several vectors",
      (kind) => {
        const [A, C] = [matrixOf(kind), matrixOf(kind, true)];
        const orders = A.rows === A.columns ? ["", " reordered", " column-blocked"] : [""];
        const complexChecks = [{}, { conjugate: true, scaling: TURNED, gap: 1 }].map((form) => productCheck(C, form));
        const realChecks = [{ count: 5, gap: 1, scaling: SCALED }, { count: 8 }].map((form) => productCheck(A, form));
        for (const order of orders) {
          for (const [matrix, checks, batching] of [
            [C, complexChecks, ""],
            [A, realChecks, " singly"],
            [A, realChecks, " together"],
          ]) {
            const [kernels, plan] = [backend.matrix(matrix), `sliced 16-bit${order}${batching}`];
            expect(kernels.apply(planOf(plan)), plan).toBe(true);
            for (const check of checks) check(kernels, plan);
          }
        }
      },
    );

    test("blocks of every size agree, also in matrices smaller than a block", () => {
      const band = (row) => range(14).map((j) => row + j - 7);
      for (const [rows, columns] of [
        [0, 0],
        [0, 3],
        [3, 0],
        [1, 1],
        [5, 3],
        [9, 8],
        [61, 67],
      ]) {
        const A = generate(rows, columns, band);
        const [check, kernels] = [productCheck(A, { scaling: SCALED }), backend.matrix(A)];
        const blocks = range(64).map((i) => `blocks ${1 + (i >> 3)}x${1 + (i % 8)}`);
        for (const plan of [...blocks, "csr", "sliced 16-bit", "diagonals"]) {
          expect(kernels.apply(planOf(plan))).toBe(true);
          check(kernels, `${plan}, ${rows} by ${columns}`);
        }
      }
    });

    test.each(Object.keys(KINDS))("several vectors, transposes and conjugates of a %s matrix agree", (kind) => {
      const A = matrixOf(kind);
      const forms = A.columns > 9999 ? [{ count: 4, gap: 0 }] : [{ count: 13, gap: 2, scaling: SCALED }, { count: 13 }];
      for (const form of [...forms, { transpose: true }, { transpose: true, count: 2, gap: 0, scaling: SCALED }])
        productCheck(A, form)(backend.matrix(A), JSON.stringify(form));
      const C = matrixOf(kind, true);
      for (const transpose of [false, true]) {
        for (const form of [{}, { conjugate: true, scaling: TURNED, gap: 1 }])
          productCheck(C, { ...form, transpose })(backend.matrix(C), JSON.stringify(form));
      }
    });

    test.each(Object.keys(KINDS))("both products of a %s matrix in one pass agree", (kind) => {
      for (const complex of [false, true]) {
        const A = matrixOf(kind, complex);
        const vector = (length, seed) => columnOf(vectors(length, 1, complex, seed), 0);
        const spread = (bounds) =>
          complex ? new Float64Array(2 * bounds.length).map((_, i) => bounds[i >> 1]) : bounds;
        for (const isNormal of [false, true]) {
          const [found, expected] = [backend, fallbackSparse].map((side) => {
            const [x, y, w, z] = [A.columns, A.rows, A.rows, A.columns].map(vector);
            const scaling = complex ? TURNED : SCALED;
            const conjugate = [complex && isNormal, complex && !isNormal];
            side.matrix(A).sweep({ x, z, ...(!isNormal && { y, w }), ...scaling, yScaling: scaling, conjugate });
            return { y: y.data, z: z.data };
          });
          // The second product of Aᵀ A x also carries the error of the first.
          const size = isNormal ? Math.max(...boundsOf(A, false)) / Number.EPSILON : 1;
          expectWithin(found.y, expected.y, spread(boundsOf(A, false)));
          expectWithin(found.z, expected.z, spread(boundsOf(A, true, size)));
        }
      }
    });

    test.each(["random", "banded", "triangular", "wide levels"])("triangular solves of a %s matrix agree", (kind) => {
      for (const complex of [false, true]) {
        const levels = (row, pick) => [row, ...range(4).map(() => (row + 3000 + pick(3000)) % 9000)];
        const A = kind in KINDS ? matrixOf(kind, complex) : generate(9000, 9000, levels, { complex });
        for (const lower of [true, false]) {
          // With dominant pivots, errors do not grow along the way.
          const triangle = triangleOf(A, lower, true);
          triangle.pivots.fill(40);
          const [found, expected] = [backend, fallbackSparse].map((side) => {
            const [b, x] = [1, lower ? undefined : 2].map((gap) => columnOf(vectors(A.rows, 1, complex, 5, gap), 0));
            const kernels = side.triangle(triangle);
            kernels.solve(b, x, complex ? TURNED.alpha : real(40));
            kernels.solve(x, x, real(40));
            return x.data;
          });
          expectWithin(found, expected, 64 * Number.EPSILON);
        }
      }
    });

    test.each([0, 1, 15, 2049, 50001])("operations on vectors of %i entries agree", (length) => {
      for (const stride of [1, 3]) {
        const [x, y, z] = [1, 2, 3].map((seed) => ({ data: noise(length * stride, seed), length, stride }));
        for (const [i, name] of [...MAPS, ...MAPS].entries()) {
          const [found, expected] = [backend, fallbackSparse].map((side) => {
            const data = z.data.slice();
            side.map(name, { ...z, data }, x, y, 1.5, -2, i < MAPS.length ? 0 : 0.5);
            return data;
          });
          expectWithin(found, expected, 0, name);
        }
        for (const name of REDUCTIONS) {
          const bound = name === "min" || name === "max" ? 0 : length * Number.EPSILON * length;
          expectWithin([backend.reduce(name, x, y)], [fallbackSparse.reduce(name, x, y)], bound, name);
        }
      }
      for (const d of [undefined, noise(length, 5)]) {
        const [found, expected] = [backend, fallbackSparse].map((side) => {
          const [p, q, x, r] = [1, 2, 3, 4].map((seed) => noise(length, seed));
          return { sums: side.descend(0.5, p, q, x, r, d), x, r };
        });
        for (const name of ["x", "r"]) expectWithin(found[name], expected[name], 0);
        expectWithin(found.sums, expected.sums, length * Number.EPSILON * 3 * length);
      }
    });

    test("results have the same bits on any number of threads, and reductions on any instructions", () => {
      const A = matrixOf("symmetric");
      const [u, v] = [1, 2].map((seed) => ({ data: noise(100003, seed), length: 100003, stride: 1 }));
      const reductions = (side) => REDUCTIONS.map((name) => side.reduce(name, u, v));
      const results = (side) => {
        const kernels = side.matrix(A);
        return [...FORMATS, "transpose"].map((plan) => {
          const y = vectors(A.rows, 1, false, 2);
          kernels.apply(planOf(plan === "transpose" ? "csr" : plan));
          kernels.multiply(vectors(A.rows, 1, false, 1), y, SCALED, plan === "transpose", false);
          return y.data;
        });
      };
      const expected = results(backend);
      for (const side of [1, 3, 7].map(open)) {
        for (const [i, found] of results(side).entries()) expectWithin(found, expected[i], 0);
        expect(reductions(side)).toEqual(reductions(openKernels(2, "portable")));
      }
    });
  });
}

test.skipIf(!isCompiled)("the addon checks what it is given, whatever TypeScript has checked", () => {
  const backend = openKernels(1);
  const A = generate(3, 3, (row) => [0, row]);
  refuses(
    () => backend.matrix({ ...A, indices: A.indices.map((j) => j + 1) }),
    /indices\[4\] must be from 2 to 2, but is 3/,
  );
  refuses(() => backend.matrix({ ...A, offsets: Int32Array.of(0, 9, 3, 5) }), /offsets must rise/);
  const triangle = triangleOf(A, true, true);
  refuses(() => backend.triangle({ ...triangle, order: Int32Array.of(0, 1, 3) }), /each row once/);
  refuses(() => backend.triangle({ ...triangle, levels: Int32Array.of(0, 3) }), /not solved before/);
  const [kernels, x] = [backend.matrix(A), vectors(3, 1, false, 1)];
  refuses(() => kernels.multiply(x, { ...x, data: new Float64Array(2) }, PLAIN, false, false), /longer array/);
  kernels.release();
  refuses(() => kernels.multiply(x, vectors(3, 1, false, 2), PLAIN, false, false), /released/);
});
