// The sparse kernels keep their threads between calls, so all callers share one set.

import { activeBackend, defaultThreads } from "./select.js";
import type { SparseBackend } from "./sparse.js";
import { wasmSparse } from "./wasm/sparse.js";

export const MOST_THREADS = 1024;

let chosen: SparseBackend | undefined;
let wasTold = false;

/** The sparse kernels of the active backend. A bundle that never calls this leaves out their WebAssembly. */
export function sparseBackend(): SparseBackend {
  chosen ??= activeBackend().openSparse?.(Math.min(defaultThreads(), MOST_THREADS)) ?? wasmSparse();
  return chosen;
}

/** Without a number, it follows a change of the default, unless it was ever given one. */
export function setSparseThreads(threads?: number): void {
  wasTold ||= threads !== undefined;
  if (threads !== undefined) sparseBackend().setThreads(threads);
  else if (!wasTold) chosen?.setThreads(Math.min(defaultThreads(), MOST_THREADS));
}
