import { describe, expect, test } from "vitest";
import { evaluate, Graph, improve, partition, partitionAsync, repartition } from "../../lib/index.js";
import { circuit, fromNets, grid, path, random, range, social } from "../support/inputs.js";
import { expectError, expectSound, isContiguous, netsOf } from "../support/judge.js";

const isCompiled = process.env.KERF_BACKEND !== "fallback";
const MACHINE = { hierarchy: [4, 2, 8], distances: [100, 10, 1] };
const distance = (a, b) => (a >> 4 !== b >> 4 ? 100 : a >> 3 !== b >> 3 ? 10 : Number(a !== b));

/** The same machine as a complete graph, in which core i has the number `numberOf(i)`. */
function asTarget(numberOf = (core) => core) {
  const pairs = range(64).flatMap((a) => range(a).map((b) => [a, b]));
  return Graph.fromEdges({
    numVertices: 64,
    edges: pairs.flat().map(numberOf),
    edgeWeights: pairs.map(([a, b]) => distance(a, b)),
  });
}

// Squares of 8 by 8 in a grid of 64 by 64: 128 edges between nodes, 128 between sockets and 640 between cores.
const LEAST = 128 * 100 + 128 * 10 + 640;

test.runIf(!isCompiled)("the fallback refuses a hierarchy by name", () => {
  expectError(() => partition(grid(8), MACHINE), "BACKEND_UNAVAILABLE", /the option hierarchy/);
});

describe.runIf(isCompiled)("hierarchy", () => {
  test("implies k, and reports the sum of the distances", () => {
    const result = partition(grid(64), MACHINE);
    expectSound(grid(64), result, 64);
    const costs = netsOf(grid(64)).map(({ pins }) => distance(...pins.map((v) => result.parts[v])));
    expect(result.steiner).toBe(costs.reduce((sum, cost) => sum + cost));
    expect(result.steiner).toBeLessThan(1.05 * LEAST);
  });

  test("charges a net once for each further node, socket and core", () => {
    const nets = fromNets(64, [[17, 0, 63, 1, 9, 16]], { netWeights: [2] });
    expect(evaluate(nets, range(64), MACHINE).steiner).toBe(2 * (2 * 100 + 10 + 2));
  });

  test("takes each level to be ten times as far as the next", () => {
    expect(evaluate(path(64), range(64), { hierarchy: [4, 2, 8] }).steiner).toBe(3 * 100 + 4 * 10 + 56);
    expect(evaluate(path(6), range(6), { hierarchy: [1, 2, 1, 3, 1] }).steiner).toBe(1000 + 4 * 10);
    expect(partition(path(6), { hierarchy: [1] })).toMatchObject({ k: 1, steiner: 0 });
  });

  test("measures a million cores", () => {
    const graph = Graph.fromEdges({ numVertices: 1e6, edges: [0, 1, 0, 100, 0, 999_999] });
    const parts = new Int32Array(1e6).map((_, v) => v);
    expect(evaluate(graph, parts, { hierarchy: [1000, 10, 100] })).toMatchObject({ k: 1e6, steiner: 111 });
  });

  test("maps onto more cores than a target may have", () => {
    expect(partition(grid(128), { hierarchy: [16, 32, 32], preset: "fast" })).toMatchObject({
      feasible: true,
      imbalance: 0,
    });
  });

  test("gives the same parts on any number of threads", () => {
    for (const input of [grid(200), circuit(5000)]) {
      const [one, five] = [1, 5].map((threads) => partition(input, { ...MACHINE, threads }).parts);
      expect(five).toEqual(one);
    }
  });

  test("meets epsilon 0, and lets a core use all of a larger one", () => {
    expectSound(social(1000), partition(social(1000), { ...MACHINE, epsilon: 0 }), 64);
    const paths = range(399).filter((v) => ![109, 199, 309].includes(v));
    const graph = Graph.fromEdges({ numVertices: 400, edges: paths.flatMap((v) => [v, v + 1]) });
    expect(partition(graph, { hierarchy: [2, 2], epsilon: 0.1 })).toMatchObject({ steiner: 0, feasible: true });
  });

  // Large enough to be mapped level by level alone.
  const count = 96 * 96;
  const twoWeights = range(count).flatMap((v) => [1, 1 + (v % 3)]);
  test.each([
    ["fixed", {}, { fixed: range(count).map((v) => (v % 97 === 0 ? v % 64 : -1)) }],
    ["shares", {}, { shares: range(64).map((core) => 1 + (core % 5)) }],
    ["capacities", {}, { capacities: range(64).map((core) => (core < 16 ? 360 : 80)) }],
    ["minWeights", {}, { minWeights: 144 }],
    ["together", {}, { together: range(count).map((v) => (v % 96 < 5 ? Math.floor(v / 192) : -1)) }],
    ["fewestNeighbors", {}, { fewestNeighbors: true }],
    ["several weights", { vertexWeights: twoWeights, weightsPerVertex: 2 }, { epsilon: 0.08 }],
  ])("goes with %s", (_, weights, options) => {
    for (const input of [grid(96, 96, weights), circuit(count, weights)]) {
      const { parts, steiner } = partition(input, { ...MACHINE, ...options });
      expect(evaluate(input, parts, { ...MACHINE, ...options })).toMatchObject({ feasible: true, steiner });
    }
  });

  test("goes with contiguous", () => {
    const { parts, feasible } = partition(grid(100), { ...MACHINE, contiguous: true });
    expect([feasible, isContiguous(grid(100), parts)]).toEqual([true, true]);
  });

  test("leaves no core empty where heavy vertices fill a node", () => {
    const graph = path(70, { vertexWeights: range(70).map((v) => (v < 3 ? 500 : 1)) });
    expect(new Set(partition(graph, MACHINE).parts).size).toBe(64);
  });

  test.each([
    [{ k: 5, hierarchy: [2, 2] }, /k is 5, but hierarchy has 4 cores/],
    [{ hierarchy: [2, 2], target: path(4) }, /target and hierarchy/],
    [{ hierarchy: [2, 2], maxPartWeight: 9 }, /maxPartWeight and hierarchy/],
    [{ hierarchy: [2, 2], objective: "cut" }, /hierarchy asks for the objective steiner/],
    [{ hierarchy: [2, 2], distances: [1, 10] }, /must not rise.*10 follows 1/],
    [{ k: 4, distances: [10, 1] }, /hierarchy, which is not given/],
  ])("names the conflict in %#", (options, message) => {
    expectError(() => partition(grid(4), options), "CONFLICTING_CONSTRAINTS", message);
  });

  test.each([
    [{ hierarchy: [] }, /length of hierarchy/],
    [{ hierarchy: [2, 0] }, /hierarchy\[1\]/],
    [{ hierarchy: [2, 1.5] }, /hierarchy\[1\]/],
    [{ hierarchy: [65536, 65536] }, /product of hierarchy/],
    [{ hierarchy: [2, 2], distances: [1] }, /length of distances/],
    [{ hierarchy: [2, 2], distances: [1, -1] }, /distances\[1\]/],
  ])("refuses %j", (options, message) => {
    expectError(() => partition(grid(4), options), "INVALID_ARGUMENT", message);
  });

  test("improve mends a scattered mapping", () => {
    const scattered = range(4096).map((v) => (37 * (v >> 6)) % 64);
    expect(improve(grid(64), scattered, MACHINE).steiner).toBeLessThan(1.05 * LEAST);
  });
});

describe.runIf(isCompiled)("target", () => {
  test("finds a hierarchy, however its cores are numbered", () => {
    for (const target of [asTarget(), asTarget((core) => (37 * core) % 64)])
      expect(partition(grid(64), { target }).steiner).toBeLessThan(1.05 * LEAST);
  });

  test("never costs more than the plain partition", () => {
    const next = random(1);
    const pairs = range(70).flatMap((a) => range(a).flatMap((b) => [a, b]));
    const edgeWeights = range(pairs.length / 2).map(() => 1 + next() / 10);
    const nearlyFlat = Graph.fromEdges({ numVertices: 70, edges: pairs, edgeWeights });
    const star = Graph.fromEdges({ numVertices: 80, edges: range(79).flatMap((v) => [79, v]) });
    for (const target of [nearlyFlat, star, grid(4), path(3)]) {
      for (const input of [grid(40), social(1500), circuit(900)]) {
        const plain = partition(input, { k: target.numVertices, preset: "fast" });
        const { steiner, feasible } = partition(input, { target, preset: "fast" });
        expect(feasible).toBe(true);
        expect(steiner).toBeLessThanOrEqual(evaluate(input, plain.parts, { target }).steiner);
      }
    }
  });
});

describe.runIf(isCompiled)("repartition", () => {
  // Every fourth core grows by half, which puts 7.6% of the weight above the limits.
  test.each([
    ["a hierarchy", { hierarchy: [8, 2, 16] }],
    ["a target", { target: asTarget() }],
  ])("keeps to %s and moves little", (_, machine) => {
    const old = partition(grid(160), machine);
    const vertexWeights = Array.from(old.parts, (part) => (part % 4 === 0 ? 3 : 2));
    const { movedWeight, steiner, feasible } = repartition(grid(160, 160, { vertexWeights }), old.parts, machine);
    expect(feasible).toBe(true);
    expect(movedWeight / vertexWeights.reduce((sum, weight) => sum + weight)).toBeLessThan(0.1);
    expect(steiner).toBeLessThan(1.1 * old.steiner);
  });
});

test.runIf(process.env.KERF_BACKEND === "native")("an abort ends the mapping onto a large target", async () => {
  const search = partitionAsync(grid(200), { target: grid(90), signal: AbortSignal.timeout(50) });
  await expect(search).rejects.toMatchObject({ name: "TimeoutError" });
});
