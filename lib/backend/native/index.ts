// The Backend that the C++ addon implements. Its other half is native/binding/.

import type { Accelerators } from "../accelerators.js";
import { type Backend, type Core, wrapEach } from "../backend.js";
import type { Ranks } from "../ranks.js";
import type { Monitor, Outcome, Request } from "../request.js";
import type { SparseBackend } from "../sparse.js";
import { callAddon, toKerfError } from "./errors.js";
import { nativeSparse, type SparseAddon } from "./sparse.js";

/** What native/binding/addon.cc exports. */
export interface Addon extends Accelerators {
  readonly instructionSet: string;
  readonly usableCores: number;
  readonly core: Core;
  readonly sparse: SparseAddon;
  readonly ranks: Ranks;
  /** Copies the request and starts it on a thread of its own. Returns a number for `stop`. */
  start(
    request: Request,
    onEnd: (error?: Error, outcome?: Outcome) => void,
    onProgress?: Monitor["onProgress"],
  ): number;
  /** Makes a search end soon. Its `onEnd` is still called. */
  stop(search: number): void;
}

function runAsync(addon: Addon, request: Request, { signal, onProgress }: Monitor): Promise<Outcome> {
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
    const end = (error?: Error, outcome?: Outcome): void => {
      signal?.removeEventListener("abort", abort);
      if (interruption) reject(interruption.reason);
      else if (outcome) resolve(outcome);
      else reject(toKerfError(error));
    };

    const search = callAddon(() => addon.start(request, end, onProgress && report));
    signal?.addEventListener("abort", abort);
  });
}

function guarded<T extends object>(functions: T): T {
  return wrapEach(functions, (name, values) =>
    callAddon(() => Reflect.apply(functions[name] as () => unknown, functions, values)),
  );
}

/** Wraps the addon's exports. */
export function nativeBackend(addon: Addon): Backend {
  const ranks = guarded(addon.ranks);
  return {
    ...guarded(addon.core),
    name: "native",
    instructionSet: addon.instructionSet,
    threads: addon.usableCores,
    runAsync: (request, monitor) => runAsync(addon, request, monitor),
    openSparse: (threads) => nativeSparse(addon.sparse, threads) as SparseBackend,
    ranks: { ...ranks, openLevels: (input) => guarded(ranks.openLevels(input)) },
    accelerators: addon,
  };
}
