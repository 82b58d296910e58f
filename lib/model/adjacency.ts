// Turns lists of neighbours or of edges into a simple undirected graph.

import { isSimple } from "../backend/measures.js";
import { offsetsFor, type Rows, transpose } from "../core/arrays.js";

export interface Adjacency extends Rows {
  /** One for each entry. */
  readonly weights?: Float64Array;
}

export interface SimpleAdjacency extends Adjacency {
  readonly droppedLoops: number;
  readonly mergedEdges: number;
}

/** Edges of which each is one of its own, even if it repeats another. An arc is not parallel to its reverse. */
export interface Multigraph {
  readonly isDirected: boolean;
}

/** An edge that `from` lists, and that `to` lists with another weight or not at all. */
export interface Asymmetry {
  readonly from: number;
  readonly to: number;
  readonly weights?: readonly [number, number];
}

/** Drops loops and merges repeated edges, adding their weights. Overwrites its input, whose entries are below `bound`. */
export function simplify({ offsets, entries, weights }: Adjacency, bound = offsets.length - 1): SimpleAdjacency {
  const count = offsets.length - 1;
  const places = new Int32Array(bound).fill(-1);
  let size = 0;
  let droppedLoops = 0;
  let mergedEdges = 0;
  for (let v = 0, i = 0; v < count; v++) {
    const begin = size;
    for (const end = offsets[v + 1]; i < end; i++) {
      const u = entries[i];
      if (u === v) {
        droppedLoops++;
      } else if (places[u] >= begin) {
        if (weights) weights[places[u]] += weights[i];
        if (v < u) mergedEdges++;
      } else {
        if (weights) weights[size] = weights[i];
        places[u] = size;
        entries[size++] = u;
      }
    }
    offsets[v + 1] = size;
  }
  return {
    offsets,
    entries: entries.subarray(0, size),
    weights: weights?.subarray(0, size),
    droppedLoops,
    mergedEdges,
  };
}

/** Lists each edge of `ends` (u0, v0, u1, v1, ...) from both of its ends. */
export function fromPairs(count: number, ends: Int32Array, edgeWeights?: Float64Array): SimpleAdjacency {
  const offsets = offsetsFor(ends, count);
  const next = offsets.slice();
  const entries = new Int32Array(ends.length);
  const weights = edgeWeights && new Float64Array(ends.length);
  for (let i = 0; i < ends.length; i++) {
    const place = next[ends[i]]++;
    entries[place] = ends[i ^ 1];
    if (weights && edgeWeights) weights[place] = edgeWeights[i >> 1];
  }
  const simple = simplify({ offsets, entries, weights });
  return { ...simple, droppedLoops: simple.droppedLoops / 2 };
}

/** A weight of 1 for each edge of a multigraph, so that they add up, if any is parallel to another. */
export function weighParallels(count: number, ends: Int32Array, { isDirected }: Multigraph): Float64Array | undefined {
  const shift = isDirected ? count : 0;
  const apart = ends.map((v, i) => v + (i % 2) * shift);
  return fromPairs(count + shift, apart).mergedEdges > 0 ? new Float64Array(ends.length / 2).fill(1) : undefined;
}

/** The first edge of a simple adjacency that is not the same from both ends. */
export function findAsymmetry(adjacency: Adjacency): Asymmetry | undefined {
  const { offsets, entries, weights } = adjacency;
  const count = offsets.length - 1;
  const incoming = transpose(adjacency, count, weights);
  const places = new Int32Array(count).fill(-1);
  for (let from = 0; from < count; from++) {
    const begin = incoming.offsets[from];
    for (let i = begin; i < incoming.offsets[from + 1]; i++) places[incoming.entries[i]] = i;
    for (let i = offsets[from]; i < offsets[from + 1]; i++) {
      const to = entries[i];
      if (places[to] < begin) return { from, to };
      const back = incoming.values?.[places[to]];
      if (weights && back !== undefined && back !== weights[i]) return { from, to, weights: [weights[i], back] };
    }
  }
  return undefined;
}

/** Simplifies rows that should list each edge from both ends, and throws `fail(asymmetry)` if they do not. */
export function fromRows(adjacency: Adjacency, fail: (asymmetry: Asymmetry) => Error): SimpleAdjacency {
  if (isSimple("graph", adjacency, adjacency.weights)) return { ...adjacency, droppedLoops: 0, mergedEdges: 0 };
  const simple = simplify(adjacency);
  const asymmetry = isSimple("graph", simple, simple.weights) ? undefined : findAsymmetry(simple);
  if (asymmetry) throw fail(asymmetry);
  return simple;
}

/** For lists that write an edge as an arc and its reverse. The two are one edge, of the greater weight. */
export function fromArcs(count: number, ends: Int32Array, weights?: Float64Array): SimpleAdjacency {
  const inOneDirection = (isUp: boolean): Float64Array | undefined =>
    weights?.map((weight, e) => (ends[2 * e] < ends[2 * e + 1] === isUp ? weight : 0));
  const up = fromPairs(count, ends, inOneDirection(true));
  const down = weights && fromPairs(count, ends, inOneDirection(false)).weights;
  return { ...up, weights: up.weights?.map((weight, i) => Math.max(weight, down?.[i] ?? 0)), mergedEdges: 0 };
}

/** Gives each edge the weight that it has at its lower-numbered end. Overwrites the weights. */
export function mirrorWeights(adjacency: Adjacency): void {
  const { offsets, entries, weights } = adjacency;
  const count = offsets.length - 1;
  const incoming = transpose(adjacency, count, weights);
  const given = new Float64Array(count);
  for (let v = 0; weights && incoming.values && v < count; v++) {
    for (let i = incoming.offsets[v]; i < incoming.offsets[v + 1]; i++) given[incoming.entries[i]] = incoming.values[i];
    for (let i = offsets[v]; i < offsets[v + 1]; i++) {
      if (entries[i] < v) weights[i] = given[entries[i]];
    }
  }
}

/** Words an asymmetry, with ids that start at `base`. */
export function describeAsymmetry({ from, to, weights }: Asymmetry, base: number): string {
  const [u, v] = [from + base, to + base];
  const fault = weights
    ? `vertex ${u} gives it the weight ${weights[0]} and vertex ${v} gives it ${weights[1]}`
    : `vertex ${u} lists ${v} and vertex ${v} does not list ${u}`;
  return `the edge (${u}, ${v}) must be the same from both ends, but ${fault}`;
}
