// Chooses among the addon, WebAssembly and the fallback. The choice is made on import, so that no call's time includes
// loading them; a warning or an error about it waits until a backend is needed.

import { invalid } from "../core/checks.js";
import { KerfError } from "../core/errors.js";
import type { Backend } from "./backend.js";
import { fallbackBackend } from "./fallback/index.js";
import { isBundled, loadAddon } from "./native/addon.js";
import { type Addon, nativeBackend } from "./native/index.js";
import { wasmBackend } from "./wasm/index.js";

type Choice = { readonly backend: Backend; warning?: string } | { readonly error: KerfError };

const REMEDY = isBundled()
  ? "or name the addon's file in KERF_ADDON or with useAddon()."
  : "or run `npm rebuild kerf` to compile the addon.";

function reasonOf(cause: unknown): string {
  return (cause instanceof Error ? cause.message : String(cause)).replace(/\s+/g, " ").trim();
}

function fromAddon(addon: unknown): Backend {
  if (!addon) throw new Error("a browser bundle has no addon");
  if (typeof (addon as Addon).core?.run !== "function") throw new Error("it is not kerf's addon");
  return nativeBackend(addon as Addon);
}

function insistOn(name: "native" | "wasm", open: () => Backend): Choice {
  try {
    return { backend: open() };
  } catch (cause) {
    const what = name === "native" ? "the addon" : "its module";
    const message = `the ${name} backend was asked for, but ${what} could not be loaded: ${reasonOf(cause)}`;
    return { error: new KerfError("BACKEND_UNAVAILABLE", message, { cause }) };
  }
}

/** A browser has no addon to miss, so only the fallback is worth a warning there. */
function bestAvailable(): Choice {
  let missing: string | undefined;
  try {
    const addon = loadAddon();
    if (addon) return { backend: fromAddon(addon) };
  } catch (cause) {
    missing = `the addon could not be loaded (${reasonOf(cause)})`;
  }
  try {
    const advice = `Set KERF_BACKEND=wasm to accept this, ${REMEDY}`;
    const warning = missing && `kerf is using WebAssembly on one thread, because ${missing}. ${advice}`;
    return { backend: wasmBackend(), warning };
  } catch (cause) {
    const reason = `WebAssembly could not be loaded (${reasonOf(cause)})`;
    const reasons = missing ? `${missing}, and ${reason}. Set KERF_BACKEND=fallback to accept this, ${REMEDY}` : reason;
    return { backend: fallbackBackend, warning: `kerf is using its slower fallback, because ${reasons}` };
  }
}

function choose(requested: string | undefined): Choice {
  if (!requested) return bestAvailable();
  if (requested === "native") return insistOn(requested, () => fromAddon(loadAddon()));
  if (requested === "wasm") return insistOn(requested, wasmBackend);
  if (requested === "fallback") return { backend: fallbackBackend };
  const message = `KERF_BACKEND must be "native", "wasm" or "fallback", but is ${JSON.stringify(requested)}`;
  return { error: new KerfError("INVALID_ARGUMENT", message) };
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
  const chosen = insistOn("native", () => fromAddon(typeof addon === "string" ? loadAddon(addon) : addon));
  if ("error" in chosen) throw chosen.error;
  choice = chosen;
}

/**
 * @internal The backend that `KERF_BACKEND` names, or else the first that loads of the addon, WebAssembly and the
 * fallback. If a better one failed to load, the first call gives a warning with the reason.
 */
export function activeBackend(): Backend {
  if ("error" in choice) throw choice.error;
  if (choice.warning) {
    if (typeof globalThis.process?.emitWarning === "function")
      process.emitWarning(choice.warning, { code: "KERF_FALLBACK" });
    else console.warn(choice.warning);
    choice.warning = undefined;
  }
  return choice.backend;
}

let sharers = 1;

/** Tells this thread how many ranks, counting itself, run on its cores. */
export function shareCores(ranks: number): void {
  sharers = ranks;
}

/** The threads that a call uses unless told otherwise. */
export function defaultThreads(): number {
  return Math.max(Math.floor(activeBackend().threads / sharers), 1);
}

let threadLimit = Infinity;

/** Returns `work()`, during which `allowedThreads` gives at most `threads`. A count that is not valid sets no limit. */
export function withThreads<T>(threads: unknown, work: () => T): T {
  const outer = threadLimit;
  if (typeof threads === "number" && threads >= 1) threadLimit = Math.min(outer, Math.floor(threads));
  try {
    return work();
  } finally {
    threadLimit = outer;
  }
}

/** The threads of a pass that has no option of its own for them. */
export function allowedThreads(): number {
  return Math.min(defaultThreads(), threadLimit);
}
