// The iterations that the Poisson example needs as ranks are added, with kerf's own preconditioner and with PETSc's.

import { spawnSync } from "node:child_process";
import { fileURLToPath } from "node:url";
import { KERF, outputOf } from "../contenders.js";
import { mpirun } from "../mpi.js";
import { printHead, printRow } from "../table.js";

const EXAMPLE = fileURLToPath(new URL("../../examples/poisson.js", import.meta.url));
const SOLVERS: Record<string, string[]> = {
  "IC(0) of each rank's block": [],
  "PETSc's GAMG": ["-ksp_type cg -pc_type gamg"],
  "hypre's BoomerAMG": ["-ksp_type cg -pc_type hypre"],
};

export function countPoissonIterations(): void {
  outputOf(process.execPath, [KERF, "build-mpi"]);
  if (spawnSync(process.execPath, [KERF, "build-petsc"]).status !== 0) {
    console.log("The PETSc addon does not build, so it is left out (Debian: libpetsc-real-dev).");
    return;
  }
  printHead("Iterations of CG on the example's four meshes", ["preconditioner", "1 rank", "4 ranks"]);
  for (const [name, words] of Object.entries(SOLVERS)) {
    const outputs = [1, 4].map((ranks) => mpirun(ranks, [process.execPath, EXAMPLE, ...words]));
    printRow([name, ...outputs.map((output) => output.match(/\d+(?= iterations)/g)?.join(", ") ?? "")]);
  }
}
