// The choice of a solver, for a call that names none. A factorisation always works, so it is used unless the analysis
// predicts that it costs far more than an iteration would. Whichever is chosen, the other is tried if it fails.

import type { Csr, FactorKernels } from "../../backend/sparse.js";
import { conjugateOf, isZero, modulus, negate, plus } from "../../core/complex.js";
import { KerfError, type KerfErrorCode } from "../../core/errors.js";
import { warn } from "../../core/warnings.js";
import { find, valueAt } from "../csr.js";
import type { SparseMatrix } from "../matrix.js";
import type { KrylovMethod } from "./iterate.js";
import type { PreconditionerName } from "./preconditioners.js";
import type { SolveResult } from "./result.js";
import { type Steps, solveDirectly, solveIteratively, type Task, unsolved } from "./task.js";

/** From this many rows on, a few cheap iterations come first. They take less time than the analysis, and may be enough. */
const MANY_ROWS = 50_000;
const TRIAL_PRODUCTS = 40;
/** A Krylov method with its preconditioner commonly takes the time of this many products. */
const USUAL_PRODUCTS = 1000;
/** An iteration with incomplete factors takes the time of about this many. */
const ITERATION_PRODUCTS = 5;
/** Products with this many entries in all take about a second, which is not worth saving. */
const SLIGHT_WORK = 1e9;
/** `solveAsync` cannot pause a factorisation, and so it wants one to be this much shorter. */
const HASTE = 20;
const SAMPLED_ROWS = 1000;

/** Whether the diagonal has no zero, and whether it is positive and a sample of the rows is Hermitian. */
function inspect(csr: Csr): { hasDiagonal: boolean; mayBeDefinite: boolean } {
  const { rows, offsets, indices } = csr;
  const stride = Math.ceil(rows / SAMPLED_ROWS);
  let mayBeDefinite = true;
  for (let row = 0; row < rows; row++) {
    const diagonal = valueAt(csr, find(csr, row, row));
    if (isZero(diagonal)) return { hasDiagonal: false, mayBeDefinite: false };
    mayBeDefinite &&= diagonal.re > 0;
    for (let k = offsets[row]; mayBeDefinite && row % stride === 0 && k < offsets[row + 1]; k++) {
      const image = conjugateOf(valueAt(csr, find(csr, indices[k], row)));
      mayBeDefinite = modulus(plus(valueAt(csr, k), negate(image))) <= 1e-12 * diagonal.re;
    }
  }
  return { hasDiagonal: true, mayBeDefinite };
}

/** @internal */
export const hasCode = (error: unknown, code: KerfErrorCode): error is KerfError =>
  error instanceof KerfError && error.code === code;

class Chooser {
  constructor(
    private readonly matrix: SparseMatrix,
    private readonly task: Task,
  ) {}

  /** Starts from zeros. It gives nothing if the preconditioner cannot be made. */
  *iterate(
    method: KrylovMethod,
    preconditioner: PreconditionerName,
    iterations = Infinity,
  ): Generator<undefined, SolveResult | undefined> {
    const { settings, x } = this.task;
    const maxIterations = Math.ceil(Math.min(iterations, settings.maxIterations));
    const steps = solveIteratively(this.matrix, {
      ...this.task,
      x: new Float64Array(x.length),
      settings: { ...settings, method, maxIterations },
      preconditioner,
    });
    try {
      let step = steps.next();
      for (; !step.done; step = steps.next()) yield;
      return { ...step.value, method, preconditioner };
    } catch (error) {
      if (hasCode(error, "INVALID_ARGUMENT")) return undefined;
      throw error;
    } finally {
      steps.return(undefined as never);
    }
  }

  /** A singular system may have solutions all the same, as a problem of potentials without a ground has. */
  *afterSingular(error: KerfError): Steps {
    const result = (yield* this.iterate("gmres", "none")) ?? unsolved(this.task);
    if (result.converged) warn(`${error.message}, so x is one solution among many`);
    const marked = (own: SolveResult): SolveResult => (own.converged ? own : { ...own, outcome: "singular" });
    return { ...marked(result), ...(result.each && { each: result.each.map(marked) }) };
  }
}

/** With `isAsync` it avoids long steps for as long as it can. */
export function* solveAutomatically(matrix: SparseMatrix, task: Task, factors: FactorKernels, isAsync: boolean): Steps {
  const { csr } = matrix.copies.entries;
  const chooser = new Chooser(matrix, task);
  const { hasDiagonal, mayBeDefinite } = inspect(csr);
  const isLarge = csr.rows >= MANY_ROWS;
  if (isLarge && task.count === 1 && hasDiagonal) {
    const trial = yield* mayBeDefinite
      ? chooser.iterate("cg", "jacobi", TRIAL_PRODUCTS)
      : chooser.iterate("bicgstab", "jacobi", TRIAL_PRODUCTS / 2);
    if (trial?.converged) return trial;
  }
  try {
    const slight = SLIGHT_WORK / (csr.values.length + 1);
    const affordable = isAsync ? slight / HASTE : Math.max(slight, USUAL_PRODUCTS * task.count);
    const products = isAsync && isLarge ? Infinity : factors.forecast(csr.values, affordable);
    if (products > affordable) {
      // It may take as long as the factorisation would, so that failing no more than doubles the time.
      const iterations = isAsync ? Infinity : products / ITERATION_PRODUCTS / task.count;
      const result = yield* mayBeDefinite
        ? chooser.iterate("cg", "ic0", iterations)
        : chooser.iterate("bicgstab", "ilut", iterations);
      if (result?.converged) return result;
    }
    return solveDirectly(matrix, task, factors);
  } catch (error) {
    factors.release();
    if (hasCode(error, "SINGULAR_MATRIX")) return yield* chooser.afterSingular(error);
    if (!hasCode(error, "OUT_OF_RESOURCES")) throw error;
    const result = yield* chooser.iterate("gmres", "ilut");
    if (!result) throw error;
    if (!result.converged) warn(`there was no direct solve, because ${error.message}`);
    return result;
  }
}
