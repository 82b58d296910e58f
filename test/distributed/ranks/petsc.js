// The program that petsc.test.ts runs on each rank.

import assert from "node:assert/strict";
import { connect, IdMap, solve } from "kerf/distributed";
import { MultiVector, SparseMatrix, solve as solveSerially } from "kerf/sparse";
import { diffusion, LAYOUTS, matrices, spread } from "./matrices.js";
import { close, range } from "./support.js";

// Here PETSc starts MPI, and the job is joined afterwards.
const two = SparseMatrix.fromTriplets({ rows: 1, columns: 1, rowIndices: [0], columnIndices: [0], values: [2] });
close(solveSerially(two, [6], { petsc: "" }).x, [3]);

const world = connect();
const ALL = range(60);
const b = MultiVector.zeros({ rows: 60 }).randomize(3);
const dealt = IdMap.from(world, ALL.filter((id) => id % world.size === world.rank).reverse());
const SOLVERS = ["-pc_type gamg", "-pc_type hypre", "-ksp_type preonly -pc_type lu -pc_factor_mat_solver_type mumps"];

for (const [i, layout] of LAYOUTS.entries()) {
  const [serial, contiguous] = matrices(world, diffusion(60, 0.3), [60, 60], layout);
  const matrix = i === 0 ? contiguous.redistribute({ rows: dealt }) : contiguous;
  const right = spread(contiguous.rows, b).redistribute(matrix.rows);
  assert.throws(() => solve(matrix, right, { petsc: "-pc_type nonsense" }), {
    code: "INVALID_ARGUMENT",
    message: /PETSc: .*nonsense/,
  });
  for (const one of [serial, matrix]) one.zeroRows([0, 59], { diagonal: 1 });
  const { x, converged, residual } = solve(matrix, right, { petsc: SOLVERS[i], tolerance: 1e-11 });
  assert.ok(converged && residual <= 1e-11);
  close(
    x.fetch(ALL).data,
    solveSerially(serial, b, { method: "gmres", preconditioner: "ilu0", tolerance: 1e-11 }).x,
    1e-8,
  );
  assert.equal(solve(matrix, right, { petsc: "", guess: x }).iterations, 0);
}
if (world.rank === 0) console.log(`passed on ${world.size}`);
