// solve and solveAsync: their options and checks.

import { checkAmount, checkChoice, checkInteger, checkKeys, invalid, type NumberArray } from "../../core/checks.js";
import { KerfError } from "../../core/errors.js";
import { reduce, whole } from "../blas.js";
import { copyInto, packed } from "../dense.js";
import { SparseMatrix } from "../matrix.js";
import { type MultiVector, viewOf } from "../multivector.js";
import type { Threshold } from "./incomplete-lu.js";
import { iterate, METHODS, type Settings, type SolveMethod, type SolveProgress, type SolveResult } from "./iterate.js";
import { operatorOf } from "./operator.js";
import { solveWithPetsc } from "./petsc.js";
import { makePreconditioner, PRECONDITIONERS, type PreconditionerName } from "./preconditioners.js";

/** The options of `solve`. */
export interface SolveOptions {
  /** `cg` needs a symmetric or Hermitian matrix that is definite. The default is `gmres`, which takes any. */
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
  /** `ilut` keeps at most this many more entries than the matrix has in a row, on each side. The default is 10. */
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
  /** Called after each iteration. If it throws, the promise is rejected with what it threw. */
  readonly onProgress?: (progress: SolveProgress) => void;
}

type Steps = Generator<SolveProgress | undefined, SolveResult | undefined>;

/** @internal */
export const SOLVE_KEYS = [
  "method",
  "preconditioner",
  "tolerance",
  "maxIterations",
  "guess",
  "restart",
  "dropTolerance",
  "fill",
];
/** How long solveAsync goes on before it lets the event loop turn, in milliseconds. */
const SLICE = 10;

function checkFinite(name: string, numbers: Float64Array): Float64Array {
  if (Number.isFinite(reduce("sum", whole(numbers)))) return numbers;
  const place = numbers.findIndex((number) => !Number.isFinite(number));
  if (place >= 0) throw invalid(`${name}[${place}]`, "finite", numbers[place]);
  return numbers;
}

/** @internal */
export function checkMatrix(matrix: SparseMatrix): SparseMatrix {
  if (!(matrix instanceof SparseMatrix)) throw invalid("matrix", "a SparseMatrix", matrix);
  const { rows, columns, values } = matrix.copies.entries.csr;
  if (rows !== columns)
    throw new KerfError("INVALID_ARGUMENT", `the matrix must be square, but is ${rows} by ${columns}`);
  checkFinite("matrix.values", values);
  return matrix;
}

/** @internal The vectors and the options of a solve, checked and copied. */
export interface Task {
  readonly right: Float64Array;
  readonly x: Float64Array;
  readonly settings: Settings;
  readonly preconditioner: PreconditionerName;
  readonly threshold: Threshold;
}

/** @internal */
export function checkSolve(matrix: SparseMatrix, b: NumberArray | MultiVector, options: SolveOptions): Task {
  const { rows, complex } = matrix;
  const copyOf = (name: string, vector: NumberArray | MultiVector): Float64Array =>
    checkFinite(name, copyInto(packed(rows, 1, complex), viewOf(name, vector, complex, rows, 1), complex).data);
  const right = copyOf("b", b);
  const x = options.guess === undefined ? new Float64Array(right.length) : copyOf("guess", options.guess);
  const settings: Settings = {
    method: checkChoice("method", options.method ?? "gmres", Object.keys(METHODS) as SolveMethod[]),
    tolerance: checkAmount("tolerance", options.tolerance ?? 1e-8),
    maxIterations: checkInteger("maxIterations", options.maxIterations ?? 10_000, 0),
    restart: checkInteger("restart", options.restart ?? 30, 1),
  };
  const name = checkChoice("preconditioner", options.preconditioner ?? "none", PRECONDITIONERS);
  const threshold = {
    dropTolerance: checkAmount("dropTolerance", options.dropTolerance ?? 1e-4),
    fill: checkInteger("fill", options.fill ?? 10, 0),
  };
  if (settings.method === "cg" && name === "ilut")
    throw invalid("preconditioner", "a symmetric one for cg, such as ic0", name);
  return { right, x, settings, preconditioner: name, threshold };
}

/** @internal */
export function runToEnd<T>(steps: Generator<unknown, T>): T {
  for (;;) {
    const step = steps.next();
    if (step.done) return step.value;
  }
}

/** Checks and copies the input at once. All else happens as the steps are taken. */
function prepare(matrix: SparseMatrix, b: NumberArray | MultiVector, options: SolveOptions): Steps {
  const { right, x, settings, preconditioner: name, threshold } = checkSolve(matrix, b, options);
  const operator = operatorOf(matrix);
  return (function* () {
    const preconditioner = yield* makePreconditioner(name, matrix.copies.entries.csr, threshold);
    try {
      return yield* iterate(operator, preconditioner, right, x, settings);
    } finally {
      preconditioner?.release?.();
      operator.release();
    }
  })();
}

/**
 * Solves `A x = b` by a Krylov method. Products use the matrix's tuned format. Without one, a long solve makes a faster
 * copy for itself.
 *
 * @example
 * const { x, converged } = solve(A, b, { method: "cg", preconditioner: "ic0", tolerance: 1e-10 });
 */
export function solve(matrix: SparseMatrix, b: NumberArray | MultiVector, options: SolveOptions = {}): SolveResult {
  if (options?.petsc !== undefined) return solveWithPetsc(checkMatrix(matrix), b, options);
  checkKeys("options", options, SOLVE_KEYS);
  return runToEnd(prepare(checkMatrix(matrix), b, options)) as SolveResult;
}

/** Like `solve`, on a copy of the input, but it lets the event loop turn between iterations. */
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
    steps = prepare(copy, b, options);
    for (;;) {
      await new Promise((resume) => (globalThis.setImmediate ?? setTimeout)(resume));
      for (const pause = performance.now() + SLICE; performance.now() < pause; ) {
        signal?.throwIfAborted();
        const step = steps.next();
        if (step.done) return step.value as SolveResult;
        if (step.value) onProgress?.(step.value);
      }
    }
  } finally {
    steps?.return(undefined);
    copy.release();
  }
}
