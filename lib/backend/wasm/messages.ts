// What the partitioning module exports, and what a worker that runs it is sent and answers.

import type { KerfErrorCode } from "../../core/errors.js";
import type { Addon } from "../native/index.js";
import type { Monitor, Problem } from "../problem.js";

/** See native/wasm/partitioning.cc. */
export interface PartitioningAddon extends Pick<Addon, "geometric" | "ordering" | "measures"> {
  partition(problem: Problem, onProgress?: Monitor["onProgress"]): Int32Array;
}

export interface Request {
  readonly module: WebAssembly.Module;
  readonly problem: Problem;
  readonly reports: boolean;
}

export type Answer =
  | { readonly kind: "ready" }
  | { readonly kind: "progress"; readonly fraction: number }
  | { readonly kind: "done"; readonly parts: Int32Array }
  | { readonly kind: "failed"; readonly code: KerfErrorCode; readonly message: string };
