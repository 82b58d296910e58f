// Starts jobs of several ranks, on loopback.

import { spawnSync } from "node:child_process";
import { mkdirSync, symlinkSync } from "node:fs";
import { dirname, join } from "node:path";
import { command, file, root, works } from "../support/files.js";

export const hasMpi = works("mpirun", "--version") && works("mpicxx", "--version");
export const hasPetsc = hasMpi && works("pkg-config", "--exists", "PETSc");

export const LOOPBACK = {
  OMPI_ALLOW_RUN_AS_ROOT: "1",
  OMPI_ALLOW_RUN_AS_ROOT_CONFIRM: "1",
  OMPI_MCA_btl: "self,vader",
  OMPI_MCA_pml: "ob1",
  OMPI_MCA_oob_tcp_if_include: "lo",
  OMPI_MCA_rmaps_base_oversubscribe: "1",
  OMPI_MCA_odls_base_sigkill_timeout: "0",
};

export function job(transport, ranks, words, env = {}) {
  const [program, ...launcher] =
    transport === "mpi"
      ? ["mpirun", "-n", ranks, process.execPath]
      : [process.execPath, command, "launch", "-n", ranks];
  const options = {
    encoding: "utf8",
    env: { ...process.env, ...LOOPBACK, NO_COLOR: "1", FORCE_COLOR: undefined, ...env },
    timeout: 100_000,
  };
  return spawnSync(program, [...launcher, ...words].map(String), options);
}

/** A script that has joined its job as `world`. */
export function script(code) {
  const path = file("main.mjs", `import * as kerf from "kerf/distributed"; const world = kerf.connect(); ${code}`);
  mkdirSync(join(dirname(path), "node_modules"));
  symlinkSync(root, join(dirname(path), "node_modules/kerf"));
  return path;
}
