import { join } from "node:path";
import { expect, test } from "vitest";
import { root } from "../support/files.js";
import { hasPetsc, job, script } from "./jobs.js";

test.runIf(hasPetsc)("PETSc solves a matrix in any layout, with a rank that holds nothing", () => {
  const { status, stdout, stderr } = job("mpi", 3, [join(root, "test/distributed/ranks/petsc.js")]);
  expect({ status, stdout, stderr }).toEqual({ status: 0, stdout: "passed on 3\n", stderr: "" });
});

test("ranks on worker threads are told that PETSc needs mpirun", () => {
  const code = `const rows = kerf.IdMap.even(world, 0);
    kerf.solve(kerf.DistributedMatrix.fromTriplets({ rows, rowIds: [], columnIds: [], values: [] }), [], { petsc: "" });`;
  expect(job("threads", 2, [script(code)])).toMatchObject({ status: 1, stderr: expect.stringContaining("use mpirun") });
});
