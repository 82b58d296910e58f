import { describe, expect, test } from "vitest";
import { color, evaluateOrdering, Graph, nestedDissection, Permutation, reverseCuthillMcKee } from "../../lib/index.js";
import { SparseMatrix } from "../../lib/sparse/index.js";
import { isCompiled } from "../support/files.js";
import { circuit, grid, gridEdges, path, random, range, social, tree } from "../support/inputs.js";
import { expectError, netsOf } from "../support/judge.js";

const neighborsOf = ({ offsets, neighbors }, v) => [...neighbors.subarray(offsets[v], offsets[v + 1])];
const clique = (size) =>
  Graph.fromEdges({ numVertices: size, edges: range(size).flatMap((v) => range(v).flatMap((u) => [u, v])) });
const star = (leaves) => Graph.fromEdges({ numVertices: leaves + 1, edges: range(leaves).flatMap((v) => [0, v + 1]) });

function shuffled(graph) {
  const next = random(9);
  const keys = range(graph.numVertices).map(next);
  return Permutation.from(range(graph.numVertices).sort((u, v) => keys[u] - keys[v])).apply(graph);
}

/** The entries below the diagonal in each column of the factor, by carrying out the elimination. */
function eliminate(graph) {
  const rows = range(graph.numVertices).map((v) => new Set(neighborsOf(graph, v).filter((u) => u > v)));
  for (const row of rows) for (const u of row) for (const v of row) if (v > u) rows[u].add(v);
  return rows.map(({ size }) => size);
}

const SHAPES = {
  nothing: Graph.fromEdges({ numVertices: 0, edges: [] }),
  "isolated vertices": Graph.fromEdges({ numVertices: 900, edges: [] }),
  "many pieces": Graph.fromEdges({ numVertices: 900, edges: gridEdges(900, 1).filter((_, i) => (i >> 1) % 7) }),
  grid: shuffled(grid(15, 20)),
  tree: tree(700),
  social: social(400),
  clique: clique(270),
  star: star(600),
};

describe.each(Object.entries(SHAPES))("%s", (_, graph) => {
  test.each([nestedDissection, reverseCuthillMcKee])("%o gives an order whose fill is counted rightly", (order) => {
    const permutation = order(graph);
    expect(permutation.size).toBe(graph.numVertices);
    const counts = eliminate(permutation.apply(graph));
    expect(evaluateOrdering(graph, permutation)).toMatchObject({
      factorEntries: counts.reduce((sum, count) => sum + count, 0),
      factorOperations: counts.reduce((sum, count) => sum + count * (count - 1), 0),
    });
  });

  test("rivals get different colours", () => {
    const [near, far] = [1, 2].map((distance) => color(graph, { distance }));
    for (const v of range(graph.numVertices)) {
      const around = neighborsOf(graph, v);
      expect(around.map((u) => near.colors[u])).not.toContain(near.colors[v]);
      expect(new Set([v, ...around].map((u) => far.colors[u])).size).toBe(around.length + 1);
    }
    for (const { colors, numColors } of [near, far]) expect(new Set(colors)).toEqual(new Set(range(numColors)));
  });
});

test("reverse Cuthill-McKee finds the band of a shuffled strip", () => {
  const strip = shuffled(grid(6, 80));
  expect(evaluateOrdering(strip, reverseCuthillMcKee(strip)).bandwidth).toBeLessThanOrEqual(7);
  const line = shuffled(path(50));
  expect(evaluateOrdering(line, reverseCuthillMcKee(line))).toEqual({
    bandwidth: 1,
    profile: 49,
    factorEntries: 49,
    factorOperations: 0,
  });
});

/** The nodes of a cube of trilinear elements, each tied to up to 26 others. */
function trilinear(side) {
  const placeOf = (v) => [v % side, Math.floor(v / side) % side, Math.floor(v / side / side)];
  const steps = range(27).map(
    (i) => (i % 3) - 1 + side * ((Math.floor(i / 3) % 3) - 1) + side ** 2 * (Math.floor(i / 9) - 1),
  );
  const isNear = (u, v) => placeOf(u).every((x, axis) => Math.abs(x - placeOf(v)[axis]) <= 1);
  const edges = range(side ** 3).flatMap((v) =>
    steps.flatMap((step) => (step > 0 && v + step < side ** 3 && isNear(v, v + step) ? [v, v + step] : [])),
  );
  return Graph.fromEdges({ numVertices: side ** 3, edges });
}

const bandAfter = (graph) => evaluateOrdering(graph, reverseCuthillMcKee(graph)).bandwidth;

test("reverse Cuthill-McKee never widens a band", () => {
  expect(bandAfter(trilinear(15))).toBe(241);
  for (const shape of Object.values(SHAPES)) {
    for (const graph of [shape, reverseCuthillMcKee(shape).apply(shape)])
      expect(bandAfter(graph)).toBeLessThanOrEqual(evaluateOrdering(graph).bandwidth);
  }
});

test.runIf(isCompiled)("reverse Cuthill-McKee sweeps shuffled trilinear elements from a side", () => {
  expect(bandAfter(shuffled(trilinear(15)))).toBeLessThan(1.1 * 241);
});

test("nested dissection of a grid has less fill than George's bound, and than a band", () => {
  const square = shuffled(grid(64));
  const { factorEntries } = evaluateOrdering(square, nestedDissection(square));
  expect(factorEntries).toBeLessThan(3.5 * 64 * 64 * Math.log2(64));
  expect(factorEntries).toBeLessThan(evaluateOrdering(square, reverseCuthillMcKee(square)).factorEntries / 2);
});

test("the centre of a star is eliminated without fill", () => {
  expect(evaluateOrdering(SHAPES.star, nestedDissection(SHAPES.star)).factorEntries).toBe(600);
});

test.runIf(isCompiled)("nested dissection keeps twins together, and depends on the seed and not on the threads", () => {
  const edges = netsOf(grid(70)).flatMap(({ pins: [u, v] }) =>
    range(4).flatMap((i) => [2 * u + (i & 1), 2 * v + (i >> 1)]),
  );
  const graph = Graph.fromEdges({ numVertices: 9800, edges: [...edges, ...range(9800)] });
  const [one, three, other] = [{ threads: 1 }, { threads: 3 }, { seed: 1 }].map((options) =>
    nestedDissection(graph, options),
  );
  expect(three.order).toEqual(one.order);
  expect(other.order).not.toEqual(one.order);
  expect(range(4900).every((v) => Math.abs(one.places[2 * v] - one.places[2 * v + 1]) === 1)).toBe(true);
});

test("few colours are used", () => {
  expect([shuffled(tree(500)), grid(9), clique(7)].map((graph) => color(graph).numColors)).toEqual([2, 2, 7]);
  expect(color(shuffled(grid(20))).numColors).toBeLessThanOrEqual(3);
  expect(color(grid(20), { distance: 2 }).numColors).toBeLessThanOrEqual(7);
  expect(color(star(200_000), { distance: 2 }).numColors).toBe(200_001);
});

test("the pins of a net, and the columns of a row, get different colours", () => {
  const hypergraph = circuit(300);
  const { numNets: rows, numVertices: columns, offsets, pins: indices } = hypergraph;
  const matrix = SparseMatrix.fromCsr({ rows, columns, offsets, indices, values: new Float64Array(indices.length) });
  for (const { colors } of [
    color(hypergraph),
    color(matrix, { of: "columns" }),
    color(matrix.transpose(), { of: "rows" }),
  ]) {
    for (const { pins } of netsOf(hypergraph)) expect(new Set(pins.map((v) => colors[v])).size).toBe(pins.length);
  }
});

test("a matrix stands for the graph of its pattern, if it is square", () => {
  const upper = { rows: 3, offsets: [0, 1, 2, 2], indices: [2, 2], values: [1, 1] };
  expect(reverseCuthillMcKee(SparseMatrix.fromCsr({ ...upper, columns: 3 })).order[1]).toBe(2);
  expectError(
    () => nestedDissection(SparseMatrix.fromCsr({ ...upper, columns: 4 })),
    "INVALID_ARGUMENT",
    /that of the rows, 3/,
  );
});

test.runIf(isCompiled)("a tree with hubs is ordered without fill", () => {
  const edges = Array.from({ length: 4999 }, (_, v) => [v + 1, Math.floor(v / 40)]).flat();
  const tree = Graph.fromEdges({ numVertices: 5000, edges: edges.map((v) => (v * 1237) % 5000) });
  expect(evaluateOrdering(tree, nestedDissection(tree)).factorEntries).toBe(4999);
});
