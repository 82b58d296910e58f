// Meshes whose plain partition a simulation could not use.

import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { readingOf } from "../../lib/index.js";
import {
  cellHypergraph,
  checkMesh,
  coarsenMesh,
  dualGraph,
  includeLooseElements,
  joinMesh,
  Mesh,
  mergeNodes,
  meshMetrics,
  partitionMesh,
  partitionMeshAsync,
  readMesh,
  readMeshParts,
  rebalanceMesh,
  refineMesh,
  splitMesh,
  writeMeshParts,
  writeMetrics,
} from "../../lib/mesh/index.js";
import { file, root } from "../support/files.js";
import { range } from "../support/inputs.js";
import { expectError } from "../support/judge.js";
import { block, cantilever, gmshText, meaningOf, warned } from "../support/meshes.js";

describe("shells and beams that lie on no cell", () => {
  const mesh = readMesh(file("a.msh", cantilever()), { looseElements: false });
  const whole = readMesh(file("a.msh", cantilever()));

  test("stay in the boundary if that is asked for, until they are included", () => {
    expect([mesh.numCells, mesh.boundary.count]).toEqual([2, 17]);
    expect(readingOf(whole).format).toBe("gmsh");
    expect(meaningOf(includeLooseElements(mesh))).toEqual(meaningOf(whole));
  });

  test("become cells that are joined to the solids and to one another, and the others stay boundary", () => {
    expect([whole.numCells, whole.boundary.count, dualGraph(whole).numEdges]).toEqual([16, 3, 15]);
    const [result, warnings] = warned(() => partitionMesh(whole, { k: 4, contiguous: true }));
    expect([[...result.partWeights], result.cut, warnings]).toEqual([[4, 4, 4, 4], 3, []]);
    expect(meshMetrics(whole, result).neighbors.total).toBe(6);
    expect(checkMesh(whole)).toEqual([]);
    expect(includeLooseElements(whole)).toBe(whole);
  });

  describe("stay in the boundary if they are construction geometry", () => {
    const points = [..."000 100 010 001 200 500 600 510 700 800".split(" ")].map((point) => [...point]);
    const [solid, attached, profile, side, path] = [
      [4, 0, 1, 2, 3],
      [1, 1, 4],
      [2, 5, 6, 7],
      [1, 5, 6],
      [1, 8, 9],
    ];
    const corners = [
      [15, 0],
      [15, 5],
      [15, 8],
    ];
    /** The first `grouped` elements are in a group. */
    const saved = (elements, grouped = 0) => {
      let left = grouped;
      const text = gmshText(points, elements);
      return file(
        "a.msh",
        text.replace(/(?<=\$Elements[\s\S]*^\d+ \d+ 2) 0/gm, (none) => (left-- > 0 ? " 7" : none)),
      );
    };
    const all = [solid, path, attached, profile, side, ...corners];

    test.each([
      ["no groups", all, 0, [1, 3]],
      ["the solid in a group", all, 1, [1]],
      ["the solid and the path in a group", all, 2, [1, 2]],
      ["no points", all.slice(0, 5), 0, [1, 4, 2, 3]],
    ])("with %s", (_, elements, grouped, tags) => {
      expect([...readMesh(saved(elements, grouped)).cells.tags]).toEqual(tags);
    });

    test("unless all are asked for", () => {
      expect([...readMesh(saved(all), { looseElements: true }).cells.tags]).toEqual([1, 4, 2, 3]);
      expect([...includeLooseElements(readMesh(saved(all))).cells.tags].sort()).toEqual([1, 2, 3, 4]);
    });
  });

  // Quadratic work on this would take minutes.
  test("leave the time for a fan linear", () => {
    const count = 300_000;
    const elements = [...range(count).map((i) => [2, 0, i + 1, i + 2]), [1, count + 1, count + 2]];
    const points = range(count + 3).map((i) => [i, i % 2, 0]);
    const fan = includeLooseElements(readMesh(file("fan.msh", gmshText(points, elements))));
    expect(dualGraph(fan).numEdges).toBe(count);
  }, 30_000);

  test("go through the files of the parts", () => {
    const [stem, parts] = [file("part"), Int32Array.from(range(16), (cell) => cell >> 2)];
    writeMeshParts(stem, splitMesh(whole, parts));
    const pieces = readMeshParts(stem);
    expect(pieces.map(({ numOwnCells }) => numOwnCells)).toEqual([4, 4, 4, 4]);
    expect({ ...joinMesh(pieces) }).toEqual({ ...whole, parts });
  });

  test("are refined with the solids", () => {
    const points = [..."000 100 010 001 110 220".split(" ")].map((point) => [...point]);
    const text = gmshText(points, [
      [4, 0, 1, 2, 3],
      [2, 1, 4, 2],
      [1, 4, 5],
    ]);
    const coarse = includeLooseElements(readMesh(file("a.msh", text)));
    const finer = refineMesh(refineMesh(coarse).mesh).mesh;
    expect(finer.cells.types.filter((type) => type === 1)).toHaveLength(4);
    expect(warned(() => partitionMesh(finer, { k: 2 }))[1]).toEqual([]);
    expect(meaningOf(coarsenMesh(finer).mesh)).toEqual(meaningOf(coarse));
  });
});

describe("cells that share no nodes", () => {
  const joined = block("triangle", 4);
  const soup = (noise) =>
    Mesh.fromCells({
      shape: "triangle",
      nodes: range(96),
      coordinates: [...joined.cells.nodes].flatMap((node, i) =>
        [...joined.coordinates.subarray(3 * node, 3 * node + 3)].map((value) => value + noise * Math.sin(i)),
      ),
    });

  test.each([0, 1e-16, 1e-6])("are neighbours if their nodes are off by %s, and the mesh stays as it is", (noise) => {
    const mesh = soup(noise);
    expect([dualGraph(mesh).numEdges, dualGraph(mesh, { touching: "ignore" }).numEdges]).toEqual([40, 0]);
    for (const model of ["dual", "hypergraph", "nodal"]) {
      const [{ parts, nodeParts }, warnings] = warned(() => partitionMesh(mesh, { k: 2, model }));
      expect([nodeParts.length, warnings]).toEqual([96, []]);
      expect(meshMetrics(joined, parts).duplicates.face.entities).toBe(4);
    }
  });

  test("are not joined across a gap as wide as their thinnest cell", () => {
    const coordinates = [0, 1e-7, 2e-7, 3e-7].flatMap((y) => [0, y, 0, 100, y, 0]);
    const layers = Mesh.fromCells({ coordinates, shape: "quadrilateral", nodes: [0, 1, 3, 2, 4, 5, 7, 6] });
    expect(dualGraph(layers).numEdges).toBe(0);
  });

  test.each(["dual", "hypergraph"])("get a warning with the model %s if they do not touch", (model) => {
    expect(warned(() => partitionMesh(soup(0.03), { k: 2, model }))[1]).toEqual([
      expect.stringMatching(/^no cells touch.*--merge-tolerance/),
    ]);
  });

  test("join separate bodies where those meet", () => {
    const { coordinates, cells } = joined;
    const twice = (shift) =>
      Mesh.fromCells({
        shape: "triangle",
        coordinates: [...coordinates, ...coordinates.map((value, i) => (i % 3 ? value : value + shift))],
        nodes: [...cells.nodes, ...cells.nodes.map((node) => node + 25)],
      });
    expect([4, 5].map((shift) => dualGraph(twice(shift)).numEdges)).toEqual([84, 80]);
  });

  test.each([
    [0, undefined],
    [0, 5e-324],
    [1e-9, 1e-8],
    [0.03, 0.125],
  ])("touch once their nodes, which are off by %s, are merged within %s", (noise, tolerance) => {
    const merged = mergeNodes(soup(noise), { tolerance });
    expect([merged.numNodes, dualGraph(merged).neighbors]).toEqual([25, dualGraph(joined).neighbors]);
  });

  test("get a warning if the tolerance is so wide that they collapse", () => {
    const warningsAt = (mesh, tolerance) => warned(() => mergeNodes(mesh, { tolerance }))[1];
    expect(warningsAt(block("triangle", 1), 1.2)).toEqual([expect.stringMatching(/collapses 2 of the cells/)]);
    const pinched = Mesh.fromCells({
      coordinates: [0, 0, 0, 1, 0, 0, 0, 1, 0, 0, 1, 0],
      shape: "quadrilateral",
      nodes: [0, 1, 2, 2],
    });
    expect(warningsAt(pinched, 0)).toEqual([]);
  });

  test("stay apart beyond the tolerance, which must be a distance", () => {
    expect(mergeNodes(joined, { tolerance: 0.99 })).toBe(joined);
    expectError(() => mergeNodes(joined, { tolerance: -1 }), "INVALID_ARGUMENT", /^tolerance/);
  });
});

describe("periodic partners", () => {
  /** Each of `axes` gets a link from its far side to its near side. */
  function wrapped(mesh, sizes, axes) {
    const periodic = axes.map((axis) => {
      const step = sizes.slice(0, axis).reduce((product, size) => product * (size + 1), sizes[axis]);
      const far = range(mesh.numNodes).filter((node) => mesh.coordinates[3 * node + axis] === sizes[axis]);
      const nodes = Int32Array.from(far.flatMap((node) => [node, node - step]));
      return { dimension: mesh.dimension - 1, entity: 2, original: 1, transform: [], nodes };
    });
    return Mesh.adopt({ ...mesh, periodic });
  }
  const tube = wrapped(block("quadrilateral", 12, 4), [12, 4], [0]);

  test.each([
    ["quadrilateral", [4, 3], [0], 3],
    ["quadrilateral", [4, 3], [0, 1], 7],
    ["triangle", [2, 2], [0, 1], 4],
    ["hexahedron", [3, 3, 1], [0, 1, 2], 6],
    ["tetrahedron", [3, 3, 3], [0, 1, 2], 54],
  ])("of a %s mesh of %j along %j add %i edges", (shape, sizes, axes, added) => {
    const mesh = wrapped(block(shape, ...sizes), sizes, axes);
    expect(dualGraph(mesh).numEdges - dualGraph(mesh, { periodic: "ignore" }).numEdges).toBe(added);
  });

  test("are not the faces of a wall that is two cells high, but may meet on an axis", () => {
    const added = (mesh) => dualGraph(mesh).numEdges - dualGraph(mesh, { periodic: "ignore" }).numEdges;
    const moved = (mesh, rows) =>
      Mesh.adopt({ ...mesh, periodic: [{ ...mesh.periodic[0], transform: [...rows, 0, 0, 1, 0, 0, 0, 0, 1] }] });
    expect(added(moved(wrapped(block("triangle", 4, 2), [4, 2], [1]), [1, 0, 0, 0, 0, 1, 0, 2]))).toBe(4);
    const periodic = [{ ...tube.periodic[0], nodes: Int32Array.of(2, 1) }];
    const fan = Mesh.fromCells({
      coordinates: [0, 0, 0, 1, 0, 0, 0, 1, 0, 0.9, 0.4, 0, 0.4, 0.9, 0],
      shape: "triangle",
      nodes: [0, 1, 3, 0, 3, 4, 0, 4, 2],
    });
    expect(added(moved({ ...fan, periodic }, [0, -1, 0, 0, 1, 0, 0, 0]))).toBe(1);
  });

  test("count in the cut as neighbours", () => {
    expect(["ignore", "neighbors"].map((periodic) => partitionMesh(tube, { k: 2, periodic }).cut)).toEqual([4, 8]);
    expect([...cellHypergraph(tube, { periodic: "neighbors" }).pins.subarray(0, 2)]).toEqual([0, 11]);
  });

  test.each([{}, { model: "nodal" }, { model: "hypergraph" }, { method: "rcb", refine: true }])(
    "stay together with %j, and so do their nodes and the caller's groups",
    (options) => {
      const together = range(48).map((cell) => (cell === 0 || cell === 30 ? 0 : -1));
      const { parts, nodeParts, feasible } = partitionMesh(tube, { k: 4, periodic: "together", together, ...options });
      expect(range(4).map((row) => parts[12 * row])).toEqual(range(4).map((row) => parts[12 * row + 11]));
      expect(range(5).map((row) => nodeParts[13 * row])).toEqual(range(5).map((row) => nodeParts[13 * row + 12]));
      expect([parts[30], feasible]).toEqual([parts[0], true]);
    },
  );

  test("stay together in rebalancing", () => {
    const { parts } = rebalanceMesh(tube, partitionMesh(tube, { k: 2 }), { periodic: "together" });
    expect(range(4).map((row) => parts[12 * row])).toEqual(range(4).map((row) => parts[12 * row + 11]));
  });

  test("that cannot be kept, or are not there, are reported", () => {
    const options = { k: 2, periodic: "together" };
    expectError(() => partitionMesh(tube, { ...options, method: "rcb" }), "CONFLICTING_CONSTRAINTS", /with refine/);
    const together = range(48).map((cell) => (cell % 12 < 6 ? 7 : -1));
    expectError(() => partitionMesh(tube, { ...options, together }), "CONFLICTING_CONSTRAINTS", /^group 7 weighs 28/);
    expect(warned(() => partitionMesh(block("triangle", 2), options))[1]).toEqual([expect.stringMatching(/no effect/)]);
  });
});

describe("partitionMeshAsync", () => {
  const mesh = block("tetrahedron", 3);

  test.each([{}, { model: "nodal" }, { method: "rib" }, { method: "rcb", refine: true }])(
    "with %j gives what partitionMesh gives, and its progress rises to 1",
    async (options) => {
      const [fractions, shares] = [[], [1, 1, 2]];
      const { parts, nodeParts, cut } = partitionMesh(mesh, { shares, ...options });
      const promise = partitionMeshAsync(mesh, { shares, ...options, onProgress: (done) => fractions.push(done) });
      shares.reverse();
      expect(await promise).toMatchObject({ parts, nodeParts, cut });
      expect([fractions, fractions.at(-1)]).toEqual([fractions.toSorted((a, b) => a - b), 1]);
    },
  );

  test("rejects when it is aborted, or given bad options", async () => {
    const stop = new AbortController();
    const promise = partitionMeshAsync(mesh, { k: 2, model: "nodal", signal: stop.signal });
    stop.abort(new Error("enough"));
    await expect(promise).rejects.toThrow("enough");
    await expect(partitionMeshAsync(mesh, { k: 2, method: "rcb", signal: stop.signal })).rejects.toThrow("enough");
    await expect(partitionMeshAsync(mesh, { k: 2, method: "rcb", onProgress: 1 })).rejects.toThrow(/^onProgress/);
  });
});

test("the parts that the first release wrote open with their weights, groups, periodic links and history", () => {
  const coarse = readMesh(join(root, "test/mesh/fixtures/ring.msh")).withWeights([1, 2, 3, 4, 5, 0.5]);
  const mesh = joinMesh(readMeshParts(join(root, "test/mesh/fixtures/ring-4b9a710")));
  const parts = Int32Array.from(range(mesh.numCells), (cell) => cell % 2);
  expect({ ...mesh }).toEqual({ ...refineMesh(coarse).mesh, parts });
  // A mesh without data is still written as that release wrote it.
  const stem = file("ring");
  writeMeshParts(stem, splitMesh(mesh, parts, { ghostLayers: 1 }));
  writeMetrics(`${stem}.metrics`, meshMetrics(mesh, parts));
  for (const ending of [".0.jsonl", ".1.jsonl", ".metrics"])
    expect(readFileSync(stem + ending, "utf8")).toBe(
      readFileSync(join(root, `test/mesh/fixtures/ring-4b9a710${ending}`), "utf8"),
    );
});
