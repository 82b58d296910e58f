// What the partitioning module exports, and what a worker that runs it is sent and answers.

import type { KerfErrorCode } from "../../core/errors.js";
import type { Core } from "../backend.js";
import type { Monitor, Outcome, Request } from "../request.js";

/** See native/wasm/partitioning.cc. */
export interface PartitioningAddon extends Core {
  run(request: Request, onProgress?: Monitor["onProgress"]): Outcome;
}

export interface Job {
  readonly module: WebAssembly.Module;
  readonly request: Request;
  readonly reports: boolean;
}

export type Answer =
  | { readonly kind: "ready" }
  | { readonly kind: "progress"; readonly fraction: number }
  | { readonly kind: "done"; readonly outcome: Outcome }
  | { readonly kind: "failed"; readonly code: KerfErrorCode; readonly message: string };
