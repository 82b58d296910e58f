// The public call for points.

import { itemsOf } from "../backend/request.js";
import { activeBackend } from "../backend/select.js";
import { checkKeys, type NumberArray } from "../core/checks.js";
import { allocating, type KerfError } from "../core/errors.js";
import { checkFinite, type Points } from "../model/points.js";
import { Assignment } from "../partition/assignment.js";
import type { PartitionOptions } from "../partition/options.js";
import type { PartitionResult } from "../partition/partition.js";
import { optionsOf } from "../partition/request.js";
import type { PointMethod } from "../space/cuts.js";
import { spaceOf } from "./sphere.js";
import { CutTree } from "./tree.js";

/** The options of `partitionPoints`. */
export interface PointOptions
  extends Pick<PartitionOptions, "k" | "epsilon" | "shares" | "capacities" | "seed" | "threads"> {
  /** The default is `rcb`. */
  readonly method?: PointMethod;
  /**
   * Whether the points are places on a sphere, each given by its latitude and then its longitude, in degrees. By default
   * they are if they have `geographic`.
   */
  readonly sphere?: boolean;
  /**
   * The part that each point had in the last step, or -1 for a new point. Points that have drifted a little then mostly
   * keep their parts, and `k` is by default the number of those parts.
   */
  readonly previous?: NumberArray;
}

/** A partition of points. They have no edges, so `cut`, `km1` and `soed` are 0. */
export interface PointResult extends PartitionResult {
  /** The cuts, which place new points and boxes. */
  readonly tree: CutTree;
  /** With `previous`: the first weight of the points that had a part and now have another. */
  readonly movedWeight?: number;
}

/**
 * Splits points into k balanced parts that are compact in space.
 *
 * @example
 * const { parts } = partitionPoints({ coordinates, dimension: 3 }, { k: 8, method: "hilbert" });
 */
export function partitionPoints(points: Points, options: PointOptions): PointResult {
  const start = performance.now();
  checkKeys("options", options, [
    "k",
    "epsilon",
    "shares",
    "capacities",
    "method",
    "seed",
    "threads",
    "sphere",
    "previous",
  ]);
  // The tree must place a point on a sphere exactly as it was placed for cutting, so the same code does both.
  const set = spaceOf(points, options.sphere);
  const backend = activeBackend();
  const cloud = { items: itemsOf(set.numPoints, set.weights, set.weightsPerPoint), axes: set.axes };
  const parts = allocating("the problem", () => new Int32Array(set.numPoints));
  try {
    const { cutting, leaves, ...evaluation } = backend.partitionPoints(cloud, optionsOf(options), parts);
    const tree = CutTree.adopt(cutting, leaves, set.isSphere);
    const seconds = (performance.now() - start) / 1000;
    return Assignment.adopt({
      parts,
      tree,
      ...evaluation,
      ...(set.ids && { ids: set.ids }),
      backend: backend.name,
      seconds,
    });
  } catch (error) {
    // The backend finds a coordinate that is not finite on its way. Only then is it worth a pass to name its array.
    if ((error as KerfError).code === "INVALID_ARGUMENT") checkFinite(set);
    throw error;
  }
}
