import { describe, expect, test } from "vitest";
import { evaluate } from "../../lib/index.js";
import {
  cellHypergraph,
  cellVolumes,
  checkMesh,
  communicationMatrix,
  dualGraph,
  formatMetrics,
  interfaceMatrix,
  Mesh,
  meshMetrics,
  nodalGraph,
  partitionMesh,
} from "../../lib/mesh/index.js";
import { isCompiled } from "../support/files.js";
import { range } from "../support/inputs.js";
import { expectError, expectSound } from "../support/judge.js";
import { block } from "../support/meshes.js";

const kindsOf = (input) =>
  checkMesh(Mesh.fromCells({ coordinatesPerNode: 2, shape: "triangle", ...input })).map(({ kind }) => kind);

describe("the graphs of a mesh", () => {
  test("of 3 by 3 squares, and of 2 by 2 by 2 cubes", () => {
    const [flat, solid] = [block("quadrilateral", 3), block("hexahedron", 2)];
    expect([undefined, 1, 2].map((commonNodes) => dualGraph(flat, { commonNodes }).numEdges)).toEqual([12, 20, 12]);
    expect([undefined, 1, 2, 4].map((commonNodes) => dualGraph(solid, { commonNodes }).numEdges)).toEqual([
      12, 28, 24, 12,
    ]);
    expect(nodalGraph(flat).numEdges).toBe(24 + 18);
    expect(cellHypergraph(flat)).toMatchObject({ numVertices: 9, numNets: 16, numPins: 36 });
  });

  test("join mixed shapes by their faces", () => {
    // A cube with a pyramid on top, a tetrahedron on that, and a prism at its side.
    const coordinates = [...block("hexahedron", 1).coordinates, 0.5, 0.5, 2, 0.5, -1, 2, 2, 0, 0, 2, 1, 0];
    const nodes = [0, 1, 3, 2, 4, 5, 7, 6, 4, 5, 7, 6, 8, 4, 5, 8, 9, 1, 5, 10, 3, 7, 11];
    const mesh = Mesh.fromCells({ coordinates, shape: ["hexahedron", "pyramid", "tetrahedron", "prism"], nodes });
    expect([...dualGraph(mesh).offsets]).toEqual([0, 2, 4, 5, 6]);
    expect([...cellVolumes(mesh)].map((volume) => Math.round(12 * volume))).toEqual([12, 4, 3, 6]);
  });

  test("look only at the corners of cells of higher order", () => {
    const nodes = [0, 1, 2, 4, 5, 6, 1, 3, 2, 7, 8, 5];
    expect(dualGraph(Mesh.fromCells({ shape: "triangle", nodes, offsets: [0, 6, 12] })).numEdges).toBe(1);
  });

  // Quadratic work on this would take hours.
  test.each([undefined, 2])("take linear time on a fan, with commonNodes %s", (commonNodes) => {
    const count = 300_000;
    const fan = Mesh.fromCells({ shape: "triangle", nodes: range(count).flatMap((i) => [0, i + 1, i + 2]) });
    expect(dualGraph(fan, { commonNodes }).numEdges).toBe(count - 1);
  });

  test("join all the cells at a non-manifold face, which the check names", () => {
    const mesh = Mesh.fromCells({ shape: "triangle", nodes: [0, 1, 2, 0, 1, 3, 1, 0, 4] });
    expect(dualGraph(mesh).numEdges).toBe(3);
    expect(checkMesh(mesh)).toEqual([
      { kind: "non-manifold face", message: "the face of nodes 2, 1 lies on cells 1, 2, 3" },
    ]);
  });
});

test("the check finds hanging nodes, and flat, repeated and inverted cells", () => {
  const coordinates = [0, 0, 2, 0, 1, 1, 1, 0, 1, -1];
  expect(kindsOf({ coordinates, nodes: [0, 1, 2, 0, 4, 3, 3, 4, 1] })).toEqual(["hanging node"]);
  expect(kindsOf({ coordinates, nodes: [0, 1, 3] })).toContain("flat cell");
  expect(kindsOf({ coordinates, nodes: [0, 1, 2, 1, 2, 0] })).toEqual(["repeated cell"]);
  expect(
    kindsOf({
      coordinates: block("hexahedron", 1).coordinates,
      coordinatesPerNode: 3,
      shape: "tetrahedron",
      nodes: [0, 2, 1, 4],
    }),
  ).toEqual(["inverted cell"]);
  for (const shape of ["triangle", "prism", "tetrahedron", "hexahedron"])
    expect(checkMesh(block(shape, 3))).toEqual([]);
});

test.each([
  {},
  { model: "nodal" },
  { model: "hypergraph" },
  { commonNodes: 2 },
  { method: "rcb" },
  { method: "rib" },
  { method: "hilbert", refine: true },
  { method: "multijagged" },
])("partitionMesh with %j balances the cells, and shares out the nodes", (options) => {
  const mesh = block("tetrahedron", 6);
  const result = partitionMesh(mesh, { k: 5, preset: options.method ? undefined : "fast", ...options });
  const { model, commonNodes } = options;
  expectSound(model === "hypergraph" ? cellHypergraph(mesh) : dualGraph(mesh, { commonNodes }), result, 5);
  expect(evaluate(dualGraph(mesh), result.parts).cut).toBeLessThan(300);
  const touching = new Set([...mesh.cells.nodes].map((node, i) => `${node} ${result.parts[i >> 2]}`));
  expect([...result.nodeParts].filter((part, node) => !touching.has(`${node} ${part}`))).toEqual([]);
  const sizes = range(5).map((part) => result.nodeParts.filter((own) => own === part).length);
  expect(Math.max(...sizes) - Math.min(...sizes)).toBeLessThanOrEqual(2);
});

test("bad meshes and options are refused", () => {
  const mesh = block("triangle", 2);
  expectError(() => partitionMesh(mesh, { k: 9 }), "INVALID_ARGUMENT", /^k must be at most the number of cells, 8/);
  expectError(() => partitionMesh(mesh, { k: 2, method: "rcb", preset: "fast" }), "CONFLICTING_CONSTRAINTS", /preset/);
  expectError(
    () => Mesh.fromCells({ coordinates: [0, 0, 0], shape: "line", nodes: [0, 1] }),
    "INVALID_ARGUMENT",
    /^nodes\[1\]/,
  );
  expectError(() => meshMetrics(mesh, [0, 1]), "INVALID_ARGUMENT", /the length of parts/);
});

describe("metrics, as worked out on paper", () => {
  test("for the quarters of 4 by 4 squares", () => {
    const metrics = meshMetrics(block("quadrilateral", 4), [0, 0, 1, 1, 0, 0, 1, 1, 2, 2, 3, 3, 2, 2, 3, 3]);
    // A quarter has 12 sides, of which it shares 4. The whole has 40, and 8 lie between parts.
    expect(metrics).toMatchObject({
      load: { min: 4, max: 4, mean: 4, total: 16 },
      surfaceIndex: { max: 4 / 12 },
      globalSurfaceIndex: 8 / 40,
      adjacency: { local: [1, 1, 1, 1] },
      duplicates: { face: { entities: 8, copies: 8 }, vertex: { entities: 9, copies: 11 } },
    });
    expect(interfaceMatrix(metrics)[0]).toEqual([0, 2, 2, 0]);
    expect(communicationMatrix(metrics)[0]).toEqual([false, true, true, true]);
    expect(formatMetrics(metrics)).toMatch(/^surface index +33.33% +33.33% +33.33% +20.00%$/m);
  });

  test("for cubes that touch by a face, an edge or a vertex", () => {
    // Part 0 has opposite corners, and part 1 two cubes with a common edge.
    const mesh = block("hexahedron", 2).withWeights([5, 1, 1, 1, 1, 1, 1, 0.5]);
    const { components, load, cells, duplicates } = meshMetrics(mesh, [0, 1, 1, 2, 2, 2, 2, 0]);
    expect([components.face, components.edge, components.vertex].map(({ local }) => local)).toEqual([
      [2, 2, 2],
      [2, 1, 1],
      [1, 1, 1],
    ]);
    expect([load.local, cells.local]).toEqual([
      [5.5, 2, 4],
      [2, 2, 4],
    ]);
    expect([duplicates.face.entities, duplicates.edge.entities]).toEqual([10, 26]);
  });
});

test.runIf(isCompiled)("a geometric method keeps the previous parts of cells", () => {
  const mesh = block("tetrahedron", 6);
  const previous = partitionMesh(mesh, { k: 4, method: "rcb" }).parts.map((part) => 3 - part);
  expect(partitionMesh(mesh, { method: "rcb", previous })).toMatchObject({ parts: previous, movedWeight: 0 });
  expectError(() => partitionMesh(mesh, { k: 4, previous }), "CONFLICTING_CONSTRAINTS", /previous/);
});
