// A linear system as native/petsc takes it, and what comes back.

import type { KerfErrorCode } from "../core/errors.js";

/** One rank's share of a system whose unknowns are numbered rank by rank. All is checked. */
export interface PetscTask {
  /** PETSc's options, as on a command line. */
  readonly words: readonly string[];
  /** The unknowns of all ranks. */
  readonly size: number;
  readonly tolerance: number;
  readonly maxIterations: number;
  /** Entries of any rows. Repeated ones are added up. */
  readonly rows: Float64Array;
  readonly columns: Float64Array;
  readonly values: Float64Array;
  readonly b: Float64Array;
  /** The guess, which the solution overwrites. */
  readonly x: Float64Array;
}

export interface PetscResult {
  readonly outcome: "converged" | "iteration-limit" | "stagnation" | "breakdown";
  readonly iterations: number;
  readonly residual: number;
  /** The names of the options that PETSc never read. */
  readonly unused: readonly string[];
}

/** With `COMMUNICATION_FAILED`, other ranks are still waiting inside PETSc. */
export interface PetscFailure {
  readonly code: KerfErrorCode;
  readonly message: string;
}

export interface Petsc {
  /** `ranks` is 1, or the size of the MPI job, all of whose ranks must then call this. */
  solve(task: PetscTask, ranks: number): PetscResult | PetscFailure;
}
