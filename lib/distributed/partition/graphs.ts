// The public calls for distributed graphs, hypergraphs and the rows of matrices.

import type { Evaluation } from "../../backend/request.js";
import { activeBackend } from "../../backend/select.js";
import { greatest } from "../../core/arrays.js";
import { checkAmount, checkChoice, copyIds, invalid, MAX_COUNT } from "../../core/checks.js";
import { Assignment, type PartsLike, partsIn } from "../../partition/assignment.js";
import type { PartitionOptions, RepartitionOptions } from "../../partition/options.js";
import * as serial from "../../partition/partition.js";
import { PRESETS } from "../../partition/presets.js";
import { DistributedGraph } from "../graph.js";
import { DistributedHypergraph } from "../hypergraph.js";
import type { IdMap } from "../id-map.js";
import type { Location } from "../ids.js";
import { DistributedMatrix } from "../matrix.js";
import { columnNetModel, type Side } from "../pairs.js";
import { type Share, withGhosts } from "../share.js";
import { BALANCE_KEYS, type BalanceOptions, type Budget, budgetOf, checkOptions, judge } from "./balance.js";
import type { Gathered } from "./gathered.js";
import { partitionPiece } from "./multilevel.js";
import { gatherPieces, measurePieces, type Piece } from "./piece.js";

/** What `partition` splits. A matrix stands for its rows: each weighs its entries, and `km1` counts the words of a product. */
export type DistributedStructure = DistributedGraph | DistributedHypergraph | DistributedMatrix;

/** The options of `partition`. */
export interface DistributedOptions extends BalanceOptions, Pick<PartitionOptions, "preset" | "seed" | "threads"> {
  /** The default is `cut` for a graph, and otherwise `km1`. */
  readonly objective?: "cut" | "km1" | "soed";
}

/** The options of `repartition`. */
export interface DistributedRepartitionOptions extends DistributedOptions, Pick<RepartitionOptions, "migrationCost"> {}

const KEYS = [...BALANCE_KEYS, "objective", "preset", "seed", "threads"];

function rowsOf({ rows, columns, blocks }: DistributedMatrix): DistributedHypergraph {
  const entries = blocks.entries();
  const sideOf = ({ starts }: IdMap, { ranks, places }: Location): Side => ({
    starts,
    numbers: Float64Array.from(ranks, (rank, i) => starts[rank] + places[i]),
  });
  return columnNetModel(rows.world, sideOf(rows, entries.rows), sideOf(columns, entries.columns), rows.equals(columns));
}

function pieceOf(structure: DistributedStructure): Piece & Share {
  if (structure instanceof DistributedMatrix) return pieceOf(rowsOf(structure));
  const isGraph = structure instanceof DistributedGraph;
  if (!isGraph && !(structure instanceof DistributedHypergraph))
    throw invalid("graph", "a DistributedGraph, a DistributedHypergraph or a DistributedMatrix", structure);
  const { share, offsets, vertexWeights: weights, weightsPerVertex: dimensions } = structure;
  const common = { ...share, offsets, weights, dimensions, withGhosts: (own: Int32Array) => withGhosts(share, own) };
  return isGraph
    ? { ...common, kind: "graph", entries: structure.neighbors, costs: structure.edgeWeights }
    : { ...common, kind: "hypergraph", entries: structure.pins, costs: structure.netWeights };
}

function searchOf({ kind }: Piece, { k }: Budget["rules"], options: DistributedOptions): Gathered["options"] {
  checkChoice("preset", options.preset ?? "default", PRESETS);
  const objective = checkChoice("objective", options.objective ?? (kind === "graph" ? "cut" : "km1"), [
    "cut",
    "km1",
    "soed",
  ]);
  return { ...options, k, objective, seed: options.seed ?? 0 };
}

function budgetFor(piece: Piece, options: DistributedOptions, suggestedParts?: number): Budget {
  return budgetOf(piece.world, piece, options, suggestedParts);
}

function measure(piece: Piece, budget: Budget, own: Int32Array): Evaluation {
  return { ...judge(budget, own), ...measurePieces(piece, own, budget.rules.k) };
}

function resultOf(piece: Piece, budget: Budget, parts: Int32Array, start: number): serial.PartitionResult {
  const evaluation = measure(piece, budget, parts);
  return Assignment.adopt({
    parts,
    ...evaluation,
    backend: activeBackend().name,
    seconds: (performance.now() - start) / 1000,
  });
}

function copyParts({ world, count }: Piece, parts: PartsLike, k = MAX_COUNT): Int32Array {
  const most = Math.min(k, world.allReduce(count), MAX_COUNT) - 1;
  return world.together(() => copyIds("parts", partsIn(parts), 0, most, count));
}

/**
 * Splits the vertices of all ranks into k balanced parts with little between them. `parts` is for this rank's vertices, and
 * the measures are global. One rank alone gives what the serial `partition` gives.
 */
export function partition(graph: DistributedStructure, options: DistributedOptions = {}): serial.PartitionResult {
  const start = performance.now();
  const piece = pieceOf(graph);
  checkOptions(piece.world, options, KEYS);
  const budget = budgetFor(piece, options);
  const search = searchOf(piece, budget.rules, options);
  if (piece.world.size === 1) return serial.partition(gatherPieces(piece), search);
  const parts = budget.rules.k > 1 ? partitionPiece(piece, budget, { options: search }) : new Int32Array(piece.count);
  return resultOf(piece, budget, parts, start);
}

/**
 * Restores the balance of a partition, and trades the objective against the weight that moves. Without `parts`, each vertex is
 * in the part of its rank. By default k is the number of ranks, or one more than the greatest part.
 */
export function repartition(
  graph: DistributedStructure,
  parts?: PartsLike,
  options: DistributedRepartitionOptions = {},
): serial.RepartitionResult {
  const start = performance.now();
  const piece = pieceOf(graph);
  const { world, weights, dimensions } = piece;
  checkOptions(world, options, [...KEYS, "migrationCost"]);
  world.checkSame("whether parts are given", parts === undefined);
  const homes = parts === undefined ? new Int32Array(piece.count).fill(world.rank) : copyParts(piece, parts);
  const budget = budgetFor(
    piece,
    options,
    parts === undefined ? world.size : world.allReduce(greatest(homes), "max") + 1,
  );
  const { migrationCost, ...rest } = options;
  const search = searchOf(piece, budget.rules, rest);
  if (world.size === 1) return serial.repartition(gatherPieces(piece), homes, { ...search, migrationCost });
  const price = migrationCost === undefined ? undefined : checkAmount("migrationCost", migrationCost);
  const found = partitionPiece(piece, budget, { options: search, homes, price });
  const moved = found.reduce((total, part, v) => total + (part === homes[v] ? 0 : (weights?.[v * dimensions] ?? 1)), 0);
  return Object.assign(resultOf(piece, budget, found, start), { movedWeight: world.allReduce(moved) });
}

/** Measures a partition of all ranks' vertices. By default k is one more than the greatest part. */
export function evaluate(graph: DistributedStructure, parts: PartsLike, options: DistributedOptions = {}): Evaluation {
  const piece = pieceOf(graph);
  checkOptions(piece.world, options, KEYS);
  const budget = budgetFor(piece, options, piece.world.allReduce(greatest(copyParts(piece, parts)), "max") + 1);
  searchOf(piece, budget.rules, options);
  return measure(piece, budget, copyParts(piece, parts, budget.rules.k));
}
