// One call of a solver after its checks, and the two ways to carry it out.

import type { FactorKernels } from "../../backend/sparse.js";
import { packed } from "../dense.js";
import type { SparseMatrix } from "../matrix.js";
import { iterate, type Settings } from "./iterate.js";
import { operatorOf } from "./operator.js";
import { makePreconditioner, type PreconditionerName, type Threshold } from "./preconditioners.js";
import { isWithin, Residuals } from "./residual.js";
import { combined, type SolveProgress, type SolveResult, vectorsIn } from "./result.js";
import { System } from "./system.js";

/** The vectors and the options of a solve, checked and copied. */
export interface Task {
  /** `count` vectors, one after another. */
  readonly right: Float64Array;
  readonly x: Float64Array;
  readonly count: number;
  readonly settings: Settings;
  readonly preconditioner: PreconditionerName;
  readonly threshold: Threshold;
  /** Whether the caller gave the tolerance. */
  readonly isExacting: boolean;
}

export type Steps = Generator<SolveProgress | undefined, SolveResult>;

/** With this backward error, no solver in double precision would do much better. */
const SMALL_BACKWARD_ERROR = 1e-14;
/** An ill-conditioned matrix leaves a residual all the same. Beyond this one, the solution may have no right digit. */
const LARGEST_RESIDUAL = 1e-3;

/** Overwrites the task's `x`. All right-hand sides share the preconditioner. */
export function* solveIteratively(matrix: SparseMatrix, task: Task): Steps {
  const { right, x, count, settings } = task;
  const preconditioner = yield* makePreconditioner(task.preconditioner, matrix.copies.entries.csr, task.threshold);
  const operator = operatorOf(matrix);
  try {
    const [guesses, each]: [Float64Array[], SolveResult[]] = [vectorsIn(x, count), []];
    for (const [j, b] of vectorsIn(right, count).entries())
      each.push(yield* iterate(operator, preconditioner, b, guesses[j], settings));
    return combined(x, each);
  } finally {
    preconditioner?.release?.();
    operator.release();
  }
}

/** Factors the matrix, and overwrites the task's `x`. Throws what the factors throw. */
export function solveDirectly(matrix: SparseMatrix, task: Task, factors: FactorKernels): SolveResult {
  const { right, x, count, settings, isExacting } = task;
  const { rows, complex, values } = matrix;
  factors.factor(values);
  const { backwardError, steps } = factors.solve(packed(rows, count, complex, right), packed(rows, count, complex, x));
  const operator = operatorOf(matrix);
  const [system, solutions] = [new System(operator), vectorsIn(x, count)];
  const each = vectorsIn(right, count).map((b, j): SolveResult => {
    const residuals = new Residuals(system, b);
    const found = residuals.size === 0 ? { plain: 0, balanced: 0 } : residuals.of(solutions[j]);
    if (!Number.isFinite(found.plain))
      return { x: solutions[j].fill(0), converged: false, outcome: "breakdown", iterations: steps, residual: 1 };
    const isBestPossible =
      backwardError <= SMALL_BACKWARD_ERROR && Math.min(found.plain, found.balanced) <= LARGEST_RESIDUAL;
    const converged = isWithin(found, settings.tolerance) || (isBestPossible && !isExacting);
    const outcome = converged ? "converged" : "stagnation";
    return { x: solutions[j], converged, outcome, iterations: steps, residual: found.plain };
  });
  operator.release();
  return { ...combined(x, each), method: "direct", backwardError };
}

/** The result for a singular matrix, where nothing but a `b` of zeros has been solved. */
export function unsolved({ right, x, count }: Task): SolveResult {
  const solutions = vectorsIn(x.fill(0), count);
  const each = vectorsIn(right, count).map((b, j): SolveResult => {
    const residual = Number(b.some((entry) => entry !== 0));
    return { x: solutions[j], converged: false, outcome: "singular", iterations: 0, residual };
  });
  return { ...combined(x, each), method: "direct" };
}
