// Mapping onto more nodes than an engine takes at once, by bisecting the target and the input side by side (dual
// recursive bipartitioning; Pellegrini, SHPCC 1994).
//
// Each vertex is in a domain, a set of nodes that lie close together. A domain is halved, and its vertices are split
// between the halves. A net that also has pins elsewhere pulls towards the half that is nearer to those, through a
// weightless vertex that is fixed to that half. Domains are halved level by level, so each knows about where the others'
// vertices will be.

import { type Nets, netsOf } from "../backend/nets.js";
import type { HypergraphArrays, Problem } from "../backend/problem.js";
import { limitGroups } from "../backend/shares.js";
import { gather, lastAtMost, type Rows, range, rowOf, sum, transpose } from "../core/arrays.js";
import { Heap } from "../core/heap.js";

/** A computation that hands problems to an engine, and gets back their parts. */
export type Plan<T> = Generator<Problem, T, Int32Array>;

interface Domain {
  readonly nodes: Int32Array;
  readonly members: Int32Array;
}

/** Collects nets of any positive costs, and scales those to whole numbers. */
class NetList {
  private readonly offsets = [0];
  private readonly pins: number[] = [];
  private readonly costs: number[] = [];

  add(pins: readonly number[], cost: number): void {
    if (pins.length < 2 || !(cost > 0)) return;
    for (const pin of pins) this.pins.push(pin);
    this.offsets.push(this.pins.length);
    this.costs.push(cost);
  }

  finish(numVertices: number): HypergraphArrays {
    const factor = 2 ** 27 / sum(this.costs);
    const netWeights = Int32Array.from(this.costs, (cost) => Math.ceil(cost * factor));
    return {
      kind: "hypergraph",
      numVertices,
      offsets: Int32Array.from(this.offsets),
      pins: Int32Array.from(this.pins),
      netWeights,
    };
  }
}

class Mapper {
  private readonly nets: Nets;
  private readonly incidence: Rows;
  private readonly weights: Float64Array;
  private readonly nodesOf: Int32Array[];
  /** What all the bisections have in common. */
  private readonly base: Pick<
    Problem,
    "k" | "objective" | "contiguous" | "fewestNeighbors" | "seed" | "threads" | "settings"
  >;

  constructor(
    private readonly problem: Problem,
    private readonly distances: Int32Array,
  ) {
    const { structure, seed, threads, k } = problem;
    this.nets = netsOf(structure);
    this.incidence = transpose(this.nets, structure.numVertices);
    this.weights = problem.vertexWeights ?? new Float64Array(structure.numVertices).fill(1);
    this.nodesOf = new Array<Int32Array>(structure.numVertices).fill(range(k));
    const settings = { ...problem.settings, timeLimit: 0 };
    this.base = { k: 2, objective: "km1", contiguous: false, fewestNeighbors: false, seed, threads, settings };
  }

  *run(): Plan<Int32Array> {
    const queue: Domain[] = [{ nodes: this.nodesOf[0], members: range(this.nodesOf.length) }];
    for (const { nodes, members } of queue) {
      if (nodes.length === 1 || members.length === 0) continue;
      const halves = yield* this.halve(nodes);
      const sides = yield this.bisection({ nodes, members }, halves);
      for (const [side, half] of halves.entries()) {
        const inner = members.filter((_, rank) => sides[rank] === side);
        for (const v of inner) this.nodesOf[v] = half;
        queue.push({ nodes: half, members: inner });
      }
    }
    return Int32Array.from(this.nodesOf, (nodes) => nodes[0]);
  }

  private meanDistance(first: Int32Array, second: Int32Array): number {
    let total = 0;
    for (const a of first) for (const b of second) total += this.distances[a * this.problem.k + b];
    return total / (first.length * second.length);
  }

  /** Bisects a graph that joins each node to its nearest. The halves may differ a little, to follow the machine's shape. */
  private *halve(nodes: Int32Array): Plan<Int32Array[]> {
    const NEAREST = 8;
    const links = new NetList();
    const others = new Heap(nodes.length);
    nodes.forEach((node, a) => {
      others.clear();
      nodes.forEach((other, b) => {
        if (b !== a) others.set(b, 1 / (this.distances[node * this.problem.k + other] + 0.1));
      });
      const closest = others.topKey;
      // All that tie for the nearest count, or the graph would favour some of them.
      for (let i = 0; others.size > 0 && (i < NEAREST || (others.topKey === closest && i < 64)); i++) {
        const ratio = others.topKey / closest;
        const cube = ratio * ratio * ratio;
        links.add([a, others.pop()], cube * cube);
      }
    });
    const most = Math.min(Math.ceil(0.58 * nodes.length), nodes.length - 1);
    const sides = yield {
      ...this.base,
      structure: links.finish(nodes.length),
      weightsPerVertex: 1,
      maxLoads: Float64Array.of(most, most),
    };
    return [0, 1].map((side) => nodes.filter((_, i) => sides[i] === side));
  }

  private bisection({ nodes, members }: Domain, halves: readonly Int32Array[]): Problem {
    const { weightsPerVertex: dimensions, maxLoads, minLoads, fixed } = this.problem;
    const vertexWeights = new Float64Array((members.length + 2) * dimensions);
    vertexWeights.set(gather(this.weights, members, dimensions));
    const totals = Array.from(range(dimensions), (d) => sum(vertexWeights, d, dimensions));
    const all = { max: maxLoads, min: minLoads ?? new Float64Array(maxLoads.length) };
    const limits = limitGroups(halves, all, totals, 1 / Math.ceil(Math.log2(nodes.length)));
    const sideOf = (node: number): number => (node < 0 ? -1 : Number(halves[1].includes(node)));
    return {
      ...this.base,
      structure: this.netsWithin({ nodes, members }, halves),
      weightsPerVertex: dimensions,
      vertexWeights,
      maxLoads: limits.max,
      minLoads: limits.min,
      minIsAim: this.problem.minIsAim,
      fixed: Int32Array.from([...members.map((v) => sideOf(fixed?.[v] ?? -1)), 0, 1]),
    };
  }

  /** The two vertices after the members stand for the halves. */
  private netsWithin({ nodes, members }: Domain, halves: readonly Int32Array[]): HypergraphArrays {
    const gapsTo = new Map<Int32Array, number[]>();
    const width = this.meanDistance(halves[0], halves[1]);
    const list = new NetList();
    for (const v of members) {
      for (const e of rowOf(this.incidence, v)) {
        const pins = rowOf(this.nets, e);
        if (pins.find((u) => this.nodesOf[u] === nodes) !== v) continue;
        const inner: number[] = [];
        let gaps = [Infinity, Infinity];
        for (const u of pins) {
          const far = this.nodesOf[u];
          if (far === nodes) {
            inner.push(lastAtMost(members, u));
            continue;
          }
          const toFar = gapsTo.get(far) ?? halves.map((half) => this.meanDistance(half, far));
          gapsTo.set(far, toFar);
          gaps = gaps.map((gap, side) => Math.min(gap, toFar[side]));
        }
        list.add(inner, this.nets.costs[e] * width);
        list.add(
          [...inner, members.length + Number(gaps[1] < gaps[0])],
          this.nets.costs[e] * Math.abs(gaps[0] - gaps[1]),
        );
      }
    }
    return list.finish(members.length + 2);
  }
}

/** Maps by `distances`, for any k. It heeds `fixed`, and the loads as far as each bisection can. */
export function multisect(problem: Problem, distances: Int32Array): Plan<Int32Array> {
  return new Mapper(problem, distances).run();
}
