// Chooses between the addon and the fallback. The choice is made on import, so that no call's time includes loading
// the addon; a warning or an error about it waits until a backend is needed.

import { invalid } from "../core/checks.js";
import { KerfError } from "../core/errors.js";
import type { Backend } from "./backend.js";
import { fallbackBackend } from "./fallback/index.js";
import { loadAddon } from "./native/addon.js";
import { toKerfError } from "./native/errors.js";
import { type Addon, nativeBackend } from "./native/index.js";
import type { Shortcuts } from "./shortcuts.js";

type Choice = { readonly backend: Backend; warning?: string } | { readonly error: KerfError };

function choose(requested: string | undefined, load: () => unknown = loadAddon): Choice {
  if (requested === "fallback") return { backend: fallbackBackend };
  if (requested && requested !== "native") {
    const message = `KERF_BACKEND must be "native" or "fallback", but is ${JSON.stringify(requested)}`;
    return { error: new KerfError("INVALID_ARGUMENT", message) };
  }
  try {
    const addon = load() as Addon | undefined;
    if (addon && typeof addon.partition !== "function") throw new Error("it is not kerf's addon");
    if (addon) return { backend: nativeBackend(addon) };
    if (!requested) return { backend: fallbackBackend };
    throw new Error("a browser bundle has no addon");
  } catch (cause) {
    const reason = (cause instanceof Error ? cause.message : String(cause)).replace(/\s+/g, " ").trim();
    if (requested) {
      const message = `the native backend was asked for, but the addon could not be loaded: ${reason}`;
      return { error: new KerfError("BACKEND_UNAVAILABLE", message, { cause }) };
    }
    const advice = "Set KERF_BACKEND=fallback to accept this, or run `npm rebuild kerf` to compile the addon.";
    return {
      backend: fallbackBackend,
      warning: `kerf is using its slower fallback, because the addon could not be loaded (${reason}). ${advice}`,
    };
  }
}

let choice = choose(globalThis.process?.env?.KERF_BACKEND);

/**
 * Makes this thread use the addon at a path, or one that is already loaded. Call it before anything else in a program
 * that a bundler has taken away from kerf's folder.
 *
 * @example
 * useAddon(join(resources, "kerf.glibc.node"));
 */
export function useAddon(addon: string | object): void {
  if (!addon || !["string", "object"].includes(typeof addon))
    throw invalid("addon", "a path or the addon's exports", addon);
  const chosen = choose("native", () => (typeof addon === "string" ? loadAddon(addon) : addon));
  if ("error" in chosen) throw chosen.error;
  choice = chosen;
}

/**
 * The backend that `KERF_BACKEND` names, or else the addon, or else the fallback. In the last case the first call in
 * Node emits a warning with the reason.
 */
export function activeBackend(): Backend {
  if ("error" in choice) throw choice.error;
  if (choice.warning) {
    globalThis.process?.emitWarning?.(choice.warning, { code: "KERF_FALLBACK" });
    choice.warning = undefined;
  }
  return choice.backend;
}

let sharers = 1;

/** Tells this thread how many ranks, counting itself, run on its cores. */
export function shareCores(ranks: number): void {
  sharers = ranks;
}

function shareOf({ threads }: Backend): number {
  return Math.max(Math.floor(threads / sharers), 1);
}

/** The threads that a call uses unless told otherwise. */
export function defaultThreads(): number {
  return shareOf(activeBackend());
}

let threadLimit = Infinity;

/** Returns `work()`, during which `accelerated` uses at most `threads`. A count that is not valid sets no limit. */
export function withThreads<T>(threads: unknown, work: () => T): T {
  const outer = threadLimit;
  if (typeof threads === "number" && threads >= 1) threadLimit = Math.min(outer, Math.floor(threads));
  try {
    return work();
  } finally {
    threadLimit = outer;
  }
}

/**
 * For work that TypeScript can also do, with the same result. Returns nothing, and gives no warning, if the backend has no
 * shortcuts or the system refuses it memory or threads.
 */
export function accelerated<T>(call: (shortcuts: Shortcuts, threads: number) => T): T | undefined {
  if ("error" in choice || !choice.backend.shortcuts) return undefined;
  try {
    return call(choice.backend.shortcuts, Math.min(shareOf(choice.backend), threadLimit));
  } catch (cause) {
    const error = toKerfError(cause);
    if (error.code === "OUT_OF_RESOURCES") return undefined;
    throw error;
  }
}
