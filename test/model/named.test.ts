import { expect, test } from "vitest";
import { Assignment, Graph, Hypergraph, partition, partitionAsync, partitionPoints } from "../../lib/index.js";
import { edgesOf, expectError, netsOf } from "../support/judge.js";

test.each([
  [
    {
      edges: [
        [0, 1],
        [1, 2],
      ],
    },
    ["0-1:1", "1-2:1"],
  ],
  [{ edges: [0, 1, 1, 2] }, ["0-1:1", "1-2:1"]],
  [{ edges: [Int32Array.of(0, 1)], edgeWeights: [4] }, ["0-1:4"]],
  [
    {
      edges: [
        ["a", "b", 2.5],
        ["b", "c"],
      ],
    },
    ["a-b:2.5", "b-c:1"],
  ],
  [{ edges: ["a", "b", "b", "c"] }, ["a-b:1", "b-c:1"]],
  [{ edges: new Set([{ source: "a", target: "b", weight: 3, length: 9 }]) }, ["a-b:3"]],
  [
    { vertices: [{ key: "b" }, { key: "a" }], edges: [{ source: "a", target: "b", attributes: { weight: 2 } }] },
    ["b-a:2"],
  ],
  [{ vertices: [{ id: 900 }, { id: 7 }], edges: [{ source: { id: 900 }, target: "7" }] }, ["900-7:1"]],
])("Graph.fromEdges takes case %#", (input, edges) => {
  expect(edgesOf(Graph.fromEdges(input))).toEqual(edges);
});

test.each([
  [{ edges: [[0, 1], [2]] }, "INVALID_ARGUMENT", /the length of edges\[1\] must be 2, or 3/],
  [{ edges: [[0, 1], 2] }, "INVALID_ARGUMENT", /edges\[1\] must be a pair/],
  [{ edges: [{ from: 0, to: 1 }] }, "INVALID_ARGUMENT", /the source of edges\[0\] must be a number, a name/],
  [{ edges: [[0, 1, -2]] }, "INVALID_ARGUMENT", /the weight of edges\[0\]/],
  [
    { numVertices: 2, edges: [[0, 2]] },
    "INVALID_ARGUMENT",
    /the target of edges\[0\] must be a whole number from 0 to 1/,
  ],
  [{ vertices: ["a"], edges: [["a", "b"]] }, "INVALID_ARGUMENT", /one of the vertices, but is "b"/],
  [{ vertices: ["a", "a"], edges: [] }, "INVALID_ARGUMENT", /"a" is listed twice/],
  [{ edges: [[7, 1.5]] }, "INVALID_ARGUMENT", /the target of edges\[0\] must be a whole number/],
])("Graph.fromEdges refuses case %#", (input, code, message) => {
  expectError(() => Graph.fromEdges(input), code, message);
});

test("a partition answers with the names of a graph or a hypergraph", async () => {
  const nets = [
    ["a", "b"],
    ["c", "d"],
  ];
  const hypergraph = Hypergraph.fromNets({ nets: nets.map((net) => new Set(net)), netWeights: [2, 3] });
  expect(netsOf(hypergraph)).toEqual([
    { pins: [0, 1], weight: 2 },
    { pins: [2, 3], weight: 3 },
  ]);
  for (const result of [
    partition(Graph.fromEdges({ edges: nets }), { k: 2 }),
    await partitionAsync(hypergraph, { k: 2 }),
  ])
    expect([result.memberIds(0), result.memberIds(1)].sort()).toEqual(nets);
  expectError(() => Hypergraph.fromNets({ nets: [[0], [], [1, -1]] }), "INVALID_ARGUMENT", /nets\[2\]\[1\] must be/);
});

test("a result turns into JSON with plain lists, from which it can be made again", () => {
  const result = partitionPoints(
    {
      rows: [
        [0, 0],
        [9, 0],
        [1, 0],
        [8, 0],
      ],
      ids: BigInt64Array.of(1n, 2n, 3n, 4n),
    },
    { k: 2 },
  );
  const json = JSON.parse(JSON.stringify(result));
  expect(json).toMatchObject({
    k: 2,
    parts: [0, 1, 0, 1],
    partWeights: [2, 2],
    ids: ["1", "2", "3", "4"],
    tree: result.tree.toJSON(),
  });
  expect(Assignment.from(json).parts).toEqual(result.parts);
});
