// Vertices that stay together.

import { checkLength } from "../../core/checks.js";

/** A cluster is a group, or a vertex that is in none. */
export class Groups {
  readonly clusterOf: Int32Array;
  /** The first vertex of each cluster. */
  readonly leaders: number[] = [];

  /** `labels` has the user's number of each vertex's group, or -1. */
  constructor(
    readonly labels: Int32Array,
    numVertices: number,
  ) {
    checkLength("together", labels, numVertices);
    const clusters = new Map<number, number>();
    this.clusterOf = labels.map((label, v) => {
      const cluster = clusters.get(label) ?? this.leaders.push(v) - 1;
      if (label >= 0) clusters.set(label, cluster);
      return cluster;
    });
  }

  /** The first vertex of the cluster of `v`. */
  leaderOf(v: number): number {
    return this.leaders[this.clusterOf[v]];
  }

  /** Fixes each group to the first part that any of it is fixed to. */
  fix(fixed: Int32Array): Int32Array {
    const parts = new Int32Array(this.leaders.length).fill(-1);
    fixed.forEach((part, v) => {
      if (parts[this.clusterOf[v]] < 0) parts[this.clusterOf[v]] = part;
    });
    return this.clusterOf.map((cluster) => parts[cluster]);
  }
}
