// The program that petsc.test.ts runs.

import assert from "node:assert/strict";
import { setImmediate } from "node:timers/promises";
import { connect } from "kerf/distributed";
import { SparseMatrix, solve } from "kerf/sparse";

const SIDE = 24;
const COUNT = SIDE * SIDE;

function matrixOf(size, entries) {
  const [rowIndices, columnIndices, values] = [0, 1, 2].map((field) => entries.map((entry) => entry[field]));
  return SparseMatrix.fromTriplets({ rows: size, columns: size, rowIndices, columnIndices, values });
}

const expected = Float64Array.from({ length: COUNT }, (_, i) => Math.sin(i));
const laplacian = matrixOf(
  COUNT,
  [...expected.keys()].flatMap((i) => [
    [i, i, 4],
    ...[i % SIDE > 0 ? i - 1 : -1, i - SIDE].flatMap((j) =>
      j < 0
        ? []
        : [
            [i, j, -1],
            [j, i, -1],
          ],
    ),
  ]),
);
const b = laplacian.multiply(expected);
const residualOf = (x) => Math.hypot(...laplacian.multiply(x).map((entry, i) => entry - b[i])) / Math.hypot(...b);
const warnings = [];
process.removeAllListeners("warning").on("warning", ({ message }) => warnings.push(message));
const variables = Object.keys(process.env);

for (const [petsc, most] of [
  ["", 60],
  ["-ksp_type cg\n\t-pc_type 'gamg'", 15],
  ["-ksp_type cg -pc_type hypre", 10],
  ["-ksp_type bcgs -pc_type hypre", 10],
  ["-ksp_type preonly -pc_type cholesky -pc_factor_mat_solver_type mumps", 1],
]) {
  const { x, converged, outcome, iterations, residual } = solve(laplacian, b, { petsc, tolerance: 1e-10 });
  assert.deepEqual([converged, outcome], [true, "converged"], petsc);
  assert.ok(iterations > 0 && iterations <= most, `${petsc} took ${iterations}`);
  assert.ok(residual <= 1e-10 && Math.abs(residual - residualOf(x)) < 1e-14, petsc);
  assert.ok(
    x.every((entry, i) => Math.abs(entry - expected[i]) < 1e-7),
    petsc,
  );
}

const ending = (matrix, right, options) => {
  const { x, outcome, iterations } = solve(matrix, right, options);
  assert.ok(x.every(Number.isFinite));
  return [outcome, iterations];
};
assert.deepEqual(ending(laplacian, b, { petsc: "", guess: expected }), ["converged", 0]);
assert.deepEqual(
  solve(
    laplacian,
    b.map(() => 0),
    { petsc: "", guess: expected },
  ).x,
  new Float64Array(COUNT),
);
assert.deepEqual(ending(matrixOf(0, []), [], { petsc: "" }), ["converged", 0]);
assert.deepEqual(ending(laplacian, b, { petsc: "", maxIterations: 2 }), ["iteration-limit", 2]);
assert.deepEqual(ending(laplacian, b, { petsc: "-ksp_max_it 3" }), ["iteration-limit", 3]);
assert.equal(ending(laplacian, b, { petsc: "-ksp_type preonly -pc_type lu", tolerance: 0 })[0], "stagnation");
assert.equal(ending(matrixOf(2, [[0, 0, 1]]), [1, 1], { petsc: "-pc_type lu" })[0], "breakdown");
const loose = solve(laplacian, b, { petsc: "-ksp_rtol 1e-2" });
assert.ok(loose.converged && loose.residual > 1e-4 && loose.residual <= 1e-2);

for (const [petsc, message] of [
  ["-pc_type nonsense", /^PETSc: .*nonsense/],
  ["-ksp_type %s%n", /^PETSc: .*%s%n/],
  ["-ksp_gmres_restart many -on_error_abort", /^PETSc: .*many/],
  ["-mat_block_size 7", /^PETSc: .*block size 7/],
  ["-ksp_max_it 1 -ksp_error_if_not_converged", /^PETSc: .*not converged/],
])
  assert.throws(() => solve(laplacian, b, { petsc }), { name: "KerfError", code: "INVALID_ARGUMENT", message });

process.env.PETSC_OPTIONS = "-pc_type nonsense";
assert.ok(solve(laplacian, b, { petsc: "-pc_tpye gamg -log_view" }).converged);
delete process.env.PETSC_OPTIONS;
await setImmediate();
assert.deepEqual(warnings, ["PETSc did not use -log_view, -pc_tpye"]);
assert.deepEqual(new Set(Object.keys(process.env)), new Set([...variables, "UCX_MEM_EVENTS"]));
assert.equal(connect().transport, "single");
console.log("passed");
