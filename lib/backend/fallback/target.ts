// Distances in a target graph, and the lengths of trees in it.

import { KerfError } from "../../core/errors.js";
import { Heap } from "../../core/heap.js";
import type { Input } from "../request.js";

/** All distances are kept, which takes 512 MB at this size. */
const MAX_NODES = 8192;

/** The shortest star whose arms have the lengths `a`, `b` and `c`, over all hubs. */
function shortestStar(a: Float64Array, b: Float64Array, c: Float64Array): number {
  let shortest = Infinity;
  for (let hub = 0; hub < a.length; hub++) shortest = Math.min(shortest, a[hub] + b[hub] + c[hub]);
  return shortest;
}

export class Target {
  readonly size: number;
  private readonly rows: (Float64Array | undefined)[] = [];
  private readonly lengths = new Map<number, number>();

  constructor(readonly graph: Input) {
    this.size = graph.numVertices;
    if (this.size > MAX_NODES)
      throw new KerfError("LIMIT_EXCEEDED", `target may have ${MAX_NODES} vertices, but has ${this.size}`);
    const far = this.size > 0 ? this.from(0).indexOf(Infinity) : -1;
    if (far >= 0)
      throw new KerfError("INVALID_ARGUMENT", `target must be connected, but no path joins vertices 0 and ${far}`);
  }

  /** The distance from `node` to each node. */
  from(node: number): Float64Array {
    this.rows[node] ??= this.search(node);
    return this.rows[node];
  }

  /** The tree is the shortest for up to four distinct nodes (three, among over 64), and otherwise a spanning tree. */
  treeLength(nodes: readonly number[]): number {
    if (nodes.length < 3) return nodes.length < 2 ? 0 : this.from(nodes[0])[nodes[1]];
    if (nodes.length > (this.size > 64 ? 3 : 4)) return this.spanningLength(nodes);
    const key = nodes.toSorted((a, b) => a - b).reduce((code, node) => code * (this.size + 1) + node + 1, 0);
    const length = this.lengths.get(key) ?? this.steinerLength(nodes);
    if (this.lengths.size < 2 ** 22) this.lengths.set(key, length);
    return length;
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

  /** Prim's algorithm. */
  private spanningLength(nodes: readonly number[]): number {
    const outside = nodes.slice(1).map((node) => ({ node, gap: Infinity }));
    let total = 0;
    for (let newest = nodes[0]; outside.length > 0; ) {
      for (const entry of outside) entry.gap = Math.min(entry.gap, this.from(newest)[entry.node]);
      const nearest = outside.reduce((best, entry) => (entry.gap < best.gap ? entry : best));
      outside.splice(outside.indexOf(nearest), 1);
      total += nearest.gap;
      newest = nearest.node;
    }
    return total;
  }

  private steinerLength(nodes: readonly number[]): number {
    const [a, ...rest] = nodes.map((node) => this.from(node));
    if (rest.length === 2) return shortestStar(a, rest[0], rest[1]);
    // Four nodes form two pairs, whose trees meet at some hub.
    const lengths = rest.map((partner, i) => {
      const viaPair = a.map((_, hub) => shortestStar(a, partner, this.from(hub)));
      return shortestStar(viaPair, rest[(i + 1) % 3], rest[(i + 2) % 3]);
    });
    return Math.min(...lengths);
  }
}
