// Checks, sums, and the measures of a partition. Each function returns nothing if the backend has no shortcut for it, and
// its caller then does the work.

import type { Rows } from "../core/arrays.js";
import { accelerated } from "./select.js";
import type { MeasureKernels, Total } from "./shortcuts.js";

/** The neighbours of each vertex or the pins of each net, with a cost for each entry or for each net. */
export interface UserRows extends Rows {
  readonly kind: "graph" | "hypergraph";
  readonly costs?: Float64Array;
}

function run<T>(call: (kernels: MeasureKernels, threads: number) => T): T | undefined {
  return accelerated(({ measures }, threads) => call(measures, threads));
}

/** Whether no row has a repeat. A graph must also have no loops, and list each edge alike from both ends. */
export function isSimple({ kind, offsets, entries, costs }: UserRows): boolean | undefined {
  return run((kernels, threads) => kernels.isSimple({ areNets: kind !== "graph", threads }, offsets, entries, costs));
}

/** A measure of a partition. `volume`, which takes the sizes of the vertices, and `neighborCounts` are for graphs. */
export function measureParts<Name extends "cuts" | "volume" | "neighborCounts" | "pieces">(
  name: Name,
  { kind, offsets, entries, costs }: UserRows,
  parts: Int32Array,
  k: number,
  sizes?: Float64Array,
): ReturnType<MeasureKernels[Name]> | undefined {
  if (k > parts.length) return undefined;
  return run((kernels, threads) =>
    kernels[name]({ areNets: kind !== "graph", k, threads }, offsets, entries, costs, parts, sizes),
  ) as ReturnType<MeasureKernels[Name]> | undefined;
}

/** Of every `stride`th value from `first` on, as if added in that order. */
export function nativeTotal(values: Float64Array, first: number, stride: number): Total | undefined {
  return run((kernels, threads) => kernels.total({ first, stride, threads }, values));
}

/** The weights of each of k parts in turn. Vertices of part -1 are left out. */
export function nativeLoads(
  weights: Float64Array | undefined,
  dimensions: number,
  parts: Int32Array,
  k: number,
): Float64Array | undefined {
  if (k > parts.length) return undefined;
  return run((kernels, threads) => kernels.weighParts({ k, dimensions, threads }, weights, parts));
}

/** How many of the positive costs have each binary exponent, which is biased as in a double. */
export function nativeOctaves(costs: Float64Array): Float64Array | undefined {
  return run((kernels, threads) => kernels.countOctaves({ threads }, costs));
}

/** Each cost over `unit`, rounded up. */
export function nativeScaledCosts(costs: Float64Array, unit: number): Int32Array | undefined {
  return run((kernels, threads) => kernels.scaleCosts({ unit, threads }, costs));
}
