// One view of a graph or a hypergraph.

import { nativeLoads, nativeTotal } from "../backend/measures.js";
import type { Total } from "../backend/shortcuts.js";
import { type Rows, sum } from "../core/arrays.js";
import { invalid } from "../core/checks.js";
import { Graph } from "../model/graph.js";
import { Hypergraph } from "../model/hypergraph.js";

export type Nouns = readonly [one: string, many: string];

/** The rows are the neighbours of each vertex, or the pins of each net. */
export interface Input extends Rows {
  readonly kind: "graph" | "hypergraph";
  readonly numVertices: number;
  /** What messages call one vertex, and several. */
  readonly nouns: Nouns;
  /** One for each entry of a graph, or for each net. */
  readonly costs?: Float64Array;
  readonly vertexSizes?: Float64Array;
  readonly weights?: Float64Array;
  readonly dimensions: number;
  /** For each dimension: the sum of the weights, and whether they are all whole numbers. */
  readonly totals: readonly number[];
  readonly whole: readonly boolean[];
}

/** Of every `stride`th value from `first` on. */
export function totalOf(values: Float64Array, first = 0, stride = 1): Total {
  const native = nativeTotal(values, first, stride);
  if (native) return native;
  let whole = true;
  for (let i = first; whole && i < values.length; i += stride) whole = Number.isInteger(values[i]);
  return { sum: sum(values, first, stride), whole };
}

/** Weighted items with nothing between them, such as points: a hypergraph without nets. */
export function itemsOf(nouns: Nouns, numVertices: number, weights?: Float64Array, dimensions = 1): Input {
  const sums = Array.from({ length: dimensions }, (_, d) =>
    weights ? totalOf(weights, d, dimensions) : { sum: numVertices, whole: true },
  );
  const [totals, whole] = [sums.map((total) => total.sum), sums.map((total) => total.whole)];
  const [offsets, entries] = [new Int32Array(1), new Int32Array(0)];
  return { kind: "hypergraph", numVertices, nouns, offsets, entries, weights, dimensions, totals, whole };
}

/** With `detached`, the view has its own copies of the arrays. */
export function inputOf(structure: Graph | Hypergraph, detached = false): Input {
  const isGraph = structure instanceof Graph;
  if (!isGraph && !(structure instanceof Hypergraph))
    throw invalid("the first argument", "a Graph or a Hypergraph", structure);
  const own = <T extends Int32Array | Float64Array | undefined>(array: T): T =>
    detached ? (array?.slice() as T) : array;
  const { numVertices, vertexWeights: weights, weightsPerVertex: dimensions } = structure;
  return {
    ...itemsOf(["vertex", "vertices"], numVertices, own(weights), dimensions),
    kind: isGraph ? "graph" : "hypergraph",
    offsets: own(structure.offsets),
    entries: own(isGraph ? structure.neighbors : structure.pins),
    costs: own(isGraph ? structure.edgeWeights : structure.netWeights),
    vertexSizes: isGraph ? own(structure.vertexSizes) : undefined,
  };
}

/** The weights of each of k parts in turn. Vertices of part -1 are left out. */
export function weighParts({ weights, dimensions }: Input, parts: Int32Array, k: number): Float64Array {
  const native = nativeLoads(weights, weights ? dimensions : 1, parts, k);
  if (native) return native;
  if (!weights) return Float64Array.from(countParts(parts, k));
  const loads = new Float64Array(k * dimensions);
  for (let d = 0; d < dimensions; d++) {
    for (let v = 0; v < parts.length; v++) {
      if (parts[v] >= 0) loads[parts[v] * dimensions + d] += weights[v * dimensions + d];
    }
  }
  return loads;
}

function countParts(parts: Int32Array, k: number): Int32Array {
  const counts = new Int32Array(k);
  for (let v = 0; v < parts.length; v++) if (parts[v] >= 0) counts[parts[v]]++;
  return counts;
}
