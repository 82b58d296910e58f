// `solve` on PETSc. The checks that need PETSc run in a process of their own, since MPI may start only on a main thread.

import { spawnSync } from "node:child_process";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { SparseMatrix, solve, solveAsync } from "../../lib/sparse/index.js";
import { hasPetsc, LOOPBACK } from "../distributed/jobs.js";
import { command, file, isNative, node, root } from "../support/files.js";

const identity = (complex = false) =>
  SparseMatrix.fromTriplets({
    rows: 1,
    columns: 1,
    rowIndices: [0],
    columnIndices: [0],
    values: complex ? [1, 0] : [1],
    complex,
  });
const system = () => file("a.mtx", "%%MatrixMarket matrix coordinate real general\n2 2 2\n1 2 2\n2 1 4\n");

test.each([
  [{ petsc: 1 }, /petsc must be a string/],
  [{ petsc: "-pc_type\0 lu" }, /petsc must be a string/],
  [{ petsc: "gamg" }, /each word of petsc must be a name .* but is "gamg"/],
  [{ petsc: "-pc_type hypre boomeramg" }, /but is "boomeramg"/],
  [{ petsc: "", method: "cg" }, /options that include petsc .* but is "method"/],
  [{ petsc: "-ksp_rtol 1e-3", tolerance: 1e-3 }, /either tolerance or -ksp_rtol/],
  [{ petsc: "-ksp_max_it 3", maxIterations: 3 }, /either maxIterations or -ksp_max_it/],
  [{ petsc: "", guess: [Number.NaN] }, /guess\[0\] must be finite/],
])("%o is refused before PETSc is loaded", (options, message) => {
  expect(() => solve(identity(), [1], options)).toThrow(message);
});

test("a complex matrix and solveAsync do not go with PETSc", async () => {
  expect(() => solve(identity(true), [1, 0], { petsc: "" })).toThrow(/for real matrices/);
  await expect(solveAsync(identity(), [1], { petsc: "" })).rejects.toThrow(/but is "petsc"/);
});

describe.runIf(isNative)("in a process", () => {
  test("a missing addon or library is named, with what to do", () => {
    const env = { KERF_PETSC_ADDON: file("none.node"), PETSC_DIR: file("nowhere") };
    const [solved, built] = [
      node([command, "solve", system(), "--petsc", ""], env),
      node([command, "build-petsc"], env),
    ];
    expect(solved).toMatchObject({ status: 1, stderr: expect.stringContaining("run `kerf build-petsc`") });
    expect(built).toMatchObject({ status: 1, stderr: expect.stringContaining("libpetsc-real-dev") });
  });

  test.runIf(process.platform === "linux")("the main addon links neither PETSc nor MPI", () => {
    const { stdout } = spawnSync("ldd", [join(root, "build/Release/kerf.node")], { encoding: "utf8" });
    expect(stdout).toMatch(/libc\b/);
    expect(stdout).not.toMatch(/petsc|libmpi/);
  });

  test.runIf(hasPetsc)("PETSc solves, fails and warns as the manual says", () => {
    const { status, stdout, stderr } = node([join(root, "test/sparse/petsc-checks.js")], LOOPBACK);
    expect({ status, stdout, stderr }).toEqual({ status: 0, stdout: "passed\n", stderr: "" });
  });

  test.runIf(hasPetsc)("kerf solve takes --petsc", () => {
    const words = ["--petsc", "-ksp_type preonly -pc_type lu -pc_factor_mat_solver_type mumps", "--json"];
    const { stdout, stderr } = node([command, "solve", system(), ...words], LOOPBACK);
    expect(JSON.parse(stdout || "{}"), stderr).toMatchObject({ converged: true, iterations: 1, residual: 0 });
  });
});
