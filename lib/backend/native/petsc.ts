// Loads the addon of native/petsc. Browser bundles get petsc.browser.ts instead, through `browser` in package.json.

import { createRequire } from "node:module";
import { KerfError } from "../../core/errors.js";
import type { Petsc } from "../petsc.js";
import { loadOptionalAddon, pathOfAddon } from "./optional.js";

type PetscAddon = Petsc & { open(): void; close(): void };

let addon: PetscAddon | undefined;
let hasOpened = false;

/** Open MPI would start a daemon for a lone process, and leaves variables behind that mislead `connect` and `mpirun`. */
function startMpi(petsc: PetscAddon): void {
  const { env } = process;
  const before = new Set(Object.keys(env));
  env.OMPI_MCA_ess_singleton_isolated ??= "1";
  petsc.open();
  for (const name of Object.keys(env)) if (!before.has(name)) delete env[name];
  // Ending MPI waits for all ranks, which one that has failed must not do.
  process.once("exit", (status) => status === 0 && !process.exitCode && petsc.close());
}

/** For more than one rank, the MPI addon has started MPI. */
export function openPetsc(ranks: number): Petsc {
  // This module is slow to load, and so it waits until it is needed.
  const threads: typeof import("node:worker_threads") = createRequire(pathOfAddon("petsc"))("node:worker_threads");
  if (!threads.isMainThread)
    throw new KerfError("BACKEND_UNAVAILABLE", "PETSc cannot run on a worker thread; for several ranks, use mpirun");
  addon ??= loadOptionalAddon("petsc", "the option petsc needs PETSc") as PetscAddon;
  if (ranks === 1 && !hasOpened) startMpi(addon);
  hasOpened ||= ranks === 1;
  return addon;
}
