// The Backend that is the C++ engine compiled to WebAssembly. It has one thread, and gives the addon's partitions.

import { partitioningCode } from "#wasm";
import { allocating } from "../../core/errors.js";
import { warn } from "../../core/warnings.js";
import type { Backend } from "../backend.js";
import { callAddon } from "../native/errors.js";
import type { Monitor, Problem } from "../problem.js";
import type { MeasureKernels } from "../shortcuts.js";
import { detach, NoWorker, runInWorker } from "./background.js";
import { type Instance, instantiate } from "./instance.js";
import type { PartitioningAddon } from "./messages.js";

/** A heap never shrinks, so one that has grown past this is left to the garbage collector. */
const MOST_KEPT_BYTES = 1 << 28;

/** Throws if the package was built without WebAssembly, or if this runtime cannot run it. */
export function wasmBackend(): Backend {
  const module = new WebAssembly.Module(partitioningCode());
  let instance: Instance<PartitioningAddon> | undefined = instantiate(module);
  let hasWarned = false;

  const use = <T>(call: (addon: PartitioningAddon) => T): T =>
    callAddon(() => {
      instance ??= instantiate(module);
      const { addon, env } = instance;
      try {
        return call(addon);
      } finally {
        if (env.hasTrapped || env.heap.bytes.length > MOST_KEPT_BYTES) instance = undefined;
      }
    });
  const partition = (problem: Problem): Int32Array => use((addon) => addon.partition(problem));

  async function partitionAsync(given: Problem, monitor: Monitor): Promise<Int32Array> {
    const [problem, buffers] = allocating("the problem", () => detach(given));
    try {
      return await runInWorker({ module, problem, reports: monitor.onProgress !== undefined }, buffers, monitor);
    } catch (error) {
      if (!(error instanceof NoWorker)) throw error;
      if (!hasWarned) warn(`no worker could be started (${error.message}), so asynchronous calls block this thread`);
      hasWarned = true;
      return partition(problem);
    }
  }

  const measures = Object.keys(instance.addon.measures).map((name) => [
    name,
    (...values: unknown[]) => use((addon) => Reflect.apply(addon.measures[name as "cuts"], undefined, values)),
  ]);
  return {
    name: "wasm",
    instructionSet: "simd128",
    threads: 1,
    partition,
    partitionAsync,
    cutPoints: (problem, parts) => use(({ geometric }) => geometric.cutPoints(problem, parts)),
    dissect: (problem, options) => use(({ ordering }) => ordering.dissect(problem, options)),
    narrowBand: (problem) => use(({ ordering }) => ordering.narrowBand(problem)),
    shortcuts: { measures: Object.fromEntries(measures) as MeasureKernels },
  };
}
