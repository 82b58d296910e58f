// Vertices that stay together. Each group becomes one vertex of the problem that an engine sees.

import { type Nets, neighborhoodsOf, netsOf } from "../backend/nets.js";
import type { GraphArrays, HypergraphArrays, Problem } from "../backend/problem.js";
import { List, membersOf, type Rows, rowOf } from "../core/arrays.js";
import { conflict, copyIds, MAX_COUNT, type NumberArray } from "../core/checks.js";
import { Tally } from "../core/tally.js";

/** A cluster is a group, or a vertex that is in none. */
export class Groups {
  /** The user's number of each vertex's group, or -1. */
  readonly labels: Int32Array;
  readonly clusterOf: Int32Array;
  readonly count: number;
  private readonly members: Rows;

  constructor(together: NumberArray, numVertices: number) {
    this.labels = copyIds("together", together, -1, MAX_COUNT, numVertices);
    const clusters = new Map<number, number>();
    let count = 0;
    this.clusterOf = this.labels.map((label) => {
      if (label < 0) return count++;
      if (!clusters.has(label)) clusters.set(label, count++);
      return clusters.get(label) as number;
    });
    this.count = count;
    this.members = membersOf(this.clusterOf, count);
  }

  /** The first vertex of a cluster. */
  leaderOf(cluster: number): number {
    return this.members.entries[this.members.offsets[cluster]];
  }

  /** Gives each vertex the value of its cluster. */
  expand(values: Int32Array): Int32Array {
    return this.clusterOf.map((cluster) => values[cluster]);
  }

  /** The part that each cluster is fixed to, or -1. */
  fix(fixed: Int32Array): Int32Array {
    const parts = new Int32Array(this.count).fill(-1);
    fixed.forEach((part, v) => {
      const other = parts[this.clusterOf[v]];
      if (part >= 0 && other >= 0 && other !== part)
        throw conflict(`group ${this.labels[v]} must stay together, but is fixed to parts ${other} and ${part}`);
      if (part >= 0) parts[this.clusterOf[v]] = part;
    });
    return parts;
  }

  /** Moves each group to the part that holds most of it. */
  gather(parts: Int32Array): Int32Array {
    const votes = new Tally(parts.length);
    const winners = new Int32Array(this.count).map((_, cluster) => {
      for (const v of rowOf(this.members, cluster)) votes.add(parts[v], 1);
      const winner = votes.list().reduce((best, part) => (votes.sums[part] > votes.sums[best] ? part : best));
      votes.clear();
      return winner;
    });
    return this.expand(winners);
  }

  /** Says which group a partition splits, if any. */
  findSplit(parts: Int32Array): string | undefined {
    const v = parts.findIndex((part, v) => part !== parts[this.leaderOf(this.clusterOf[v])]);
    if (v < 0) return undefined;
    return `group ${this.labels[v]} is split between parts ${parts[this.leaderOf(this.clusterOf[v])]} and ${parts[v]}`;
  }

  /** The sums over each cluster of `width` values for each vertex. Without `values`, each vertex has a 1. */
  sum(values: Float64Array | Int32Array | undefined, width = 1): Float64Array {
    const sums = new Float64Array(this.count * width);
    this.clusterOf.forEach((cluster, v) => {
      for (let d = 0; d < width; d++) sums[cluster * width + d] += values ? values[v * width + d] : 1;
    });
    return sums;
  }

  /**
   * The problem on the clusters. Its objective equals that of the expanded partition. A part that is contiguous there
   * need not be so in the input, because the vertices of a group need not touch.
   */
  contract(problem: Problem): Problem {
    const { structure, objective, fixed, initial, migrationCosts } = problem;
    const pins = fixed && this.fix(fixed);
    const startOf = (cluster: number, parts: Int32Array): number =>
      pins && pins[cluster] >= 0 ? pins[cluster] : parts[this.leaderOf(cluster)];
    const common = {
      ...problem,
      vertexWeights: this.sum(problem.vertexWeights, problem.weightsPerVertex),
      fixed: pins,
      initial: initial && new Int32Array(this.count).map((_, cluster) => startOf(cluster, initial)),
      migrationCosts: migrationCosts && Int32Array.from(this.sum(migrationCosts)),
    };
    if (structure.kind === "hypergraph") return { ...common, structure: this.contractNets(netsOf(structure)) };
    if (objective !== "volume") return { ...common, structure: this.contractEdges(structure) };
    // These nets give the volume, but do not say what touches what.
    return {
      ...common,
      structure: this.contractNets(neighborhoodsOf(structure, problem.vertexSizes)),
      objective: "km1",
      vertexSizes: undefined,
      contiguous: false,
      fewestNeighbors: false,
    };
  }

  private contractEdges(graph: GraphArrays): GraphArrays {
    const { clusterOf, count, members } = this;
    const offsets = new Int32Array(count + 1);
    const [neighbors, weights] = [0, 1].map(() => new List(Int32Array, graph.neighbors.length));
    const edges = new Tally(count);
    for (let cluster = 0; cluster < count; cluster++) {
      for (let m = members.offsets[cluster]; m < members.offsets[cluster + 1]; m++) {
        const v = members.entries[m];
        for (let i = graph.offsets[v]; i < graph.offsets[v + 1]; i++) {
          const other = clusterOf[graph.neighbors[i]];
          if (other !== cluster) edges.add(other, graph.edgeWeights ? graph.edgeWeights[i] : 1);
        }
      }
      for (let i = 0; i < edges.size; i++) {
        neighbors.push(edges.keys[i]);
        weights.push(edges.sums[edges.keys[i]]);
      }
      offsets[cluster + 1] = neighbors.length;
      edges.clear();
    }
    return { kind: "graph", numVertices: count, offsets, neighbors: neighbors.finish(), edgeWeights: weights.finish() };
  }

  private contractNets(nets: Nets): HypergraphArrays {
    const offsets = new Int32Array(nets.offsets.length);
    const pins = new List(Int32Array, nets.entries.length);
    const lastNet = new Int32Array(this.count).fill(-1);
    for (let e = 0; e < nets.costs.length; e++) {
      for (let i = nets.offsets[e]; i < nets.offsets[e + 1]; i++) {
        const cluster = this.clusterOf[nets.entries[i]];
        if (lastNet[cluster] !== e) pins.push(cluster);
        lastNet[cluster] = e;
      }
      offsets[e + 1] = pins.length;
    }
    return { kind: "hypergraph", numVertices: this.count, offsets, pins: pins.finish(), netWeights: nets.costs };
  }
}
