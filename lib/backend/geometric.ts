// A problem of points as a backend gets it, and the cuts that come back.

/** Recursive coordinate or inertial bisection, pieces of a Hilbert curve, or slabs within slabs. */
export type PointMethod = "rcb" | "rib" | "hilbert" | "multijagged";

/** A box whose sides lie along the axes. It includes its faces. */
export interface Box {
  /** The least coordinate on each axis. */
  readonly min: readonly number[];
  /** The greatest coordinate on each axis. */
  readonly max: readonly number[];
}

/**
 * Divides a run of leaves in two. Each point has a key: its coordinate on `axis`, its product with `normal`, or with
 * neither its place on the Hilbert curve through the bounds. Points with keys below `position` are on the low side.
 */
export interface Cut {
  /** How many leaves the low side has. */
  readonly lowLeaves: number;
  readonly axis?: number;
  readonly normal?: readonly number[];
  readonly position: number;
  /** If points on both sides have the key `position`: those whose coordinates sort before these are on the low side. */
  readonly pivot?: readonly number[];
}

/** @internal One number for each point: that of point i is `values[i * stride]`. */
export interface Column {
  readonly values: Float64Array | Float32Array;
  readonly stride: number;
}

/** @internal 1 <= k <= numPoints. All is checked, but for whether the coordinates are finite. */
export interface PointProblem {
  readonly numPoints: number;
  readonly axes: readonly Column[];
  readonly method: PointMethod;
  readonly k: number;
  /** One for each point, or absent when all are 1. */
  readonly weights?: Float64Array;
  /** The share of the weight that each part should have, on any scale, or absent when all are equal. */
  readonly shares?: Float64Array;
  readonly threads: number;
}

/** @internal The k - 1 cuts are in preorder: cut i is followed by those of its low side, and from i + lowLeaves by the others. */
export interface Cutting {
  readonly bounds: Box;
  readonly cuts: readonly Cut[];
}
