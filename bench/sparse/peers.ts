// Builds and runs peers.cc.

import { appendFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import type { SparseMatrix } from "kerf/sparse";
import { outputOf } from "../contenders.js";
import { scratch } from "../inputs.js";
import { LEAST_SECONDS, THREADS, TRIALS } from "./timing.js";

const program = join(scratch, "sparse_peers");
/** The file that `giveToPeers` writes. */
export const input = join(scratch, "matrix.bin");
/** Where MKL is installed, if it is to be measured. */
export const mkl = process.env.MKLROOT;

export const inRoot = (path: string): string => fileURLToPath(new URL(`../../${path}`, import.meta.url));

/** Returns whether that worked. */
export function buildPeers(): boolean {
  const flags = ["-std=c++20", "-O3", "-march=native", "-DNDEBUG", "-fopenmp"];
  const folders = [
    "-I/usr/include/eigen3",
    `-I${inRoot("native")}`,
    ...(mkl ? ["-DWITH_MKL", `-I${mkl}/include`] : []),
  ];
  const libraries = mkl ? [`-L${mkl}/lib`, `-Wl,-rpath,${mkl}/lib`, "-lmkl_rt"] : [];
  try {
    outputOf("c++", [...flags, ...folders, "-c", inRoot("bench/sparse/peers.cc"), "-o", `${program}.o`]);
    outputOf("c++", ["-fopenmp", `${program}.o`, "-lrsb", ...libraries, "-o", program]);
    return true;
  } catch (error) {
    const reason = /error: .*/.exec(String(error))?.[0] ?? "there is no C++ compiler";
    console.log(`Eigen and librsb are left out (Debian: libeigen3-dev, librsb-dev): ${reason}`);
    return false;
  }
}

/** Sets what the next jobs work on. */
export function giveToPeers({ rows, columns, offsets, indices, values }: SparseMatrix, x: Float64Array): void {
  writeFileSync(input, Int32Array.of(rows, columns));
  for (const array of [offsets, indices, values, x])
    appendFileSync(input, new Uint8Array(array.buffer, array.byteOffset, array.byteLength));
}

/** `check` is the norm of a product, the iterations of `cg`, or the bytes that `bandwidth` read. */
export function runPeer(
  job: "eigen" | "librsb" | "mkl" | "cg" | "bandwidth",
  trials = TRIALS,
): { seconds: number; check: number } {
  const env = {
    OMP_NUM_THREADS: String(THREADS),
    RSB_NUM_THREADS: String(THREADS),
    OMP_PROC_BIND: "true",
    MKL_THREADING_LAYER: "GNU",
  };
  const [seconds, check] = outputOf(program, [job, trials, LEAST_SECONDS, input], env).split(/\s+/).map(Number);
  return { seconds, check };
}
