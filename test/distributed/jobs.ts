// Starts jobs of several ranks, on loopback.

import { spawnSync } from "node:child_process";
import { mkdirSync, symlinkSync } from "node:fs";
import { dirname, join } from "node:path";
import { expect } from "vitest";
import { command, file, node, root, works } from "../support/files.js";

export const hasMpi = works("mpirun", "--version") && works("mpicxx", "--version");
export const hasMpich = works("mpiexec.mpich", "--version") && works("mpicxx.mpich", "--version");
export const hasPetsc = hasMpi && works("pkg-config", "--exists", "PETSc");

export const LOOPBACK = {
  OMPI_ALLOW_RUN_AS_ROOT: "1",
  OMPI_ALLOW_RUN_AS_ROOT_CONFIRM: "1",
  OMPI_MCA_btl: "self,vader",
  OMPI_MCA_pml: "ob1",
  OMPI_MCA_oob_tcp_if_include: "lo",
  OMPI_MCA_rmaps_base_oversubscribe: "1",
  OMPI_MCA_odls_base_sigkill_timeout: "0",
  OMPI_MCA_ess_singleton_isolated: "1",
  HYDRA_IFACE: "lo",
  UCX_TLS: "self,sm",
};

const LAUNCHERS = { mpi: ["mpirun"], mpich: ["mpiexec.mpich", "-localhost", "127.0.0.1"] };
let mpichAddon = "";

/** Builds the addon for MPICH when it is first needed, beside the one for the default MPI. */
function addonForMpich() {
  if (mpichAddon) return mpichAddon;
  const path = file("kerf_mpich.node");
  const { status, stderr } = node([command, "build-mpi", "--compiler", "mpicxx.mpich"], { KERF_MPI_ADDON: path });
  if (status !== 0) throw new Error(stderr);
  mpichAddon = path;
  return path;
}

/** Runs any program under the launcher of `mpi` or `mpich`. Flags for the launcher may come before it. */
export function underLauncher(transport, ranks, words, env = {}) {
  const addon = transport === "mpich" && !env.KERF_MPI_ADDON ? { KERF_MPI_ADDON: addonForMpich() } : {};
  return run([...LAUNCHERS[transport], "-n", ranks, ...words], { ...addon, ...env });
}

function run([program, ...words], env) {
  return spawnSync(program, words.map(String), {
    encoding: "utf8",
    env: { ...process.env, ...LOOPBACK, NO_COLOR: "1", FORCE_COLOR: undefined, ...env },
    timeout: 100_000,
  });
}

/** The status of a job in which a rank throws. MPICH's launcher may give the signal with which it ended the others. */
export const failingStatuses = (transport) => (transport === "mpich" ? [1, 9] : [1]);

/** Runs a script as ranks on `threads`, `mpi` or `mpich`. */
export function job(transport, ranks, words, env = {}) {
  if (transport === "threads") return run([process.execPath, command, "launch", "-n", ranks, ...words], env);
  return underLauncher(transport, ranks, [process.execPath, ...words], env);
}

/** A script that has joined its job as `world`. */
export function script(code) {
  const path = file("main.mjs", `import * as kerf from "kerf/distributed"; const world = kerf.connect(); ${code}`);
  mkdirSync(join(dirname(path), "node_modules"));
  symlinkSync(root, join(dirname(path), "node_modules/kerf"));
  return path;
}

/** Runs the checks of ranks/main.js, and returns the line of each. */
export function runSuite(transport, ranks, isFull = true) {
  const program = join(root, "test/distributed/ranks/main.js");
  const { status, stdout, stderr } = job(transport, ranks, [program, "run", dirname(file("a")), isFull]);
  expect(status, stderr).toBe(0);
  return stdout.trim().split("\n").map(JSON.parse);
}
