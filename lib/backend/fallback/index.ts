// The Backend in pure TypeScript: sequential, short, and bound by the same promises as the addon.

import type { Backend } from "../backend.js";
import type { Monitor, Problem } from "../problem.js";
import { cutPoints } from "./geometric/index.js";
import { narrowBand } from "./ordering/cuthill-mckee.js";
import { dissect } from "./ordering/dissection.js";
import { partition, solve } from "./search.js";
import { fallbackSparse } from "./sparse/index.js";

/** How long the search may hold the event loop, in milliseconds. */
const SLICE = 15;

async function partitionAsync(problem: Problem, { signal, onProgress }: Monitor): Promise<Int32Array> {
  let reported = 0;
  const task = solve(structuredClone(problem), (fraction) => {
    if (Math.min(fraction, 1) <= reported) return;
    reported = Math.min(fraction, 1);
    onProgress?.(reported);
  });
  for (;;) {
    await new Promise((resume) => (globalThis.setImmediate ?? setTimeout)(resume));
    for (const pause = performance.now() + SLICE; performance.now() < pause; ) {
      signal?.throwIfAborted();
      const step = task.next();
      if (step.done) return step.value;
    }
  }
}

export const fallbackBackend: Backend = {
  name: "fallback",
  instructionSet: "none",
  threads: 1,
  partition,
  partitionAsync,
  cutPoints,
  dissect,
  narrowBand,
  openSparse: () => fallbackSparse,
};
