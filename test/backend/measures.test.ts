// The addon's passes over the user's arrays, on inputs of several chunks, against plain loops.

import { describe, expect, test } from "vitest";
import { findPieces, findSplit } from "../../lib/backend/fallback/pieces.js";
import * as measures from "../../lib/backend/measures.js";
import { itemsOf } from "../../lib/backend/request.js";
import { activeBackend, withThreads } from "../../lib/backend/select.js";
import { rowOf, sum, sumByLabel } from "../../lib/core/arrays.js";
import { inputOf } from "../../lib/partition/input.js";
import { isCompiled, isNative } from "../support/files.js";
import { circuit, random, range, social } from "../support/inputs.js";

const COUNT = 140_000;

const isSimple = (rows) => measures.isSimple(rows.kind, rows, rows.costs);

function rowsOf(kind, rows, costs) {
  const offsets = [0];
  for (const row of rows) offsets.push(offsets.at(-1) + row.length);
  const [entries, weights] = [Int32Array.from(rows.flat()), costs && Float64Array.from(costs)];
  return { kind, offsets: Int32Array.from(offsets), entries, costs: weights };
}

describe.runIf(isCompiled)("the check for simple rows", () => {
  test.each([
    ["unsorted rows", [[2, 1], [0], [0]], undefined, true],
    ["equal weights", [[1], [0]], [0.1, 0.1], true],
    ["weights of 0 and -0", [[1], [0]], [0, -0], true],
    ["unequal weights", [[1], [0]], [0.1, 0.10000000000000002], false],
    ["swapped weights", [[1, 2], [0], [0]], [1, 2, 2, 1], false],
    ["a loop", [[0]], undefined, false],
    ["a repeat from both ends", [[1, 2, 1], [0, 0], [0]], undefined, false],
    ["a directed cycle", [[1], [2], [0]], undefined, false],
  ])("judges %s", (_, rows, costs, expected) => {
    expect(isSimple(rowsOf("graph", rows, costs))).toBe(expected);
  });

  test("finds one repeat in a large unsorted net, but none between nets", () => {
    const net = range(COUNT).map((i) => (i * 7919) % COUNT);
    expect(isSimple(rowsOf("hypergraph", [[3, 1], net, [3, 1], net]))).toBe(true);
    expect(isSimple(rowsOf("hypergraph", [[3, 1], net, [3, 1], [...net, net[1]]]))).toBe(false);
  });

  test("finds one wrong entry in a large graph", () => {
    const input = inputOf(social(COUNT));
    expect(isSimple(input)).toBe(true);
    expect(isSimple({ ...input, entries: input.entries.with(-1, COUNT - 2) })).toBe(false);
  });
});

describe.each([3, 256, 257])("the measures of %i parts", (k) => {
  const next = random(k);
  const parts = Int32Array.from(range(COUNT), () => k * next() ** 4);
  const amounts = Float64Array.from(range(COUNT), next);
  const spanOf = (vertices) => new Set(Array.from(vertices, (v) => parts[v])).size;
  const measure = (name, input) => {
    const [one, two] = [1, 2].map((threads) =>
      withThreads(threads, () => measures.measureParts(name, input, parts, k)),
    );
    expect(JSON.stringify(one)).toBe(JSON.stringify(two));
    return one;
  };

  test("of a graph are right, and the same on any number of threads", () => {
    const graph = inputOf(social(COUNT));
    const costs = Float64Array.from(graph.entries, (u) => amounts[u]);
    const neighbors = range(k).map((part) => new Set([part]));
    let [count, cut, volume] = [0, 0, 0];
    for (let v = 0; v < COUNT; v++) {
      volume += amounts[v] * (spanOf([v, ...rowOf(graph, v)]) - 1);
      for (const u of rowOf(graph, v)) {
        neighbors[parts[v]].add(parts[u]);
        if (parts[u] > parts[v]) [count, cut] = [count + 1, cut + amounts[u]];
      }
    }
    expect(measure("cuts", graph)).toEqual({ cut: count, km1: count, soed: 2 * count });
    expect(measure("cuts", { ...graph, costs }).cut).toBeCloseTo(cut, 6);
    expect(measure("volume", { ...graph, vertexSizes: amounts })).toBeCloseTo(volume, 6);
    expect([...measure("neighborCounts", graph)]).toEqual(neighbors.map(({ size }) => size - 1));
    expect(measure("pieces", graph).join()).toBe(findPieces(graph, true, parts, k).join());
  });

  test("of a hypergraph are right, and the same on any number of threads", () => {
    const nets = inputOf(circuit(COUNT, { netWeights: amounts }));
    const spans = range(COUNT).map((e) => spanOf(rowOf(nets, e)));
    const { cut, km1 } = measure("cuts", nets);
    expect(cut).toBeCloseTo(sum(spans.map((span, e) => (span > 1 ? amounts[e] : 0))), 6);
    expect(km1).toBeCloseTo(sum(spans.map((span, e) => (span - 1) * amounts[e])), 6);
    expect(measure("pieces", nets).join()).toBe(findPieces(nets, false, parts, k).join());
  });
});

describe("sums", () => {
  test.each([
    ["small whole numbers", (i) => i % 9, 0, true],
    ["whole numbers whose sum is rounded", (i) => 2 ** 52 + 3 * i, 2 ** 52 + 3, true],
    ["fractions", (i) => i / 7, 1 / 7, false],
    ["one late fraction", (i) => (i === 4 * COUNT - 1 ? 2 ** 52 - 0.5 : 1), 1, false],
  ])("of %s equal those from first to last", (_, value, least, whole) => {
    const values = Float64Array.from(range(4 * COUNT), value);
    const sums = measures.totalsOf(itemsOf(2 * COUNT, values, 2));
    expect([sums.totals[1], sums.lightest[1], sums.whole[1]]).toEqual([sum(values, 1, 2), least, Number(whole)]);
  });

  test("of parts leave out free vertices", () => {
    const loads = sumByLabel(Int32Array.of(1, -1, 1), 2, Float64Array.of(1, 2, 3, 4, 5, 6.5), 2);
    expect([...loads]).toEqual([0, 0, 6, 8.5]);
  });

  test.runIf(isNative)("costs are rounded up", () => {
    expect([...activeBackend().ranks.scaleCosts(Float64Array.of(0, 1e-300, 4, 4.1), 1, 2)]).toEqual([0, 1, 2, 3]);
  });
});

test("the split that is named is that of the lowest component, and then of the lowest part", () => {
  const components = Int32Array.of(0, 0, 0, 0, 0, 5, 5);
  expect(findSplit(Int32Array.from(range(7)), components, Int32Array.of(2, 1, 2, 1, 1, 0, 0))).toEqual([1, 3]);
  expect(findSplit(Int32Array.of(0, 0, 0, 0, 0, 5, 5), components, new Int32Array(7))).toBeUndefined();
});
