import { describe, expect, test } from "vitest";
import { Assignment, evaluate, Graph, improve, partition, repartition } from "../../lib/index.js";
import { run } from "../../lib/partition/partition.js";
import { isCompiled } from "../support/files.js";
import { circuit, fromNets, grid, path, random, range, social } from "../support/inputs.js";
import { expectError, expectSound } from "../support/judge.js";

describe("partition", () => {
  test.each(["direct", "recursive", "deep"])(
    "cuts a grid nearly as well as straight lines do, by the scheme %s",
    (scheme) => {
      const result = partition(grid(64), { k: 16, scheme });
      expectSound(grid(64), result, 16);
      expect(result.cut).toBeLessThan(1.25 * 6 * 64);
    },
  );

  test("finds planted clusters", () => {
    const next = random(1);
    const inner = range(8000).map((e) => range(3).map(() => (e % 8) + 8 * Math.floor(next() * 200)));
    const bridges = range(8).map((v) => [v, (v + 1) % 8]);
    expect(partition(fromNets(1600, [...inner, ...bridges]), { k: 8 }).km1).toBe(8);
  });

  test("makes thousands of parts", () => {
    expectSound(grid(100), partition(grid(100), { k: 2048 }), 2048);
  });

  test("minimises the objective that is asked for", () => {
    // Four pairs in four parts. Keeping the light pairs whole spreads the one net over all four parts.
    const hypergraph = fromNets(8, [[0, 2, 4, 6], ...range(4).map((i) => [2 * i, 2 * i + 1])], {
      netWeights: [3, 1, 1, 1, 1],
    });
    const solve = (objective) => partition(hypergraph, { k: 4, epsilon: 0, objective, runs: 8 })[objective];
    expect([solve("cut"), solve("km1"), solve("soed")]).toEqual([3, 7, 12]);
  });

  test("volume weighs a vertex by its size, once for each part that it sends to", () => {
    const graph = path(6, { vertexSizes: [9, 1, 1, 9, 9, 9], edgeWeights: [1, 5, 1, 1, 1] });
    expect(partition(graph, { k: 2, epsilon: 0.4, objective: "volume" })).toMatchObject({ volume: 2, cut: 5 });
    expect(evaluate(grid(2), [0, 1, 1, 1])).toMatchObject({ volume: 3, cut: 2, maxNeighbors: 1 });
  });

  test("the seed decides the result", () => {
    const solve = (seed) => partition(social(500), { k: 4, seed }).parts;
    expect(solve(1)).toEqual(solve(1));
    expect(solve(1)).not.toEqual(solve(2));
  });

  test.each([
    ["deterministic", "default"],
    ["deterministic_quality", "quality"],
  ])("%s names %s", (alias, preset) => {
    expect(partition(circuit(300), { k: 3, preset: alias }).parts).toEqual(
      partition(circuit(300), { k: 3, preset }).parts,
    );
  });

  test
    .runIf(isCompiled)
    .each([
      { preset: "fast" },
      { preset: "default" },
      { preset: "quality" },
      { preset: "highest_quality", k: 3 },
      { preset: "large_k", k: 200 },
      { scheme: "recursive", contiguous: true, fewestNeighbors: true },
      { k: 6, target: path(6) },
    ])("gives the same parts for any thread count with %j", (options) => {
    for (const structure of [grid(150, 100), social(6000), circuit(6000)]) {
      const [one, ...others] = [1, 2, 9].map((threads) =>
        partition(structure, { k: 7, threads, ...options }).parts.join(),
      );
      expect(others).toEqual([one, one]);
    }
  });

  test("large k selects the deep scheme unasked", () => {
    const solve = (options) => partition(grid(50), { k: 600, ...options }).parts;
    expect(solve({})).toEqual(solve({ preset: "large_k", scheme: "deep" }));
  });

  test.runIf(isCompiled)("the flows of quality lower a cut that no other refiner touches", () => {
    const idle = { jet: { rounds: 0 }, fm: { rounds: 0 } };
    for (const structure of [grid(80), circuit(4000)]) {
      const solve = (tuning) =>
        run({ call: "partition", structure, options: { k: 4, preset: "quality", runs: 1 }, own: { tuning } }).km1;
      expect(solve(idle)).toBeLessThan(solve({ ...idle, flows: { rounds: 0 } }));
    }
  });

  test("a time limit gives a sound partition", () => {
    expectSound(circuit(400), partition(circuit(400), { k: 4, preset: "highest_quality", timeLimit: 0.3 }), 4);
  });

  test.each([
    [{ k: 2, epsilon: -1 }, /epsilon/],
    [{ k: 2, preset: "best" }, /preset must be one of/],
    [{ k: 2, objective: "ratio" }, /objective must be one of/],
    [{ k: 2, threads: 0 }, /threads/],
    [{ k: 2, seed: 2 ** 32 }, /seed must be a whole number from 0 to 4294967295/],
    [{ k: 2, contigous: true }, /"contigous"/],
    [{ k: 2, fixed: [0, 1, 2, 0] }, /fixed\[2\]/],
    [undefined, /options must be an object/],
  ])("refuses %j", (options, message) => {
    expectError(() => partition(grid(2), options), "INVALID_ARGUMENT", message);
  });
});

describe("mapping", () => {
  test("measures the shortest tree, which may pass through other nodes", () => {
    const star = Graph.fromEdges({
      numVertices: 6,
      edges: range(5).flatMap((v) => [5, v]),
      edgeWeights: [1, 2, 3, 4, 5],
    });
    const length = (net) => evaluate(fromNets(6, [net]), range(6), { target: star }).steiner;
    expect(
      [
        [0, 1],
        [0, 1, 2],
        [0, 1, 2, 3],
        [0, 1, 2, 3, 4],
      ].map(length),
    ).toEqual([3, 6, 10, 18]);
  });

  test("lays a path along a path", () => {
    expect(partition(path(400), { target: path(8) })).toMatchObject({ k: 8, steiner: 7, feasible: true });
  });

  test("maps onto more than 64 nodes far better than a plain partition lies there", () => {
    const [graph, target] = [grid(60), grid(12)];
    const fixed = range(3600).map((v) => (v === 0 ? 143 : -1));
    const mapped = partition(graph, { target, fixed });
    expectSound(graph, mapped, 144);
    expect(mapped.parts[0]).toBe(143);
    expect(mapped.steiner).toBeLessThan(0.5 * evaluate(graph, partition(graph, { k: 144 }).parts, { target }).steiner);
  });

  // Squares of 4 by 4 cut 2 * 15 * 64 edges, each between neighbouring nodes.
  test("lays a grid on a large grid at under 2.5 times the least cost, also from a scattered mapping", () => {
    const [graph, options] = [grid(64), { target: grid(16), preset: "fast" }];
    const scattered = range(4096).map((v) => (97 * (v >> 4)) % 256);
    for (const { steiner } of [partition(graph, options), improve(graph, scattered, options)])
      expect(steiner).toBeLessThan(2.5 * (2 * 15 * 64));
  });
});

describe("improve", () => {
  test("improves stripes, and leaves its argument alone", () => {
    const stripes = range(1600).map((v) => v % 4);
    const result = improve(grid(40), stripes);
    expectSound(grid(40), result, 4);
    expect(result.cut).toBeLessThan(evaluate(grid(40), stripes).cut / 3);
    expect(stripes).toEqual(range(1600).map((v) => v % 4));
  });

  test("repairs a partition that is not feasible", () => {
    expectSound(circuit(900), improve(circuit(900), Array(900).fill(0), { k: 5 }), 5);
  });

  test("fills empty parts even where the limits are out of reach", () => {
    expect(new Set(improve(path(4, { vertexWeights: [9, 0, 0, 0] }), [0, 0, 0, 0], { k: 3 }).parts).size).toBe(3);
  });

  test("refuses parts beyond k", () => {
    expectError(() => improve(grid(2), [0, 1, 2, 0], { k: 2 }), "INVALID_ARGUMENT", /parts\[2\]/);
  });
});

describe("repartition", () => {
  const old = range(3600).map((v) => Math.floor((v % 60) / 15) + 4 * Math.floor(v / 900));
  const vertexWeights = range(3600).map((v) => (Math.hypot((v % 60) - 20, Math.floor(v / 60) - 20) < 8 ? 3 : 1));
  const graph = grid(60, 60, { vertexWeights });

  test("restores balance, and moves less as moving costs more", () => {
    const [free, usual, dear] = [0, undefined, 1000].map((migrationCost) =>
      range(8).map((seed) => repartition(graph, old, { migrationCost, seed })),
    );
    for (const result of [free, usual, dear].flat()) {
      expectSound(graph, result, 16);
      expect(result.movedWeight).toBe(
        vertexWeights.reduce((sum, weight, v) => sum + (result.parts[v] === old[v] ? 0 : weight), 0),
      );
    }
    const total = (results, key) => results.reduce((sum, result) => sum + result[key], 0);
    expect(total(usual, "movedWeight")).toBeLessThan(total(free, "movedWeight"));
    expect(total(dear, "movedWeight")).toBeLessThan(total(usual, "movedWeight"));
    expect(total(free, "cut")).toBeLessThan(total(dear, "cut"));
  });

  test("stays near the old mapping on more than 64 nodes", () => {
    const blocks = range(729).map((v) => Math.floor((v % 27) / 3) + 9 * Math.floor(v / 81));
    expect(repartition(grid(27), blocks, { target: grid(9), preset: "fast" })).toMatchObject({
      movedWeight: 0,
      steiner: 432,
    });
    const nudged = repartition(grid(27), blocks.with(2, 1), { target: grid(9), preset: "fast", migrationCost: 1e6 });
    expect(nudged).toMatchObject({ movedWeight: 1, feasible: true });
  });

  test("moves little when maxPartWeight calls for one more part", () => {
    const chain = path(100, { vertexWeights: range(100).map((v) => (v === 0 ? 8 : 4)) });
    const result = repartition(
      chain,
      range(100).map((v) => v >> 1),
      { maxPartWeight: 11, migrationCost: 1000, preset: "fast" },
    );
    expect(result).toMatchObject({ k: 51, feasible: true });
    expect(result.movedWeight).toBeLessThanOrEqual(8);
  });

  test("leaves a good partition where it is", () => {
    expect(repartition(grid(60), old).movedWeight).toBe(0);
  });

  test.each([12, 20])("changes the number of parts to %i", (k) => {
    const result = repartition(graph, old, { k });
    expectSound(graph, result, k);
    expect(result.movedWeight).toBeLessThan(3000);
  });

  test("renumbers for the greatest overlap that any permutation has", () => {
    const permutations = (items) =>
      items.length === 0
        ? [[]]
        : items.flatMap((item) => permutations(items.filter((other) => other !== item)).map((rest) => [item, ...rest]));
    for (const seed of range(100)) {
      const next = random(seed + 1);
      const [parts, before, weights] = [5, 6, 9].map((bound) => Int32Array.from(range(14), () => next() * bound));
      const overlap = (renamed) => weights.reduce((sum, weight, v) => sum + (renamed[v] === before[v] ? weight : 0), 0);
      const renamed = Assignment.from(parts, 5).renumbered(before, weights).parts;
      expect(new Set(range(14).map((v) => `${parts[v]} ${renamed[v]}`)).size).toBe(new Set(renamed).size);
      expect(overlap(renamed)).toBe(
        Math.max(...permutations(range(5)).map((numbers) => overlap(parts.map((part) => numbers[part])))),
      );
    }
  });
});
