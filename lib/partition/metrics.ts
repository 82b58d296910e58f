// Measures of a partition, in the user's units. Each takes one pass over the input.

import { measureParts } from "../backend/measures.js";
import type { Cuts } from "../backend/shortcuts.js";
import { type Metric, treeMeasure } from "../backend/tree-length.js";
import { membersOf, transpose } from "../core/arrays.js";
import { Tally } from "../core/tally.js";
import type { Input } from "./input.js";

function edgeCut({ offsets, entries, costs }: Input, parts: Int32Array): number {
  let cut = 0;
  for (let v = 0, i = 0; v < parts.length; v++) {
    const own = parts[v];
    for (const end = offsets[v + 1]; i < end; i++) {
      if (parts[entries[i]] > own) cut += costs ? costs[i] : 1;
    }
  }
  return cut;
}

/** Calls `visit(row, count)` for each row that has entries in `count` parts, if that is more than one. */
function forEachSpread(input: Input, parts: Int32Array, k: number, visit: (row: number, count: number) => void): void {
  const { offsets, entries } = input;
  const isGraph = input.kind === "graph";
  const lastRow = new Int32Array(k).fill(-1);
  for (let row = 0, i = 0; row + 1 < offsets.length; row++) {
    let count = Number(isGraph);
    if (isGraph) lastRow[parts[row]] = row;
    for (const end = offsets[row + 1]; i < end; i++) {
      const part = parts[entries[i]];
      if (lastRow[part] === row) continue;
      lastRow[part] = row;
      count++;
    }
    if (count > 1) visit(row, count);
  }
}

export function cutsOf(input: Input, parts: Int32Array, k: number): Cuts {
  const native = measureParts("cuts", input, parts, k);
  if (native) return native;
  let cut = input.kind === "graph" ? edgeCut(input, parts) : 0;
  let km1 = cut;
  if (input.kind === "hypergraph") {
    forEachSpread(input, parts, k, (net, count) => {
      const cost = input.costs ? input.costs[net] : 1;
      cut += cost;
      km1 += cost * (count - 1);
    });
  }
  return { cut, km1, soed: cut + km1 };
}

/** Each vertex of a graph sends its size to each other part among its neighbours. */
export function volumeOf(graph: Input, parts: Int32Array, k: number): number {
  const native = measureParts("volume", graph, parts, k, graph.vertexSizes);
  if (native !== undefined) return native;
  let volume = 0;
  forEachSpread(graph, parts, k, (v, count) => {
    volume += (graph.vertexSizes?.[v] ?? 1) * (count - 1);
  });
  return volume;
}

export function steinerOf(input: Input, parts: Int32Array, target: Metric): number {
  const { offsets, entries, costs } = input;
  const treeLength = treeMeasure(target);
  let total = 0;
  forEachSpread(input, parts, target.size, (row) => {
    if (input.kind === "hypergraph") {
      const nodes = new Set(entries.subarray(offsets[row], offsets[row + 1]).map((v) => parts[v]));
      total += (costs?.[row] ?? 1) * treeLength([...nodes]);
      return;
    }
    for (let i = offsets[row]; i < offsets[row + 1]; i++) {
      if (parts[entries[i]] > parts[row]) total += (costs?.[i] ?? 1) * target.from(parts[row])[parts[entries[i]]];
    }
  });
  return total;
}

/** For each part, how many others it shares an edge or a net with. */
export function neighborCounts(input: Input, parts: Int32Array, k: number): Int32Array {
  const native = input.kind === "graph" && measureParts("neighborCounts", input, parts, k);
  if (native) return native;
  const seen = new Tally(k);

  const noteRow = (row: number): void => {
    for (let i = input.offsets[row]; i < input.offsets[row + 1]; i++) seen.add(parts[input.entries[i]], 1);
  };
  const finish = (part: number): number => {
    seen.add(part, 1);
    const count = seen.size - 1;
    seen.clear();
    return count;
  };
  if (input.kind === "graph") {
    const members = membersOf(parts, k);
    return new Int32Array(k).map((_, part) => {
      for (let i = members.offsets[part]; i < members.offsets[part + 1]; i++) noteRow(members.entries[i]);
      return finish(part);
    });
  }
  // The parts of each cut net, and from them the cut nets of each part.
  const spans = { offsets: [0], entries: [] as number[] };
  forEachSpread(input, parts, k, (net) => {
    noteRow(net);
    for (const part of seen.list()) spans.entries.push(part);
    spans.offsets.push(spans.entries.length);
    seen.clear();
  });
  const nets = transpose({ offsets: Int32Array.from(spans.offsets), entries: Int32Array.from(spans.entries) }, k);
  return new Int32Array(k).map((_, part) => {
    for (let i = nets.offsets[part]; i < nets.offsets[part + 1] && seen.size < k; i++) {
      const net = nets.entries[i];
      for (let j = spans.offsets[net]; j < spans.offsets[net + 1]; j++) seen.add(spans.entries[j], 1);
    }
    return finish(part);
  });
}
