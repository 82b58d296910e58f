// The Backend in pure TypeScript: sequential, short, and bound by the same promises as the addon.

import { allocating } from "../../core/errors.js";
import type { Backend } from "../backend.js";
import { detach, type Monitor, type Outcome, type Request } from "../request.js";
import { judgeLoads } from "./assessment.js";
import { partitionPoints } from "./geometric/partition.js";
import { matrixGraph } from "./matrices.js";
import { cuts, neighborCounts, totalsOf, volume } from "./measures.js";
import { dualByFaces, dualGraph, faceSize, nodalGraph, shareEntries } from "./meshes.js";
import { checkOptions } from "./options.js";
import { narrowBand } from "./ordering/cuthill-mckee.js";
import { dissect } from "./ordering/dissection.js";
import { findPieces } from "./pieces.js";
import { answer, run } from "./plans.js";
import { renumber } from "./renumber.js";
import { checkConflicts, rulesOf } from "./rules.js";
import { fallbackSparse } from "./sparse/index.js";

/** How long the search may hold the event loop, in milliseconds. */
const SLICE = 15;

async function runAsync(request: Request, { signal, onProgress }: Monitor): Promise<Outcome> {
  let reported = 0;
  const task = answer(allocating("the problem", () => detach(request))[0], (fraction) => {
    if (fraction <= reported) return;
    reported = fraction;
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
  ...{ run, runAsync, partitionPoints, dissect, narrowBand, matrixGraph, renumber },
  ...{ totalsOf, cuts, volume, neighborCounts },
  isSimple: () => false,
  ...{ faceSize, dualByFaces, dualGraph, nodalGraph, shareEntries },
  pieces: ({ input, parts, k }) => findPieces(input, input.kind === "graph", parts, k),
  limitsOf(totals, options, suggested) {
    const rules = rulesOf(totals, checkOptions(options), suggested);
    if (options.refusesConflicts !== false) checkConflicts(totals, rules);
    return rules;
  },
  judgeLoads: (totals, options, { loads, sizes }) =>
    judgeLoads(totals, rulesOf(totals, checkOptions(options)), loads, sizes),
  openSparse: () => fallbackSparse,
};
