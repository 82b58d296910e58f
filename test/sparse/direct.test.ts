import { existsSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test, vi } from "vitest";
import { packed } from "../../lib/sparse/dense.js";
import { factorize, MultiVector, readMatrix, SparseMatrix, solve, solveAsync } from "../../lib/sparse/index.js";
import { isCompiled, samples } from "../support/files.js";
import { random, range } from "../support/inputs.js";
import { expectError } from "../support/judge.js";
import { openKernels } from "./addon.js";
import { backwardError, expectWithin, fromRows, generate, laplacian, noise, refuses, scrambled } from "./inputs.js";

const rightFor = (A, seed = 2) => noise(A.rows * (A.complex ? 2 : 1), seed);
const shifted = (A, shift) => {
  A.addDiagonal(range(A.rows).flatMap(() => (A.complex ? [shift, 0] : shift)));
  return A;
};
const below = (count) => (row, pick) => range(count).map(() => (row === 0 ? -1 : pick(row)));
const hermitian = (size, count, complex) => {
  const A = generate(size, size, below(count), { complex, symmetry: "hermitian", unitDiagonal: true });
  return shifted(A, A.norm("infinity"));
};

/** The Laplacian without a boundary, which takes a constant vector to rounding errors. */
function floating(side) {
  const A = laplacian(side);
  A.setDiagonal(range(A.rows).map((i) => A.offsets[i + 1] - A.offsets[i] - 1));
  A.scale(0.1);
  return A;
}

function warningsOf(call) {
  const spy = vi.spyOn(process, "emitWarning").mockImplementation(() => {});
  try {
    return [call(), spy.mock.calls.map(([message]) => message)];
  } finally {
    spy.mockRestore();
  }
}

const KINDS = {
  definite: ["cholesky", () => laplacian(25)],
  "negative definite": ["cholesky", () => shifted(laplacian(25), -9)],
  "complex definite": ["cholesky", () => hermitian(200, 3, true)],
  "of hubs and lone rows": [
    "cholesky",
    () =>
      shifted(
        generate(900, 900, (row) => (row % 9 && row > 2 ? [0, 1, 2] : []), {
          symmetry: "symmetric",
          unitDiagonal: true,
        }),
        900,
      ),
  ],
  indefinite: ["lu", () => shifted(laplacian(25), -3.7)],
  convective: ["lu", () => laplacian(25, 30)],
  "shuffled and badly scaled": ["lu", () => scrambled(laplacian(25, 0.4))],
  "random and complex": [
    "lu",
    () => scrambled(generate(200, 200, (row, pick) => [row, pick(200), pick(200), pick(200)], { complex: true })),
  ],
  "a saddle point": [
    "lu",
    () =>
      generate(600, 600, (row) => (row < 400 ? [row, row - 1, row - 20] : [2 * row - 800, 2 * row - 799]), {
        symmetry: "symmetric",
      }),
  ],
  "skew-symmetric": [
    "lu",
    () => generate(400, 400, (row) => [row - 1, row - 20, row - 21], { symmetry: "skew-symmetric" }),
  ],
};

test.each(Object.keys(KINDS))("a matrix that is %s is factored and solved", (name) => {
  const [kind, make] = KINDS[name];
  const [A, b] = [make(), rightFor(make())];
  const factor = factorize(A);
  expect(factor.kind).toBe(isCompiled ? kind : "pivoted-lu");
  expect(backwardError(A, factor.solve(b), b)).toBeLessThan(1e-14);
  expect(solve(A, b)).toMatchObject({ x: factor.solve(b), converged: true, method: "direct" });
});

test("small matrices of -1, 0 and 1 are solved or refused as their determinants say", () => {
  const determinant = (table) => {
    const rows = table.map((row) => row.map(BigInt));
    let last = 1n;
    for (const j of range(rows.length)) {
      const at = rows.findIndex((row, i) => i >= j && row[j] !== 0n);
      if (at < 0) return 0n;
      [rows[j], rows[at]] = [rows[at], rows[j]];
      for (let i = j + 1; i < rows.length; i++)
        rows[i] = rows[i].map((entry, k) => (entry * rows[j][j] - rows[i][j] * rows[j][k]) / last);
      last = rows[j][j];
    }
    return last;
  };
  const [next, counts] = [random(4), [0, 0]];
  for (let round = 0; round < 300; round++) {
    const size = 1 + (round % 30);
    const table = range(size).map((i) =>
      range(size).map((j) => (i === j || next() < 2.5 / size ? Math.sign(next() - 0.5) : 0)),
    );
    if (round % 2) for (const i of range(size)) for (const j of range(i)) table[j][i] = table[i][j];
    const [A, b, isSingular] = [fromRows(table), noise(size), determinant(table) === 0n];
    counts[Number(isSingular)]++;
    if (isSingular) expectError(() => factorize(A), "SINGULAR_MATRIX", /singular/);
    else expect(backwardError(A, factorize(A).solve(b), b)).toBeLessThan(1e-14);
  }
  expect(Math.min(...counts)).toBeGreaterThan(50);
});

test("a factor solves for several vectors in any layout, in place too, and ignores later writes to the matrix", () => {
  const A = scrambled(hermitian(90, 2, true));
  const X = MultiVector.zeros({ rows: 90, columns: 7, complex: true, layout: "row" }).randomize();
  const [B, factor] = [A.multiply(X), factorize(A)];
  A.scale(0);
  expectWithin(factor.solve(B).data, X.data, 1e-13);
  expect(factor.solve(B, B)).toBe(B);
  expectWithin(B.data, X.data, 1e-13);
  expect(
    factorize(
      fromRows([
        [0, 2],
        [4, 0],
      ]),
    ).solve([2, 2], [0, 0]),
  ).toEqual([0.5, 1]);
  const empty = SparseMatrix.fromCsr({ rows: 0, columns: 0, offsets: [0], indices: [], values: [] });
  expect([factorize(empty).solve([]).length, solve(empty, []).converged]).toEqual([0, true]);
});

test("new values keep the analysis, whether or not they are definite", () => {
  const [A, b] = [laplacian(15), noise(225)];
  const factor = factorize(A);
  for (const other of [laplacian(15, 0.5), shifted(laplacian(15), -3.3), shifted(laplacian(15), 1)]) {
    expect(backwardError(other, factor.refactor(other).solve(b), b)).toBeLessThan(1e-14);
    expect(factor.refactor(other.values).solve(b)).toEqual(factor.refactor(other).solve(b));
  }
  A.scale(2);
  expect(backwardError(A, factor.refactor().solve(b), b)).toBeLessThan(1e-14);
  expect(factor.kernels.describe().analyses).toBe(1);

  expectError(() => factor.refactor(floating(15)), "SINGULAR_MATRIX", /singular/);
  refuses(() => factor.solve(b), /last factorisation failed/);
  expect(backwardError(A, factor.refactor().solve(b), b)).toBeLessThan(1e-14);
});

test("new values that need other pivots are solved too", () => {
  const [A, b] = [generate(300, 300, (row) => [row, (row + 1) % 300, (row + 17) % 300]), noise(300)];
  const withLarge = (step) =>
    A.values.map((value, k) => (A.indices[k] === (Math.floor(k / 3) + step) % 300 ? 1 : value * 1e-12));
  const factor = factorize(A);
  for (const step of [0, 17, 1]) {
    A.values.set(withLarge(step));
    expect(backwardError(A, factor.refactor().solve(b), b)).toBeLessThan(1e-14);
  }
});

describe("a singular matrix", () => {
  const repeated = () => {
    const A = laplacian(20, 0.3);
    A.zeroRows([210, 211]);
    A.setClique([210, 211], [210, 211], [0.1, 0.7, 0.3, 2.1]);
    return A;
  };
  const lacking = () => generate(50, 50, (row) => [row < 3 ? row % 2 : row, 0]);

  test.each([
    ["without a boundary", () => floating(20)],
    ["with two rows in proportion", repeated],
    ["with three rows in two columns", lacking],
  ])("%s is refused, and no wrong x is called converged", (_, make) => {
    const [A, b] = [make(), noise(make().rows).map((entry) => entry + 1)];
    expectError(() => factorize(A), "SINGULAR_MATRIX", /the matrix is singular/);
    for (const options of [{}, { method: "direct" }]) {
      const { x, ...rest } = solve(A, b, options);
      expect(rest).toMatchObject({ converged: false, outcome: "singular" });
      expect(x.every(Number.isFinite)).toBe(true);
    }
  });

  test("whose system has solutions gives one of them, with a warning", () => {
    const A = floating(10);
    const b = A.multiply(noise(100));
    const [{ x, ...rest }, warnings] = warningsOf(() => solve(A, b));
    expect(rest).toMatchObject({ converged: true, method: "gmres" });
    expectWithin(A.multiply(x), b, 1e-7);
    expect(warnings).toEqual([expect.stringMatching(/singular.*one solution among many/)]);
  });

  test("differs from one that is merely ill-conditioned, or in extreme units", () => {
    const A = floating(20);
    A.add(0, 0, 1e-9);
    const b = noise(400);
    expect(solve(A, b)).toMatchObject({ converged: true, method: "direct" });
    expect(solve(A, b, { tolerance: 1e-12 })).toMatchObject({ converged: false, outcome: "stagnation" });
    for (const [drift, unit] of [
      [0, 1e-290],
      [0.5, 1e290],
    ]) {
      const B = laplacian(20, drift);
      B.scale(unit);
      expect(backwardError(B, factorize(B).solve(b), b)).toBeLessThan(1e-14);
    }
  });
});

test("new values that make the matrix singular are refused, in any order of its rows", () => {
  // Each word is a column, and + for 1, - for -1 or o for a stored 0. The rank is 22.
  const rows = `0o 9+ 10+ 19+ 21o, 1- 11+ 12- 14o 17o, 2o 7+ 10- 13o 17o 21o, 3+ 6o 9- 14- 17- 18+,
    4+, 5o 7o 9o 12o 15o 16- 22-, 3+ 6+ 19+, 2+ 5o 7o,
    8- 13- 14+, 0- 3o 5o 9- 15o 19-, 0- 2o 10+ 11- 12+ 13o 15o, 1- 10o 11- 16+,
    1+ 5- 10+ 12+ 15o 20-, 2- 8- 10o 13- 14o 18+, 1o 3- 8- 13o 14+ 20o, 5+ 9- 10+ 12o 15o 20o,
    5o 11- 16+ 19+, 1+ 2+ 3- 17+, 3- 13+ 18o 22-, 0o 6o 9o 16o 19- 21-,
    12+ 14+ 15- 20-, 0o 2- 19o 21+, 5- 18- 22+`.split(",");
  const entries = rows.flatMap((row, i) =>
    row
      .trim()
      .split(" ")
      .map((word) => [i, Number.parseInt(word, 10), "-o+".indexOf(word.at(-1)) - 1]),
  );
  const next = random(1);
  for (let trial = 0; trial < 60; trial++) {
    const keys = range(23).map(next);
    const order = range(23).sort((a, b) => keys[a] - keys[b]);
    const [rowIndices, columnIndices] = [0, 1].map((side) => entries.map((entry) => order[entry[side]]));
    const matrixOf = (values) =>
      SparseMatrix.fromTriplets({ rows: 23, columns: 23, rowIndices, columnIndices, values });
    const factor = factorize(matrixOf(entries.map(([i, j]) => (i === j ? 24.5 : 1))));
    expectError(() => factor.refactor(matrixOf(entries.map(([, , value]) => value))), "SINGULAR_MATRIX", /singular/);
  }
});

test.runIf(isCompiled)("unknowns may have very different units", () => {
  const plain = laplacian(60);
  const next = random(3);
  const units = range(plain.rows).map(() => 10 ** (20 * next() - 10));
  const { rows, offsets, indices } = plain;
  const values = plain.values.map((value, at) => value * units[indices[at]]);
  const A = SparseMatrix.fromCsr({ rows, columns: rows, offsets, indices, values });
  const x = factorize(A).solve(plain.multiply(units.map(() => 1)));
  for (const [i, unit] of units.entries()) expect(x[i] * unit).toBeCloseTo(1, 6);
});

test("an equation that no x can meet is not hidden by huge rows", () => {
  const A = SparseMatrix.fromCsr({ rows: 3, columns: 3, offsets: [0, 1, 2, 2], indices: [0, 1], values: [1e10, 1] });
  expect(solve(A, [1e10, 1, 1]).converged).toBe(false);
});

test("a factor that does not fit is refused with the size that it needs", () => {
  const A = laplacian(40);
  expectError(
    () => factorize(A, { maxBytes: 50_000 }),
    "OUT_OF_RESOURCES",
    /needs (at least )?\d+\.\d kB of memory, but may take only 50.0 kB/,
  );
  expect(factorize(A, { maxBytes: 1e6 }).numEntries).toBeLessThan(50_000);
});

test("bad arguments are refused, and options without effect are named", () => {
  const factor = factorize(laplacian(2));
  refuses(() => factorize(fromRows([[1, 2]])), /square/);
  refuses(() => factorize(laplacian(2), { maxBytes: 0 }), /maxBytes/);
  refuses(() => factor.solve([1, 2, 3]), /length of b/);
  refuses(() => factor.solve([1, 2, 3, Number.NaN]), /b\[3\] must be finite/);
  refuses(() => factor.refactor(laplacian(3)), /pattern/);
  refuses(() => factor.refactor(new Float64Array(12).fill(Infinity)), /values\[0\] must be finite/);
  refuses(() => factorize(fromRows([[1e-300]])).solve([1e300]), /overflows/);
  expect(solve(fromRows([[1e-300]]), [1e300])).toMatchObject({ x: Float64Array.of(0), converged: false });
  factor.release();
  refuses(() => factor.solve([1, 2, 3, 4]), /released/);
  const [, warnings] = warningsOf(() => solve(laplacian(2), noise(4), { method: "direct", restart: 5 }));
  expect(warnings).toEqual(["the method direct has no use for restart"]);
});

describe("without options", () => {
  test("a large system that a few iterations solve is not analysed", () => {
    const A = generate(50_000, 50_000, (row) => [row - 1, row, row + 7]);
    A.setDiagonal(new Float64Array(A.rows).fill(9));
    expect(solve(A, rightFor(A))).toMatchObject({ converged: true, method: "bicgstab", preconditioner: "jacobi" });
  });

  test.skipIf(!isCompiled)("a system whose factor would be dense is iterated", () => {
    const A = hermitian(20_000, 4, false);
    expect(solve(A, rightFor(A))).toMatchObject({ converged: true, method: "cg", preconditioner: "ic0" });
  });

  test("solveAsync chooses too", async () => {
    const [A, b] = [scrambled(laplacian(12)), noise(144)];
    expect(await solveAsync(A, b)).toEqual(solve(A, b));
  });

  const names = ["add32", "bayer10", "bcsstk16", "bcsstk18", "mhd1280b", "sherman5", "young1c"];
  const read = (name) => readMatrix(join(samples, "matrices", `${name}.mtx`));
  const hasSamples = existsSync(join(samples, "matrices"));

  test.skipIf(!hasSamples).each(isCompiled ? names : ["sherman5", "young1c"])("%s is solved", (name) => {
    const A = read(name);
    for (const b of [rightFor(A), A.multiply(rightFor(A))]) {
      const { x, converged } = solve(A, b);
      expect(converged).toBe(true);
      expect(backwardError(A, x, b)).toBeLessThan(1e-12);
    }
  });

  test.skipIf(!hasSamples || !isCompiled)("bayer10 is also solved with ILUT", () => {
    const A = read("bayer10");
    const { converged, iterations } = solve(A, A.multiply(rightFor(A)), { preconditioner: "ilut" });
    expect(converged).toBe(true);
    expect(iterations).toBeLessThan(100);
  });
});

for (const instructions of ["portable", "avx2", "avx512"]) {
  const open = (threads) => openKernels(threads, instructions);

  test.skipIf(!open(1)).each([false, true])(
    `${instructions} factors are accurate, and have the same bits on any threads, complex: %s`,
    (complex) => {
      // Both have supernodes that are wider than a panel.
      const size = complex ? 500 : 1000;
      const general = shifted(
        generate(size, size, (row, pick) => [row, ...range(5).map(() => pick(size))], { complex }),
        9,
      );
      for (const A of [hermitian(size, 5, complex), general]) {
        const b = rightFor(A);
        const [first, ...others] = [1, 2, 5].map((threads) => {
          const [factors, x] = [open(threads).factors(A, 0), packed(size, 1, complex)];
          factors.factor(A.values);
          const { steps } = factors.solve(packed(size, 1, complex, b), x);
          return { x: x.data, steps, kind: factors.describe().kind };
        });
        expect(backwardError(A, first.x, b)).toBeLessThan(1e-14);
        expect(first.steps).toBeLessThanOrEqual(1);
        expect(first.kind).toBe(A === general ? "lu" : "cholesky");
        expect(others).toEqual([first, first]);
      }
    },
  );
}

test("a solution that underflows is an error", () => {
  const factor = factorize(
    fromRows([
      [1e200, 0],
      [0, 3e200],
    ]),
  );
  expect(() => factor.solve([1e-200, 1e-200])).toThrow(/backward error of 1.0e\+0, as when it underflows/);
});
