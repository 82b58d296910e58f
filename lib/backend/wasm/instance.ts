// Starts a module of native/wasm, as Node would start an addon.

import { Environment, ONLY } from "./environment.js";
import type { Exports, Heap } from "./heap.js";
import { nodeApi } from "./node-api.js";

/** All that the engine asks of the system is the time. */
function systemCalls(heap: Heap): WebAssembly.ModuleImports {
  return {
    clock_time_get(_clock: number, _precision: bigint, result: number) {
      heap.numbers.setBigUint64(result >>> 0, BigInt(Math.round(performance.now() * 1e6)), true);
      return 0;
    },
  };
}

export interface Instance<Addon> {
  readonly addon: Addon;
  readonly env: Environment;
}

export function instantiate<Addon>(module: WebAssembly.Module): Instance<Addon> {
  const env = new Environment();
  const exports = new WebAssembly.Instance(module, {
    napi: nodeApi(env),
    env: { emscripten_notify_memory_growth: () => env.heap.growAhead() },
    wasi_snapshot_preview1: systemCalls(env.heap),
  }).exports as unknown as Exports;
  env.heap.attach(exports);
  exports._initialize();
  return { env, addon: env.enter(() => exports.napi_register_wasm_v1(ONLY, env.hold({})), 0, []) as Addon };
}
