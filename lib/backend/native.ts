// The Backend that the C++ addon implements. Its other half is native/binding/.

import { KerfError, type KerfErrorCode } from "../core/errors.js";
import type { Backend, Monitor, Problem } from "./backend.js";

/** What native/binding/addon.cc exports. Its errors are plain `Error`s whose `code` is a `KerfErrorCode`. */
export interface Addon {
  readonly instructionSet: string;
  readonly usableCores: number;
  readonly sparse: unknown;
  readonly geometric: unknown;
  readonly ordering: unknown;
  readonly records: unknown;
  readonly measures: unknown;
  readonly text: unknown;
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

export function toKerfError(error: unknown): KerfError {
  const { code, message } = error as { code?: KerfErrorCode; message: string };
  // Node-API's own complaints about the type of an argument have no code.
  return new KerfError(code ?? (error instanceof RangeError ? "OUT_OF_RESOURCES" : "INVALID_ARGUMENT"), message);
}

/** Makes a call to the addon, and a KerfError of what that throws. */
export function callAddon<T>(call: () => T): T {
  try {
    return call();
  } catch (error) {
    throw toKerfError(error);
  }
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

/** Wraps the addon's exports. */
export function nativeBackend(addon: Addon): Backend {
  return {
    name: "native",
    instructionSet: addon.instructionSet,
    threads: addon.usableCores,
    partition: (problem) => callAddon(() => addon.partition(problem)),
    partitionAsync: (problem, monitor) => partitionAsync(addon, problem, monitor),
  };
}
