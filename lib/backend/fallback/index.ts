// The Backend in pure TypeScript: sequential, short, and bound by the same promises as the addon.

import type { Backend, Monitor, Problem } from "../backend.js";
import { solve } from "./search.js";

/** How long the search may hold the event loop, in milliseconds. */
const SLICE = 15;

function partition(problem: Problem): Int32Array {
  const task = solve(problem, () => {});
  for (;;) {
    const step = task.next();
    if (step.done) return step.value;
  }
}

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
};
