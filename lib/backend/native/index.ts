// The Backend that the C++ addon implements. Its other half is native/binding/.

import type { Backend } from "../backend.js";
import type { Monitor, Problem } from "../problem.js";
import type { RankSteps } from "../ranks.js";
import type { Shortcuts } from "../shortcuts.js";
import type { SparseBackend } from "../sparse.js";
import { callAddon, toKerfError } from "./errors.js";
import { nativeSparse, type SparseAddon } from "./sparse.js";

/** What native/binding/addon.cc exports. */
export interface Addon extends Shortcuts {
  readonly instructionSet: string;
  readonly usableCores: number;
  readonly sparse: SparseAddon;
  readonly geometric: Pick<Backend, "cutPoints">;
  readonly ordering: Pick<Backend, "dissect" | "narrowBand">;
  readonly ranks: Required<Pick<Backend, "openLevels">>;
  partition(problem: Problem): Int32Array;
  /** Copies the problem and starts a search on a thread of its own. Returns a number for `stop`. */
  start(
    problem: Problem,
    onEnd: (error?: Error, parts?: Int32Array) => void,
    onProgress?: Monitor["onProgress"],
  ): number;
  /** Makes a search end soon. Its `onEnd` is still called. */
  stop(search: number): void;
}

function partitionAsync(addon: Addon, problem: Problem, { signal, onProgress }: Monitor): Promise<Int32Array> {
  return new Promise((resolve, reject) => {
    signal?.throwIfAborted();
    // The promise settles only once the thread has ended, so that a caller who retries never competes with it.
    let interruption: { reason: unknown } | undefined;

    const interrupt = (reason: unknown): void => {
      interruption ??= { reason };
      addon.stop(search);
    };
    const abort = (): void => interrupt(signal?.reason);
    const report = (fraction: number): void => {
      try {
        if (!interruption) onProgress?.(fraction);
      } catch (error) {
        interrupt(error);
      }
    };
    const end = (error?: Error, parts?: Int32Array): void => {
      signal?.removeEventListener("abort", abort);
      if (interruption) reject(interruption.reason);
      else if (parts) resolve(parts);
      else reject(toKerfError(error));
    };

    const search = callAddon(() => addon.start(problem, end, onProgress && report));
    signal?.addEventListener("abort", abort);
  });
}

function guarded(steps: RankSteps): RankSteps {
  const all: [string, (...values: unknown[]) => unknown][] = Object.entries(steps);
  const calls = all.map(([name, step]) => [name, (...values: unknown[]) => callAddon(() => step(...values))]);
  return Object.fromEntries(calls);
}

/** Wraps the addon's exports. */
export function nativeBackend(addon: Addon): Backend {
  return {
    name: "native",
    instructionSet: addon.instructionSet,
    threads: addon.usableCores,
    partition: (problem) => callAddon(() => addon.partition(problem)),
    partitionAsync: (problem, monitor) => partitionAsync(addon, problem, monitor),
    cutPoints: (problem, parts) => callAddon(() => addon.geometric.cutPoints(problem, parts)),
    dissect: (problem, options) => callAddon(() => addon.ordering.dissect(problem, options)),
    narrowBand: (problem) => callAddon(() => addon.ordering.narrowBand(problem)),
    openSparse: (threads) => nativeSparse(addon.sparse, threads) as SparseBackend,
    openLevels: (input) => guarded(callAddon(() => addon.ranks.openLevels(input))),
    shortcuts: addon,
  };
}
