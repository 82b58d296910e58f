// Points, and the cuts between them.

import { checkChoice, invalid } from "../core/checks.js";

/** Recursive coordinate or inertial bisection, pieces of a Hilbert curve, or slabs within slabs. */
export type PointMethod = "rcb" | "rib" | "hilbert" | "multijagged";

/** @internal */
export const POINT_METHODS: readonly PointMethod[] = ["rcb", "rib", "hilbert", "multijagged"];
const MOST_AXES: Partial<Record<PointMethod, number>> = { hilbert: 3, rib: 2048 };

/** @internal */
export function checkMethod(given: unknown, dimension: number): PointMethod {
  const method = checkChoice("method", given ?? "rcb", POINT_METHODS);
  if (dimension > (MOST_AXES[method] ?? Infinity))
    throw invalid("the dimension", `at most ${MOST_AXES[method]} for the method ${method}`, dimension);
  return method;
}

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

/** @internal What the low side of a cut should get: `fraction` of the weight, but from `fewest` to `most` points. */
export interface Quota {
  readonly fraction: number;
  readonly fewest: number;
  readonly most: number;
}

/** @internal The k - 1 cuts are in preorder: cut i is followed by those of its low side, and from i + lowLeaves by the others. */
export interface Cutting {
  readonly bounds: Box;
  readonly cuts: readonly Cut[];
}
