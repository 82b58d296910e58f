// solve and solveAsync: their options and checks.

import { sparseBackend } from "../../backend/sparse-threads.js";
import { checkAmount, checkChoice, checkInteger, checkKeys, invalid, type NumberArray } from "../../core/checks.js";
import { asLackOfMemory } from "../../core/errors.js";
import { warn } from "../../core/warnings.js";
import type { SparseMatrix } from "../matrix.js";
import { type MultiVector, viewOf } from "../multivector.js";
import { hasCode, solveAutomatically } from "./automatic.js";
import { checkMatrix, copyOfVectors } from "./checks.js";
import { type KrylovMethod, METHODS, type Settings } from "./iterate.js";
import { solveWithPetsc } from "./petsc.js";
import { PRECONDITIONERS, type PreconditionerName } from "./preconditioners.js";
import type { SolveMethod, SolveProgress, SolveResult } from "./result.js";
import { type Steps, solveDirectly, solveIteratively, type Task, unsolved } from "./task.js";

/** The options of `solve`. With none, or with `tolerance` alone, it chooses a method for itself. */
export interface SolveOptions {
  /** `cg` needs a Hermitian matrix that is definite. `gmres` takes any, and is the default beside the options below. */
  readonly method?: SolveMethod;
  /** The default is `none`. */
  readonly preconditioner?: PreconditionerName;
  /** The most that `‖b - A x‖ / ‖b‖` may be. The default is 1e-8. */
  readonly tolerance?: number;
  /** The default is 10,000. */
  readonly maxIterations?: number;
  /** Where to start. The default is zeros. */
  readonly guess?: NumberArray | MultiVector;
  /** The iterations after which `gmres` starts again. It keeps a vector for each. The default is 30. */
  readonly restart?: number;
  /** `ilut` drops entries below this share of the largest in their row of the matrix. The default is 1e-4. */
  readonly dropTolerance?: number;
  /** `ilut` keeps this many more entries than a row has, on each side. The default is 10, or 50 after a zero pivot. */
  readonly fill?: number;
  /**
   * Hands a real system to PETSc with these options, such as `-ksp_type cg -pc_type gamg`. It needs `kerf build-petsc`, and
   * goes with `tolerance`, `maxIterations` and `guess` alone. `solveAsync` does not take it.
   */
  readonly petsc?: string;
}

/** The options of `solveAsync`. */
export interface AsyncSolveOptions extends SolveOptions {
  /** Stops the solver. The promise is rejected with the signal's reason. */
  readonly signal?: AbortSignal;
  /** Asks for a Krylov method, and is called after each iteration. If it throws, the promise is rejected with what it threw. */
  readonly onProgress?: (progress: SolveProgress) => void;
}

/** Each of these asks for a Krylov method. */
const ITERATIVE_KEYS = ["preconditioner", "maxIterations", "guess", "restart", "dropTolerance", "fill"] as const;
/** @internal */
export const SOLVE_KEYS = ["method", "tolerance", ...ITERATIVE_KEYS];
const KRYLOV_METHODS = Object.keys(METHODS) as KrylovMethod[];
/** How long solveAsync goes on before it lets the event loop turn, in milliseconds. */
const SLICE = 10;

/** @internal The task of a Krylov method. Without a `count`, `b` may have any number of vectors. */
export function checkSolve(
  matrix: SparseMatrix,
  b: NumberArray | MultiVector,
  options: SolveOptions,
  count?: number,
): Task {
  const { rows, complex } = matrix;
  const { guess } = options;
  const { data: right, columns } = copyOfVectors("b", viewOf("b", b, complex, rows, count), complex);
  const x =
    guess === undefined
      ? new Float64Array(right.length)
      : copyOfVectors("guess", viewOf("guess", guess, complex, rows, columns), complex).data;
  const settings: Settings = {
    method: checkChoice("method", options.method ?? "gmres", KRYLOV_METHODS),
    tolerance: checkAmount("tolerance", options.tolerance ?? 1e-8),
    maxIterations: checkInteger("maxIterations", options.maxIterations ?? 10_000, 0),
    restart: checkInteger("restart", options.restart ?? 30, 1),
  };
  const name = checkChoice("preconditioner", options.preconditioner ?? "none", PRECONDITIONERS);
  const threshold = {
    dropTolerance: checkAmount("dropTolerance", options.dropTolerance ?? 1e-4),
    fill: options.fill == null ? undefined : checkInteger("fill", options.fill, 0),
  };
  if (settings.method === "cg" && name === "ilut")
    throw invalid("preconditioner", "a symmetric one for cg, such as ic0", name);
  const isExacting = options.tolerance !== undefined;
  return { right, x, count: columns, settings, preconditioner: name, threshold, isExacting };
}

/** @internal */
export function runToEnd<T>(steps: Generator<unknown, T>): T {
  for (;;) {
    const step = steps.next();
    if (step.done) return step.value;
  }
}

function* withFactors(matrix: SparseMatrix, task: Task, isChosen: boolean, isAsync: boolean): Steps {
  const factors = sparseBackend().factors(matrix.copies.entries.csr, 0);
  try {
    return isChosen ? solveDirectly(matrix, task, factors) : yield* solveAutomatically(matrix, task, factors, isAsync);
  } catch (error) {
    if (hasCode(error, "SINGULAR_MATRIX")) return unsolved(task);
    throw asLackOfMemory("the factor", error);
  } finally {
    factors.release();
  }
}

/** Checks and copies the input at once. All else happens as the steps are taken. */
function prepare(
  matrix: SparseMatrix,
  b: NumberArray | MultiVector,
  options: AsyncSolveOptions,
  isAsync = false,
): Steps {
  const method =
    options.method == null ? undefined : checkChoice("method", options.method, [...KRYLOV_METHODS, "direct"]);
  const isDirect = method === "direct";
  const task = checkSolve(matrix, b, isDirect ? { ...options, method: undefined } : options);
  const named = [...ITERATIVE_KEYS, "onProgress" as const].filter((key) => options[key] != null);
  if (isDirect && named.length > 0) warn(`the method direct has no use for ${named.join(", ")}`);
  if (isDirect || (!method && named.length === 0)) return withFactors(matrix, task, isDirect, isAsync);
  return solveIteratively(matrix, task);
}

/**
 * Solves `A x = b` for one right-hand side or several, by a factorisation or a Krylov method. Products use the matrix's
 * tuned format. Without one, a long solve makes a faster copy for itself.
 *
 * @example
 * const { x, converged, method } = solve(A, b);
 * const iterated = solve(A, b, { method: "cg", preconditioner: "ic0", tolerance: 1e-10 });
 */
export function solve(matrix: SparseMatrix, b: NumberArray | MultiVector, options: SolveOptions = {}): SolveResult {
  if (options?.petsc !== undefined) return solveWithPetsc(checkMatrix(matrix), b, options);
  checkKeys("options", options, SOLVE_KEYS);
  return runToEnd(prepare(checkMatrix(matrix), b, options));
}

/** Like `solve`, on a copy of the input, but it lets the event loop turn between iterations. A factorisation is one step. */
export async function solveAsync(
  matrix: SparseMatrix,
  b: NumberArray | MultiVector,
  options: AsyncSolveOptions = {},
): Promise<SolveResult> {
  checkKeys("options", options, [...SOLVE_KEYS, "signal", "onProgress"]);
  const { signal, onProgress } = options;
  if (signal !== undefined && typeof signal?.throwIfAborted !== "function")
    throw invalid("signal", "an AbortSignal", signal);
  if (onProgress !== undefined && typeof onProgress !== "function")
    throw invalid("onProgress", "a function", onProgress);
  signal?.throwIfAborted();
  const copy = checkMatrix(matrix).copy();
  let steps: Steps | undefined;
  try {
    steps = prepare(copy, b, options, true);
    for (;;) {
      await new Promise((resume) => (globalThis.setImmediate ?? setTimeout)(resume));
      for (const pause = performance.now() + SLICE; performance.now() < pause; ) {
        signal?.throwIfAborted();
        const step = steps.next();
        if (step.done) return step.value;
        if (step.value) onProgress?.(step.value);
      }
    }
  } finally {
    steps?.return(undefined as never);
    copy.release();
  }
}
