// Sets a partition against its rules.

import { greatest, sumByLabel } from "../../core/arrays.js";
import type { Evaluation, Totals } from "../request.js";
import { cuts, neighborCounts, steiner, volume } from "./measures.js";
import { findPieces, findSplit } from "./pieces.js";
import { exceeds, findTooHeavy, inWeight, nounsOf, type Rules, roomiest, type Weighed } from "./rules.js";

function findWrongLoad(items: Totals, { max, min, source }: Rules, loads: Float64Array): string | undefined {
  const { dimensions, whole } = items;
  const weighs = (cell: number): string =>
    `part ${Math.floor(cell / dimensions)} weighs ${loads[cell]}${inWeight(items, cell % dimensions)}`;
  const over = loads.findIndex((load, i) => exceeds(load, max[i], whole[i % dimensions]));
  if (over >= 0) return `${weighs(over)}, but ${source} allows it ${max[over]}`;
  const under = loads.findIndex((load, i) => exceeds(min?.[i] ?? 0, load, whole[i % dimensions]));
  return under >= 0 ? `${weighs(under)}, but minWeights asks ${min?.[under]}` : undefined;
}

export function judgeLoads(items: Totals, rules: Rules, loads: Float64Array, sizes: Float64Array): Evaluation {
  const reason =
    findWrongLoad(items, rules, loads) ?? (sizes.includes(0) ? `part ${sizes.indexOf(0)} is empty` : undefined);
  return {
    ...{ k: rules.k, cut: 0, km1: 0, soed: 0, partWeights: loads },
    imbalance: greatest(loads.map((load, i) => (load > 0 ? load / rules.ideal[i] - 1 : 0))),
    lightest: loads.reduce((least, load, i) => Math.min(least, rules.fair[i] > 0 ? load / rules.fair[i] : 1), 1),
    feasible: reason === undefined,
    ...(reason !== undefined && { reason }),
  };
}

function describeTooHeavy(input: Weighed, rules: Rules): string | undefined {
  const place = findTooHeavy(input, rules, input.weights);
  if (place < 0) return undefined;
  const [v, d] = [Math.floor(place / input.dimensions), place % input.dimensions];
  const weighs = `${nounsOf(input)[0]} ${v} weighs ${input.weights?.[place]}${inWeight(input, d)}`;
  return `${weighs}, but ${rules.source} allows a part ${roomiest(input, rules, d)} at most`;
}

function findMisplaced(input: Weighed, { k, fixed, groups, contiguous }: Rules, parts: Int32Array): string | undefined {
  const moved = fixed?.findIndex((part, v) => part >= 0 && part !== parts[v]) ?? -1;
  if (moved >= 0) return `vertex ${moved} is in part ${parts[moved]}, but is fixed to part ${fixed?.[moved]}`;
  const apart = groups ? parts.findIndex((part, v) => part !== parts[groups.leaderOf(v)]) : -1;
  if (groups && apart >= 0)
    return `group ${groups.labels[apart]} is split between parts ${parts[groups.leaderOf(apart)]} and ${parts[apart]}`;
  const piecesOf = (labels: Int32Array): Int32Array => findPieces(input, input.kind === "graph", labels, k);
  const split = contiguous && findSplit(piecesOf(parts), piecesOf(new Int32Array(parts.length)), parts);
  return split
    ? `part ${parts[split[0]]} is not contiguous: no path within it joins vertices ${split.join(" and ")}`
    : undefined;
}

/** `extras` asks for the measures that take another pass. */
export function assess(
  input: Weighed,
  rules: Rules,
  parts: Int32Array,
  extras: { volume?: boolean; neighbors?: boolean; pieces?: boolean },
): Evaluation {
  const { k, target } = rules;
  const partitioned = { input, parts, k };
  const loads = sumByLabel(parts, k, input.weights, input.dimensions);
  const sizes = sumByLabel(parts, k);
  const { partWeights, imbalance, lightest, ...balance } = judgeLoads(input, rules, loads, sizes);
  const reason = describeTooHeavy(input, rules) ?? balance.reason ?? findMisplaced(input, rules, parts);
  const roots = extras.pieces ? findPieces(input, input.kind === "graph", parts, k) : undefined;
  return {
    k,
    ...cuts(partitioned),
    ...(extras.volume && input.kind === "graph" && { volume: volume(partitioned) }),
    ...(target && { steiner: steiner(partitioned, target) }),
    ...(extras.neighbors && { maxNeighbors: greatest(neighborCounts(partitioned)) }),
    ...(roots && { pieces: roots.filter((root, v) => root === v).length }),
    ...{ partWeights, imbalance, lightest, feasible: reason === undefined },
    ...(reason !== undefined && { reason }),
  };
}
