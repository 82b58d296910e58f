// Runs a Krylov method, and judges it by the true residual. A method's own estimate drifts from the truth, so whenever a
// run ends, the residual is worked out afresh, and another run starts from it for as long as that helps. What is
// returned is the best iterate, which need not be the last.

import { invalid } from "../../core/checks.js";
import { ONE, real, ZERO } from "../../core/complex.js";
import { bicgstab } from "./bicgstab.js";
import { cg } from "./cg.js";
import { gmres } from "./gmres.js";
import { isWithin, type Residual, Residuals } from "./residual.js";
import type { SolveProgress, SolveResult } from "./result.js";
import { type Operator, type Preconditioner, System } from "./system.js";

/** @internal */
export const METHODS = { cg, bicgstab, gmres };
/** @internal */
export type KrylovMethod = keyof typeof METHODS;

/** @internal */
export interface Settings {
  readonly method: KrylovMethod;
  readonly tolerance: number;
  readonly maxIterations: number;
  readonly restart: number;
}

/** A run whose residual has grown by this factor has lost all of its digits. */
const DIVERGENCE = 1 / Number.EPSILON;
/** Runs aim no lower than this, where their sums of squares would underflow, so that they end for a tolerance of 0. */
const LEAST_GOAL = Number.EPSILON / 1024;

/** @internal Solves `A x = b` from the guess in `x`, which it overwrites. All processes take the same steps. */
export function* iterate(
  operator: Operator,
  preconditioner: Preconditioner | undefined,
  b: Float64Array,
  x: Float64Array,
  { method, tolerance, maxIterations, restart }: Settings,
): Generator<SolveProgress, SolveResult> {
  const system = new System(operator, preconditioner);
  const residuals = new Residuals(system, b);
  const { size, r } = residuals;
  if (size === 0) return { x: x.fill(0), converged: true, outcome: "converged", iterations: 0, residual: 0 };
  const next = new Float64Array(b.length);
  let now = residuals.of(x);
  if (!Number.isFinite(now.plain + size))
    throw invalid("the norm of b, and of the first residual,", "finite", Infinity);
  /** Once the plain residual is small enough, the balanced one counts too. */
  const fallsBy = (factor: number, { plain, balanced }: Residual): boolean =>
    plain < now.plain / factor || (plain <= tolerance && balanced < now.balanced / factor);
  let iterations = 0;
  let failure: SolveResult["outcome"] | undefined;
  while (!isWithin(now, tolerance) && !failure && iterations < maxIterations) {
    const residual = now.plain;
    // A run finds a correction for a residual of about unit length, so that its sums stay in range.
    const scale = 2 ** Math.max(-1000, Math.min(Math.round(Math.log2(residual * size)), 1000));
    const unit = size / scale;
    system.update(r, real(1 / scale), r, ZERO);
    const wanted = residual > tolerance ? tolerance : (tolerance * residual) / now.balanced;
    const goal = Math.max(wanted, LEAST_GOAL * residual) * unit;
    const run = METHODS[method](system, next.fill(0), r, { goal, iterations: maxIterations - iterations, restart });
    let [step, estimate] = [run.next(), Infinity];
    for (; !step.done; step = run.next()) {
      iterations++;
      estimate = step.value;
      if (!(estimate / unit < DIVERGENCE * residual)) break;
      yield { iterations, residual: estimate / unit };
    }
    system.takeBest(next, estimate);
    system.update(next, ONE, x, real(scale));
    const reached = Number.isFinite(system.norm(next)) ? residuals.of(next) : { plain: Infinity, balanced: Infinity };
    const hasEnded = step.value === "ended" && Number.isFinite(reached.plain);
    if (!hasEnded && !fallsBy(2, reached)) failure = "breakdown";
    else if (!fallsBy(1, reached) && iterations < maxIterations) failure = "stagnation";
    if (!fallsBy(1, reached)) break;
    x.set(next);
    now = reached;
  }
  const converged = isWithin(now, tolerance);
  const outcome = converged ? "converged" : (failure ?? "iteration-limit");
  return { x, converged, outcome, iterations, residual: now.plain };
}
