import assert from "node:assert/strict";
import { DistributedMesh, Migration, partition } from "kerf/distributed";
import { centroids, dualGraph, Mesh, meshMetrics, readMesh } from "kerf/mesh";
import { cube, edgesOf, noise, range, runOf, same, serialEdgesOf, whole } from "./support.js";

const bracket = () => readMesh(new URL("../../../examples/bracket.msh", import.meta.url));

/** Each element as its tag, its entity and the tags of its nodes. */
const describe = ({ count, offsets, nodes, tags, entities }, nodeTags) =>
  range(count).flatMap((e) => [
    tags[e],
    entities[e],
    ...Array.from(nodes.subarray(offsets[e], offsets[e + 1]), (node) => nodeTags[node]),
    -1,
  ]);
const sorted = (numbers) => `${numbers.join()},`.split(",-1,").sort();

function checkSameMesh(mesh, serial) {
  const { world } = mesh.cells;
  for (const kind of ["cells", "boundary"])
    same(
      sorted(whole(world, Float64Array.from(describe(mesh.local[kind], mesh.local.nodeTags)))),
      sorted(describe(serial[kind], serial.nodeTags)),
    );
  const places = new Map(Array.from(serial.cells.tags, (tag, cell) => [tag, cell]));
  const cells = Array.from(whole(world, mesh.local.cells.tags), (tag) => places.get(tag));
  const centres = centroids(serial);
  same(
    whole(world, centroids(mesh.local)),
    cells.flatMap((cell) => [...centres.subarray(3 * cell, 3 * cell + 3)]),
  );
  same(edgesOf(mesh.dualGraph(), cells), serialEdgesOf(dualGraph(serial)));
  same(mesh.plan.gather(mesh.nodeTags, new Float64Array(mesh.localNodes.count)), mesh.local.nodeTags);

  const parts = new Int32Array(serial.numCells);
  for (const [i, rank] of whole(world, new Int32Array(mesh.cells.count).fill(world.rank)).entries())
    parts[cells[i]] = rank;
  assert.deepEqual(mesh.metrics(), meshMetrics(serial, { parts, k: world.size }));
}

export const meshes = {
  "a mesh, its dual graph and its metrics survive any move of cells and nodes"(world) {
    const serial = cube(4).withWeights(range(384).map((cell) => 1 + (cell % 3)));
    const [cells, nodes] = [runOf(world, serial.numCells), runOf(world, serial.numNodes)];
    let mesh = DistributedMesh.fromCells(world, {
      shape: "tetrahedron",
      nodes: serial.cells.nodes.subarray(4 * cells[0], 4 * cells[1]),
      coordinates: serial.coordinates.subarray(3 * nodes[0], 3 * nodes[1]),
      cellWeights: serial.cellWeights.subarray(...cells),
    });
    const anywhere = ({ count }) =>
      Migration.to(
        world,
        range(count).map((i) => Math.floor(world.size * noise(i + world.rank))),
      );
    checkSameMesh(mesh, serial);
    mesh = mesh.moveCells(anywhere(mesh.cells));
    checkSameMesh(mesh, serial);
    mesh = mesh.moveNodes(anywhere(mesh.nodes));
    mesh.plan.release();
    checkSameMesh(mesh.withWeights(mesh.local.cellWeights), serial);
  },

  "cells that touch without sharing nodes are neighbours, unless that is turned off"(world) {
    const joined = cube(3);
    // Each cell has its own nodes. Some lie on both sides of the edge of a box of the search.
    const coordinates = Float64Array.from(
      [...joined.cells.nodes].flatMap((node) => [...joined.coordinates.subarray(3 * node, 3 * node + 3)]),
    );
    const extent = Math.max(...coordinates);
    for (const i of range(coordinates.length)) coordinates[i] += extent * (32e-5 + 1e-6 * (noise(i) - 0.5));
    const serial = Mesh.fromCells({ shape: "tetrahedron", coordinates, nodes: range(4 * joined.numCells) });
    const [cells, nodes] = [runOf(world, serial.numCells), runOf(world, serial.numNodes)];
    const input = {
      shape: "tetrahedron",
      nodes: serial.cells.nodes.subarray(4 * cells[0], 4 * cells[1]),
      coordinates: coordinates.subarray(3 * nodes[0], 3 * nodes[1]),
    };
    same(serialEdgesOf(dualGraph(serial)), serialEdgesOf(dualGraph(joined)));
    for (const mesh of [DistributedMesh.fromCells(world, input), DistributedMesh.spread(world, serial)])
      same(edgesOf(mesh.withWeights(range(mesh.cells.count).fill(1)).dualGraph()), serialEdgesOf(dualGraph(joined)));
    assert.equal(DistributedMesh.fromCells(world, input, { touching: "ignore" }).dualGraph().numEdges, 0);
  },

  "cells whose faces do not match are neighbours, as in the serial graph"(world) {
    const coordinates = [...range(8).flatMap((i) => [((i + 1) >> 1) & 1, (i >> 1) & 1, i >> 2]), 0.5, 0.5, 2];
    const nodes = [...range(8), 4, 5, 6, 8, 4, 6, 7, 8];
    const serial = Mesh.fromCells({ coordinates, shape: ["hexahedron", "tetrahedron", "tetrahedron"], nodes });
    const graph = DistributedMesh.spread(world, serial).dualGraph();
    assert.equal(graph.numEdges, 3);
    same(edgesOf(graph), serialEdgesOf(dualGraph(serial)));
  },

  "a mesh that is spread keeps its periodic neighbours, through moves and new weights"(world) {
    const ring = readMesh(new URL("../../mesh/fixtures/ring.msh", import.meta.url));
    const mesh = DistributedMesh.spread(world, ring);
    const graph = mesh.withWeights(range(mesh.cells.count).map(() => 2)).dualGraph();
    assert.ok(graph.numEdges > dualGraph(ring, { periodic: "ignore" }).numEdges);
    same(edgesOf(graph), serialEdgesOf(dualGraph(ring)));
    assert.equal(whole(world, graph.vertexWeights).join(), range(ring.numCells).fill(2).join());
  },

  "a redistributed mesh keeps its boundary and its data, and its nodes follow their cells"(world) {
    const plain = bracket();
    const field = (tags) => [{ name: "t", components: 1, type: "float64", values: tags.slice() }];
    const data = {
      nodeData: field(plain.nodeTags),
      cellData: field(plain.cells.tags),
      boundaryData: field(plain.boundary.tags),
    };
    const serial = Mesh.adopt({ ...plain, ...data });
    const dealt = DistributedMesh.spread(world, world.rank === 0 ? serial : undefined);
    const { parts, cut } = partition(dealt.dualGraph(), { preset: "fast" });
    const { mesh, nodes } = dealt.redistribute(parts);
    checkSameMesh(mesh, serial);
    same(nodes.move(dealt.nodeTags), mesh.nodeTags);
    assert.ok(!mesh.localNodes.localIds(mesh.nodes.ids()).includes(-1));
    assert.equal(mesh.metrics().duplicates.face.entities, cut);
    assert.deepEqual(mesh.local.groups, serial.groups);
    const { nodeData, cellData, boundaryData, nodeTags, cells, boundary } = mesh.local;
    assert.deepEqual([nodeData, cellData, boundaryData], [nodeTags, cells.tags, boundary.tags].map(field));
  },
};
