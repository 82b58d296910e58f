// The public call for points.

import type { PointMethod, PointProblem } from "../backend/geometric.js";
import { activeBackend, defaultThreads } from "../backend/select.js";
import { checkChoice, checkInteger, checkKeys, invalid } from "../core/checks.js";
import { asLackOfMemory } from "../core/errors.js";
import { checkFinite, type PointSet, type Points, pointSetOf } from "../model/points.js";
import { assess, type Evaluation } from "../partition/assessment.js";
import { Assignment } from "../partition/assignment.js";
import { itemsOf } from "../partition/input.js";
import type { PartitionOptions } from "../partition/options.js";
import type { PartitionResult } from "../partition/partition.js";
import { checkConflicts, rulesOf } from "../partition/rules.js";
import { balanceOf } from "./balance.js";
import { type Layout, regroup } from "./regroup.js";
import { spaceOf } from "./sphere.js";
import { CutTree } from "./tree.js";

/** The options of `partitionPoints`. */
export interface PointOptions
  extends Pick<PartitionOptions, "k" | "epsilon" | "shares" | "capacities" | "seed" | "threads"> {
  /** The default is `rcb`. */
  readonly method?: PointMethod;
  /** Whether the points are places on a sphere, each given by its latitude and then its longitude, in degrees. */
  readonly sphere?: boolean;
}

/** A partition of points. They have no edges, so `cut`, `km1` and `soed` are 0. */
export interface PointResult extends PartitionResult {
  /** The cuts, which place new points and boxes. */
  readonly tree: CutTree;
}

/** @internal */
export const POINT_METHODS: readonly PointMethod[] = ["rcb", "rib", "hilbert", "multijagged"];
const MOST_AXES: Partial<Record<PointMethod, number>> = { hilbert: 3, rib: 2048 };

/** @internal */
export function checkDimension(method: PointMethod, dimension: number): void {
  if (dimension > (MOST_AXES[method] ?? Infinity))
    throw invalid("the dimension", `at most ${MOST_AXES[method]} for the method ${method}`, dimension);
}

/** The engines find a coordinate that is not finite on their way. Only then is it worth a pass to name it. */
function cut(problem: PointProblem, set: PointSet): Layout {
  try {
    const parts = new Int32Array(problem.numPoints);
    return { parts, tree: CutTree.adopt(activeBackend().cutPoints(problem, parts)) };
  } catch (error) {
    checkFinite(set);
    throw asLackOfMemory("the problem", error);
  }
}

/**
 * Splits points into k balanced parts that are compact in space.
 *
 * @example
 * const { parts } = partitionPoints({ coordinates, dimension: 3 }, { k: 8, method: "hilbert" });
 */
export function partitionPoints(points: Points, options: PointOptions): PointResult {
  const start = performance.now();
  const given = pointSetOf(points);
  checkKeys("options", options, ["k", "epsilon", "shares", "capacities", "method", "seed", "threads", "sphere"]);
  const set = spaceOf(given, options.sphere);
  const { numPoints, axes } = set;
  const backend = activeBackend();
  const method = checkChoice("method", options.method ?? "rcb", POINT_METHODS);
  const seed = checkInteger("seed", options.seed ?? 0, 0, 2 ** 32 - 1);
  const threads = checkInteger("threads", options.threads ?? defaultThreads(), 1);
  checkDimension(method, axes.length);
  const input = itemsOf(["point", "points"], numPoints, set.weights, set.weightsPerPoint);
  const rules = rulesOf(input, options);
  checkConflicts(input, rules);
  const problem = { numPoints, axes, method, k: rules.k, threads, ...balanceOf(input, rules) };
  const judged = (found: Layout): Layout & Evaluation => ({
    ...found,
    ...assess(input, rules, found.parts, { volume: false, neighbors: false }),
  });
  let outcome = judged(cut(problem, set));
  const regrouped = outcome.feasible ? undefined : regroup(problem, input, rules, seed);
  if (regrouped) outcome = judged(regrouped);
  if (options.sphere) outcome = { ...outcome, tree: CutTree.adopt(outcome.tree, outcome.tree.leaves, true) };
  const seconds = (performance.now() - start) / 1000;
  return Assignment.adopt({ ...outcome, ...(set.ids && { ids: set.ids }), backend: backend.name, seconds });
}
