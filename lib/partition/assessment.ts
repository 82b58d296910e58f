// Sets a partition against its rules.

import { measureParts } from "../backend/measures.js";
import { findPieces, findSplit } from "../backend/pieces.js";
import type { Objective } from "../backend/problem.js";
import { greatest } from "../core/arrays.js";
import { type Input, weighParts } from "./input.js";
import { cutsOf, neighborCounts, steinerOf, volumeOf } from "./metrics.js";
import { exceeds, inWeight, type Rules } from "./rules.js";

/** How good a partition is, in the units of the input. */
export interface Evaluation {
  /** The number of parts. */
  readonly k: number;
  /** The weight of the edges or nets that span more than one part. */
  readonly cut: number;
  /** The sum over those of their weight times one less than the parts that they span. For a graph it is `cut`. */
  readonly km1: number;
  /** The sum over those of their weight times the parts that they span. */
  readonly soed: number;
  /** The communication volume of a graph. `evaluate` always gives it, and the other calls when it is the objective. */
  readonly volume?: number;
  /** With a `target`: the sum over the edges or nets of their weight times the length of the tree that joins their parts. */
  readonly steiner?: number;
  /** The most parts that any one part borders. `evaluate` always gives it, and the other calls with `fewestNeighbors`. */
  readonly maxNeighbors?: number;
  /** How many connected pieces the parts have in all, which is k if each is connected. `evaluate` and the commands give it. */
  readonly pieces?: number;
  /** The weight of each part. With several weights for each vertex, those of each part in turn. */
  readonly partWeights: Float64Array;
  /** The greatest ratio of a part's weight to its share of the total, less 1. Shares of whole weights are rounded up. */
  readonly imbalance: number;
  /** The least ratio of a part's weight to its share of the total. */
  readonly lightest: number;
  /** Whether every constraint holds and no part is empty. */
  readonly feasible: boolean;
  /** Why the partition is not feasible. */
  readonly reason?: string;
}

/** The measures that are only taken when they are wanted. */
export interface Extras {
  readonly volume: boolean;
  readonly neighbors: boolean;
  readonly pieces?: boolean;
}

function overweight(input: Input, rules: Rules, loads: Float64Array): string | undefined {
  const { weights, dimensions, whole } = input;
  const cell = loads.findIndex((load, i) => exceeds(load, rules.max[i], whole[i % dimensions]));
  if (cell < 0) return undefined;
  const d = cell % dimensions;
  const most = greatest(rules.max.filter((_, i) => i % dimensions === d));
  const heavy = weights?.findIndex((weight, i) => i % dimensions === d && exceeds(weight, most, whole[d])) ?? -1;
  if (weights && heavy >= 0) {
    const vertex = `${input.nouns[0]} ${Math.floor(heavy / dimensions)} weighs ${weights[heavy]}${inWeight(input, d)}`;
    return `${vertex}, but ${rules.source} allows a part ${most} at most`;
  }
  const part = `part ${Math.floor(cell / dimensions)} weighs ${loads[cell]}${inWeight(input, d)}`;
  return `${part}, but ${rules.source} allows it ${rules.max[cell]}`;
}

function underweight(input: Input, { min }: Rules, loads: Float64Array, findEmpty: () => number): string | undefined {
  const { dimensions, whole } = input;
  const cell = min?.findIndex((least, i) => exceeds(least, loads[i], whole[i % dimensions])) ?? -1;
  if (min && cell >= 0) {
    const part = `part ${Math.floor(cell / dimensions)} weighs ${loads[cell]}${inWeight(input, cell % dimensions)}`;
    return `${part}, but minWeights asks ${min[cell]}`;
  }
  const empty = loads.includes(0) ? findEmpty() : -1;
  return empty >= 0 ? `part ${empty} is empty` : undefined;
}

function misplaced({ fixed }: Rules, parts: Int32Array): string | undefined {
  const v = fixed?.findIndex((part, v) => part >= 0 && part !== parts[v]) ?? -1;
  return fixed && v >= 0 ? `vertex ${v} is in part ${parts[v]}, but is fixed to part ${fixed[v]}` : undefined;
}

function piecesOf(input: Input, parts: Int32Array, k: number): Int32Array {
  return measureParts("pieces", input, parts, k) ?? findPieces(input, input.kind === "graph", parts, k);
}

export function countPieces(input: Input, parts: Int32Array, k: number): number {
  const roots = piecesOf(input, parts, k);
  let count = 0;
  for (let v = 0; v < roots.length; v++) if (roots[v] === v) count++;
  return count;
}

/** For each vertex, the least vertex of its connected component. */
export function componentsOf(input: Input): Int32Array {
  return piecesOf(input, new Int32Array(input.numVertices), 1);
}

function scattered(input: Input, { k, contiguous }: Rules, parts: Int32Array): string | undefined {
  const split = contiguous && findSplit(piecesOf(input, parts, k), () => componentsOf(input), parts, k);
  return split
    ? `part ${parts[split[0]]} is not contiguous: no path within it joins vertices ${split.join(" and ")}`
    : undefined;
}

/** What the weights of the parts tell. */
export type Balance = Pick<Evaluation, "k" | "partWeights" | "imbalance" | "lightest" | "feasible" | "reason">;

/** `findEmpty` returns a part without vertices, or -1. `otherReason` is asked if the loads give none. */
export function judgeLoads(
  input: Input,
  rules: Rules,
  partWeights: Float64Array,
  findEmpty: () => number,
  otherReason?: () => string | undefined,
): Balance {
  const reason =
    overweight(input, rules, partWeights) ?? underweight(input, rules, partWeights, findEmpty) ?? otherReason?.();
  return {
    k: rules.k,
    partWeights,
    imbalance: greatest(partWeights.map((weight, i) => (weight > 0 ? weight / rules.ideal[i] - 1 : 0))),
    lightest: partWeights.reduce(
      (least, weight, i) => Math.min(least, rules.fair[i] > 0 ? weight / rules.fair[i] : 1),
      1,
    ),
    feasible: reason === undefined,
    ...(reason !== undefined && { reason }),
  };
}

export function assess(input: Input, rules: Rules, parts: Int32Array, extras: Extras): Evaluation {
  const { target } = rules;
  const { k, ...balance } = judgeLoads(
    input,
    rules,
    weighParts(input, parts, rules.k),
    () => weighParts({ ...input, weights: undefined }, parts, rules.k).indexOf(0),
    () => misplaced(rules, parts) ?? rules.groups?.findSplit(parts) ?? scattered(input, rules, parts),
  );
  return {
    k,
    ...cutsOf(input, parts, k),
    ...(extras.volume && input.kind === "graph" && { volume: volumeOf(input, parts, k) }),
    ...(target && { steiner: steinerOf(input, parts, target) }),
    ...(extras.neighbors && { maxNeighbors: greatest(neighborCounts(input, parts, k)) }),
    ...(extras.pieces && { pieces: countPieces(input, parts, k) }),
    ...balance,
  };
}

export function costOf(evaluation: Evaluation, objective: Objective): number {
  return evaluation[objective] ?? 0;
}
