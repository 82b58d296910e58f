// Shortest distances in a target graph.

import type { Metric } from "../backend/tree-length.js";
import { invalid } from "../core/checks.js";
import { KerfError } from "../core/errors.js";
import { Heap } from "../core/heap.js";
import { Graph } from "../model/graph.js";
import { type Input, inputOf } from "./input.js";

/** All distances are kept, which takes 512 MB at this size. */
const MAX_NODES = 8192;

export class Target implements Metric {
  readonly size: number;
  readonly graph: Input;
  private readonly rows: (Float64Array | undefined)[] = [];

  constructor(graph: unknown) {
    if (!(graph instanceof Graph)) throw invalid("target", "a Graph", graph);
    this.size = graph.numVertices;
    this.graph = inputOf(graph, true);
    if (this.size > MAX_NODES)
      throw new KerfError("LIMIT_EXCEEDED", `target may have ${MAX_NODES} vertices, but has ${this.size}`);
    const unreachable = this.size > 0 ? this.from(0).indexOf(Infinity) : -1;
    if (unreachable >= 0) {
      throw new KerfError(
        "INVALID_ARGUMENT",
        `target must be connected, but no path joins vertices 0 and ${unreachable}`,
      );
    }
  }

  from(node: number): Float64Array {
    this.rows[node] ??= this.search(node);
    return this.rows[node];
  }

  /** Dijkstra's algorithm. */
  private search(start: number): Float64Array {
    const { offsets, entries, costs } = this.graph;
    const distances = new Float64Array(this.size).fill(Infinity);
    const queue = new Heap(this.size);
    distances[start] = 0;
    for (queue.set(start, 0); queue.size > 0; ) {
      const node = queue.pop();
      for (let i = offsets[node]; i < offsets[node + 1]; i++) {
        const distance = distances[node] + (costs?.[i] ?? 1);
        if (distance >= distances[entries[i]]) continue;
        distances[entries[i]] = distance;
        queue.set(entries[i], -distance);
      }
    }
    return distances;
  }
}
