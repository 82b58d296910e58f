// Restores the balance of a partitioned mesh.

import { activeBackend } from "../backend/select.js";
import { greatest, sum } from "../core/arrays.js";
import { checkChoice, checkInteger, checkKeys, conflict, invalid } from "../core/checks.js";
import { partitionPoints } from "../geometric/partition.js";
import type { Graph } from "../model/graph.js";
import { copyParts, type Mesh } from "../model/mesh.js";
import { Assignment, type PartsLike } from "../partition/assignment.js";
import { inputOf } from "../partition/input.js";
import type { RepartitionOptions } from "../partition/options.js";
import { measure, repartition } from "../partition/partition.js";
import { limitsOf } from "../partition/request.js";
import { POINT_METHODS, type PointMethod } from "../space/cuts.js";
import { centroids } from "./geometry.js";
import { type DualGraphOptions, dualGraph } from "./graphs.js";
import { nodePartsOf } from "./owners.js";
import type { MeshResult } from "./partition.js";
import { withPartners } from "./periodic.js";
import { balanceByTrees, type TreeSettings } from "./tree-balance.js";

const TREE_KEYS = ["maxIterations", "maxPasses", "selection", "onIteration"] as const;
const SIZE_KEYS = ["shares", "capacities"] as const;
const ENGINE_KEYS = ["preset", "migrationCost", "together"] as const;

/** The options of `rebalanceMesh`. */
export interface RebalanceOptions
  extends TreeSettings,
    Omit<DualGraphOptions, "commonNodes">,
    Pick<
      RepartitionOptions,
      "k" | "epsilon" | "shares" | "capacities" | "seed" | "threads" | "preset" | "migrationCost" | "together"
    > {
  /** The graph repartitioner, which is the default, iterative tree balancing, or a fresh geometric partition. */
  readonly method?: "multilevel" | "tree" | PointMethod;
}

/** What moved between the parts. */
export interface MigrationCounts {
  /** The cells that changed parts, and their weight. */
  readonly cells: number;
  readonly weight: number;
  /** The pairs of a sender and a receiver. */
  readonly messages: number;
  /** The most cells that one part sent, and that one received. */
  readonly maxSent: number;
  readonly maxReceived: number;
}

/** A partition of the cells that was made from an older one. */
export interface RebalanceResult extends MeshResult {
  readonly migration: MigrationCounts;
}

/** @internal */
export function migrationOf(mesh: Mesh, old: Int32Array, parts: Int32Array): MigrationCounts {
  const k = Math.max(greatest(old), greatest(parts)) + 1;
  const [sent, received, pairs] = [new Int32Array(k), new Int32Array(k), new Set<number>()];
  let weight = 0;
  for (const [cell, part] of parts.entries()) {
    if (part === old[cell]) continue;
    sent[old[cell]]++;
    received[part]++;
    pairs.add(old[cell] * k + part);
    weight += mesh.cellWeights?.[cell] ?? 1;
  }
  return { cells: sum(sent), weight, messages: pairs.size, maxSent: greatest(sent), maxReceived: greatest(received) };
}

function byTrees(graph: Graph, old: Int32Array, k: number, options: RebalanceOptions): Int32Array {
  checkInteger("maxIterations", options.maxIterations ?? 0, 0);
  checkInteger("maxPasses", options.maxPasses ?? 1, 1, 1000);
  checkChoice("selection", options.selection ?? "gain", ["gain", "layers"]);
  if (!["undefined", "function"].includes(typeof options.onIteration))
    throw invalid("onIteration", "a function", options.onIteration);
  if (greatest(old) >= k)
    throw invalid("k", `at least the number of parts there are, ${greatest(old) + 1}, for the method tree`, k);
  const parts = old.slice();
  balanceByTrees(graph, parts, k, limitsOf(inputOf(graph), { k, epsilon: options.epsilon }).aim[0], options);
  return parts;
}

/**
 * Restores the balance after cells or weights have changed, and says what moved. By default k stays as it is.
 *
 * @example
 * const { parts, migration } = rebalanceMesh(finer, origins.map((cell) => old[cell]), { method: "tree" });
 */
export function rebalanceMesh(mesh: Mesh, parts: PartsLike, options: RebalanceOptions = {}): RebalanceResult {
  const start = performance.now();
  const { parts: old, k: given } = copyParts(mesh, parts);
  checkKeys("options", options, [
    "method",
    "periodic",
    "touching",
    "k",
    "epsilon",
    "seed",
    "threads",
    ...SIZE_KEYS,
    ...ENGINE_KEYS,
    ...TREE_KEYS,
  ]);
  const {
    method = "multilevel",
    epsilon,
    shares,
    capacities,
    seed,
    threads,
    preset,
    migrationCost,
    together,
    periodic,
  } = options;
  const k = options.k ?? (shares ?? capacities)?.length ?? given;
  const balance = { k, epsilon, shares, capacities };
  checkChoice("method", method, ["multilevel", "tree", ...POINT_METHODS]);
  const foreign = [
    ...(method === "tree" ? SIZE_KEYS : TREE_KEYS),
    ...(method === "multilevel" ? [] : ENGINE_KEYS),
  ].find((key) => options[key] !== undefined);
  if (foreign) throw conflict(`the method ${method} takes no ${foreign}`);
  if (periodic === "together" && method !== "multilevel")
    throw conflict(`the method ${method} cannot keep periodic partners together`);

  const graph = dualGraph(mesh, { periodic, touching: options.touching });
  const constraints = withPartners(mesh, { ...balance, together }, periodic);
  const solve = (): Int32Array => {
    if (method === "multilevel")
      return repartition(graph, old, { ...constraints, seed, threads, preset, migrationCost }).parts;
    if (method === "tree") return byTrees(graph, old, k, options);
    const points = { coordinates: centroids(mesh), dimension: 3, weights: mesh.cellWeights };
    const fresh = partitionPoints(points, { ...balance, seed, threads, method });
    // Parts of different sizes cannot take one another's numbers.
    return shares || capacities ? fresh.parts : fresh.renumbered(old, mesh.cellWeights).parts;
  };
  const found = solve();
  return Assignment.adopt({
    ...measure(inputOf(graph), found, constraints),
    parts: found,
    ids: mesh.cells.tags,
    nodeParts: nodePartsOf(mesh, { parts: found, k }, { periodic }),
    migration: migrationOf(mesh, old, found),
    backend: activeBackend().name,
    seconds: (performance.now() - start) / 1000,
  });
}
