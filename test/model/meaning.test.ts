// What ids, repeated edges and the entries of a matrix stand for.

import { readFileSync } from "node:fs";
import { MultiGraph } from "graphology";
import { describe, expect, test } from "vitest";
import * as kerf from "../../lib/index.js";
import { readMatrix, SparseMatrix } from "../../lib/sparse/index.js";
import { file } from "../support/files.js";
import { random, range } from "../support/inputs.js";
import { edgesOf, expectError, quietly } from "../support/judge.js";
import { MATRICES, matrixMarket, matrixTable } from "../support/meaning.js";

const { Assignment, evaluate, Graph, Hypergraph, improve, partition, readGraph, repartition } = kerf;
const ringOf = (ids) => ids.map((id, i) => [id, ids[(i + 1) % ids.length]]);

describe("numeric ids without a count", () => {
  const ids = [1, 2, 4, 5];
  const ring = Graph.fromEdges({ edges: ringOf(ids), edgeWeights: [9, 1, 9, 1] });
  const fixed = [-1, 1, -1, -1, -1, -1];

  test.each([
    (edges) => Graph.fromEdges({ edges }),
    (edges) => Graph.fromEdges({ edges: BigInt64Array.from(edges.flat(), BigInt) }),
    (nets) => Hypergraph.fromNets({ nets }),
  ])("are the vertices, and index the parts unless they are sparse (%#)", (build) => {
    const near = build(ringOf([104, 103, 102, 101]));
    const { parts, cut, ...result } = partition(near, { k: 2 });
    expect([near.numVertices, near.ids.join(), cut, result.ids]).toEqual([4, "101,102,103,104", 2, undefined]);
    expect([...parts.toSorted()]).toEqual([...range(101).fill(-1), 0, 0, 1, 1]);
    const far = partition(build(ringOf([5e6, 7, 2 ** 40, 9])), { k: 2 });
    expect([far.parts.length, far.cut, far.ids.join()]).toEqual([4, 2, `7,9,5000000,${2 ** 40}`]);
  });

  test("are as they were with a count, or without gaps", () => {
    expect(Graph.fromEdges({ numVertices: 6, edges: ringOf(ids) })).toMatchObject({
      numVertices: 6,
      labels: undefined,
    });
    expect(Graph.fromEdges({ edges: ringOf([0, 1, 2]) }).ids).toBeUndefined();
  });

  test("index the arrays that a call takes", () => {
    const weighed = { vertexWeights: range(12), weightsPerVertex: 2 };
    const graph = Graph.fromEdges({ edges: ringOf(ids), vertexSizes: range(6), ...weighed });
    expect([graph.vertexSizes.join(), graph.vertexWeights.join()]).toEqual(["1,2,4,5", "2,3,4,5,8,9,10,11"]);
    expect(Hypergraph.fromNets({ nets: [ids], ...weighed }).vertexWeights).toEqual(graph.vertexWeights);
    const result = partition(ring, { k: 2, fixed, together: [-1, 0, -1, -1, -1, 0] });
    expect([result.parts.join(), result.cut]).toEqual(["-1,1,0,-1,0,1", 18]);
    for (const parts of [result, [0, 1, 0, 0, 0, 1], [1, 0, 0, 1]]) expect(evaluate(ring, parts).cut).toBe(18);
    for (const call of [improve, repartition])
      expect(call(ring, [7, 1, 1, 7, 0, 0], { fixed }).parts.join()).toBe("-1,1,1,-1,0,0");
  });

  test("are the items of a result", () => {
    const result = Assignment.from(JSON.parse(JSON.stringify(partition(ring, { k: 2, fixed }))));
    expect([result.members(0).join(), result.memberIds(1).join(), result.size(0)]).toEqual(["4,5", "1,2", 2]);
    expect(result.split([..."abcdef"]).join(" ")).toBe("e,f b,c");
    const [{ graph, vertices, ghosts }] = result.split(ring);
    expect([edgesOf(graph), vertices.join(), ghosts.join()]).toEqual([["4-5:9"], "4,5", "1,2"]);
    expect(result.onRanks(2).ranks).toEqual(result.parts);
    expect(result.movesFrom([0, 1, 0, 1, 0, -1]).items.join()).toBe("2");
    expect(result.renumbered([1, 0, 0, 1, 1, 1], range(6)).parts.join()).toBe("-1,0,0,-1,1,1");
    expect(result.permutation().order.join()).toBe("4,5,1,2,0,3");
    expect(result.permutation().apply(ring).labels.join()).toBe("4,5,1,2");
  });

  test.each([undefined, ring.labels])("are written beside their parts, and read back (%#)", (labels) => {
    const [{ parts }, path] = [partition(ring, { k: 2, fixed }), file("a.part")];
    kerf.writePartition(path, parts, { labels });
    expect(readFileSync(path, "utf8")).toBe("1\t1\n2\t1\n4\t0\n5\t0\n");
    expect(kerf.readPartition(path)).toEqual(parts);
    expect(evaluate(ring, kerf.readPartition(path, { labels })).cut).toBe(2);
  });

  test("index colours and orders", () => {
    expect(kerf.color(ring).colors.join()).toBe("-1,0,1,-1,0,1");
    for (const order of [kerf.reverseCuthillMcKee(ring), kerf.nestedDissection(ring)]) {
      expect([...order.order.subarray(0, 4)].sort()).toEqual(ids);
      expect(kerf.evaluateOrdering(ring, order)).toEqual(kerf.evaluateOrdering(order.apply(ring)));
    }
  });
});

describe("a matrix", () => {
  function read(kind, weighted, write = matrixMarket) {
    const { size, entries } = MATRICES[kind](random(5));
    return readGraph(file(write === matrixTable ? "a.csv" : "a.mtx", write(size, entries)), { weighted });
  }
  const edgesIn = (form, body, options) =>
    edgesOf(readGraph(file("a.mtx", `%%MatrixMarket matrix coordinate ${form}\n${body}`), options));

  test.each([
    ["real symmetric", "3 3 3\n2 1 0.5\n3 2 70\n3 3 4\n", undefined, ["0-1:0.5", "1-2:70"]],
    ["real symmetric", "3 3 2\n2 1 0.5\n3 2 70\n", false, ["0-1:1", "1-2:1"]],
    ["real symmetric", "3 3 3\n2 1 -5\n3 1 0\n1 1 5\n", undefined, ["0-1:1"]],
    ["real symmetric", "3 3 3\n2 1 -5\n3 1 2\n1 1 5\n", true, ["0-1:5", "0-2:2"]],
    ["real general", "2 2 2\n1 2 0.3\n2 1 0.29999998\n", undefined, ["0-1:0.3"]],
    ["real general", "3 3 4\n1 2 3\n2 1 4\n2 3 2\n2 3 3\n", undefined, ["0-1:7", "1-2:5"]],
    ["real general", "3 3 3\n1 2 3\n1 2 -3\n2 3 2\n", undefined, ["1-2:2"]],
    ["pattern general", "3 3 3\n1 2\n2 1\n2 3\n", undefined, ["0-1:1", "1-2:1"]],
    ["complex hermitian", "2 2 1\n2 1 3 4\n", true, ["0-1:5"]],
  ])("that is %s with %j and weighted %s has its edges", (form, body, weighted, edges) => {
    expect(edgesIn(form, body, { weighted })).toEqual(edges);
  });

  test.each(["laplacian", "padded", "scaled", "convection", "complex"])(
    "of the kind %s counts by its pattern",
    (kind) => {
      const graph = read(kind);
      expect([graph.numEdges, graph.edgeWeights]).toEqual([kind === "padded" ? 65 : 60, undefined]);
      expect(kerf.readingOf(graph)).toMatchObject({ remarks: [], warnings: [] });
    },
  );

  test.each(["signed", "correlations", "thresholded", "full"])("of the kind %s needs the option", (kind) => {
    for (const write of [matrixMarket, matrixTable]) {
      expectError(() => read(kind, undefined, write), "INVALID_FILE", /a\.\w+: .*negative.*--weighted.*--unweighted/);
      expect(read(kind, false, write).edgeWeights).toBeUndefined();
    }
  });

  test.each(["correlations", "thresholded"])("of the kind %s gives its clusters when it is weighted", (kind) => {
    const graph = read(kind, true);
    const { parts } = partition(graph, { k: 4 });
    expect(parts).toEqual(parts.map((_, v) => parts[v % 4]));
    expect(graph.neighbors.subarray(0, graph.offsets[1])).not.toContain(1);
  });

  test("whose weights are not finite is refused", () => {
    expectError(() => edgesIn("real general", "2 2 1\n1 2 inf\n"), "INVALID_FILE", /weights, must be a finite/);
  });

  test("is ordered and split without its zeros, unless it has nothing else, but coloured with them", () => {
    const { size, entries } = MATRICES.padded(random(1));
    const padded = readMatrix(file("a.mtx", matrixMarket(size, entries)));
    expect([kerf.evaluateOrdering(padded).bandwidth, kerf.color(padded).numColors]).toEqual([6, size]);
    expect(kerf.partitionMatrix(padded, { k: 2, method: "row-graph" }).cut).toBe(14);
    const empty = SparseMatrix.fromCliques({ size: 3, offsets: [0, 2], indices: [0, 2] });
    expect(kerf.evaluateOrdering(empty).bandwidth).toBe(2);
  });
});

describe("edges", () => {
  const graphml = (direction, edges, keys = "") =>
    `<graphml>${keys}<graph edgedefault="${direction}"><node id="0"/><node id="1"/>${edges}</graph></graphml>`;
  const [forth, back] = ['<edge source="0" target="1"/>', '<edge source="1" target="0"/>'];
  const value = '<key id="d" for="edge" attr.name="value" attr.type="long"><default>7</default></key>';

  test.each([
    [
      [{ value: 3 }, {}],
      ["0-1:3", "1-2:1"],
    ],
    [
      [{ attributes: { Cost: 3 } }, { attributes: { Cost: 4 } }],
      ["0-1:3", "1-2:4"],
    ],
    [
      [{ value: 3 }, { value: -5, weight: 4 }],
      ["0-1:1", "1-2:4"],
    ],
    [
      [{ value: "friend" }, { length: 4 }],
      ["0-1:1", "1-2:1"],
    ],
  ])("with the fields %j have their weights, as objects and in a file", (fields, expected) => {
    const edges = fields.map((more, e) => ({ source: e, target: e + 1, ...more }));
    const lines = fields.map((more, e) => `${e} ${e + 1} ${JSON.stringify(more.attributes ?? more)}\n`);
    expect(edgesOf(Graph.fromEdges({ edges }))).toEqual(expected);
    expect(edgesOf(quietly(() => readGraph(file("a.txt", lines.join("")))))).toEqual(expected);
  });

  test("whose value is a number as text are refused, unless their weights are given", () => {
    const edges = [{ source: 0, target: 1, value: "3" }];
    expectError(
      () => Graph.fromEdges({ edges }),
      "INVALID_ARGUMENT",
      /the value of edges\[0\] must be a finite number/,
    );
    expect(edgesOf(Graph.fromEdges({ edges, edgeWeights: [2] }))).toEqual(["0-1:2"]);
  });

  test.each([
    ["a.txt", "0 1 {}\n0 1 {}\n1 0 {}\n", 3],
    ["a.txt", "0 1 {}\n1 0 {}\n", 1],
    ["a.adjlist", "0 1 1\n1\n", 2],
    ["a.adjlist", "0 1\n1 0\n", 1],
    ["a.graphml", graphml("undirected", forth + back), 2],
    ["a.graphml", graphml("directed", forth + back), 1],
    ["a.graphml", graphml("directed", forth + back + forth), 3],
    ["a.graphml", graphml("directed", forth, value), 7],
    ["out.a", "% asym positive\n0 1\n1 0\n0 1\n", 3],
    ["out.a", "% asym unweighted\n0 1\n1 0\n", 1],
    ["a.csv", "source,target\n0,1\n0,1\n", 1],
    ["a.csv", "source,target,value,weight\n0,1,5,2\n", 2],
  ])("in %s with %j weigh %i together", (name, text, weight) => {
    expect(edgesOf(readGraph(file(name, text)))).toEqual([`0-1:${weight}`]);
  });

  test("that are parallel in a multigraph of graphology count", () => {
    const network = new MultiGraph();
    for (const [e, [u, v]] of ringOf([..."abcd"]).entries())
      for (let i = 0; i < (e % 2 ? 1 : 5); i++) network.mergeUndirectedEdge(u, v);
    const graph = Graph.fromEdges({ vertices: network.nodes(), edges: network.edgeEntries() });
    expect(edgesOf(graph)).toEqual(["a-b:5", "a-d:1", "b-c:1", "c-d:5"]);
  });
});
