// What a solver returns.

import type { PreconditionerName } from "./preconditioners.js";

/** A Krylov method, or `direct` for a factorisation. */
export type SolveMethod = "cg" | "bicgstab" | "gmres" | "direct";

/** How far a solver has come. */
export interface SolveProgress {
  /** How many iterations it has taken. */
  readonly iterations: number;
  /** The method's estimate of `‖b - A x‖ / ‖b‖`. */
  readonly residual: number;
}

/** What a solver found. With several right-hand sides, each figure is that of the worst. */
export interface SolveResult {
  /** The solution, or the best approximation. Its entries are finite. Several solutions lie one after another. */
  readonly x: Float64Array;
  /** Whether `residual` is within the tolerance, and not only because a few rows are far larger than the others. */
  readonly converged: boolean;
  /** Why it stopped. After `stagnation` or a `breakdown`, or if the matrix is `singular`, more iterations would not help. */
  readonly outcome: "converged" | "iteration-limit" | "stagnation" | "breakdown" | "singular";
  /** How many iterations it took. Those of a direct solve are steps of iterative refinement. */
  readonly iterations: number;
  /** `‖b - A x‖ / ‖b‖`, worked out from `x`. It is 0 if `b` is. */
  readonly residual: number;
  /** The method, if it was `direct` or the solver chose it. */
  readonly method?: SolveMethod;
  /** The preconditioner, if the solver chose a Krylov method. */
  readonly preconditioner?: PreconditionerName;
  /** Of a direct solve: the least share by which each row of A and b must change for `x` to be exact. */
  readonly backwardError?: number;
  /** If there are several right-hand sides, the result for each. */
  readonly each?: readonly SolveResult[];
}

/** @internal The vectors that lie one after another in `all`. */
export function vectorsIn(all: Float64Array, count: number): Float64Array[] {
  const length = all.length / count;
  return count === 1 ? [all] : Array.from({ length: count }, (_, j) => all.subarray(j * length, (j + 1) * length));
}

/** @internal The result for all of `x`, from those for its vectors. */
export function combined(x: Float64Array, each: readonly SolveResult[]): SolveResult {
  if (each.length === 1) return each[0];
  const failed = each.find(({ converged }) => !converged);
  const worst = (figure: "iterations" | "residual"): number =>
    each.reduce((most, own) => Math.max(most, own[figure]), 0);
  const outcome = failed?.outcome ?? "converged";
  return { x, converged: !failed, outcome, iterations: worst("iterations"), residual: worst("residual"), each };
}
