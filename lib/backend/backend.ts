// The one seam between the public API and the engines. Everything that crosses it has been checked.

import type { Cutting, PointProblem } from "./geometric.js";
import type { Dissection, OrderingProblem } from "./ordering.js";
import type { Monitor, Problem } from "./problem.js";
import type { RankInput, RankSteps } from "./ranks.js";
import type { Shortcuts } from "./shortcuts.js";
import type { SparseBackend } from "./sparse.js";

/** An engine. Its answers depend on the problem alone, and not on `threads`. It throws only `KerfError`s. */
export interface Backend {
  readonly name: "native" | "wasm" | "fallback";
  /** The widest vector instructions that the engine can use on this processor, such as "avx2", or "none". */
  readonly instructionSet: string;
  /** The cores that it can use. */
  readonly threads: number;

  partition(problem: Problem): Int32Array;
  /**
   * Copies the problem's arrays before it returns, and leaves the event loop free. Rejects with the signal's reason
   * soon after an abort, and with the callback's error if `onProgress` throws.
   */
  partitionAsync(problem: Problem, monitor: Monitor): Promise<Int32Array>;
  /** Writes the part of each point, and leaves no part empty. Throws if a coordinate is not finite. */
  cutPoints(problem: PointProblem, parts: Int32Array): Cutting;
  /** The vertices in the order of nested dissection. */
  dissect(problem: OrderingProblem, options: Dissection): Int32Array;
  /** The vertices in reverse Cuthill-McKee order. */
  narrowBand(problem: OrderingProblem): Int32Array;
  /** Sparse kernels with threads of their own. Those of `wasm` are a module apart, which sparse-threads.ts opens. */
  openSparse?(threads: number): SparseBackend;
  /** One rank's levels of a partition across ranks. Without this, the ranks gather the whole input. */
  openLevels?(input: RankInput): RankSteps;

  readonly shortcuts?: Shortcuts;
}
