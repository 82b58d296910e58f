// Partitions that a simulation can use: costs of any range, no starved parts, few pieces, and contiguous trees.

import { expect, test } from "vitest";
import { evaluate, Graph, improve, partition } from "../../lib/index.js";
import { isCompiled } from "../support/files.js";
import { fromNets, grid, gridEdges, path, random, range, social } from "../support/inputs.js";
import { expectSound, isContiguous, mostNeighbors, netsOf } from "../support/judge.js";

const SIDE = isCompiled ? 100 : 40;
const mean = (values) => values.reduce((sum, value) => sum + value) / values.length;

/** A grid with weights from 1 to 100, except where `heavy(u, v, e)` gives one. */
function marked(kind, heavy) {
  const [edges, next] = [gridEdges(SIDE), random(3)];
  const pairs = range(edges.length / 2).map((e) => [edges[2 * e], edges[2 * e + 1]]);
  const weights = pairs.map(([u, v], e) => [1 + Math.floor(100 * next()), heavy(u, v, e)].findLast(Boolean));
  return kind === "graph"
    ? Graph.fromEdges({ numVertices: SIDE ** 2, edges, edgeWeights: weights })
    : fromNets(SIDE ** 2, pairs, { netWeights: weights });
}

/** Over three seeds: the mean cut among the light edges, and the heavy edges that are cut. */
function cutsOf(structure, k) {
  const nets = netsOf(structure);
  const cuts = range(3).map((seed) => {
    const { parts } = partition(structure, { k, seed });
    return nets.filter(({ pins }) => parts[pins[0]] !== parts[pins[1]]).map(({ weight }) => weight);
  });
  const light = mean(cuts.map((cut) => cut.reduce((sum, weight) => sum + (weight <= 100 ? weight : 0), 0)));
  return { light, heavy: cuts.map((cut) => cut.filter((weight) => weight > 100)) };
}

test.each(["graph", "hypergraph"])("light edges of a %s keep their meaning beside huge ones", (kind) => {
  const withMark = (weight, every) =>
    cutsOf(
      marked(kind, (_u, _v, e) => e % every === 7 && weight),
      8,
    );
  const plain = withMark(1e4, 997).light;
  for (const weight of [2 ** 31 - 1, 1e15]) {
    const { light, heavy } = withMark(weight, 997);
    expect(heavy.flat()).toEqual([]);
    expect(light).toBeLessThan(1.06 * plain);
  }
  expect(withMark(1e15, 11).light).toBeLessThan(1.06 * withMark(1e4, 11).light);
});

test.each(["graph", "hypergraph"])(
  "when a %s must lose a heavy edge, it is the least, and the rest is cut well",
  (kind) => {
    // The upper rows hang together by a comb, which is too large for a part and has one weaker link.
    const inComb = (u, v) => v < 0.6 * SIDE ** 2 && (v === u + SIDE || v < SIDE);
    const withComb = (strong, weak) =>
      cutsOf(
        marked(kind, (u, v) => inComb(u, v) && (u === SIDE / 2 - 1 && v === u + 1 ? weak : strong)),
        2,
      );
    const { light, heavy } = withComb(1e15, 1e9);
    expect(heavy).toEqual([[1e9], [1e9], [1e9]]);
    expect(light).toBeLessThan(1.06 * withComb(2e4, 5e3).light);
  },
);

test("costs that spread over fifteen decades give the cut that they give when the heaviest are capped", () => {
  const [edges, next] = [gridEdges(SIDE), random(5)];
  const weights = range(edges.length / 2).map(() => 10 ** (15 * next()));
  const [wide, capped] = [Infinity, 1e10].map((cap) =>
    Graph.fromEdges({ numVertices: SIDE ** 2, edges, edgeWeights: weights.map((weight) => Math.min(weight, cap)) }),
  );
  const options = { k: 2, epsilon: 0.5 };
  const cutBy = (graph) =>
    mean(range(3).map((seed) => evaluate(wide, partition(graph, { ...options, seed }).parts).cut));
  expect(cutBy(wide)).toBeLessThan(1.5 * cutBy(capped));
});

test("no part starves, unless the aim is turned off", () => {
  const [graph, k] = [social(2000), 20];
  const lightest = (options) => Math.min(...partition(graph, { k, epsilon: 0.1, ...options }).partWeights);
  expect(lightest({})).toBeGreaterThanOrEqual(70);
  expect(lightest({ minWeights: 0 })).toBeLessThan(70);
  const shares = range(k).map((part) => 1 + (part % 3));
  const { partWeights } = partition(graph, { shares });
  expect(partWeights.filter((weight, part) => weight < (0.91 * 2000 * shares[part]) / 39)).toHaveLength(0);
});

test("a vertex that fits no part starves none of the others", () => {
  const vertexWeights = range(144).map((v) => (v === 17 ? 120 : 1));
  const graph = Graph.fromEdges({ numVertices: 144, edges: gridEdges(12), vertexWeights });
  const { feasible, partWeights } = partition(graph, { k: 6, preset: "fast" });
  expect([feasible, Math.max(...partWeights)]).toEqual([false, 120]);
  expect(Math.min(...partWeights)).toBeGreaterThanOrEqual(26);
});

test("missing that aim is feasible, and improving does not pay for it", () => {
  const lumps = path(5, { vertexWeights: [10, 10, 10, 10, 10] });
  expect(partition(lumps, { k: 3, epsilon: 0.2 })).toMatchObject({ feasible: true, cut: 2 });
  expect(partition(path(7, { vertexWeights: range(7).fill(10) }), { k: 4, epsilon: 0.12 })).toMatchObject({
    feasible: true,
    cut: 3,
  });
  const cliques = [11, 11, 11, 11, 11, 5].flatMap((size, part) => range(size).fill(part));
  const edges = cliques.flatMap((part, v) => range(v).flatMap((u) => (cliques[u] === part ? [u, v] : [])));
  expect(improve(Graph.fromEdges({ numVertices: 60, edges }), cliques, { epsilon: 0.1 }).cut).toBe(0);
});

test("vertices of weight 0 are spread where that costs nothing", () => {
  const sizes = ({ parts, k }) => range(k).map((part) => parts.filter((own) => own === part).length);
  const vertexWeights = range(9).fill(0);
  expect(sizes(partition(Graph.fromEdges({ numVertices: 9, edges: [], vertexWeights }), { k: 3 }))).toEqual([3, 3, 3]);
  expect(sizes(partition(path(9, { vertexWeights }), { k: 3 }))).toEqual([3, 3, 3]);

  const beside = { numVertices: 124, vertexWeights: range(124).map((v) => Number(v < 64)) };
  const pairs = range(20).flatMap((i) => [64 + 2 * i, 65 + 2 * i]);
  const result = partition(Graph.fromEdges({ ...beside, edges: [...gridEdges(8), ...pairs] }), { k: 4 });
  expect([result.cut, ...sizes(result)]).toEqual([16, 31, 31, 31, 31]);

  const apart = Graph.fromEdges({
    numVertices: 6,
    edges: [0, 1, 1, 2, 2, 3, 3, 0, 4, 5],
    vertexWeights: range(6).fill(0),
  });
  expect(partition(apart, { k: 2 }).cut).toBe(0);
});

test.each(["fast", "default"])("with %s, the small parts of a mesh stay in one piece", (preset) => {
  // A grid without every other upright edge is the dual of a mesh of triangles.
  const edges = range(SIDE ** 2).flatMap((v) => [
    ...((v + 1) % SIDE ? [v, v + 1] : []),
    ...(v + SIDE < SIDE ** 2 && (v + Math.floor(v / SIDE)) % 2 ? [v, v + SIDE] : []),
  ]);
  const [graph, k] = [Graph.fromEdges({ numVertices: SIDE ** 2, edges }), Math.round(SIDE ** 2 / 58)];
  expect(evaluate(graph, partition(graph, { k, preset }).parts).pieces).toBeLessThanOrEqual(Math.ceil(1.02 * k));
});

test("evaluate counts the pieces", () => {
  expect(evaluate(path(6), [0, 1, 0, 0, 1, 2]).pieces).toBe(5);
  expect(
    evaluate(
      fromNets(5, [
        [0, 1, 2],
        [3, 4],
      ]),
      [0, 1, 0, 0, 0],
    ).pieces,
  ).toBe(3);
});

/** A feeder made of k subtrees of equal weight, with `loops` more edges, and shuffled ids. */
function feeder(seed, k, loops) {
  const next = random(seed);
  const [size, below] = [24, (bound) => Math.floor(next() * bound)];
  const ids = range(k * size)
    .map((v) => [next(), v])
    .sort(([a], [b]) => a - b)
    .map(([, v]) => v);
  const edges = range(k * size - 1).flatMap((i) => [i + 1, (i + 1) % size ? i - below((i % size) + 1) : below(i + 1)]);
  for (let i = 0; i < loops; i++) edges.push(below(k * size), below(k * size));
  const vertexWeights = [];
  for (const [v, id] of ids.entries()) vertexWeights[id] = 1 + ((v * 7) % size);
  return Graph.fromEdges({ numVertices: k * size, edges: edges.map((v) => ids[v]), vertexWeights });
}

test.each([0, 3])("contiguous parts are found on trees with %i more edges that have them", (loops) => {
  for (const seed of range(isCompiled ? 30 : 4)) {
    const graph = feeder(seed + 1, 15, loops);
    const result = partition(graph, { k: 15, epsilon: 0.01, contiguous: true, preset: "fast" });
    expectSound(graph, result, 15, 0.01);
    expect(isContiguous(graph, result.parts)).toBe(true);
  }
});

test.runIf(isCompiled)("parts of a skewed graph lose a good share of their neighbours", () => {
  const next = random(2);
  const edges = [...gridEdges(60), ...range(300).map(() => Math.floor(3600 * next()))];
  const graph = grid(60, 60, { edges });
  const growths = range(8).map((seed) => {
    const [plain, few] = [false, true].map((fewestNeighbors) => partition(graph, { k: 32, seed, fewestNeighbors }));
    const [before, after] = [plain, few].map(({ parts }) => mostNeighbors(graph, parts, 32));
    expect(after).toBeLessThan(0.85 * before);
    // The manual's price for each neighbour that is saved.
    expect(few.cut).toBeLessThan(1.04 ** (before - after) * plain.cut);
    return few.cut / plain.cut;
  });
  expect(mean(growths)).toBeLessThan(1.15);
});

test.each(["graph", "hypergraph"])("a long chain of marked edges stays whole across the best cut of a %s", (kind) => {
  // Two grids of 400 vertices. Only the chain joins them, and it has 100 vertices in each.
  const chain = range(199).flatMap((i) => [300 + i, 301 + i]);
  const edges = [...gridEdges(20), ...gridEdges(20).map((v) => v + 400), ...chain];
  const weights = range(edges.length / 2).map((e) => (e < 1520 ? 100 : 1e15));
  const pairs = weights.map((_, e) => edges.slice(2 * e, 2 * e + 2));
  const structure =
    kind === "graph"
      ? Graph.fromEdges({ numVertices: 800, edges, edgeWeights: weights })
      : fromNets(800, pairs, { netWeights: weights });
  const result = partition(structure, { k: 2, preset: "fast" });
  expect(result.feasible).toBe(true);
  expect(result.cut).toBeLessThan(5000);
});

test.runIf(isCompiled)("vertices that fit no part get one each, and the others stay within the limit", () => {
  const vertexWeights = range(3600).map((v) => (v % 400 === 0 ? 1000 : 1));
  const { partWeights, feasible } = partition(grid(60, 60, { vertexWeights }), { k: 900, preset: "fast" });
  expect(feasible).toBe(false);
  expect([...partWeights.filter((weight) => weight > 14)]).toEqual(range(9).map(() => 1000));
});
