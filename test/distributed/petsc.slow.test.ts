import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { root } from "../support/files.js";
import { hasMpich, hasPetsc, job, script } from "./jobs.js";

/** Solves with the identity, of which rank 0 has two rows and each other rank three. */
const solving = (petsc) =>
  script(`const rows = kerf.IdMap.contiguous(world, world.rank === 0 ? 2 : 3);
    const [ids, ones] = [rows.ids(), new Float64Array(rows.count).fill(1)];
    const matrix = kerf.DistributedMatrix.fromTriplets({ rows, rowIds: ids, columnIds: ids, values: ones });
    try { kerf.solve(matrix, ones, { petsc: ${JSON.stringify(petsc)} }); } catch (error) { console.log(error.code, error.message); }`);

describe.runIf(hasPetsc)("PETSc across ranks", () => {
  test("the Poisson example on GAMG needs about as many iterations on 4 ranks as on 1", () => {
    const [one, four] = [1, 4].map((ranks) => {
      const { stdout, stderr } = job("mpi", ranks, [join(root, "examples/poisson.js"), "-ksp_type cg -pc_type gamg"]);
      expect(Number(stdout.split("order ").at(-1)), stderr).toBeCloseTo(2, 1);
      return [...stdout.matchAll(/(\d+) iterations/g)].map(([, count]) => Number(count));
    });
    expect(four).toHaveLength(4);
    for (const [i, count] of four.entries()) expect(count).toBeLessThanOrEqual(1.25 * one[i]);
  });

  test("a failure on one rank alone ends the job, even if it is caught", () => {
    const { status, stdout } = job("mpi", 3, [solving("-mat_block_size 2")]);
    expect(stdout).toMatch(/COMMUNICATION_FAILED PETSc: on rank [12], .*block size 2/);
    expect(status).toBe(1);
  });

  test.runIf(hasMpich)("a PETSc on another MPI library than the job's is an error on all ranks", () => {
    const { status, stdout } = job("mpich", 2, [solving("")]);
    expect(stdout.match(/BACKEND_UNAVAILABLE .*another MPI library/g)).toHaveLength(2);
    expect(status).toBe(0);
  });
});
