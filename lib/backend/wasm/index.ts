// The Backend that is the C++ engine compiled to WebAssembly. It has one thread, and gives the addon's partitions.

import { partitioningCode } from "#wasm";
import { allocating } from "../../core/errors.js";
import { warn } from "../../core/warnings.js";
import { type Backend, wrapEach } from "../backend.js";
import { callAddon } from "../native/errors.js";
import { detach, type Monitor, type Outcome, type Request } from "../request.js";
import { NoWorker, runInWorker } from "./background.js";
import { type Instance, instantiate } from "./instance.js";
import type { PartitioningAddon } from "./messages.js";

/** A heap never shrinks, so one that has grown past this is left to the garbage collector. */
const MOST_KEPT_BYTES = 1 << 28;

/** Throws if the package was built without WebAssembly, or if this runtime cannot run it. */
export function wasmBackend(): Backend {
  const module = new WebAssembly.Module(partitioningCode());
  let instance: Instance<PartitioningAddon> | undefined = instantiate(module);
  let hasWarned = false;

  const core = wrapEach(instance.addon, (name, values) =>
    callAddon(() => {
      instance ??= instantiate(module);
      const { addon, env } = instance;
      try {
        return Reflect.apply(addon[name], undefined, values);
      } finally {
        if (env.hasTrapped || env.heap.bytes.length > MOST_KEPT_BYTES) instance = undefined;
      }
    }),
  );

  async function runAsync(given: Request, monitor: Monitor): Promise<Outcome> {
    const [request, buffers] = allocating("the problem", () => detach(given));
    try {
      return await runInWorker({ module, request, reports: monitor.onProgress !== undefined }, buffers, monitor);
    } catch (error) {
      if (!(error instanceof NoWorker)) throw error;
      if (!hasWarned) warn(`no worker could be started (${error.message}), so asynchronous calls block this thread`);
      hasWarned = true;
      return core.run(request);
    }
  }

  return { ...core, name: "wasm", instructionSet: "simd128", threads: 1, runAsync };
}
