import { describe, expect, test } from "vitest";
import { Graph, Hypergraph } from "../../lib/index.js";
import { expectError } from "../support/judge.js";

describe("Graph", () => {
  test("drops loops and merges repeated edges, and counts both", () => {
    const edges = [0, 1, 1, 0, 2, 2, 1, 2, 0, 1];
    const weighted = Graph.fromEdges({ numVertices: 3, edges, edgeWeights: [1, 2, 9, 4, 5] });
    expect(weighted).toMatchObject({ numEdges: 2, droppedLoops: 1, mergedEdges: 2 });
    expect([...weighted.edgeWeights]).toEqual([8, 8, 4, 4]);
    expect(Graph.fromEdges({ numVertices: 3, edges }).edgeWeights).toBeUndefined();
  });

  test("takes rows in any order, of any array type, and keeps its own copy", () => {
    const neighbors = Uint8Array.of(2, 1, 0, 0, 2);
    const graph = Graph.fromCsr({ offsets: BigInt64Array.of(0n, 2n, 3n, 5n), neighbors });
    expect([...neighbors]).toEqual([2, 1, 0, 0, 2]);
    neighbors.fill(0);
    expect([...graph.neighbors]).toEqual([2, 1, 0, 0]);
    expect(graph.droppedLoops).toBe(1);
  });

  test.each([
    [{ offsets: [0, 1, 1], neighbors: [1] }, /edge \(0, 1\).*vertex 1 does not list 0/],
    [{ offsets: [0, 0, 1], neighbors: [0] }, /edge \(1, 0\)/],
    [{ offsets: [0, 1, 1, 2], neighbors: [1, 0] }, /edge \(0, 1\)/],
    [{ offsets: [0, 1, 2], neighbors: [1, 0], edgeWeights: [1, 2] }, /edge \(0, 1\).*weight 1.*gives it 2/],
    [{ offsets: [0, 1], neighbors: [1, 0] }, /offsets\[1\], the last offset, must be the length of neighbors, 2/],
    [{ offsets: [0, 2, 1, 2], neighbors: [1, 0] }, /offsets\[2\] must be at least/],
    [{ offsets: [1, 2], neighbors: [1, 0] }, /offsets\[0\] must be 0/],
    [{ offsets: [0, 1, 2], neighbors: [1, 2] }, /neighbors\[1\] must be a whole number from 0 to 1, but is 2/],
    [{ offsets: [0, 1, 2], neighbors: [1, "0"] }, /neighbors\[1\].*"0"/],
    [{ offsets: [0, 0], neighbors: [], vertexWeights: [-1] }, /vertexWeights\[0\].*-1/],
    [{ offsets: [0, 0], neighbors: [], vertexWeights: [Number.NaN] }, /vertexWeights\[0\].*NaN/],
    [{ offsets: [0, 0], neighbors: [], vertexWeights: [1, 1] }, /length of vertexWeights must be 1/],
    [{ offsets: [0, 1, 2], neighbors: [1, 0], edgeWeights: [Infinity, Infinity] }, /edgeWeights\[0\].*Infinity/],
    [{ offsets: [0, 0], neighbors: [], weights: [1] }, /"weights"/],
    [{ offsets: [0] }, /neighbors must be an array/],
    [null, /must be an object/],
  ])("refuses %j", (input, message) => {
    expectError(() => Graph.fromCsr(input), "INVALID_ARGUMENT", message);
  });

  test("refuses half an edge", () => {
    expectError(() => Graph.fromEdges({ numVertices: 2, edges: [0, 1, 0] }), "INVALID_ARGUMENT", /even/);
  });
});

describe("Hypergraph", () => {
  test("counts a repeated pin once, and keeps nets of 0 or 1 pins", () => {
    const hypergraph = Hypergraph.fromCsr({ numVertices: 3, offsets: [0, 3, 3, 5], pins: [0, 1, 0, 2, 2] });
    expect(hypergraph).toMatchObject({
      numNets: 3,
      numPins: 3,
      offsets: Int32Array.of(0, 2, 2, 3),
      pins: Int32Array.of(0, 1, 2),
    });
  });

  test("names a pin that is out of range", () => {
    expectError(
      () => Hypergraph.fromCsr({ numVertices: 2, offsets: [0, 2], pins: [0, 2] }),
      "INVALID_ARGUMENT",
      /pins\[1\]/,
    );
  });
});
