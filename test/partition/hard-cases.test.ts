import { describe, expect, test } from "vitest";
import { evaluate, Graph, partition } from "../../lib/index.js";
import { circuit, fromNets, grid, path, range, social } from "../support/inputs.js";
import { expectError, expectSound, isContiguous } from "../support/judge.js";

describe.each(["fast", "default", "quality", "highest_quality", "large_k"])("with the preset %s", (preset) => {
  const check = (structure, k, epsilon = 0.03) => {
    const result = partition(structure, { k, epsilon, preset });
    expectSound(structure, result, k, epsilon);
    return result;
  };

  test("one part is all zeros", () => {
    expect(check(grid(5), 1)).toMatchObject({ parts: new Int32Array(25), cut: 0 });
  });

  test("two vertices of weights 1 and 2 get a part each", () => {
    expect(check(path(2, { vertexWeights: [1, 2] }), 2).cut).toBe(1);
  });

  test("as many parts as vertices have one each", () => {
    expect(new Set(check(grid(9), 81).parts).size).toBe(81);
    expect(new Set(check(circuit(70), 70, 3).parts).size).toBe(70);
  });

  test("a generous epsilon leaves no part empty", () => {
    expect(check(circuit(600), 16, 0.8).partWeights).not.toContain(0);
  });

  test("epsilon 0 is met exactly with unit weights", () => {
    for (const structure of [grid(32), social(1024), circuit(1024)])
      expect([...check(structure, 8, 0).partWeights]).toEqual(Array(8).fill(128));
  });

  test("a vertex that is too heavy is named, and all parts are there", () => {
    const result = partition(grid(10, 10, { vertexWeights: range(100).map((v) => (v === 37 ? 500 : 1)) }), {
      k: 4,
      preset,
    });
    expect(result).toMatchObject({ feasible: false, reason: expect.stringMatching(/vertex 37 weighs 500/) });
    expect(new Set(result.parts).size).toBe(4);
    expect(result.partWeights[result.parts[37]]).toBe(500);
  });

  test("isolated vertices and small components are balanced", () => {
    expect(check(Graph.fromEdges({ numVertices: 1000, edges: [] }), 7, 0).cut).toBe(0);
    expect(check(Graph.fromEdges({ numVertices: 1000, edges: range(1000) }), 4).cut).toBe(0);
    expect(check(fromNets(100, []), 3).cut).toBe(0);
  });

  test("a complete graph of weightless edges is balanced at no cost", () => {
    const edges = range(40).flatMap((u) => range(u).flatMap((v) => [u, v]));
    expect(check(Graph.fromEdges({ numVertices: 40, edges, edgeWeights: Array(780).fill(0) }), 4).cut).toBe(0);
  });

  test("weightless vertices leave no part empty", () => {
    expect(check(grid(20, 20, { vertexWeights: Array(400).fill(0) }), 8).imbalance).toBe(0);
    expect(check(grid(20, 20, { vertexWeights: range(400).map((v) => Number(v < 16)) }), 8).imbalance).toBe(0);
  });

  test("a few heavy vertices are packed", () => {
    const vertexWeights = range(400).map((v) => (v < 8 ? 100 : 1));
    expect(check(grid(20, 20, { vertexWeights }), 8).imbalance).toBeLessThan(0.03);
    expect([...check(path(6, { vertexWeights: [7, 7, 5, 4, 4, 3] }), 2, 0).partWeights]).toEqual([15, 15]);
  });
});

test.each([0, 2.5, Number.NaN, 26, -1, "4", undefined])("k = %s is an error that names k", (k) => {
  expectError(() => partition(grid(5), { k }), "INVALID_ARGUMENT", /^k must be/);
});

// Quadratic work on this would take hours.
test.each([1, 0.7])("a net that holds %s of the vertices is no obstacle", (share) => {
  const nets = [range(share * 100_000), ...range(99_999).map((v) => [v, v + 1])];
  const result = partition(fromNets(100_000, nets), { k: 8 });
  expect(result.feasible).toBe(true);
  expect(result.km1).toBeLessThan(30);
});

test("a net that holds nearly all vertices but half the weight stays whole", () => {
  const vertexWeights = range(1500).map((v) => (v < 1495 ? 1 : 299));
  expect(partition(fromNets(1500, [range(1495)], { vertexWeights }), { k: 2 }).cut).toBe(0);
});

test("large weights sum exactly", () => {
  const graph = Graph.fromEdges({ numVertices: 2000, edges: range(2000), edgeWeights: Array(1000).fill(1e7) });
  const fixed = range(2000).map((v) => v % 2);
  expect(partition(graph, { k: 2, fixed }).cut).toBe(1e10);
  expect(partition(graph, { k: 2 }).cut).toBe(0);
  const heavy = path(8, { vertexWeights: Array(8).fill(2 ** 49 + 1) });
  expect([...partition(heavy, { k: 2, epsilon: 0 }).partWeights]).toEqual([2 ** 51 + 4, 2 ** 51 + 4]);
});

test.each([0.25, 1e-6, 1e-200, 1e200])("weights of %s are balanced and cut in their own units", (unit) => {
  const edgeWeights = range(99).map((e) => (e === 48 ? unit : 4 * unit));
  const result = partition(path(100, { vertexWeights: Array(100).fill(unit), edgeWeights }), { k: 2 });
  expect(result).toMatchObject({ cut: unit, feasible: true });
  expect(result.imbalance).toBeCloseTo(0.02);
});

test("everything in one of two parts has imbalance 1", () => {
  expect(evaluate(grid(4), Array(16).fill(0), { k: 2 })).toMatchObject({ imbalance: 1, cut: 0, feasible: false });
});

test("contiguous parts of a disconnected graph meet each component in one piece", () => {
  const edges = range(299).flatMap((v) => (v === 99 || v === 130 ? [] : [v, v + 1]));
  const graph = Graph.fromEdges({ numVertices: 305, edges });
  const result = partition(graph, { k: 5, contiguous: true });
  expectSound(graph, result, 5);
  expect(isContiguous(graph, result.parts)).toBe(true);
});

test("contiguous parts that cannot be balanced are reported", () => {
  const star = Graph.fromEdges({ numVertices: 21, edges: range(20).flatMap((v) => [20, v]) });
  expect(partition(star, { k: 2, contiguous: true })).toMatchObject({
    feasible: false,
    reason: expect.stringMatching(/part \d/),
  });
});

test("10,000 tiny calls give one result", () => {
  const graph = grid(3);
  const results = new Set(range(10_000).map(() => partition(graph, { k: 2, preset: "fast" }).parts.join()));
  expect(results.size).toBe(1);
});

test("a target may have distances of any smallness", () => {
  const target = Graph.fromEdges({ numVertices: 2, edges: [0, 1], edgeWeights: [1e-310] });
  expect(partition(path(8), { target }).steiner).toBe(1e-310);
});

test("the measures come in the same order on every backend", () => {
  expect(Object.keys(evaluate(path(4), [0, 0, 0, 1], { target: path(2) })).join(" ")).toBe(
    "k cut km1 soed volume steiner maxNeighbors pieces partWeights imbalance lightest feasible reason",
  );
});
