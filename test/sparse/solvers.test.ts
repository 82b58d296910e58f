import { describe, expect, test } from "vitest";
import { MultiVector, SparseMatrix, solve, solveAsync } from "../../lib/sparse/index.js";
import { iterate } from "../../lib/sparse/solvers/iterate.js";
import { range } from "../support/inputs.js";
import { expectWithin, fromRows, generate, laplacian, noise, penalized, refuses, scrambled } from "./inputs.js";

const METHODS = ["cg", "bicgstab", "gmres"];

function trueResidual(A, x, b) {
  const r = Float64Array.from(b);
  for (let i = 0; i < A.rows; i++) {
    for (let k = A.offsets[i]; k < A.offsets[i + 1]; k++) {
      const j = A.indices[k];
      if (!A.complex) r[i] -= A.values[k] * x[j];
      else {
        r[2 * i] -= A.values[2 * k] * x[2 * j] - A.values[2 * k + 1] * x[2 * j + 1];
        r[2 * i + 1] -= A.values[2 * k] * x[2 * j + 1] + A.values[2 * k + 1] * x[2 * j];
      }
    }
  }
  return Math.hypot(...r) / Math.hypot(...b);
}

/** Rows and columns are scaled unevenly, so that Jacobi helps too. */
function problem(complex, hermitian) {
  let A = laplacian(14, hermitian ? 0 : 0.4);
  if (complex) {
    const { rows, columns, offsets, indices } = A;
    A = SparseMatrix.fromCsr({
      rows,
      columns,
      offsets,
      indices,
      complex,
      values: [...A.values].flatMap((re) => [re, 0]),
    });
  }
  const factors = (turn) =>
    [...noise(A.rows)].flatMap((t) =>
      (complex ? [Math.cos(turn * t), Math.sin(turn * t)] : [1]).map((part) => part * 3 ** t),
    );
  A.scale({ rows: factors(1), columns: factors(hermitian ? -1 : -0.5) });
  return [A, noise(A.rows * (complex ? 2 : 1), 7)];
}

describe.each([false, true])("complex: %s", (complex) => {
  test.each(METHODS)("%s converges with each preconditioner, and the stronger ones take fewer iterations", (method) => {
    const [A, b] = problem(complex, method === "cg");
    const names = method === "cg" ? ["none", "jacobi", "ic0"] : ["none", "jacobi", "ilu0", "ilut"];
    const counts = names.map((preconditioner) => {
      const { x, residual, iterations, ...rest } = solve(A, b, { method, preconditioner, tolerance: 1e-9 });
      expect(rest).toEqual({ converged: true, outcome: "converged" });
      expect(residual).toBeLessThanOrEqual(1e-9);
      expect(residual).toBeCloseTo(trueResidual(A, x, b), 13);
      return iterations;
    });
    for (let i = 1; i < counts.length; i++) expect(counts[i]).toBeLessThan(counts[i - 1]);
  });

  test("factors that drop nothing solve in one iteration", () => {
    const [A, b] = problem(complex, false);
    expect(solve(A, b, { preconditioner: "ilut", dropTolerance: 0, fill: 99 }).iterations).toBe(1);
    const band = generate(40, 40, (row) => [row - 2, row - 1], { complex, symmetry: "hermitian", unitDiagonal: true });
    band.setDiagonal(range(40).flatMap(() => (complex ? [7, 0] : [7])));
    for (const preconditioner of ["ic0", "ilu0"])
      expect(solve(band, noise(complex ? 80 : 40), { method: "cg", preconditioner })).toMatchObject({
        converged: true,
        iterations: 1,
      });
  });
});

test.each(METHODS)("%s takes as many iterations as there are distinct eigenvalues", (method) => {
  const A = generate(30, 30, (row) => [row]);
  A.setDiagonal(range(30).map((i) => 1 + (i % 3)));
  expect(solve(A, noise(30), { method })).toMatchObject({ converged: true, iterations: 3 });
});

test.each(METHODS)("%s states each outcome, and x stays finite", (method) => {
  const [A, b] = [laplacian(10), noise(100)];
  const limited = solve(A, b, { method, maxIterations: 4 });
  expect(limited).toMatchObject({ converged: false, outcome: "iteration-limit", iterations: 4 });
  expect(limited.residual).toBeCloseTo(trueResidual(A, limited.x, b), 13);

  // The method's own estimate goes on falling, but the true residual cannot.
  const exacting = solve(A, b, { method, tolerance: 1e-25 });
  expect(exacting).toMatchObject({ converged: false, outcome: "stagnation" });
  expect(exacting.residual).toBeLessThan(1e-14);

  const singular = solve(
    fromRows([
      [1, 0],
      [0, 0],
    ]),
    [1, 1],
    { method },
  );
  expect(singular).toMatchObject({ converged: false, outcome: "breakdown" });
  expect([...singular.x, singular.residual].every(Number.isFinite)).toBe(true);

  expect(solve(A, new Float64Array(100), { method, guess: b })).toMatchObject({
    x: new Float64Array(100),
    converged: true,
    residual: 0,
  });
  expect(solve(A, b, { method, guess: MultiVector.view(exacting.x) })).toMatchObject({
    converged: true,
    iterations: 0,
  });
});

test.each(METHODS)("%s is not upset by the units of A and b", (method) => {
  const { iterations } = solve(laplacian(6), noise(36), { method });
  for (const [factor, size] of [
    [1, 2 ** 700],
    [1, 2 ** -700],
    [2 ** 600, 1],
    [2 ** -600, 1],
    [-1, 1],
  ]) {
    const A = laplacian(6);
    A.scale(factor);
    expect(
      solve(
        A,
        noise(36).map((entry) => entry * size),
        { method },
      ),
    ).toMatchObject({ converged: true, iterations });
  }
});

test("a matrix that swaps two entries breaks CG and BiCGStab, and stalls GMRES(1)", () => {
  const swap = fromRows([
    [0, 1],
    [1, 0],
  ]);
  const outcomes = [{ method: "cg" }, { method: "bicgstab" }, { restart: 1 }, { method: "gmres" }].map(
    (options) => solve(swap, [1, 0], options).outcome,
  );
  expect(outcomes).toEqual(["breakdown", "breakdown", "stagnation", "converged"]);
});

test("IC(0) gets past the negative pivot of Kershaw's matrix", () => {
  const A = fromRows([
    [3, -2, 0, 2],
    [-2, 3, -2, 0],
    [0, -2, 3, -2],
    [2, 0, -2, 3],
  ]);
  expect(solve(A, [1, 2, 3, 4], { method: "cg", preconditioner: "ic0" }).converged).toBe(true);
});

describe.each(["ilu0", "ilut"])("%s gets past zero pivots", (preconditioner) => {
  test.each([false, true])("of a matrix with shuffled rows in mixed units, complex: %s", (complex) => {
    const A = scrambled(problem(complex, false)[0]);
    const x = noise(A.rows * (complex ? 2 : 1));
    const found = solve(A, A.multiply(x), { preconditioner, tolerance: 1e-12 });
    expect(found.converged).toBe(true);
    expect(found.iterations).toBeLessThan(60);
    expectWithin(found.x, x, 1e-7);
  });

  test("of a saddle point, and of a matrix that no order of the rows helps", () => {
    const saddle = fromRows([
      [0, 1, 1],
      [1, 2, 0],
      [1, 0, 2],
    ]);
    expectWithin(solve(saddle, [5, 5, 7], { preconditioner }).x, [1, 2, 3], 1e-9);
    const ones = fromRows([
      [1, 1],
      [1, 1],
    ]);
    expect(solve(ones, [1, 1], { preconditioner }).converged).toBe(true);
    expect(solve(ones, [1, 2], { preconditioner }).converged).toBe(false);
  });
});

test.each([
  {},
  ...METHODS.flatMap((method) => ["none", "jacobi", "ilu0"].map((preconditioner) => ({ method, preconditioner }))),
])("boundary values that a penalty holds give the straight line with %o", (options) => {
  const { A, b, line } = penalized(20, 1e10);
  const { x, converged } = solve(A, b, options);
  expect(converged).toBe(true);
  expectWithin(x, line, 1e-5);
});

test("a solve that stops while only the huge rows hold has not converged", () => {
  const { A, b } = penalized(20, 1e10);
  const { residual, outcome } = solve(A, b, { method: "cg", maxIterations: 2 });
  expect(residual).toBeLessThan(1e-8);
  expect(outcome).toBe("iteration-limit");
});

test.each(["cg", "bicgstab"])("%s returns its best iterate when it diverges", async (method) => {
  const [A, b, seen] = [laplacian(20, method === "cg" ? 0.3 : 9), noise(400), []];
  if (method === "bicgstab") A.addDiagonal(new Float64Array(400).fill(-3.2));
  const onProgress = ({ residual }) => seen.push(residual);
  const { x, converged, residual } = await solveAsync(A, b, { method, maxIterations: 60, onProgress });
  expect(converged).toBe(false);
  expect(seen.at(-1)).toBeGreaterThan(1.01 * residual);
  expect(residual).toBeCloseTo(Math.min(1, ...seen), 8);
  expect(residual).toBeCloseTo(trueResidual(A, x, b), 12);
});

test.each([{ method: "cg", preconditioner: "ic0" }, { method: "direct" }, {}])(
  "several right-hand sides give what each gives alone with %o",
  (options) => {
    const [A, B] = [laplacian(9), MultiVector.zeros({ rows: 81, columns: 6, layout: "row" }).randomize(3)];
    B.viewColumns(2).fill(0);
    const { x, each, converged, residual } = solve(A, B, options);
    const alone = range(6).map((j) => solve(A, B.viewColumns(j), options));
    expectWithin(
      x,
      alone.flatMap((result) => [...result.x]),
      1e-13,
    );
    expectWithin(
      each.map((result) => result.residual),
      alone.map((result) => result.residual),
      1e-14,
    );
    expect([converged, residual]).toEqual([true, Math.max(...each.map((result) => result.residual))]);
  },
);

test("bad systems and options are refused", () => {
  const [A, b] = [
    fromRows([
      [1, 1],
      [1, 0],
    ]),
    [1, 1],
  ];
  refuses(() => solve(fromRows([[1, 2]]), [1]), /square/);
  refuses(() => solve(A, [1]), /length of b/);
  refuses(() => solve(A, [1, Number.NaN]), /b\[1\] must be finite/);
  refuses(() => solve(fromRows([[Infinity]]), [1]), /matrix.values\[0\] must be finite/);
  refuses(() => solve(A, b, { method: "lu" }), /method must be one of cg, bicgstab, gmres/);
  refuses(() => solve(A, MultiVector.zeros({ rows: 2, columns: 2 }), { guess: b }), /vectors in guess must be 2/);
  refuses(() => solve(A, b, { tol: 1 }), /tol/);
  refuses(() => solve(A, b, { method: "cg", preconditioner: "ilut" }), /symmetric one/);
  for (const preconditioner of ["jacobi", "ic0"])
    refuses(() => solve(A, b, { preconditioner }), /diagonal entry of row 1/);
});

test.each(METHODS)("%s takes every sum through the operator's reduction", (method) => {
  // Four processes that hold the same block of a block-diagonal system: each sum is four times the local one.
  const [A, b] = [laplacian(8), noise(64)];
  const run = (sum) => {
    const operator = { size: 64, complex: false, multiply: (x, y) => A.multiply(x, y), sum };
    const steps = iterate(operator, undefined, b, new Float64Array(64), {
      method,
      tolerance: 1e-9,
      maxIterations: 99,
      restart: 9,
    });
    for (let step = steps.next(); ; step = steps.next()) if (step.done) return step.value;
  };
  let sums = 0;
  const shared = run((partial) => {
    sums++;
    for (let i = 0; i < partial.length; i++) partial[i] *= 4;
  });
  expect(shared).toEqual(run(undefined));
  expect(shared.converged).toBe(true);
  expect(sums).toBeGreaterThan(2 * shared.iterations);
});

describe("solveAsync", () => {
  const options = { method: "cg", preconditioner: "ic0" };

  test("gives the result for the input as it was at the call, and reports each iteration", async () => {
    const [A, b, seen] = [laplacian(20), noise(400), []];
    const expected = solve(A, b, options);
    const promises = [
      solveAsync(A, b, { ...options, onProgress: (progress) => seen.push(progress) }),
      solveAsync(A, b, options),
    ];
    A.scale(0);
    b.fill(Number.NaN);
    expect(await Promise.all(promises)).toEqual([expected, expected]);
    expect(seen.map(({ iterations }) => iterations - 1)).toEqual(range(expected.iterations));
    expectWithin([seen.at(-1).residual], [expected.residual], 1e-14);
  });

  test("stops when it is aborted or its listener throws, and rejects bad input", async () => {
    const [A, b, controller] = [laplacian(20), noise(400), new AbortController()];
    let calls = 0;
    const onProgress = () => ++calls === 3 && controller.abort(new Error("enough"));
    await expect(solveAsync(A, b, { signal: controller.signal, onProgress })).rejects.toThrow("enough");
    await expect(solveAsync(A, b, { signal: controller.signal, onProgress })).rejects.toThrow("enough");
    expect(calls).toBe(3);
    await expect(solveAsync(A, b, { onProgress: () => JSON.parse("{") })).rejects.toThrow(SyntaxError);
    await expect(solveAsync(A, [1])).rejects.toMatchObject({ code: "INVALID_ARGUMENT" });
  });

  test("lets a timer abort a long solve", async () => {
    const A = laplacian(100);
    await expect(
      solveAsync(A, noise(10000), { restart: 1, maxIterations: 1e9, tolerance: 0, signal: AbortSignal.timeout(20) }),
    ).rejects.toMatchObject({ name: "TimeoutError" });
  });
});

test("a long solve has the same bits each time, and leaves the plan of the matrix alone", () => {
  const A = laplacian(60);
  const { plan } = A;
  const [first, second] = [1, 2].map(() => solve(A, noise(A.rows), { method: "cg" }));
  expect(first.iterations).toBeGreaterThan(50);
  expect(first).toEqual(second);
  expect(A.plan).toBe(plan);
});
