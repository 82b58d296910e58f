// Builds and starts MPI programs, on loopback.

import { spawnSync } from "node:child_process";
import { basename, join } from "node:path";
import { fileURLToPath } from "node:url";
import { KERF, outputOf } from "./contenders.js";
import { scratch } from "./inputs.js";

/** The program made from `bench/NAME.cc`, or nothing if it does not build without the packages in `source`. */
export function buildWithMpi(name: string, flags: readonly string[], source: string): string | undefined {
  const [file, program] = [
    fileURLToPath(new URL(`../bench/${name}.cc`, import.meta.url)),
    join(scratch, basename(name)),
  ];
  if (spawnSync("mpicxx", ["-O2", "-std=c++20", file, ...flags, "-o", program]).status === 0) return program;
  console.log(`${name} does not build, so it is left out (${source}).`);
  return undefined;
}

export function mpirun(ranks: number, words: readonly (string | number)[]): string {
  return outputOf("mpirun", ["-n", ranks, "--oversubscribe", ...words], {
    OMPI_ALLOW_RUN_AS_ROOT: "1",
    OMPI_ALLOW_RUN_AS_ROOT_CONFIRM: "1",
    OMPI_MCA_btl: "self,vader",
    OMPI_MCA_pml: "ob1",
    OMPI_MCA_oob_tcp_if_include: "lo",
  });
}

const RANK = fileURLToPath(new URL("distributed/rank.js", import.meta.url));
let isBuilt = false;

/** The result of a task of distributed/rank.ts. */
export function onRanks<T>(ranks: number, ...words: (string | number)[]): T {
  if (!isBuilt) outputOf(process.execPath, [KERF, "build-mpi"]);
  isBuilt = true;
  return JSON.parse(mpirun(ranks, [process.execPath, RANK, ...words]));
}
