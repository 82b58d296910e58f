// Sums and measures in the user's units. Each takes one pass over the input.

import { range, sum, transpose } from "../../core/arrays.js";
import { Tally } from "../../core/tally.js";
import type { Cuts, Partitioned } from "../backend.js";
import type { Input, Sums } from "../request.js";
import { type Nets, neighborhoodsOf, netsOf } from "./nets.js";
import type { Target } from "./target.js";

export function totalsOf({ numVertices, dimensions, weights }: Input): Sums {
  const [lightest, whole] = [
    new Float64Array(dimensions).fill(weights ? Infinity : 1),
    new Int32Array(dimensions).fill(1),
  ];
  weights?.forEach((weight, i) => {
    lightest[i % dimensions] = Math.min(lightest[i % dimensions], weight);
    if (!Number.isInteger(weight)) whole[i % dimensions] = 0;
  });
  return { totals: lightest.map((_, d) => (weights ? sum(weights, d, dimensions) : numVertices)), lightest, whole };
}

/** Calls `visit` for each net that spans several parts, with its cost and those parts. */
function forEachCut(nets: Nets, { parts, k }: Partitioned, visit: (cost: number, spanned: number[]) => void): void {
  const lastNet = new Int32Array(k).fill(-1);
  for (let e = 0; e < nets.costs.length; e++) {
    const spanned: number[] = [];
    for (let i = nets.offsets[e]; i < nets.offsets[e + 1]; i++) {
      const part = parts[nets.entries[i]];
      if (lastNet[part] !== e) spanned.push(part);
      lastNet[part] = e;
    }
    if (spanned.length > 1) visit(nets.costs[e], spanned);
  }
}

function netCuts(nets: Nets, partitioned: Partitioned): Cuts {
  let [cut, km1] = [0, 0];
  forEachCut(nets, partitioned, (cost, spanned) => {
    cut += cost;
    km1 += cost * (spanned.length - 1);
  });
  return { cut, km1, soed: cut + km1 };
}

export function cuts(partitioned: Partitioned): Cuts {
  const { input, parts } = partitioned;
  if (input.kind === "hypergraph") return netCuts(netsOf(input), partitioned);
  const { offsets, entries, costs } = input;
  let cut = 0;
  for (let v = 0; v < parts.length; v++) {
    for (let i = offsets[v]; i < offsets[v + 1]; i++) if (parts[entries[i]] > parts[v]) cut += costs ? costs[i] : 1;
  }
  return { cut, km1: cut, soed: 2 * cut };
}

export function volume(partitioned: Partitioned): number {
  return netCuts(neighborhoodsOf(partitioned.input), partitioned).km1;
}

export function steiner(partitioned: Partitioned, target: Target): number {
  let total = 0;
  forEachCut(netsOf(partitioned.input), partitioned, (cost, spanned) => {
    total += cost * target.treeLength(spanned);
  });
  return total;
}

export function neighborCounts(partitioned: Partitioned): Int32Array {
  const { input, k } = partitioned;
  const [spans, offsets] = [[] as number[][], [0]];
  forEachCut(netsOf(input), partitioned, (_, spanned) => {
    offsets.push(offsets[spans.length] + spanned.length);
    spans.push(spanned);
  });
  const nets = transpose({ offsets: Int32Array.from(offsets), entries: Int32Array.from(spans.flat()) }, k);
  const seen = new Tally(k);
  return range(k).map((part) => {
    seen.clear();
    seen.add(part, 0);
    for (let i = nets.offsets[part]; i < nets.offsets[part + 1] && seen.size < k; i++)
      for (const other of spans[nets.entries[i]]) seen.add(other, 0);
    return seen.size - 1;
  });
}
